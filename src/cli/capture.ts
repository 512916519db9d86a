import type { Capture } from '../engine/files/capture/pages';
import { parseCount } from '../engine/files/options';
import { devicesOf, type Device } from '../engine/wifi/labs/capture/devices';
import { matchFrames } from '../engine/wifi/labs/capture/filter';
import { describeFrame } from '../engine/wifi/labs/capture/frame';
import { captureLab, type CaptureConfig } from '../engine/wifi/labs/capture/lab';
import { describeCapture } from '../engine/wifi/labs/capture/run';
import { Tally } from '../engine/wifi/labs/capture/tally';
import { buildConfig } from './config';
import { print, printLong, resultTables } from './output';

const TERMINAL_FRAMES = 200;

const known = (...parts: unknown[]) => parts.filter(Boolean).join(', ') || null;

const deviceRow = ({
  address,
  role,
  generation,
  ssid,
  channel,
  widthMhz,
  bssColor,
  streams,
  links,
  frames,
}: Device) => ({
  address,
  role: known(role, generation && `Wi-Fi ${generation}`),
  ssid,
  channel: known(channel, widthMhz && `${widthMhz} MHz`),
  color: bssColor,
  streams,
  links: known(...links.map(({ linkId }) => String(linkId ?? '?'))),
  frames,
});

/** They are too many for a cell. */
const featureLine = ({ address, wifi7, wifi8 }: Device) =>
  [wifi7, wifi8].flatMap((names, n) =>
    names.length ? `${address} Wi-Fi ${7 + n} features: ${names.join(', ')}` : [],
  );

/** The JSON goes out a frame a line as it is made, since that of a large capture would not fit in memory. */
export async function printCapture(capture: Capture, settings: string[], limit?: string): Promise<void> {
  const config = buildConfig(captureLab, {}, settings) as CaptureConfig;
  const { filter } = config;
  const { stdout } = process;
  const most =
    limit === undefined ? (stdout.isTTY ? TERMINAL_FRAMES : undefined) : parseCount('--limit', limit);
  // With no frame to print, the filter is only checked.
  const chosen = matchFrames(most === 0 ? { ...capture, frameCount: 0 } : capture, filter).subarray(0, most);
  const { devices, deviceCount, findings: ofDevices } = devicesOf(capture, config.uhrDraft);
  const about = { kind: capture.kind, ...describeCapture(capture, filter), deviceCount, devices };
  const tally = new Tally();
  const allFindings = () => [...capture.findings, ...ofDevices, ...tally.findings];
  const describe = (frame: number) => {
    const { json, findings } = describeFrame(capture, frame, config);
    tally.add(json.number, findings);
    return { ...json, findings: findings.filter(({ severity }) => severity !== 'info') };
  };

  if (stdout.isTTY) {
    const frames = Array.from(chosen, describe).map(
      ({ number, timeS, length, type, ta, phy, mcs, bssColor }) => ({
        number,
        timeS,
        length,
        type,
        ta,
        phy,
        mcs,
        bssColor,
      }),
    );
    const more =
      chosen.length < about.matchCount ? `\nThese are the first ${chosen.length}; --limit shows more.` : '';
    return print(
      about,
      () =>
        [
          resultTables({ ...about, devices: devices.length ? devices.map(deviceRow) : undefined, frames }) +
            more,
          ...devices.flatMap(featureLine),
        ].join('\n'),
      allFindings(),
    );
  }
  function* frames() {
    for (const frame of chosen) yield describe(frame);
    return allFindings();
  }
  return printLong(about, 'frames', frames());
}
