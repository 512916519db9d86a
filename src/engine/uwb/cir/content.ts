import type { Field, Format, Layout, Part, Scope } from '../../bits/format';
import { inferred } from '../../bits/inferred';
import { clamp, indices, isRecord } from '../../core/collections';
import { warning } from '../../core/finding';
import { count, listed } from '../../core/words';
import { BITMAP_LENGTHS } from '../params';
import { ASSUMED } from '../sources';
import { COUNTER_UNITS_PER_TAP, TAP_NS } from '../units';

export const SAMPLE_BITS = 16;
export const RSSI_STEPS_PER_DB = 2;

/** Past 16, the length of a report repeats that of one with fewer chains and more taps. */
const [MAX_CHAINS, MAX_TAPS] = [16, 256];

export const chainBits = (taps: number) => 6 + 4 + 8 + 2 * SAMPLE_BITS * taps;

/** The content fields of Table 1 for one receiver chain. */
export function chainFields(taps: (scope: Scope) => number): Field[] {
  const samples = (name: string, label: string, short: string): Field => ({
    name,
    label,
    short,
    bits: SAMPLE_BITS,
    count: taps,
    signed: true,
    source: ASSUMED.reportOrder,
  });
  return [
    {
      name: 'timingOffset',
      label: 'Timing offset',
      short: 'Timing',
      source: ASSUMED.timingOffset,
      bits: 6,
      meaning: (units) =>
        `${((1000 * units * TAP_NS) / COUNTER_UNITS_PER_TAP).toFixed(0)} ps after the reference tap`,
    },
    {
      name: 'normalization',
      label: 'Normalization',
      short: 'Norm',
      bits: 4,
      meaning: (shift) => `Multiply I and Q by ${2 ** shift}`,
    },
    {
      name: 'rssi',
      label: 'RSSI',
      bits: 8,
      meaning: (n) => `${n / RSSI_STEPS_PER_DB} dB`,
      source: ASSUMED.rssi,
    },
    samples('i', 'In-phase values', 'I'),
    samples('q', 'Quadrature values', 'Q'),
  ];
}

export interface Shape {
  chains: number;
  taps: number;
}

/** Every shape that fills so many bits, or whole octets with padding. The likeliest comes first. */
export function shapesOf(bits: number): Shape[] {
  const found = indices(MAX_CHAINS).flatMap((n) => {
    const chains = n + 1;
    const taps = Math.floor((bits / chains - chainBits(0)) / (2 * SAMPLE_BITS));
    const spare = bits - chains * chainBits(taps);
    const fits = taps >= 1 && taps <= MAX_TAPS && (spare === 0 || (spare < 8 && bits % 8 === 0));
    const isPredefined = BITMAP_LENGTHS.some((length) => length === taps);
    return fits ? [{ chains, taps, rank: spare ? (isPredefined ? 1 : 2) : 0 }] : [];
  });
  return found.sort((a, b) => a.rank - b.rank).map(({ chains, taps }) => ({ chains, taps }));
}

export const describeShape = ({ chains, taps }: Shape) =>
  `${count(chains, 'chain')} of ${count(taps, 'tap')}`;

/** Input that fits no shape is read as one chain, which is then cut off. */
const likeliest = (bits: number): Shape =>
  shapesOf(bits).at(0) ?? {
    chains: 1,
    taps: clamp(Math.ceil((bits - chainBits(0)) / (2 * SAMPLE_BITS)), 1, MAX_TAPS),
  };

const lengthOf = (list: unknown, max: number) => clamp(Array.isArray(list) ? list.length : 1, 1, max);

/** The chains of a report whose length alone tells how many there are. */
export const INFERRED_CHAINS: Layout = [
  inferred({
    name: 'chainCount',
    cases: indices(MAX_CHAINS + 1),
    read: ({ bitsLeft }) => likeliest(bitsLeft).chains,
    fill: ({ chains }) => lengthOf(chains, MAX_CHAINS),
  }),
  inferred({
    name: 'reportedTaps',
    cases: indices(MAX_TAPS + 1),
    read: ({ bitsLeft }) => likeliest(bitsLeft).taps,
    fill: ({ chains }) => lengthOf(Array.isArray(chains) && isRecord(chains[0]) && chains[0].i, MAX_TAPS),
  }),
  { repeat: 'chains', label: 'Chain', times: (s) => s.chainCount, each: chainFields((s) => s.reportedTaps) },
];

/** Padding to an octet can make two shapes equally long. */
const AMBIGUITY: Part = {
  holds: [],
  visit({ port: { input }, out }) {
    const [read, ...others] = shapesOf(input?.end ?? 0).map(describeShape);
    const message = `It is read as ${read}, but so many octets also hold ${listed(others)}. As bits without padding, a report has one reading.`;
    if (others.length) out.findings.push(warning('', message, ASSUMED.bareReport));
  },
};

const TITLE = 'CIR report without control fields';

export const CIR_CONTENT: Format = {
  id: 'cir-report-content',
  title: `UWB ${TITLE}`,
  example: { chains: [{ timingOffset: 20, rssi: 170, i: [12000, -3100], q: [-7400, 9050] }] },
  variants: [
    {
      title: TITLE,
      source: ASSUMED.bareReport,
      layout: [AMBIGUITY, ...INFERRED_CHAINS],
    },
  ],
};

/** What the control fields would have said. */
export interface Agreed {
  antennas: number;
  segments: number;
  bitmapOffset: number;
  bitmap: string;
}

/** The same bits as the initiator reads them, who has agreed on the rest. */
export function agreedContent({ antennas, segments, bitmapOffset, bitmap }: Agreed): Format {
  const reportedTaps = bitmap.replaceAll('0', '').length;
  const chains = {
    repeat: 'antennas',
    label: 'antenna',
    times: antennas,
    each: chainFields(() => reportedTaps),
  };
  return {
    ...CIR_CONTENT,
    variants: [
      {
        title: TITLE,
        source: ASSUMED.bareReport,
        layout: [{ repeat: 'segments', label: 'Segment', times: segments, each: [chains] }],
        derive: () => ({ bitmapOffset, bitmap, reportedTaps }),
      },
    ],
  };
}
