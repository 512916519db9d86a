import { bitsOf } from '../../bits/bits';
import { decode } from '../../bits/decode';
import { encode } from '../../bits/encode';
import type { Format, Values } from '../../bits/format';
import { TAIL_BITS } from '../../coding/convolutional';
import { sum } from '../../core/collections';
import { CIR_REPORT } from '../cir/formats';
import { SBP_REQUEST, SBP_RESPONSE, SBP_TERMINATION } from '../ies/sbp';
import { SENSING_CONTROL } from '../ies/sensing-control';

import { BURSTS, burstChips, type RateMbps } from '../packet/rates';
import { PHR } from '../phr';
import { CHIPS_PER_RSTU, MAX_PSDU_OCTETS } from '../units';

export type Phase = 'setup' | 'control' | 'sensing' | 'report' | 'termination';

export const KINDS = {
  'setup-request': ['Setup request', 'setup'],
  'setup-response': ['Setup response', 'setup'],
  'sbp-request': ['SBP Request', 'setup'],
  'sbp-response': ['SBP Response', 'setup'],
  control: ['Control', 'control'],
  sens: ['SENS0 packet', 'sensing'],
  report: ['CIR report', 'report'],
  'sbp-report': ['SBP report', 'report'],
  termination: ['Termination', 'termination'],
  'sbp-termination': ['SBP Termination', 'termination'],
} as const satisfies Record<string, [string, Phase]>;

export type Kind = keyof typeof KINDS;

/** An encoded field of a frame. */
export interface Word {
  format: string;
  bits: string;
}

/** All that passes between devices. */
export interface Frame {
  kind: Kind;
  /** What the draft gives no layout. */
  params: Record<string, string | number | boolean>;
  words: Word[];
}

export const wordOf = (format: Format, values: Values): Word => ({
  format: format.id,
  bits: encode(format, values).bits,
});

/** Those that a session sends. The list of all formats would bring the Wi-Fi ones into its script. */
const FORMATS = Object.fromEntries(
  [SENSING_CONTROL, SBP_REQUEST, SBP_RESPONSE, SBP_TERMINATION, CIR_REPORT].map((format) => [
    format.id,
    format,
  ]),
);

export const decoded = ({ format, bits }: Word) => decode(FORMATS[format], bitsOf(bits));
export const valuesOf = (word: Word) => decoded(word).values;

export const ACK_OCTETS = 5;

const SYMBOL_CHIPS = 364;
const SHR_CHIPS = (64 + 8) * SYMBOL_CHIPS;
const HEADER_OCTETS = 15;
const PARAMETER_OCTETS = 4;

export const octetsOf = ({ params, words }: Frame) =>
  HEADER_OCTETS +
  PARAMETER_OCTETS * Object.keys(params).length +
  sum(words.map(({ bits }) => Math.ceil(bits.length / 8)));

export const sensChips = (ssr: number) => SHR_CHIPS + (1 + ssr) * SYMBOL_CHIPS;

export const packetChips = (octets: number, rateMbps: RateMbps) =>
  SHR_CHIPS + ((PHR.length ?? 0) + 8 * octets + 2 * TAIL_BITS) * 4 * burstChips(BURSTS[rateMbps]);

/** A frame in the fewest equal packets that each fit a slot, beside `spareChips` for an Ack. */
export function splitIntoSlots(octets: number, rateMbps: RateMbps, slotRstu: number, spareChips = 0) {
  const chipsPerOctet = packetChips(1, rateMbps) - packetChips(0, rateMbps);
  const fitting = Math.floor(
    (slotRstu * CHIPS_PER_RSTU - spareChips - packetChips(HEADER_OCTETS, rateMbps)) / chipsPerOctet,
  );
  const slots = Math.max(
    1,
    Math.ceil((octets - HEADER_OCTETS) / Math.max(1, Math.min(fitting, MAX_PSDU_OCTETS - HEADER_OCTETS))),
  );
  return {
    slots,
    chips: slots * packetChips(HEADER_OCTETS, rateMbps) + (octets - HEADER_OCTETS) * chipsPerOctet,
  };
}
