import { indices } from '../../core/collections';
import { parseType } from '../arrays/array';
import { readRange, sliceOf, sourceOf, type ByteSource } from '../bytes';
import { RAW_DATATYPES } from '../options';
import { TRIAL_SAMPLES } from './repeats';
import { interleaved, type StoredSamples } from './stored';

const BY_EXTENSION: [RegExp, string][] = [
  [/\.(cf32|fc32|cfile|c64|complex64)(_le)?$/i, 'cf32_le'],
  [/\.(ci16|sc16|cs16)(_le)?$/i, 'ci16_le'],
  [/\.(cf64|fc64)(_le)?$/i, 'cf64_le'],
  [/\.(ci8|sc8|cs8)$/i, 'ci8'],
  [/\.cu8$/i, 'cu8'],
];

export const datatypeByName = (name: string) =>
  BY_EXTENSION.find(([pattern]) => pattern.test(name.replace(/\.gz$/i, '')))?.[1];

/** How a raw file is laid out. */
export interface Layout {
  datatype: string;
  headerBytes: number;
  channels: number;
}

export const readRaw = (
  name: string,
  source: ByteSource,
  { datatype, headerBytes, channels }: Layout,
): StoredSamples => ({
  container: 'raw',
  ...interleaved(name, datatype, sliceOf(source, headerBytes), channels),
});

const LOOKED_AT = 4096;
const MAX_HEADER_BYTES = 4096;
const MAX_FLOAT = 1e7;

const isOdd = (value: number) => value !== 0 && !(Math.abs(value) > 1e-12 && Math.abs(value) < MAX_FLOAT);

const typeOf = (datatype: string) =>
  parseType(datatype.slice(1)) as NonNullable<ReturnType<typeof parseType>>;

/** Floats of one recording have like exponents, while other bytes read as floats are often tiny, huge or NaN. Zeros tell nothing. */
function holdsFloats(bytes: Uint8Array, datatype: string): boolean | undefined {
  const { size, numbersIn } = typeOf(datatype);
  const samples = Math.floor(bytes.length / 2 / size);
  const stride = 2 * size * Math.max(1, Math.ceil(samples / LOOKED_AT));
  const some = new Uint8Array(2 * size * Math.floor(bytes.length / stride));
  for (let to = 0, from = 0; to < some.length; from += stride)
    for (let n = 0; n < 2 * size; n++) some[to++] = bytes[from + n];
  const values = numbersIn(some);
  let [set, odd] = [0, 0];
  for (let n = 0; n < values.length; n++) {
    if (values[n] !== 0) set++;
    if (isOdd(values[n])) odd++;
  }
  return set ? 5 * odd <= set : undefined;
}

/** By the look of the values alone, from the middle of the file. */
export const likelyDatatype = (source: ByteSource) =>
  holdsFloats(
    readRange(source, source.size > 2 ** 23 ? 16 * Math.floor(source.size / 32) : 0, 2 ** 22),
    'cf32_le',
  ) === false
    ? 'ci16_le'
    : 'cf32_le';

/** Samples show only where in a sample a header ends. Of floats, those that no radio gives are taken for header too. */
function withWholeHeader(head: Uint8Array, layout: Layout): Layout {
  const { size, isFloat, numbersIn } = typeOf(layout.datatype);
  const values = isFloat ? Array.from(numbersIn(head.subarray(layout.headerBytes, MAX_HEADER_BYTES))) : [];
  // Unless a header is known to be there, a NaN is a damaged sample.
  const last = values.findLastIndex((value) =>
    Number.isFinite(value) ? Math.abs(value) >= MAX_FLOAT : layout.headerBytes > 0,
  );
  const sampleBytes = 2 * size * layout.channels;
  return {
    ...layout,
    headerBytes: layout.headerBytes + sampleBytes * Math.ceil(((last + 1) * size) / sampleBytes),
  };
}

/** The start of a file under each layout that it may have, from the likeliest. What `fixed` gives is not varied. */
export function layoutsOf(name: string, source: ByteSource, first: Layout, fixed: Partial<Layout> = {}) {
  const head = readRange(source, 0, first.headerBytes < 2 ** 24 ? first.headerBytes + 8 * TRIAL_SAMPLES : 0);
  const plain = (fixed.datatype ? [fixed.datatype] : [...new Set([first.datatype, ...RAW_DATATYPES])]).map(
    (datatype) => ({ ...first, datatype }),
  );
  const shifted = plain
    .flatMap((layout) =>
      indices(2 * typeOf(layout.datatype).size).map((headerBytes) => ({ ...layout, headerBytes })),
    )
    .filter(({ headerBytes }) => fixed.headerBytes === undefined && headerBytes !== first.headerBytes);
  // Radios with two antennas write their samples in turn.
  const paired = fixed.channels
    ? []
    : plain.slice(0, 4).map((layout) => ({ ...layout, channels: first.channels === 1 ? 2 : 1 }));
  const all = [...plain, ...shifted, ...paired].map((layout) => ({
    layout,
    fits: typeOf(layout.datatype).isFloat
      ? holdsFloats(head.subarray(layout.headerBytes), layout.datatype)
      : undefined,
  }));
  // Integers pass for floats only under much DC.
  const areFloats = all.some(({ fits }) => fits);
  return all
    .filter(({ layout, fits }) => fits ?? (!areFloats || plain.includes(layout)))
    .map(({ layout }) => ({
      isPlain: plain.includes(layout),
      layout:
        fixed.headerBytes === undefined && (!first.headerBytes || layout.headerBytes !== first.headerBytes)
          ? withWholeHeader(head, layout)
          : layout,
    }))
    .map((one) => ({ ...one, lanes: readRaw(name, sourceOf(head), one.layout) }));
}

/** A layout, and those of its size that read the bits otherwise. They keep the sign of each value or turn it over, and so may still give a PPDU. */
export const twinsOf = (name: string, source: ByteSource, first: Layout) =>
  [
    ...new Set([
      first.datatype,
      ...RAW_DATATYPES.filter((datatype) => datatype.slice(2) === first.datatype.slice(2)),
    ]),
  ]
    .map((datatype) => ({ ...first, datatype }))
    .map((layout) => ({ isPlain: true, layout, lanes: readRaw(name, source, layout) }));
