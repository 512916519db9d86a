import { HEX_OF_OCTET } from '../../../bits/bits';
import type { Ahead, Field, Values } from '../../../bits/format';
import { frameCheck } from '../../../coding/crc';
import { error, warning, type Finding } from '../../../core/finding';
import type { Source } from '../../../core/source';
import { motion } from '../sources';

// What the control frames share.

export const FCS_BITS = 32;

export const macAddress = (value: number) =>
  [1, 2 ** 8, 2 ** 16, 2 ** 24, 2 ** 32, 2 ** 40]
    .map((unit) => HEX_OF_OCTET[Math.floor(value / unit) % 256])
    .join(':');

export const address = (name: string, label: string, short: string): Field => ({
  name,
  label,
  short,
  bits: 48,
  meaning: macAddress,
});

/** The addresses of these names that `values` has, as text: `ra` gives `raText`. */
export const addressTexts = (values: Values, ...names: string[]): Values =>
  Object.fromEntries(
    names.flatMap((name) =>
      typeof values[name] === 'number' ? [[`${name}Text`, macAddress(values[name])]] : [],
    ),
  );

/** A kind of frame, and the first octet that says so. */
export interface FrameKind {
  name: string;
  octet: number;
  source: Source;
}

export const headerOf = ({ name, octet }: FrameKind): Field[] => [
  {
    name: 'frameControl',
    label: 'Frame Control',
    bits: 16,
    fill: octet,
    meaning: (value) => (value % 256 === octet ? name : 'Another frame'),
  },
  { name: 'duration', label: 'Duration', bits: 16, meaning: (us) => `${us} µs` },
  { ...address('ra', 'Receiver Address', 'RA'), fill: 2 ** 48 - 1 },
  address('ta', 'Transmitter Address', 'TA'),
];

export const FCS: Field = {
  name: 'fcs',
  label: 'FCS',
  bits: FCS_BITS,
  role: 'check',
  compute: frameCheck,
  isOptional: true,
};

export const isBeforeFcs = ({ bitsLeft }: Ahead) => bitsLeft > FCS_BITS;

export function* frameRules(
  { name, octet, source }: FrameKind,
  frameControl: number,
  fcs: unknown,
): Generator<Finding> {
  if (frameControl % 256 !== octet)
    yield error(
      'frameControl',
      `This is not a ${name} frame, whose first octet is ${octet.toString(16)} in hex.`,
      source,
    );
  if (fcs === undefined)
    yield warning('', 'The frame has no FCS, so nothing shows that it is whole.', source);
}

export const UNAVAILABILITY: Field[] = [
  {
    name: 'unavailabilityStart',
    label: 'Unavailability Target Start Time',
    short: 'Start',
    bits: 9,
    meaning: (value) => `TSF ends in ${64 * value} µs`,
    source: motion(377),
  },
  {
    name: 'unavailabilityDuration',
    label: 'Unavailability Duration',
    short: 'Duration',
    bits: 9,
    meaning: (value) => (value === 511 ? 'Indefinite' : value ? `${64 * value} µs` : 'Available'),
    source: motion(377),
  },
];
