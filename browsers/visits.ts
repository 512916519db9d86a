import { writeSavedConfig } from '../src/engine/files/version';
import { examplePackets } from '../src/engine/wifi/labs/capture/example';
import { pcapOf } from '../src/testing/captures';
import { logWithPeaks } from '../src/testing/logs';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Visit {
  /** What the link sets, to shorten Monte Carlo trials. */
  config?: Record<string, number | string>;
  /** A config key, and the button to press or the text to type there. */
  change: { key: string; press: string } | { key: string; type: string } | { key: string; click: string };
  /** Writes a file into a folder, and gives its path. */
  file(folder: string, lab: string): string;
}

const written =
  (name: string, content: (lab: string) => string | Uint8Array): Visit['file'] =>
  (folder, lab) => {
    writeFileSync(join(folder, name), content(lab));
    return join(folder, name);
  };

/** For a lab that takes no data. */
const saved = (config: Record<string, unknown>) =>
  written('saved.ppdu.json', (lab) => writeSavedConfig(lab, config));

function recording(folder: string): string {
  const [command, path] = [join(import.meta.dirname, '../dist/cli/ppdu.js'), join(folder, 'ppdu.sigmf')];
  execFileSync(process.execPath, [command, 'export', 'elr', '--out', path]);
  return path;
}

const rays = (value: number[]) => [value, value];
const QD_LINK = {
  TX: 0,
  RX: 1,
  Delay: rays([14e-9, 25e-9]),
  Gain: rays([-80, -88]),
  Phase: rays([0, 1]),
  AODAZ: rays([5, 50]),
  AODEL: rays([90, 90]),
};

const FEW_FRAMES = { maxFrames: 200 };
const FEW_PACKETS = { maxPackets: 24, payloadOctets: 100 };

export const VISITS: Record<string, Visit> = {
  'uwb-packet': { change: { key: 'ssr', press: '512' }, file: saved({ psr: 256 }) },
  'uwb-pulse': { change: { key: 'stretch', type: '1.4' }, file: saved({ echo: 0.2 }) },
  'uwb-link': { change: { key: 'snrDb', type: '2' }, file: saved({ offsetPpm: -10 }) },
  'uwb-cir': {
    change: { key: 'antennas', press: '4' },
    file: written('cirs.log', () => logWithPeaks([30, 31, 32])),
  },
  'uwb-room': { change: { key: 'antennas', press: '4' }, file: saved({ bitmapLength: 128 }) },
  'uwb-stitching': { change: { key: 'transmissions', type: '4' }, file: saved({ transmissions: 5 }) },
  'uwb-session': { change: { key: 'blocks', type: '3' }, file: saved({ antennas: 4 }) },
  edmg: { change: { key: 'stations', press: '8' }, file: saved({ bonding: 2 }) },
  'edmg-room': {
    change: { key: 'bonding', press: '2' },
    file: written('qdOutput.json', () => JSON.stringify(QD_LINK)),
  },
  sig: { change: { key: 'input', click: 'Flip B9,' }, file: saved({ format: 'l-sig' }) },
  preamble: { change: { key: 'snrDb', type: '30' }, file: recording },
  capture: {
    change: { key: 'frame', type: '2' },
    file: written('frames.pcap', () => pcapOf(examplePackets().slice(2))),
  },
  dru: { change: { key: 'bandwidth', press: '160' }, file: saved({ study: 'uplink' }) },
  elr: { change: { key: 'bssColor', type: '12' }, file: saved({ payloadOctets: 100 }) },
  ldpc: {
    config: FEW_FRAMES,
    change: { key: 'length', press: '1296' },
    file: saved({ ...FEW_FRAMES, length: 648 }),
  },
  link: {
    config: FEW_PACKETS,
    change: { key: 'payloadOctets', type: '200' },
    file: saved({ ...FEW_PACKETS, seed: 2 }),
  },
  mac: { change: { key: 'npcaDelayUs', type: '200' }, file: saved({ npcaThresholdUs: 2000 }) },
};
