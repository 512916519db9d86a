import { expect, test } from 'vitest';
import {
  ack,
  ampdu,
  captured,
  dataFrame,
  device,
  ht,
  packet,
  rate,
  tsft,
  type Fields,
} from '../../../../../testing/airtime';
import { indices } from '../../../../core/collections';
import { pack } from '../../../../files/bytes';
import { FIELD, FLAG } from '../../../../files/capture/radiotap';
import type { Packet } from '../../../../files/capture/write';
import { plainFrame } from '../../../spec/frames/build';
import { MOST_LANES, STRETCH_FRAMES, timelineOf } from './timeline';

const drawn = (packets: Packet[], filter = '', mark?: string) =>
  timelineOf(filter, 0, mark, captured(packets));
const SIGNAL: Fields = { [FIELD.signal]: pack([1, 200]) };

/** Data of 224 µs with a preamble of 36, a SIFS, and an Ack of 28 µs with a preamble of 20. Each takes a millisecond. */
const exchanges = (
  stamp: (startUs: number, preambleUs: number, lengthUs: number, isSent: boolean) => [number, ...Fields[]],
) =>
  indices(4).flatMap((n) => {
    const [from, to] = n % 2 ? [1, 2] : [2, 1];
    const [dataUs, ...ofData] = stamp(1000 * n, 36, 224, from === 1);
    const [ackUs, ...ofAck] = stamp(1000 * n + 240, 20, 28, to === 1);
    return [
      packet(dataUs, dataFrame(1500, from, to), ht({ mcs: 7 }), ...ofData),
      packet(ackUs, ack(from), rate(24), ...ofAck),
    ];
  });

test.each<[string, Parameters<typeof exchanges>[0]]>([
  ['start', (start) => [start, SIGNAL]],
  ['end', (start, _, length) => [start + length, SIGNAL]],
  ['by-direction', (start, _, length, isSent) => (isSent ? [start] : [start + length, SIGNAL])],
  // The host hands each frame over up to 0.9 ms late.
  ['data', (start, preamble) => [start + 300 + ((7 * start) % 900), tsft(5e6 + start + preamble)]],
])('times that mark the %s are recognised, and put each Ack a SIFS after its frame', (mark, stamp) => {
  const timeline = drawn(exchanges(stamp));
  expect(timeline).toMatchObject({ mark, fitting: 4, responses: 4, busyUs: 4 * (224 + 28), ticks: 0 });
  expect([...timeline.start].map((us) => us - timeline.fromUs)).toEqual(
    indices(4).flatMap((n) => [1000 * n, 1000 * n + 240]),
  );
  expect(timeline.lanes.map(({ busyUs }) => busyUs)).toEqual([504, 504]);
});

test('a mark that is given holds, and is said not to fit', () =>
  expect(
    drawn(
      exchanges((start) => [start]),
      '',
      'end',
    ),
  ).toMatchObject({ mark: 'end', fitting: 0, fromUs: -224 }));

test("a TSFT that is reset follows the host's time again", () => {
  const stamps = [
    [0, 9e6],
    [1070, 9e6 + 1000],
    [2000, 50],
    [3090, 1050],
  ];
  const { start } = drawn(
    stamps.map(([us, own]) => packet(us, dataFrame(100), rate(6), tsft(own))),
    '',
    'start',
  );
  expect([...start]).toEqual([0, 1000, 2000, 3000]);
});

test('an Ack or a CTS is from whom the frame before asks, and otherwise from nobody known', () => {
  // The group bit of this TA signals a bandwidth.
  const rts = plainFrame('RTS', { ta: device(1) + 1, ra: device(2) });
  const cts = plainFrame('CTS', { ra: device(1) });
  const frames = [rts, cts, dataFrame(99), ack(1), ack(1), dataFrame(99), ack(3), dataFrame(99), cts];
  const { sender, senders, types, type, lanes } = drawn(
    frames.map((frame, n) => packet(300 * n, frame, rate(6))),
  );
  expect([...sender].map((n) => senders[n]?.at(-1) ?? '-').join('')).toBe('1212-1-1-');
  expect([...type].flatMap((one, n) => (types[one].isInferred ? n : []))).toEqual([1, 3]);
  expect(lanes.map(({ name }) => name)).toEqual(['02:00:00:00:00:01', '02:00:00:00:00:02', 'Unknown']);
});

test('PPDUs at once count once, and the least busy transmitters share a lane', () => {
  const { lanes, busyUs } = drawn(indices(13).map((n) => packet(0, dataFrame(100 + n, n + 1), rate(1))));
  expect(lanes).toHaveLength(MOST_LANES);
  expect([lanes[0].name, lanes.at(-1), busyUs]).toEqual([
    '02:00:00:00:00:05',
    { name: '4 others', busyUs: 192 + 8 * 103 },
    192 + 8 * 112,
  ]);
});

test('the filter keeps whole PPDUs, and a damaged frame names no transmitter', () => {
  const failed = { [FIELD.flags]: pack([1, FLAG.hasFcs | FLAG.failedFcs]) };
  const mpdus = [
    packet(0, dataFrame(101, 9), ht({ mcs: 0 }), ampdu(1), failed),
    ...[1, 2].map(() => packet(0, dataFrame(101), ht({ mcs: 0 }), ampdu(1))),
  ];
  const timeline = drawn(
    [...mpdus, packet(452, ack(1), rate(6)), packet(900, dataFrame(99))],
    'number>1 data',
  );
  const columns = (['first', 'last', 'pick', 'end', 'isLost'] as const).map((key) => [...timeline[key]]);
  expect(columns).toEqual([
    [1, 5],
    [3, 5],
    [2, 5],
    [436, 900],
    [1, 0],
  ]);
  expect(timeline).toMatchObject({ ticks: 1, senders: ['02:00:00:00:00:01'] });
  expect(drawn(mpdus, 'beacon').start).toHaveLength(0);
});

test('a long capture is drawn a stretch at a time', () => {
  const { most } = STRETCH_FRAMES;
  const { bytes } = packet(0, ack(1), rate(6));
  const capture = captured(indices(most + 10).map((n) => ({ bytes, timeNs: 1e5 * n })));
  expect(timelineOf('', most - 1, undefined, capture).stretch).toMatchObject({ from: 1, to: most });
  expect(timelineOf('', most, undefined, capture)).toMatchObject({
    stretch: { from: most + 1, frames: 10 },
    busyUs: 440,
  });
});
