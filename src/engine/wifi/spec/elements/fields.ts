import {
  flag,
  type Field,
  type Format,
  type Layout,
  type Scope,
  type Values,
  type Variant,
} from '../../../bits/format';
import { sized } from '../../../bits/sized';
import { error, type Finding } from '../../../core/finding';
import { count } from '../../../core/words';
import { nameOfElement } from '../../../format-names';
import { elementName, EXTENDED, extension, FRAGMENT } from './names';
import { ELEMENTS } from './sources';

// What the elements share.

export const flags = (labels: Record<string, string>): Field[] =>
  Object.entries(labels).map(([name, label]) => flag(name, label));

export const number = (name: string, label: string, bits: number, meaning?: Field['meaning']): Field => ({
  name,
  label,
  short: label.replace(/^(NPCA|P-EDCA|DPS|DSO|VHT|Minimum) /, ''),
  bits,
  meaning,
});

export const coded = (
  name: string,
  label: string,
  bits: number,
  codes: readonly (string | null)[],
): Field => ({ name, label, bits, codes });

export const ifSet = (name: string, ...then: Layout) => ({ when: (s: Scope) => s[name] === 1, then });

export const microseconds = (unitUs: number) => (value: number) => `${unitUs * value} µs`;

/** 0, and then so many times that double. */
export const doublings = (firstUs: number, times: number) => [
  '0 µs',
  ...Array.from({ length: times }, (_, n) => `${firstUs * 2 ** n} µs`),
];

export const streams = (value: number) => count(value, 'stream');

/** The most streams to receive and to send, for each range of MCSs such as `10-11`. */
export const mcsMap = (ranges: string[], prefix = '', title = ''): Field[] =>
  ranges.flatMap((range) =>
    ['Rx', 'Tx'].map((way) => ({
      name: `${prefix}${prefix ? way : way.toLowerCase()}Mcs${range.split('-')[1]}`,
      label: `${title}${way} Max NSS, MCS ${range}`,
      short: `${way} ${range}`,
      bits: 4,
      meaning: (value) => (value > 8 ? 'Reserved' : value ? streams(value) : 'None'),
    })),
  );

export const NARROW_RANGES = ['0-7', '8-9', '10-11', '12-13'];
export const WIDE_RANGES = ['0-9', '10-11', '12-13'];

export const LENGTH = {
  name: 'length',
  label: 'Length',
  bits: 8,
  meaning: (octets: number) => count(octets, 'octet'),
};

type Body = Omit<Variant, 'title'> & { title?: string };

/** An element with an Element ID Extension, from its ID to its last fragment. `draft` sets a format of one draft apart. */
export function element(code: number, example: Values, bodies: Body[], draft?: string): Format {
  const name = elementName(code);
  const own = code - extension(0);
  const idRules = (s: Scope): Finding[] => [
    error(
      s.id === EXTENDED ? 'extension' : 'id',
      `This is ${elementName(s.id === EXTENDED ? extension(s.extension) : s.id)}, not ${name}, which starts with ff, its length and ${own.toString(16)} in hex.`,
      ELEMENTS,
    ),
  ];
  return {
    ...nameOfElement(draft ? `${name} ${draft}` : name),
    isExtensible: true,
    example,
    variants: bodies.map((body) => ({
      ...body,
      title: body.title ?? name,
      layout: [
        { name: 'id', label: 'Element ID', short: 'ID', bits: 8, fill: EXTENDED, source: ELEMENTS },
        sized({ length: { ...LENGTH, source: ELEMENTS }, fragmentId: FRAGMENT, source: ELEMENTS }, [
          {
            ...number('extension', 'Element ID Extension', 8, (value) => elementName(extension(value))),
            short: 'Extension',
            fill: own,
          },
          ...body.layout,
        ]),
      ],
      rules: (s, values) =>
        s.id === EXTENDED && s.extension === own ? (body.rules?.(s, values) ?? []) : idRules(s),
    })),
  };
}
