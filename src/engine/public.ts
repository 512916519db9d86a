import { toJSONSchema } from 'zod/mini';
import { decode as decodeBits } from './bits/decode';
import { encode as encodeValues } from './bits/encode';
import { parseInput } from './bits/input';
import { withRepairs } from './bits/repair';
import { isRecord } from './core/collections';
import { parseConfig } from './core/config';
import { InputError } from './core/input-error';
import { finish } from './core/work';
import { chainsOf } from './files/iq/sigmf-write';
import { formatById, FORMATS } from './formats';
import { labById, LABS } from './labs';
import { wholeRun } from './sweep/attempt';
import { sweepHere } from './sweep/job';
import { planOf } from './sweep/plan';

// `ppdu-explorer/engine`. All of it must stay as it is, so it spells out its own types and shows none of the engine's.
// Input that cannot be used throws an Error whose `name` is 'InputError'.

export type Json = number | string | boolean | null | Json[] | { [key: string]: Json };

export interface Named {
  id: string;
  title: string;
}

export interface Finding {
  severity: 'error' | 'warning' | 'info';
  message: string;
  /** Such as `802.11bn Motion #90`. */
  source: string;
  status: 'draft' | 'base standard' | 'assumed';
  /** A config key, or a field. */
  path: string;
}

export interface Run {
  lab: string;
  /** With its defaults filled in. */
  config: Record<string, Json>;
  result: Record<string, Json>;
  findings: Finding[];
}

export interface Word {
  format: string;
  variant: string;
  /** B0 first. */
  bits: string;
  /** The octets in transmit order. */
  hex: string;
  values: Record<string, Json>;
  fields: {
    path: string;
    label: string;
    lsb: number;
    bits: number;
    value: number | string | number[];
    meaning: string;
  }[];
  /** The bits, from B0, of which any one flipped makes every check right. Empty if they are right, or no one bit does. */
  repairs: number[];
  findings: Finding[];
}

export interface SweepOptions {
  /** For each config key, its values: a list, or text such as `0:10:2`. The last key changes fastest. */
  vary: Record<string, string | readonly Json[]>;
  /** Paths of figures in the result. */
  show: string | readonly string[];
  /** Runs of each point of a random lab. With several, a figure is their mean. */
  seeds?: number;
}

export interface SweepRow {
  /** Errors and warnings. */
  findings: Finding[];
  /** Why a figure has no value, or has it from only some of the seeds. */
  gap?: string;
  /** Each varied key and each figure, by its path. A 95% interval is under `PATH.low` and `PATH.high`. */
  [path: string]: Json | Finding[] | undefined;
}

export interface Sweep {
  lab: string;
  config: Record<string, Json>;
  vary: { key: string; values: Json[] }[];
  show: string[];
  seeds: number;
  rows: SweepRow[];
  findings: Finding[];
}

/** What a file may not say about itself. They are the flags of `ppdu open`, with units in their names. */
export interface OpenOptions {
  as?: 'iq' | 'cir' | 'frames';
  variable?: string;
  rateHz?: number;
  datatype?: string;
  headerBytes?: number;
  channels?: number;
  swapIq?: boolean;
  tapNs?: number;
  layout?: 'rows' | 'columns';
  values?: string;
  skip?: number;
  drop?: number;
  sign?: 'signed' | 'unsigned';
  taps?: number;
  sampleBits?: number;
  phase?: 'radians' | 'degrees';
  carrierHz?: number;
  frameRateHz?: number;
  firstRangeM?: number;
  /** The most frames of a capture to decode. */
  limit?: number;
  /** What `--set` gives, such as a capture's `filter` or a recording's `trigger`. */
  config?: Record<string, unknown>;
  /** Other files by their names, such as the second half of a SigMF recording. */
  beside?: Record<string, Uint8Array | ArrayBuffer>;
}

