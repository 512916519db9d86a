import { constants, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { blockOf, captureOf, EPOCH_S, framesOf, hex, pcapOf } from '../../../testing/captures';
import { examplePackets } from '../../wifi/labs/capture/example';
import { frames } from '../../wifi/labs/capture/run';
import { PIECE_BYTES, sourceOf } from '../bytes';
import { openFile } from '../open';
import type { Capture } from './pages';
import { writePcapng } from './write';

const PACKETS = examplePackets();
const PCAP = pcapOf(PACKETS);
const jsonOf = (bytes: Uint8Array) => framesOf(captureOf(bytes)).map(({ json }) => json);

const SECTION = blockOf(0x0a0d0d0a, [0x1a2b3c4d, 0x10000, 0xffffffff, 0xffffffff]);
const enhanced = (id: number, time: number, bytes: Uint8Array) =>
  blockOf(6, [id, 7, time, bytes.length, bytes.length], bytes);
const BIG_PCAPNG = Buffer.concat([
  SECTION,
  blockOf(1, [127 << 16, 0]),
  blockOf(4, [0]),
  ...PACKETS.map(({ bytes, timeNs }) => enhanced(0, timeNs / 1000, bytes)),
]);

test.each([
  ['big-endian pcap', pcapOf(PACKETS, { isBigEndian: true })],
  ['pcap in ns', pcapOf(PACKETS, { isNano: true })],
  ['big-endian pcap in ns', pcapOf(PACKETS, { isNano: true, isBigEndian: true })],
  ['our pcapng', writePcapng({ packets: PACKETS, epochS: EPOCH_S })],
  ['big-endian pcapng in µs, with a block of names', BIG_PCAPNG],
  ['gzip', gzipSync(PCAP)],
  ['gzip of two members', Buffer.concat([gzipSync(PCAP.subarray(0, 500)), gzipSync(PCAP.subarray(500))])],
  ['gzip of pcapng', gzipSync(BIG_PCAPNG)],
])('%s gives the frames of a plain pcap', (_, bytes) => {
  expect(captureOf(bytes).findings).toEqual([]);
  expect(jsonOf(bytes)).toEqual(jsonOf(PCAP));
  expect(jsonOf(bytes).map(({ timeS }) => timeS)).toEqual(PACKETS.map(({ timeNs }) => timeNs / 1e9));
});

test('frames have the numbers of Wireshark, which counts other links and custom blocks too', () => {
  const [{ bytes }] = PACKETS;
  const file = Buffer.concat([
    SECTION,
    blockOf(1, [1 << 16, 0]),
    // Its times are in units of 2^-10 s.
    blockOf(1, [127 << 16, 0, (9 << 16) | 1, 0x8a << 24, 0]),
    enhanced(1, 0, bytes),
    enhanced(0, 0, new Uint8Array(60)),
    blockOf(0xbad, [1234]),
    enhanced(1, 512, bytes),
    SECTION,
    blockOf(1, [127 << 16, 0]),
    blockOf(3, [bytes.length], bytes),
  ]);
  const found = jsonOf(file);
  expect(found.map(({ type }) => type)).toEqual([
    'Basic Trigger',
    'Not 802.11',
    'Not 802.11',
    'Basic Trigger',
    'Basic Trigger',
  ]);
  expect([found[3].number, found[3].timeS, found[4].timeS]).toEqual([4, 0.5, null]);
});

const third = 24 + 2 * 16 + PACKETS[0].bytes.length + PACKETS[1].bytes.length;

test.each([
  [PCAP.subarray(0, third + 30), 2, `it ends 30 bytes into the packet at byte ${third}. That is frame 3`],
  [Buffer.from(PCAP).fill(0xff, third + 8, third + 12), 2, `The packet at byte ${third} is damaged`],
  [
    Buffer.concat([PCAP, Buffer.alloc(4096)]),
    PACKETS.length,
    `at byte ${PCAP.length} is damaged: it is empty`,
  ],
  [BIG_PCAPNG.subarray(0, -5), PACKETS.length - 1, 'cut short'],
  [
    Buffer.from(BIG_PCAPNG).fill(1, BIG_PCAPNG.length - 2),
    PACKETS.length - 1,
    'the lengths at its two ends differ',
  ],
  [
    gzipSync(PCAP.subarray(0, third + 30), { finishFlush: constants.Z_SYNC_FLUSH }),
    2,
    'The gzip stream is cut short',
  ],
  [gzipSync(PCAP, { level: 0 }).fill(9, 23, 27), PACKETS.length, 'checksum is wrong'],
])('damage %# keeps the frames before it, and is named', (bytes, frameCount, message) => {
  const capture = captureOf(bytes);
  expect(capture.findings[0]).toMatchObject({ severity: 'error', message: expect.stringContaining(message) });
  expect(jsonOf(bytes)).toEqual(jsonOf(PCAP).slice(0, frameCount));
});

test('a large capture is read in pieces, with progress, and frames across their edges are whole', () => {
  const packets = Array.from({ length: 50_000 }, (_, n) => ({
    ...PACKETS[n % PACKETS.length],
    timeNs: 1000 * n,
  }));
  const { size, copyTo } = sourceOf(pcapOf(packets));
  const [reads, shares] = [[] as number[], [] as number[]];
  const source = {
    size,
    copyTo: (target: Uint8Array, start: number) => reads.push(target.length) && copyTo(target, start),
  };
  const capture = openFile('a', source, { onProgress: (share) => shares.push(share) }) as Capture;
  expect([size > PIECE_BYTES, Math.max(...reads), shares.length > 1]).toEqual([true, PIECE_BYTES, true]);
  expect(packets.every(({ bytes }, n) => Buffer.compare(capture.bytesOf(n), bytes) === 0)).toBe(true);
});

test('the frames that pass a filter are exported with their bytes and times', async () => {
  const file = captureOf(
    pcapOf(
      PACKETS.map((packet) => ({ ...packet, timeNs: packet.timeNs + 7 })),
      { isNano: true },
    ),
  );
  const back = captureOf(writePcapng(await frames({ filter: 'ack,ndpa', frame: 1, primary80: 0 }, { file })));
  expect([back.frameCount, back.epochS, back.pages[0].timeNs[1], back.bytesOf(1)]).toEqual([
    2,
    EPOCH_S,
    1_500_007,
    PACKETS[8].bytes,
  ]);
});

test('a hex dump and lines of hex open as frames', () => {
  const ack = 'd4 00 00 00 02 00 00 00 00 01';
  const dump = `Frame 1\n0000  00 00 08 00 00 00 00 00 d4 00 00 00 02 00 00 00   ................\n0010  00 01   ..\n\n0000  ${ack}\n`;
  for (const text of [dump, `${ack}\r\n${ack.replaceAll(' ', '')}`])
    expect(jsonOf(Buffer.from(text))).toMatchObject(
      [1, 2].map(() => ({ type: 'Ack', ra: '02:00:00:00:00:01' })),
    );
});

test('what is no 802.11 capture, or past a limit, is refused with its cause', () => {
  expect(() => captureOf(pcapOf(PACKETS, { link: 1 }))).toThrow('link type 1 (Ethernet)');
  expect(() => captureOf(gzipSync(gzipSync(gzipSync(PCAP))))).toThrow(
    'packed more often than the limit of 2',
  );
  expect(() => captureOf(hex('28b52ffd 0000'))).toThrow('compressed with zstd');
  const huge = { size: 2 ** 32 + 1, copyTo: (target: Uint8Array) => target.set(PCAP) };
  expect(() => openFile('a', huge)).toThrow('limit of 4096 MiB for a capture');
});

test('a gzip bomb is refused long before it is inflated', () => {
  const bomb = Buffer.concat(Array(4096).fill(gzipSync(Buffer.alloc(2 ** 22))));
  const shares: number[] = [];
  expect(() => openFile('a', bomb, { onProgress: (share) => shares.push(share) })).toThrow(
    'limit of 512 MiB once it is inflated',
  );
  expect(shares).toEqual([0]);
});
