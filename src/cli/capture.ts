import type { Capture } from '../engine/files/capture/pages';
import { parseCount } from '../engine/files/options';
import { collect, listCapture } from '../engine/listing';
import type { Device } from '../engine/wifi/labs/capture/devices';
import { captureLab, type CaptureConfig } from '../engine/wifi/labs/capture/lab';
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
  const { stdout } = process;
  const most =
    limit === undefined ? (stdout.isTTY ? TERMINAL_FRAMES : undefined) : parseCount('--limit', limit);
  const { about, frames: all } = listCapture(capture, config, most);
  if (!stdout.isTTY) return printLong(about, 'frames', all);

  const [chosen, findings] = collect(all);
  const frames = chosen.map(({ number, timeS, length, type, ta, phy, mcs, bssColor }) => ({
    ...{ number, timeS, length, type, ta, phy, mcs, bssColor },
  }));
  const { devices, matchCount } = about;
  const more =
    frames.length < matchCount ? `\nThese are the first ${frames.length}; --limit shows more.` : '';
  const tables = () =>
    resultTables({ ...about, devices: devices.length ? devices.map(deviceRow) : undefined, frames });
  print(about, () => [tables() + more, ...devices.flatMap(featureLine)].join('\n'), findings);
}
