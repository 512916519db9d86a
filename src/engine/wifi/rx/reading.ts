import type { Decoded } from '../../bits/format';
import { sum } from '../../core/collections';
import { stretchAt, type Recording } from '../../files/iq/recording';
import { TICK_NS, type PpduField } from '../spec/fields';
import type { Mapping } from '../spec/ofdm/mapping';
import { NARROW_HZ } from './channelize';
import type { Arrival } from './demodulator';
import { STF_PERIOD } from './detect';
import { LegacyChannel } from './legacy-channel';
import type { NamedWord, ReceivedUser } from './read-sig';

export type PpduFormat =
  | 'non-HT'
  | 'HT'
  | 'VHT'
  | 'HE'
  | 'EHT'
  | 'UHR'
  | 'ER'
  | 'ELR'
  | 'EHT or later'
  | 'unknown';

/** Where a PPDU was found. */
export interface Sighting {
  /** In samples at 20 MS/s. */
  start: number;
  /** From the lowest. `step` is the frequency offset, in radians a sample. */
  channels: { centreMhz: number; step: number }[];
}

/** All that is read of one PPDU. */
export interface Reading {
  format: PpduFormat;
  channels: LegacyChannel[];
  /** As far as they are known. */
  fields: PpduField[];
  /** The SIG fields whose symbols were looked at. */
  modulated: { name: string; firstSymbol: number; mappings: Mapping[] }[];
  lSig?: Decoded;
  /** HT-SIG, VHT-SIG-A or HE-SIG-A. */
  older?: NamedWord;
  uSigs: NamedWord[];
  /** The content channels, or ELR-SIG. */
  sigs: NamedWord[];
  users: ReceivedUser[];
  allocation?: (number | undefined)[];
  /** Set if a content channel is in none of the found channels. */
  lacksContent?: boolean;
  /** Set if it cannot be told which of the PPDU's channels were found. */
  isUnplaced?: boolean;
  /** The SIG field in which the samples end. */
  cutIn?: string;
  mark?: { correlations: number[]; bssColor: number };
  /** Of the PPDU's centre from the recording's, where its SIG fields and channels tell. */
  centreMhz?: number;
}

/** How far the carrier is off, as the fields before the STF show it. */
export function offsetHzOf({ channels, modulated }: Reading): number {
  const symbols = Math.max(0, ...modulated.map(({ firstSymbol, mappings }) => firstSymbol + mappings.length));
  const weights = channels.map(({ snr }) => Math.min(snr, 1e3));
  return sum(channels.map((channel, n) => weights[n] * channel.offsetHzAfter(symbols))) / sum(weights) || 0;
}

/** When a PPDU starts, with the gaps of its recording, and what the recording was then tuned to. */
export function timeAndCentreOf(recording: Recording | undefined, { start }: Sighting) {
  // A PPDU may seem to start just before the samples that it is in.
  const stretch = recording && stretchAt(recording, ((start + STF_PERIOD) * recording.rateHz) / NARROW_HZ);
  return { timeNs: start * TICK_NS + (stretch?.gapsNs ?? 0), centreHz: stretch?.centreHz };
}

export const arrivalOf = (
  { rateHz }: Recording,
  { start }: Sighting,
  reading: Reading,
  centreMhz: number,
): Arrival => ({
  startSample: (start * rateHz) / NARROW_HZ,
  frequencyHz: 1e6 * centreMhz + offsetHzOf(reading),
  stretch: 0,
});

export const wordsOf = ({ lSig, older, uSigs, sigs }: Reading): NamedWord[] => [
  ...(lSig ? [{ name: 'L-SIG', word: lSig }] : []),
  ...(older ? [older] : []),
  ...uSigs,
  ...sigs,
];
