import { InputError, quote } from '../core/input-error';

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
  },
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
}

export const CIR_OPTIONS = ['tapNs', 'layout', 'values', 'skip', 'drop', 'sign', 'taps'] as const;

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
}

const flagOf = (key: string) => `--${key.replace(/Hz$/, '').replace(/[A-Z]/, '-$&').toLowerCase()}`;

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

/** Reads `20e6`, `20000000`, `20M`, `61.44 MS/s` or `1.28 GHz`. A bare number counts in `unitHz`, unless it is too large for that. */
export function parseRate(text: string, unitHz = 1): number {
  const [, digits, prefix] =
    /^\s*([\d.,_]+(?:e\+?\d+)?)\s*([kmg]?)(?:hz|s\/s|sps|sa\/s)?\s*$/i.exec(text) ?? [];
  const number = Number(digits?.replace(/_|,(?=\d{3}(\D|$))/g, '').replace(',', '.'));
  if (!(number > 0))
    throw new InputError(`${quote(text)} is not a sample rate. Write it like 20e6 or 61.44M.`);
  const factor = { k: 1e3, m: 1e6, g: 1e9 }[prefix.toLowerCase()] ?? (number < 1e4 ? unitHz : 1);
  return checkRate(Math.round(number * factor * 1e3) / 1e3);
}

export function parseTapNs(text: string): number {
  const tapNs = Number(text.replace(/\s*ns\s*$/i, '').replace(',', '.'));
  if (tapNs >= 0.01 && tapNs <= 1000) return tapNs;
  throw new InputError(`The tap spacing is ${quote(text)}; it must be 0.01 to 1000 ns, such as 1.0016.`);
}

export function parseCount(what: string, text: string): number {
  if (/^\s*\d{1,9}\s*$/.test(text)) return Number(text);
  throw new InputError(`${what} is ${quote(text)}; it must be a whole number.`);
}
