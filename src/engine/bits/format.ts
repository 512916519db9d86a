import type { Finding } from '../core/finding';
import type { Citation, Source } from '../core/source';
import type { Bits } from './bits';
import type { Cursor } from './walk';

export type Value = number | string | boolean | null | Value[] | Values;
export interface Values {
  [name: string]: Value;
}

/**
 * The numeric fields read so far, with those of enclosing groups. A bitmap counts as its number of ones.
 * Inside a repeat, `position` counts its elements from 0.
 */
export type Scope = Record<string, number>;
export type Dynamic<T> = T | ((scope: Scope) => T);

/**
 * What a receiver does with a field.
 * `validate`: stops unless it holds its fill. `disregard` and `reserved`: ignores it.
 * `check`: compares it with `compute`. `tail`: expects zeros. `opaque`: cannot interpret it.
 * `framing`: finds the other fields by it, as by a length; the encoder computes it.
 */
export type Role = 'value' | 'validate' | 'disregard' | 'reserved' | 'check' | 'tail' | 'opaque' | 'framing';

/** What a decoder sees of the input from where it stands. It settles counts that no field gives. */
export interface Ahead {
  bitsLeft: number;
  peek(offset: number, bits: number): number;
}

export interface Field {
  name: string;
  label: string;
  /** Stands in for the label where that does not fit. */
  short?: string;
  /** A field wider than 53 bits, such as an extended address, has a `0x` string as its value. */
  bits: Dynamic<number>;
  role?: Role;
  /** What the encoder sends when no value is given; 0 if absent. */
  fill?: Dynamic<number>;
  /** Makes the value a list of this many numbers. With `ahead`, the encoder takes as many as it is given. */
  count?: Dynamic<number> | { ahead(ahead: Ahead): number };
  /** The field may be missing at the end of the input. The encoder always sends it. */
  isOptional?: boolean;
  /** Makes the value a string of 0s and 1s, first bit first. */
  bitmap?: boolean;
  /** Makes the value text, such as an address. `parse` gives undefined for text that is not of the `form`. */
  text?: { form: string; of(value: number): string; parse(text: string): number | undefined };
  signed?: boolean;
  msbFirst?: boolean;
  /** The meaning of each value from 0. A null or missing entry is reserved. */
  codes?: Dynamic<readonly (string | null)[]>;
  meaning?(value: number, scope: Scope): string;
  /** A row of on/off cells that the value stands for, such as punctured channels. */
  pattern?(value: number, scope: Scope): number[] | undefined;
  /** For a check field: its bits, from all the bits before it. */
  compute?(before: Bits, scope: Scope): Bits;
  /** For a check over too many bits to try each: those before it whose flip would make it what was sent. */
  suspects?(before: Bits, sent: Bits): number[];
  /** Where it differs from the variant's. */
  source?: Source;
}

export interface Conditional {
  when(scope: Scope): boolean;
  then: Layout;
}

export interface Repeat {
  repeat: string;
  label: string;
  /** `{ max }` repeats for as long as `while` holds. Without that, it repeats once, and then for as long as the input lasts. */
  times: Dynamic<number> | { max: number; while?(ahead: Ahead): boolean };
  each: Layout;
}

/** Zeros up to the next multiple of so many bits. */
export interface Alignment {
  alignTo: number;
}

/** Puts a later field into the scope, for the fields before it whose layout depends on it. */
export interface Preview {
  preview: string;
  /** From here. */
  offset: number;
  bits: number;
  /** It is 0 unless more than so many bits are left. */
  unlessWithin?: number;
}

/** A part with its own way through the word: see `sized` and `inferred`. Only the formats that have one load it. */
export interface Part {
  holds: Layout;
  visit(cursor: Cursor): void;
}

export type Layout = readonly (Field | Conditional | Repeat | Alignment | Preview | Part)[];

export interface Variant {
  title: string;
  layout: Layout;
  source: Source;
  /** Whether fields read with this layout are of this variant. The first variant that agrees is taken. */
  when?(scope: Scope): boolean;
  /** Field values that turn any other variant into this one. */
  select?: Values;
  /** Values under other names than the fields', such as a duration in µs. */
  derive?(scope: Scope, values: Values): Values;
  /** Rules beyond those that the roles and codes imply. */
  rules?(scope: Scope, values: Values): Finding[];
}

export interface Format {
  id: string;
  title: string;
  /** Set for a format of one length. */
  length?: number;
  /** Set if other tools print the format as words of this width. */
  wordBits?: number;
  /** The diagram's rows, where the standard has its own parts. */
  rows?: { bits: number; names: string[] };
  /** Set if bits that mean nothing may follow the last field. */
  isPadded?: boolean;
  /** Why a reserved code stops a receiver, where the variant's source does not say. */
  reservedSource?: Source;
  /** Set if a receiver passes over a reserved code. */
  isExtensible?: boolean;
  /** What else an input of so many bits may be, for when it does not fit. */
  hintAt?(bits: number): string | undefined;
  /** The changes that an edit brings with it, where no field tells how much follows. */
  entailed?(changes: Values, old: Values): Values;
  variants: Variant[];
  example: Values;
}

export interface DecodedField extends Citation {
  name: string;
  /** Where the value is in `values`, such as `segments.0.antennas.1.rssi`. */
  path: string;
  label: string;
  short?: string;
  /** Names the repeats that the field is in. */
  group?: string;
  lsb: number;
  bits: number;
  role: Role;
  value: number | string | number[];
  meaning: string;
  codes?: readonly (string | null)[];
  pattern?: number[];
}

export interface Decoded {
  format: string;
  variant: string;
  bits: string;
  hex: string;
  /** The bits as the format's 0x words, if it has them. */
  words?: string[];
  rows?: Format['rows'];
  values: Values;
  fields: DecodedField[];
  findings: Finding[];
}

export const resolve = <T>(value: Dynamic<T>, scope: Scope): T =>
  typeof value === 'function' ? (value as (scope: Scope) => T)(scope) : value;

const ones = (bits: number) => 2 ** bits - 1;

export const validate = (name: string, bits: number): Field => ({
  name,
  label: 'Validate',
  short: 'V',
  bits,
  role: 'validate',
  fill: ones(bits),
});

export const disregard = (name: string, bits: number): Field => ({
  name,
  label: 'Disregard',
  bits,
  role: 'disregard',
  fill: ones(bits),
});

export const reserved = (name: string, bits: number): Field => ({
  name,
  label: 'Reserved',
  short: 'Rsvd',
  bits,
  role: 'reserved',
});

export const flag = (name: string, label: string, short?: string): Field => ({
  name,
  label,
  short,
  bits: 1,
  codes: ['No', 'Yes'],
});