export interface Opened {
  kind: string;
  /** Of a capture, or of a file of CIRs. */
  frames?: Record<string, Json>[];
  /** Of an IQ recording. */
  ppdus?: Record<string, Json>[];
  findings: Finding[];
  [key: string]: Json | Finding[] | undefined;
}

export interface Waveform {
  lab: string;
  config: Record<string, Json>;
  result: {
    sampleRateHz: number;
    sampleCount: number;
    channels: number;
    fields: { name: string; startSample: number; sampleCount: number }[];
  };
  /** One for each channel. */
  samples: { re: Float32Array; im: Float32Array }[];
  findings: Finding[];
}

const named = ({ id, title }: Named): Named => ({ id, title });

export const labs = (): Named[] => LABS.map(named);

export const formats = (): Named[] => FORMATS.map(named);

/** The JSON Schema of a lab's config. */
export const schema = (lab: string): Record<string, unknown> =>
  toJSONSchema(labById(lab).config.schema, { io: 'input' });

/** A run may share parts of its result with the next. */
const copyOf = (json: unknown) => JSON.parse(JSON.stringify(json));

/** What `ppdu run` prints. Missing keys take their defaults. Monte Carlo trials run on the calling thread. */
export async function run(lab: string, config: Record<string, unknown> = {}): Promise<Run> {
  const declared = labById(lab);
  const whole = parseConfig(declared.config, config);
  const { result, findings } = finish(wholeRun(await declared.load(), whole));
  return copyOf({ lab, config: whole, result, findings });
}

/** What `ppdu sweep` prints. All points run on the calling thread. */
export async function sweep(
  lab: string,
  config: Record<string, unknown>,
  options: SweepOptions,
): Promise<Sweep> {
  const declared = labById(lab);
  if (!isRecord(options) || !isRecord(options.vary))
    throw new InputError(
      "sweep takes a lab, a config, and options such as { vary: { stations: '1:8:1' }, show: 'txTimeNs' }.",
    );
  const whole = parseConfig(declared.config, config);
  const runner = await declared.load();
  const wanted = {
    vary: Object.entries(options.vary),
    show: [options.show ?? ''].flat(),
    seeds: options.seeds,
  };
  return copyOf(sweepHere(declared, runner, planOf(declared, whole, wanted, runner.ownLists?.(whole))));
}

/** What `ppdu open` prints, for the bytes of a file. Only raw samples and SigMF pairs go by the name. */
export const open = async (
  bytes: Uint8Array | ArrayBuffer,
  name: string = 'The file',
  options: OpenOptions = {},
): Promise<Opened> => copyOf(await (await import('./open-bytes')).listBytes(bytes, name, options));

/** What `ppdu export` prints, with the samples in place of a file. */
export async function waveform(lab: string, config: Record<string, unknown> = {}): Promise<Waveform> {
  const declared = labById(lab);
  const whole = parseConfig(declared.config, config);
  const { transmit } = await declared.load();
  if (!transmit) throw new InputError(`${lab} has no waveform.`);
  const { waveform: sent, findings } = transmit(whole);
  const samples = chainsOf(sent).map(({ re, im }) => ({ re: re.slice(), im: im.slice() }));
  const result = {
    sampleRateHz: sent.rateHz,
    sampleCount: sent.samples.re.length,
    channels: samples.length,
    fields: sent.labels,
  };
  return { ...copyOf({ lab, config: whole, result, findings }), samples };
}

/** What `ppdu decode` prints, for bits, hex or 0x words in any form that it takes. */
export const decode = (format: string, input: string, notation: 'auto' | 'bits' | 'hex' = 'auto'): Word =>
  withRepairs(
    formatById(format),
    decodeBits(formatById(format), parseInput(formatById(format), input, notation)),
  );

/** What `ppdu encode` prints. It fills in reserved bits, CRC and tail, and takes a whole decoded word too. */
export const encode = (format: string, values: unknown = {}): Word => ({
  ...encodeValues(
    formatById(format),
    isRecord(values) && 'format' in values && 'values' in values ? values.values : values,
  ),
  repairs: [],
});
