import { HEX_OF_OCTET } from '../../../bits/bits';
import type { Field, Layout, Part, Values } from '../../../bits/format';
import { error, warning, type Finding } from '../../../core/finding';
import type { Source } from '../../../core/source';
import { motion } from '../sources';

// What the control frames share.

export const macAddress = (value: number) =>
  [1, 2 ** 8, 2 ** 16, 2 ** 24, 2 ** 32, 2 ** 40]
    .map((unit) => HEX_OF_OCTET[Math.floor(value / unit) % 256])
    .join(':');

/** Undefined unless it is six octets. */
export const parseAddress = (text: string) =>
  /^([\da-f]{2}[:-]?){5}[\da-f]{2}$/i.test(text)
    ? text.match(/\w\w/g)?.reduceRight((all, octet) => 256 * all + parseInt(octet, 16), 0)
    : undefined;

const ADDRESS_TEXT = { form: 'six octets, such as 02:00:00:00:00:01', of: macAddress, parse: parseAddress };

/** Its value is text. */
export const addressAsText = (name: string, label: string): Field => ({
  name,
  label,
  bits: 48,
  meaning: macAddress,
  text: ADDRESS_TEXT,
});

/** Its value is a number, with the first octet lowest. The encoder takes text too. */
export function address(name: string, label: string, short: string, fill = 0): Part {
  const field: Field = { name, label, short, bits: 48, fill, meaning: macAddress };
  const form = `${ADDRESS_TEXT.form}, or a whole number of 48 bits`;
  const [read, written] = [[field], [{ ...field, text: { ...ADDRESS_TEXT, form } }]];
  return { holds: read, visit: ({ port, visit }) => visit(port.output ? written : read) };
}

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

export const headerOf = ({ name, octet }: FrameKind): Layout => [
  {
    name: 'frameControl',
    label: 'Frame Control',
    bits: 16,
    fill: octet,
    meaning: (value) => (value % 256 === octet ? name : 'Another frame'),
  },
  { name: 'duration', label: 'Duration', bits: 16, meaning: (us) => `${us} µs` },
  address('ra', 'Receiver Address', 'RA', 2 ** 48 - 1),
  address('ta', 'Transmitter Address', 'TA'),
];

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
