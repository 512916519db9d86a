import { encode } from '../../bits/encode';
import type { Decoded, Format, Values } from '../../bits/format';
import { sum } from '../../core/collections';
import { stage } from '../../core/stage';
import type { PacketProfile } from '../profile/packet';
import { HEADER_OCTETS, PARAMETER_OCTETS } from '../profile/size';

export type Phase = 'setup' | 'control' | 'sensing' | 'report' | 'termination';

export const KINDS = {
  'setup-request': ['Setup request', 'setup'],
  'setup-response': ['Setup response', 'setup'],
  'sbp-request': ['SBP Request', 'setup'],
  'sbp-response': ['SBP Response', 'setup'],
  control: ['Control', 'control'],
  sens: ['Sensing packet', 'sensing'],
  report: ['CIR report', 'report'],
  'sbp-report': ['SBP report', 'report'],
  termination: ['Termination', 'termination'],
  'sbp-termination': ['SBP Termination', 'termination'],
} as const satisfies Record<string, [string, Phase]>;

export type Kind = keyof typeof KINDS;

/** An encoded field of a frame, with what a decoder reads from its bits. */
export interface Word {
  bits: string;
  decoded: Decoded;
}

export type Params = Record<string, string | number | boolean | number[]>;

/** What a receiver must expect of a sensing packet to receive it. Without stitching no carrier is named. */
export interface Signal extends Omit<PacketProfile, 'rateMbps'> {
  centersMhz: number[];
  octets: number;
  chips: number;
}

/** The features that were asked for. Null is one that cannot be told yet. */
export interface Target {
  rangeM?: number;
  velocityMps?: number | null;
  angleDeg?: number | null;
}

/** All that passes between devices. */
export interface Frame {
  kind: Kind;
  /** What the draft gives no layout. */
  params: Params;
  words: Word[];
  signal?: Signal;
  /** Processed target reports, with their assumed length. */
  processed?: { targets: Target[]; octets: number }[];
}

export const wordIn = (decoded: Decoded): Word => ({ bits: decoded.bits, decoded });

/** Most responders are asked the same, run after run. */
export const wordOf = stage((format: Format, values: Values) => wordIn(encode(format, values)), 8);

export const valuesOf = ({ decoded }: Word) => decoded.values;

export function nameOf({ kind, signal, processed, words }: Frame): string {
  if (signal) return `SENS${signal.format} packet`;
  if (kind === 'report' && processed) return 'Target report';
  return kind === 'control' && words.length ? 'Control, with update' : KINDS[kind][0];
}

export const ACK_OCTETS = 5;

/** The terms that have no field and take a few bits each, 23 in all. */
export const SHORT_SETTINGS = [
  'codeIndex',
  'psr',
  'sfd',
  'ssr',
  'segments',
  'antennas',
  'reference',
  'controlFields',
  'hopping',
  'bothRoles',
] as const;

/** Those of one frame fit one parameter together. */
const SHORT_PARAMS = new Set([...SHORT_SETTINGS, 'status', 'reports', 'block', 'transmissions']);

/** A list of slots takes an octet for each. */
function parameterCount(params: Params): number {
  const long = Object.entries(params).filter(([key]) => !SHORT_PARAMS.has(key));
  const counts = long.map(([, value]) =>
    Array.isArray(value) ? Math.ceil(value.length / PARAMETER_OCTETS) : 1,
  );
  return sum(counts) + Number(long.length < Object.keys(params).length);
}

export const octetsOf = ({ params, words, processed = [] }: Frame) =>
  HEADER_OCTETS +
  PARAMETER_OCTETS * parameterCount(params) +
  sum(words.map(({ bits }) => Math.ceil(bits.length / 8))) +
  sum(processed.map(({ octets }) => octets));
