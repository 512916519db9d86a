import { InputError, quote } from '../core/input-error';
import { listed } from '../core/words';
import type { NumberArray } from './arrays/array';

/** The answers to what a file may not say about itself, each with its label. */
export const CHOICES = {
  as: { iq: 'IQ samples', cir: 'CIRs', frames: '802.11 frames' },
  layout: { rows: 'Each row is a CIR', columns: 'Each column is a CIR' },
  values: {
    complex: 'Complex numbers',
    pairs: 'I and Q in alternate columns',
    halves: 'All I columns, then all Q',
    'row-pairs': 'I and Q in alternate rows',
    magnitude: 'Magnitudes',
    db: 'Magnitudes in dB',
    real: 'Real amplitudes',
    rf: 'Real RF samples',
    octets: 'Octets of I and Q, lowest first',
    'octets-be': 'Octets of I and Q, highest first',
    polar: 'Magnitude and phase in turn',
    'polar-db': 'Magnitude in dB and phase in turn',
    'polar-halves': 'All magnitudes, then all phases',
  },
  phase: { radians: 'Radians', degrees: 'Degrees' },
  sign: { signed: 'Negative 16-bit numbers', unsigned: 'As they stand' },
};

type Chosen = { [Key in keyof typeof CHOICES]?: keyof (typeof CHOICES)[Key] };

export interface ReadOptions extends Chosen {
  rateHz?: number;
  /** Of a raw file, in SigMF's notation. */
  datatype?: string;
  /** Before the samples of a raw file. */
  headerBytes?: number;
  /** Of a raw file, whose samples come in turn. */
  channels?: number;
  /** Whether Q comes before I, as it seems to where the spectrum is mirrored. */
  swapIq?: boolean;
  /** Of a file that holds several arrays or recordings. */
  variable?: string;
  tapNs?: number;
  /** Leading columns of metadata. */
  skip?: number;
  /** Trailing ones. */
  drop?: number;
  /** Of one CIR, where several follow each other in a row or a column. */
  taps?: number;
  /** Of the words of an accumulator, in two's complement. */
  sampleBits?: number;
  carrierHz?: number;
  frameRateHz?: number;
  /** The range of tap 0, for a mono-static radar. */
  firstRangeM?: number;
}

/** How a table is read. */
export const TABLE_OPTIONS = [
  'tapNs',
  'layout',
  'values',
  'skip',
  'drop',
  'sign',
  'taps',
  'sampleBits',
  'phase',
] as const;

/** How its CIRs were measured. */
export const RADAR_OPTIONS = ['carrierHz', 'frameRateHz', 'firstRangeM'] as const;

export const CIR_OPTIONS = [...TABLE_OPTIONS, ...RADAR_OPTIONS];

/** Those of some options that are given. */
export const givenOf = (options: ReadOptions, keys: readonly (keyof ReadOptions)[]): ReadOptions =>
  Object.fromEntries(keys.flatMap((key) => (options[key] === undefined ? [] : [[key, options[key]]])));

export const saysIq = ({ as, rateHz }: ReadOptions) => (as ? as === 'iq' : rateHz !== undefined);

export const saysCir = (options: ReadOptions) =>
  options.as
    ? options.as === 'cir'
    : !saysIq(options) && Object.keys(givenOf(options, CIR_OPTIONS)).length > 0;

/** The first CIR under one reading, or why there is none. */
export interface Sketch {
  /** What differs from the chosen options. */
  read: ReadOptions;
  /** The levels are magnitudes over the peak's, and one may stand for several taps. */
  cir?: { count: number; taps: number; peakTap: number; levels: number[] };
  problem?: string;
}

/** What must be answered before a file can be read. */
export interface Question {
  kind: 'question';
  /** The options that the file leaves open. */
  open: (keyof ReadOptions)[];
  /** What is settled, and what seems likeliest for the rest. */
  guess: ReadOptions;
  /** Why it cannot be read as it seemed to be meant. */
  problem?: string;
  /** What was considered, what the guess rests on, and any damage. */
  notes?: string[];
  /** The arrays to choose from, and their shapes. */
  variables?: Record<string, string>;
  /** Its top left corner, if it is a table. */
  table?: { rows: number; columns: number; isComplex: boolean; head?: string[]; cells: string[][] };
  /** What it may hold, if that is not IQ or CIRs. */
  holds?: NonNullable<ReadOptions['as']>[];
  /** Whether it is octets in hex. */
  isHex?: boolean;
  /** What the file itself says of the carrier, the frame rate and the first range. */
  radar?: ReadOptions;
  /** The numbers that it is about, from which `sketchesOf` draws. They stay in the worker. */
  array?: NumberArray;
}

