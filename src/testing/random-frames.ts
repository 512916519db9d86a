// Frames and radio headers of every kind that is read, put together from octets and not with the formats under test.
import CRC32 from 'crc-32';
import type { Packet } from '../engine/files/capture/write';
import { writeRadiotap } from '../engine/files/capture/radiotap';
import { indices } from '../engine/core/collections';
import { randomStream } from '../engine/dsp/random';

/** Numbers of these widths in bits, the first lowest. */
export function packed(...fields: [bits: number, value: number][]): Buffer {
  const all = fields.reduceRight(
    (sum, [bits, value]) => (sum << BigInt(bits)) | BigInt.asUintN(bits, BigInt(value)),
    0n,
  );
  const octets = fields.reduce((sum, [bits]) => sum + bits, 0) / 8;
  return Buffer.from(indices(octets).map((n) => Number((all >> BigInt(8 * n)) & 255n)));
}

export const join = (...parts: (Uint8Array | false)[]) =>
  Buffer.concat(parts.filter((part) => part !== false));
export const fcsOf = (frame: Uint8Array) => packed([32, CRC32.buf(frame)]);

export function drawOf(seed: number) {
  const random = randomStream(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  return {
    below,
    coin: () => below(2) === 1,
    pick: <T>(...options: T[]) => options[below(options.length)],
    bits: (bits: number): [number, number] => [bits, below(2 ** bits)],
    octets: (count: number) => Buffer.from(indices(count).map(() => below(256))),
    some: (make: () => Uint8Array) => join(...indices(1 + below(4)).map(make)),
  };
}
export type Draw = ReturnType<typeof drawOf>;

/** With an individual address for its transmitter. */
const start = (draw: Draw, first: number, second = 0) =>
  join(
    packed([8, first], [8, second], [16, draw.below(2 ** 15)]),
    draw.octets(6),
    Buffer.of(2),
    draw.octets(5),
  );

function barOf(draw: Draw): Buffer {
  const tids = 1 + draw.below(3);
  return draw.coin()
    ? packed([5, 2 << 1], [7, 0], draw.bits(4), [4, 0], draw.bits(12))
    : join(
        packed([5, 3 << 1], [7, 0], [4, tids - 1]),
        ...indices(tids).map(() => packed([12, 0], draw.bits(4), [4, 0], draw.bits(12))),
      );
}

/** An HE Trigger. `subtype` is that of a Ranging one. */
function trigger(draw: Draw, type: number, subtype = 0): Buffer {
  const { bits, octets } = draw;
  const common = packed([4, type], bits(28), bits(22), [2, 3], bits(8));
  const dependent =
    type === 5
      ? packed([5, 6 << 1], bits(11), bits(16))
      : type === 8 && packed([4, subtype], bits(subtype === 4 ? 12 : 4));
  const user = () =>
    join(
      packed(
        [12, [0, 4, 6].includes(type) && !draw.below(4) ? draw.pick(0, 2045) : 1 + draw.below(2006)],
        bits(28),
      ),
      type === 2 ? barOf(draw) : octets(type < 2 ? 1 : subtype === 2 ? 2 : 0),
    );
  return join(
    start(draw, 0x24),
    common,
    dependent,
    draw.some(user),
    Buffer.alloc(draw.pick(0, 0, 2, 7), 255),
  );
}

function multiStaBlockAck(draw: Draw): Buffer {
  const { bits, below, octets } = draw;
  const entry = () => {
    const size = below(4);
    return draw.pick(
      join(packed([11, 2045], [1, 0], [4, 15], [32, 0]), octets(6)),
      packed([11, below(2008)], [1, 1], [4, draw.pick(below(8), 14, 15)]),
      join(
        packed([11, below(2008)], [1, 0], [4, below(8)], [4, 2 * size], bits(12)),
        octets([8, 16, 32, 4][size]),
      ),
    );
  };
  return join(start(draw, 0x94), packed(bits(1), [4, 11], bits(11)), draw.some(entry));
}

function ndpa(draw: Draw, variant: number): Buffer {
  const aid = () => 1 + draw.below(2007);
  const station = () =>
    variant ? packed([11, aid()], draw.bits(16), [1, 1], draw.bits(4)) : packed([12, aid()], draw.bits(4));
  return join(start(draw, 0x54), packed([2, variant], draw.bits(6)), draw.some(station));
}

/** Frames that are laid out whole, without their FCS. */
export const LISTS: ((draw: Draw) => Buffer)[] = [
  ...indices(8).map((type) => (draw: Draw) => trigger(draw, type)),
  ...indices(5).map((subtype) => (draw: Draw) => trigger(draw, 8, subtype)),
  multiStaBlockAck,
  ...indices(4).map((variant) => (draw: Draw) => ndpa(draw, variant)),
];

/** A management or data frame that has no body. */
function longHeader(draw: Draw, type: number, subtype: number): Buffer {
  const flags = draw.below(256) & (type ? 255 : 0xfc);
  const hasQos = type === 2 && subtype >= 8;
  const octets = 8 + ((flags & 3) === 3 ? 6 : 0);
  const hasHtControl = flags >= 0x80 && (hasQos || !type);
  return join(
    start(draw, (subtype << 4) | (type << 2), flags),
    draw.octets(octets),
    hasQos && packed(draw.bits(7), [9, 0]),
    hasHtControl && draw.octets(4),
  );
}

/** By subtype: the octets of a control frame that is not laid out whole. */
const CONTROL_OCTETS = { 3: 21, 4: 17, 8: 20, 9: 28, 10: 16, 11: 16, 12: 10, 13: 10, 14: 16, 15: 16 };

/** Frames of which the MAC header is read, without their FCS. */
export const HEADERS: ((draw: Draw) => Buffer)[] = [
  ...[0, 2].flatMap((type) => indices(16).map((subtype) => (draw: Draw) => longHeader(draw, type, subtype))),
  ...Object.entries(CONTROL_OCTETS).map(
    ([subtype, octets]) =>
      (draw: Draw) =>
        Buffer.concat([start(draw, 16 * Number(subtype) + 4, draw.below(256) & 0x38), Buffer.of(4)], octets),
  ),
  ...indices(9).map(
    (n) => (draw: Draw) => join(start(draw, 0x64, (draw.below(256) & 0x30) + 2 + n), draw.octets(8)),
  ),
  (draw) => join(start(draw, 0x74).subarray(0, 10), packed([16, 0xc4]), draw.octets(4)),
  (draw) => join(start(draw, 0x0c).subarray(0, 10), Buffer.alloc(20)),
  (draw) => join(start(draw, 0x1c, draw.below(256)).subarray(0, 10), Buffer.alloc(13)),
];

const RATES = [2, 4, 11, 22, 12, 18, 24, 36, 48, 72, 96, 108];
const power = (draw: Draw) => -1 - draw.below(120);

function radiotap(draw: Draw, flags: number): Uint8Array {
  const { bits, below, octets, coin, pick } = draw;
  const sometimes = (fields: Record<number, Uint8Array>) => (coin() ? fields : {});
  const vhtUser = () => packed([4, below(5)], [4, below(10)]);
  const channel = pick<Record<number, Uint8Array>>(
    { 3: packed([16, 5180 + 20 * below(8)], [16, 0x140]) },
    { 18: packed([32, 0x140], [16, 5745], [16, 149]) },
  );
  return writeRadiotap({
    1: Buffer.of(flags | pick(0, 2)),
    ...sometimes({ 0: packed(bits(48), [16, 0]) }),
    ...sometimes({ 5: packed([8, power(draw)]), 6: packed([8, power(draw)]) }),
    ...sometimes({ 20: join(octets(5), Buffer.alloc(3)) }),
    ...sometimes({ 22: packed(bits(32), [48, 0], [4, below(3)], [4, below(4)], bits(1), [7, 0]) }),
    ...sometimes({ 27: octets(4) }),
    ...pick<Record<number, Uint8Array>>(
      { ...channel, 2: Buffer.of(pick(...RATES)) },
      { ...channel, 2: Buffer.of(0x80 + below(16)) },
      { ...channel, 19: join(octets(2), Buffer.of(below(32))) },
      { ...channel, 21: join(octets(3), Buffer.of(below(26)), ...indices(4).map(vhtUser), octets(4)) },
      { ...channel, 23: octets(12) },
      { ...channel, 23: packed([2, 3], bits(30), bits(32), bits(32)) },
      { ...channel, 23: packed([2, 2], bits(30), bits(32), bits(32)), 24: octets(12) },
      { 3: packed([16, 60480], [16, 0]), 19: Buffer.of(2, 0, below(13)) },
      { 3: packed([16, 915], [16, 4]), 32: octets(6) },
    ),
  });
}

function ppi(draw: Draw, hasFcs: boolean): Buffer {
  const { bits, below, coin } = draw;
  const field = (type: number, body: Buffer) => join(packed([16, type], [16, body.length]), body);
  const type = draw.pick(0, 3, 4);
  const rate = type ? 130 : draw.pick(...RATES);
  const common = packed(
    bits(32),
    [32, 0],
    [16, Number(hasFcs) + 2 * below(2)],
    [16, rate],
    [16, 5180],
    [16, 0x140],
    [16, 0],
    [8, power(draw)],
    [8, power(draw)],
  );
  const mac = packed(
    bits(3),
    [1, 0],
    [28, coin() ? 0 : 1 + 2 * below(2)],
    bits(32),
    [8, 0],
    [8, type === 4 ? below(32) : 0],
    [16, 0],
  );
  const fields = join(
    field(2, common),
    coin() && field(30_000, draw.octets(8)),
    type > 0 && field(type, Buffer.concat([mac], type === 4 ? 48 : 12)),
  );
  return join(packed([16, 0], [16, 8 + fields.length], [32, 105]), fields);
}

const wordsOf = (isBig: boolean, ...values: number[]) => {
  const words = Buffer.from(Int32Array.from(values).buffer);
  return isBig ? words.swap32() : words;
};

function prism(draw: Draw): Buffer {
  const [isBig, code] = [draw.coin(), draw.pick(0x44, 0x41)];
  const values = [
    0,
    1 + draw.below(2 ** 30),
    draw.pick(1, 6, 14, 36, 149),
    0,
    0,
    power(draw),
    power(draw),
    draw.pick(...RATES),
    0,
    0,
  ];
  const items = values.map((value, n) => {
    const status = Number(!draw.below(4));
    const sizes = isBig ? (status << 16) | 4 : status | (4 << 16);
    return wordsOf(isBig, ((n + 1) << (code === 0x44 ? 16 : 12)) | code, sizes, value);
  });
  return join(wordsOf(isBig, code, 144), Buffer.concat([Buffer.from('wlan0')], 16), ...items);
}

export function avs(draw: Draw, isBig = true): Buffer {
  const version = draw.pick(1, 2);
  const time = [0, 1 + draw.below(2 ** 30)];
  const place = draw.pick(6, 36, 2412, 5_180_000);
  const [rate, powers] = [5 * draw.pick(...RATES), [1 + draw.below(3), power(draw), power(draw)]];
  const words = [
    0x80211000 + version,
    48 + 16 * version,
    ...(isBig ? time : time.reverse()),
    0,
    0,
    4,
    place,
    rate,
    0,
    0,
    ...powers,
    draw.below(3),
    0,
  ];
  return Buffer.concat([wordsOf(isBig, ...words)], 48 + 16 * version);
}

/** Each puts a frame under one kind of header. `fcs` is left out where the header cannot announce it. */
export const LINKS = {
  radiotap: (draw, frame, fcs) => ({ link: 127, bytes: join(radiotap(draw, fcs ? 0x10 : 0), frame, fcs) }),
  ppi: (draw, frame, fcs) => ({ link: 192, bytes: join(ppi(draw, fcs !== false), frame, fcs) }),
  prism: (draw, frame) => ({ link: 119, bytes: join(prism(draw), frame) }),
  avs: (draw, frame) => ({ link: draw.pick(119, 163), bytes: join(avs(draw), frame) }),
  bare: (_, frame) => ({ link: 105, bytes: frame }),
} satisfies Record<string, (draw: Draw, frame: Buffer, fcs: Buffer | false) => Omit<Packet, 'timeNs'>>;

/** Every kind of frame under every kind of header, of which radiotap, with its many fields, comes most often. */
export function randomPackets(
  seed: number,
  links = [...Object.values(LINKS), LINKS.radiotap, LINKS.radiotap],
): Packet[] {
  const draw = drawOf(seed);
  const packets = links.flatMap((under) =>
    [...LISTS, ...LISTS, ...HEADERS].map((make) => {
      const frame = make(draw);
      return under(draw, frame, draw.pick<Buffer | false>(false, fcsOf(frame), fcsOf(frame), draw.octets(4)));
    }),
  );
  const empty = [0, 1, 255].map((type) => ({ bytes: writeRadiotap({ 26: Buffer.of(type) }) }));
  return [...packets, ...empty].map((packet, n) => ({ ...packet, timeNs: 1000 * n }));
}
