import { InputError, quote } from './core/input-error';
import type { Lab } from './core/lab';
import { listed } from './core/words';

/** What people come to do. The rail and the start page group the labs by it. */
export const PURPOSES = {
  build: 'Build a packet',
  read: 'Read your data',
  link: 'Test a link',
  sense: 'Sense a room',
  run: 'Run a protocol',
};

/** `folder` holds its `lab.ts` and `run.ts`. */
export type LabName = Pick<Lab, 'id' | 'title' | 'standard' | 'opens'> & {
  folder: string;
  purpose: keyof typeof PURPOSES;
};

/** What the page knows of `LABS` without loading their declarations. A test holds the two together. */
// prettier-ignore
export const LAB_NAMES: LabName[] = [
  { id: 'uwb-packet', folder: 'uwb/packet', standard: '802.15.4ab', title: 'UWB packet', purpose: 'build' },
  { id: 'uwb-pulse', folder: 'uwb/pulse-shape', standard: '802.15.4ab', title: 'UWB pulse', purpose: 'build' },
  { id: 'uwb-link', folder: 'uwb/link', standard: '802.15.4ab', title: 'UWB link', purpose: 'link' },
  { id: 'uwb-cir', folder: 'uwb/cir', standard: '802.15.4ab', title: 'UWB CIR', purpose: 'read', opens: 'cir-log' },
  { id: 'uwb-room', folder: 'uwb/room', standard: '802.15.4ab', title: 'UWB room', purpose: 'sense', opens: 'cir-log' },
  { id: 'uwb-stitching', folder: 'uwb/stitching', standard: '802.15.4ab', title: 'UWB stitching', purpose: 'sense' },
  { id: 'uwb-session', folder: 'uwb/session', standard: '802.15.4ab', title: 'UWB session', purpose: 'run' },
  { id: 'edmg', folder: 'edmg/ppdu', standard: '802.11bf', title: 'EDMG PPDU', purpose: 'build' },
  { id: 'edmg-room', folder: 'edmg/room', standard: '802.11bf', title: 'EDMG room', purpose: 'sense', opens: 'qd-channel' },
  { id: 'sig', folder: 'sig', standard: '802.11be', title: 'SIG workbench', purpose: 'read' },
  { id: 'preamble', folder: 'wifi/labs/preamble', standard: '802.11be', title: 'Wi-Fi PPDU', purpose: 'build', opens: 'iq' },
  { id: 'capture', folder: 'wifi/labs/capture', standard: '802.11be', title: 'Wi-Fi capture', purpose: 'read', opens: 'capture' },
  { id: 'dru', folder: 'wifi/labs/dru', standard: '802.11bn', title: 'DRU tone map', purpose: 'build' },
  { id: 'elr', folder: 'wifi/labs/elr', standard: '802.11bn', title: 'ELR PPDU', purpose: 'build' },
  { id: 'ldpc', folder: 'wifi/labs/ldpc', standard: '802.11bn', title: 'LDPC codes', purpose: 'link' },
  { id: 'link', folder: 'wifi/labs/link', standard: '802.11bn', title: 'Wi-Fi link', purpose: 'link' },
  { id: 'mac', folder: 'mac/lab', standard: '802.11bn', title: 'Wi-Fi MAC', purpose: 'run' },
];

export function nameOfLab(id: unknown): LabName {
  const name = LAB_NAMES.find((candidate) => candidate.id === id);
  if (name) return name;
  const ids = LAB_NAMES.map((one) => one.id);
  throw new InputError(`There is no lab ${quote(id)}; the labs are ${listed(ids, 'and')}.`);
}
