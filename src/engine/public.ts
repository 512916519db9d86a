import { toJSONSchema } from 'zod/mini';
import { decode as decodeBits } from './bits/decode';
import { encode as encodeValues } from './bits/encode';
import { parseInput } from './bits/input';
import { isRecord } from './core/collections';
import { parseConfig } from './core/config';
import { advance, freshProgress, unitsOf, type Sweep } from './core/sweep';
import { formatById, FORMATS } from './formats';
import { labById, LABS } from './labs';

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
  findings: Finding[];
}

const named = ({ id, title }: Named): Named => ({ id, title });

export const labs = (): Named[] => LABS.map(named);

export const formats = (): Named[] => FORMATS.map(named);

/** The JSON Schema of a lab's config. */
export const schema = (lab: string): Record<string, unknown> =>
  toJSONSchema(labById(lab).config.schema, { io: 'input' });

const finish = (sweep: Sweep) => ({
  ...freshProgress(sweep),
  strands: unitsOf(sweep).map((unit) => advance(sweep, unit, null, () => true)),
});

/** What `ppdu run` prints. Missing keys take their defaults. Monte Carlo trials run on the calling thread. */
export async function run(lab: string, config: Record<string, unknown> = {}): Promise<Run> {
  const declared = labById(lab);
  const whole = parseConfig(declared.config, config);
  const runner = await declared.load();
  const { result, findings } = runner.run(whole, { progress: runner.sweep && finish(runner.sweep(whole)) });
  // A copy, since a run may share parts of its result with the next.
  return JSON.parse(JSON.stringify({ lab, config: whole, result, findings }));
}

/** What `ppdu decode` prints, for bits, hex or 0x words in any form that it takes. */
export const decode = (format: string, input: string, notation: 'auto' | 'bits' | 'hex' = 'auto'): Word =>
  decodeBits(formatById(format), parseInput(formatById(format), input, notation));

/** What `ppdu encode` prints. It fills in reserved bits, CRC and tail, and takes a whole decoded word too. */
export const encode = (format: string, values: unknown = {}): Word =>
  encodeValues(
    formatById(format),
    isRecord(values) && 'format' in values && 'values' in values ? values.values : values,
  );
