import { asciiOf, joinBytes, pack, paddedTo } from '../engine/files/bytes';

// Files in the layouts of other programs, written from their descriptions and without the readers' code.

export const bytesOf = (content: string | ArrayBufferView) =>
  typeof content === 'string'
    ? new TextEncoder().encode(content)
    : new Uint8Array(content.buffer, content.byteOffset, content.byteLength);

export function npyOf(descr: string, shape: string, body: ArrayBufferView, isFortran = false): Uint8Array {
  const type = descr.startsWith('[') ? descr : `'${descr}'`;
  const header = `${`{'descr': ${type}, 'fortran_order': ${isFortran ? 'True' : 'False'}, 'shape': (${shape}), }`.padEnd(181)}\n`;
  return joinBytes([asciiOf('\x93NUMPY\x01\0'), pack([2, header.length]), bytesOf(header), bytesOf(body)]);
}

function tarEntry(path: string, content: Uint8Array, type: string, magic: string): Uint8Array {
  const entry = new Uint8Array(512 + paddedTo(content.length, 512));
  entry.set(bytesOf(path).subarray(0, 100));
  entry.set(
    asciiOf(`${content.length.toString(8).padStart(11, '0')}\0${'0'.repeat(11)}\0${' '.repeat(8)}${type}`),
    124,
  );
  entry.set(asciiOf(magic), 257);
  entry.set(
    asciiOf(
      `${entry
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, '0')}\0`,
    ),
    148,
  );
  entry.set(content, 512);
  return entry;
}

/** `v7` has no magic. The others put each name in an entry of its own, and a stand-in in the header. */
export function tarOf(
  files: Record<string, string | ArrayBufferView>,
  kind: 'v7' | 'pax' | 'gnu',
): Uint8Array {
  const entries = Object.entries(files).flatMap(([path, content]) => {
    if (kind === 'v7') return [tarEntry(path, bytesOf(content), '\0', '')];
    const magic = kind === 'pax' ? 'ustar\x0000' : 'ustar  ';
    const name = kind === 'pax' ? `${bytesOf(path).length + 9} path=${path}\n` : `${path}\0`;
    return [
      tarEntry('@', bytesOf(name), kind === 'pax' ? 'x' : 'L', magic),
      tarEntry('?', bytesOf(content), '0', magic),
    ];
  });
  return joinBytes([...entries, new Uint8Array(1024)]);
}

export function iqTarOf(data: ArrayBufferView, elements: Record<string, string | number>): Uint8Array {
  const all = {
    Name: 'Rohde & Schwarz',
    Clock: '4e+007',
    Format: 'complex',
    DataType: 'float32',
    DataFilename: 'a.complex',
    ...elements,
  };
  const body = Object.entries(all).map(([name, value]) => `<${name}>${value}</${name}>`);
  const xml = `<?xml version="1.0"?>\n<!-- <Clock>1</Clock> -->\n<RS_IQ_TAR_FileFormat>${body.join('\n')}</RS_IQ_TAR_FileFormat>`;
  return tarOf({ 'a.xml': xml, 'view.xslt': 'var marks[] = { 0x24, 0x00 };', 'a.complex': data }, 'v7');
}

export const wvOf = (data: ArrayBufferView, tags = '{TYPE: SMU-WV,0}{CLOCK: 4.0E+07}') =>
  joinBytes([
    asciiOf(`${tags}{EMPTYTAG-5:#}{}}}{WAVEFORM-${data.byteLength + 1}: #`),
    bytesOf(data),
    asciiOf('}'),
  ]);

const chunk = (id: string, body: Uint8Array, size = body.length) =>
  joinBytes([asciiOf(id), pack([4, size]), body, new Uint8Array(body.length % 2)]);

interface Wav {
  bits: number;
  isFloat?: boolean;
  channels?: number;
  rateHz?: number;
  centreHz?: number;
  isRf64?: boolean;
  /** What the header says of the samples. */
  size?: number;
}

export function wavOf(
  data: ArrayBufferView,
  { bits, isFloat, channels = 2, rateHz = 40e6, centreHz = 0, isRf64, size = data.byteLength }: Wav,
) {
  const frame = (channels * bits) / 8;
  return joinBytes([
    asciiOf(`${isRf64 ? 'RF64' : 'RIFF'}\xff\xff\xff\xffWAVE`),
    isRf64 ? chunk('ds64', pack([8, 0], [8, size], [12, 0])) : chunk('JUNK', new Uint8Array(3)),
    chunk(
      'fmt ',
      pack([2, isFloat ? 3 : 1], [2, channels], [4, rateHz], [4, rateHz * frame], [2, frame], [2, bits]),
    ),
    chunk('auxi', pack([32, 0], [4, centreHz], [32, 0])),
    chunk('data', bytesOf(data), isRf64 ? 2 ** 32 - 1 : size),
  ]);
}

export interface TdmsEntry {
  path: string;
  /** The type code and the values in a chunk, or 'same' as in the segment before. */
  index?: [type: number, count: number] | 'same';
  properties?: Record<string, number | string>;
}

/** A TDMS segment. Without objects it has no metadata. */
export function tdmsSegment(
  objects: TdmsEntry[],
  data: ArrayBufferView,
  { isNewList = true, isInterleaved = false, isBigEndian = false } = {},
) {
  const ordered = (bytes: Uint8Array) => (isBigEndian ? bytes.reverse() : bytes);
  const number = (value: number, octets = 4) => ordered(pack([octets, value]));
  const text = (value: string) => [number(bytesOf(value).length), bytesOf(value)];
  const described = objects.flatMap(({ path, index, properties = {} }) => [
    ...text(path),
    ...(Array.isArray(index)
      ? [number(20), number(index[0]), number(1), number(index[1], 8)]
      : [number(index ? 0 : 2 ** 32 - 1)]),
    number(Object.keys(properties).length),
    ...Object.entries(properties).flatMap(([key, value]) => [
      ...text(key),
      ...(typeof value === 'string'
        ? [number(0x20), ...text(value)]
        : [number(10), ordered(bytesOf(Float64Array.of(value)))]),
    ]),
  ]);
  const metadata = joinBytes(objects.length ? [number(objects.length), ...described] : []);
  const flags =
    (objects.length ? (isNewList ? 6 : 2) : 0) + 8 + 32 * Number(isInterleaved) + 64 * Number(isBigEndian);
  const lengths = [number(metadata.length + data.byteLength, 8), number(metadata.length, 8)];
  return joinBytes([asciiOf('TDSm'), pack([4, flags]), number(4713), ...lengths, metadata, bytesOf(data)]);
}

/** As NI's generators save a waveform: after a channel of settings, and with its properties last. */
export const tdmsOf = (pairs: Float64Array, rateHz = 40e6) =>
  joinBytes([
    tdmsSegment([{ path: "/'settings'/'blob'", index: [5, 9] }], new Uint8Array(9)),
    tdmsSegment([{ path: "/'waveforms'/'Channel 0'", index: [10, pairs.length] }], pairs),
    tdmsSegment(
      [
        {
          path: "/'waveforms'/'Channel 0'",
          properties: { NI_RF_WaveformType: 'InterleavedIQCluster', NI_RF_IQRate: rateHz },
        },
      ],
      new Uint8Array(),
    ),
  ]);

export const sigmfMetaOf = (global: object, captures: object[] = []) =>
  JSON.stringify({ global: { 'core:datatype': 'ci16_le', 'core:sample_rate': 40e6, ...global }, captures });
