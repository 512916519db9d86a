import type { Finding } from './core/finding';
import type { RadarConfig } from './edmg/room/lab';
import { run as runRadar } from './edmg/room/run';
import type { Capture } from './files/capture/pages';
import type { QdChannel } from './files/qd-channel';
import { devicesOf } from './wifi/labs/capture/devices';
import { matchFrames } from './wifi/labs/capture/filter';
import { describeFrame } from './wifi/labs/capture/frame';
import type { CaptureConfig } from './wifi/labs/capture/lab';
import { describeCapture } from './wifi/labs/capture/run';
import { Tally } from './wifi/labs/capture/tally';

// What a file holds, for `ppdu open` and for the library's `open`.

/** The frames are made as they are asked for, and end in the findings. */
export function listCapture(capture: Capture, config: CaptureConfig, most?: number) {
  const { filter } = config;
  // With no frame to list, the filter is only checked.
  const chosen = matchFrames(most === 0 ? { ...capture, frameCount: 0 } : capture, filter).subarray(0, most);
  const { devices, deviceCount, findings: ofDevices } = devicesOf(capture, config.uhrDraft);
  function* frames() {
    const tally = new Tally();
    for (const frame of chosen) {
      const { json, findings } = describeFrame(capture, frame, config);
      tally.add(json.number, findings);
      yield { ...json, findings: findings.filter(({ severity }) => severity !== 'info') };
    }
    return [...capture.findings, ...ofDevices, ...tally.findings];
  }
  const about = { kind: capture.kind, ...describeCapture(capture, filter), deviceCount, devices };
  return { about, frames: frames() };
}

export function collect<Item>(items: Iterator<Item, Finding[]>): [Item[], Finding[]] {
  const all: Item[] = [];
  let next = items.next();
  for (; !next.done; next = items.next()) all.push(next.value);
  return [all, next.value];
}

export function listChannel(file: QdChannel, config: RadarConfig) {
  const { result, findings } = runRadar(config, { file });
  return { kind: file.kind, tx: file.tx, rx: file.links.map(({ rx }) => rx), ...result.file, findings };
}