const flagOf = (key: string) =>
  `--${key
    .replace(/(Hz|M)$/, '')
    .replace(/[A-Z]/, '-$&')
    .toLowerCase()}`;

/** As the words of a command line. */
export const flagsOf = (options: ReadOptions) =>
  Object.entries(options).flatMap(([key, value]) =>
    value === undefined || value === false
      ? []
      : value === true
        ? [flagOf(key)]
        : [flagOf(key), String(value)],
  );

const MIN_RATE_HZ = 19e6;
const MAX_RATE_HZ = 2.56e9;

export const RAW_DATATYPES = [
  'cf32_le',
  'ci16_le',
  'ci8',
  'cu8',
  'cf64_le',
  'cu16_le',
  'ci32_le',
  'ci16_be',
  'cf32_be',
];

export function checkRate(rateHz: number): number {
  if (rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ) return rateHz;
  const hint = rateHz > 0 && rateHz < 1e4 ? ` If that is in MS/s, write ${rateHz}e6.` : '';
  throw new InputError(
    `The sample rate is ${rateHz.toLocaleString('en-US')} Hz; it must be ${MIN_RATE_HZ / 1e6} to ${MAX_RATE_HZ / 1e6} MS/s, to hold a 20 MHz channel.${hint}`,
  );
}

/** A bare number counts in `unitHz`, unless it is `bareUpTo` or more. NaN if it is no frequency. */
function hertzOf(text: string, unitHz: number, bareUpTo: number): number {
  const [, digits, prefix = ''] =
    /^\s*([\d.,_]+(?:e[-+]?\d+)?)\s*([kmg]?)(?:hz|s\/s|[sf]ps|sa\/s)?\s*$/i.exec(text) ?? [];
  const number = Number(digits?.replace(/_|,(?=\d{3}(\D|$))/g, '').replace(',', '.'));
  const factor = { k: 1e3, m: 1e6, g: 1e9 }[prefix.toLowerCase()] ?? (number < bareUpTo ? unitHz : 1);
  return Number((number * factor).toPrecision(13));
}

/** Reads `20e6`, `20000000`, `20M`, `61.44 MS/s` or `1.28 GHz`. A bare number counts in `unitHz`, unless it is too large for that. */
export function parseRate(text: string, unitHz = 1): number {
  const rateHz = hertzOf(text, unitHz, 1e4);
  if (rateHz > 0) return checkRate(rateHz);
  throw new InputError(`${quote(text)} is not a sample rate. Write it like 20e6 or 61.44M.`);
}

export const isCarrier = (hz: number) => hz >= 1e8 && hz <= 3e11;
export const isFrameRate = (hz: number) => hz >= 0.01 && hz <= 1e5;
export const isFirstRange = (metres: number) => metres >= -100 && metres <= 1000;
export const isTapSpacing = (ns: number) => ns >= 0.01 && ns <= 1000;

export function parseCarrier(text: string, unitHz = 1): number {
  const carrierHz = hertzOf(text, unitHz, 1e6);
  if (isCarrier(carrierHz)) return carrierHz;
  throw new InputError(
    `The carrier is ${quote(text)}; it must be 100 MHz to 300 GHz, such as ${unitHz > 1 ? '6489.6' : '6489.6e6'} or 7.29GHz.`,
  );
}

export function parseFrameRate(text: string): number {
  const frameRateHz = hertzOf(text, 1, 0);
  if (isFrameRate(frameRateHz)) return frameRateHz;
  throw new InputError(`The frame rate is ${quote(text)}; it must be 0.01 to 100,000 CIRs a second.`);
}

export function parseFirstRange(text: string): number {
  const rangeM = Number(
    text
      .replace(/\s*m\s*$/, '')
      .replace(',', '.')
      .trim() || NaN,
  );
  if (isFirstRange(rangeM)) return rangeM;
  throw new InputError(`The range of the first tap is ${quote(text)}; it must be -100 to 1000 m.`);
}

export const SAMPLE_BITS = [16, 18, 24, 32];

export function parseSampleBits(text: string): number {
  if (SAMPLE_BITS.includes(Number(text))) return Number(text);
  throw new InputError(`A word has ${quote(text)} bits; it must have ${listed(SAMPLE_BITS)}.`);
}

export function parseTapNs(text: string): number {
  const tapNs = Number(text.replace(/\s*ns\s*$/i, '').replace(',', '.'));
  if (isTapSpacing(tapNs)) return tapNs;
  throw new InputError(`The tap spacing is ${quote(text)}; it must be 0.01 to 1000 ns, such as 1.0016.`);
}

export function parseCount(what: string, text: string): number {
  if (/^\s*\d{1,9}\s*$/.test(text)) return Number(text);
  throw new InputError(`${what} is ${quote(text)}; it must be a whole number.`);
}
