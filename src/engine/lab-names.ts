import { InputError, quote } from './core/input-error';
import type { Lab } from './core/lab';
import { listed } from './core/words';

/** `folder` holds its `lab.ts` and `run.ts`. */
type LabName = Pick<Lab, 'id' | 'title' | 'shortTitle' | 'standard' | 'opens'> & { folder: string };

/** What the page knows of `LABS` without loading their declarations. A test holds the two together. */
// prettier-ignore
export const LAB_NAMES: LabName[] = [
  { id: 'uwb-packet', folder: 'uwb/packet', standard: '802.15.4ab', shortTitle: 'Packet', title: 'UWB sensing packet' },
  { id: 'uwb-pulse', folder: 'uwb/pulse-shape', standard: '802.15.4ab', shortTitle: 'Pulse', title: 'UWB pulse compliance' },
  { id: 'uwb-link', folder: 'uwb/link', standard: '802.15.4ab', shortTitle: 'Link', title: 'UWB transmitter to receiver' },
  { id: 'uwb-cir', folder: 'uwb/cir', standard: '802.15.4ab', shortTitle: 'CIR', title: 'UWB CIR window and report', opens: 'cir-log' },
  { id: 'uwb-room', folder: 'uwb/room', standard: '802.15.4ab', shortTitle: 'Room', title: 'UWB sensing in a room', opens: 'cir-log' },
  { id: 'uwb-stitching', folder: 'uwb/stitching', standard: '802.15.4ab', shortTitle: 'Stitching', title: 'UWB frequency stitching' },
  { id: 'uwb-session', folder: 'uwb/session', standard: '802.15.4ab', shortTitle: 'Session', title: 'UWB sensing session' },
  { id: 'edmg', folder: 'edmg/ppdu', standard: '802.11bf', shortTitle: 'EDMG', title: 'EDMG multi-static PPDU' },
  { id: 'edmg-room', folder: 'edmg/room', standard: '802.11bf', shortTitle: 'Radar', title: 'Multi-static radar at 60 GHz', opens: 'qd-channel' },
  { id: 'sig', folder: 'sig', standard: '802.11be', shortTitle: 'SIG', title: 'SIG workbench' },
  { id: 'preamble', folder: 'wifi/labs/preamble', standard: '802.11be', shortTitle: 'PPDU', title: 'Whole Wi-Fi PPDUs', opens: 'iq' },
  { id: 'capture', folder: 'wifi/labs/capture', standard: '802.11be', shortTitle: 'Capture', title: 'Frames of a capture', opens: 'capture' },
  { id: 'dru', folder: 'wifi/labs/dru', standard: '802.11bn', shortTitle: 'DRU', title: 'Distributed-tone RUs' },
  { id: 'elr', folder: 'wifi/labs/elr', standard: '802.11bn', shortTitle: 'ELR', title: 'Enhanced long range PPDU' },
  { id: 'ldpc', folder: 'wifi/labs/ldpc', standard: '802.11bn', shortTitle: 'LDPC', title: 'LDPC codes' },
  { id: 'link', folder: 'wifi/labs/link', standard: '802.11bn', shortTitle: 'Curves', title: 'Error and throughput curves' },
  { id: 'mac', folder: 'mac/lab', standard: '802.11bn', shortTitle: 'MAC', title: 'The MAC, running' },
];

export function nameOfLab(id: unknown): LabName {
  const name = LAB_NAMES.find((candidate) => candidate.id === id);
  if (name) return name;
  const ids = LAB_NAMES.map((one) => one.id);
  throw new InputError(`There is no lab ${quote(id)}; the labs are ${listed(ids, 'and')}.`);
}
