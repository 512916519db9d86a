import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { bitsOf } from '../../bits/bits';
import { decode } from '../../bits/decode';
import { encode } from '../../bits/encode';
import type { Format } from '../../bits/format';
import { parseInput } from '../../bits/input';
import { indices } from '../../core/collections';
import { hasError } from '../../core/finding';
import { SBP_REQUEST } from '../ies/sbp';
import { SENSING_CONTROL } from '../ies/sensing-control';
import { CIR_CONTENT } from './content';
import { CIR_PARAMETERS, CIR_REPORT } from './formats';
import { cirLab, type CirConfig } from './lab';
import { run } from './run';

const read = (format: Format, text: string) => decode(format, parseInput(format, text));
const runWith = (given: object) => run(configOf<CirConfig>(cirLab, given));
const problems = (format: Format, values: object) =>
  encode(format, values).findings.map(({ severity, path }) => `${severity} ${path}`);
const reportOf = (segments: number) => ({
  bitmap: '1'.padEnd(32, '0'),
  segments: indices(segments).map((n) => ({ antennas: [{ i: [n], q: [-n] }] })),
});

test.each([7, 16, 64])('a report with feedback 1 may have %i segments', (segments) => {
  const { values, findings } = read(CIR_REPORT, encode(CIR_REPORT, reportOf(segments)).hex);
  expect(values.segments).toMatchObject(indices(segments).map((n) => ({ antennas: [{ i: [n] }] })));
  expect(findings.map(({ severity }) => severity)).toEqual(['info']);
});

test('no stitching gives 17 segments', () => {
  expect(problems(CIR_REPORT, reportOf(17))).toEqual(['error segments.4']);
});

test('one chain without control fields is read as that', () => {
  const { values, findings } = read(CIR_REPORT, '00000000000000000010000000000000001000000000000000');
  expect(values).toMatchObject({ controlFields: false, chains: [{ i: [1], q: [1] }] });
  expect(hasError(findings)).toBe(false);
});

test('a report that is cut off after a predefined bitmap is never read as one without control fields', () => {
  const bits = bitsOf(runWith({}).plot.report.bits);
  const cuts = indices(bits.length - 78).map((n) => decode(CIR_REPORT, bits.subarray(0, 78 + n)));
  expect(cuts.filter(({ values, findings }) => !values.controlFields || !hasError(findings))).toEqual([]);
});

test.each([
  [1, 1],
  [2, 1],
  [3, 2],
  [4, 4],
])('%i antennas and %i segments without control fields are the same chains', (antennas, segments) => {
  const [whole, bare] = [true, false].map((controlFields) => runWith({ antennas, segments, controlFields }));
  expect(bare.plot.report.bits).toBe(whole.plot.report.bits.slice(14 + 64));
  expect(bare.plot.chains).toEqual(whole.plot.chains);
  const { hex } = bare.result.report;
  expect(read(CIR_CONTENT, hex).values).toMatchObject({ chainCount: antennas * segments, reportedTaps: 32 });
  expect(read(CIR_REPORT, hex).findings.some(({ message }) => message.includes(CIR_CONTENT.id))).toBe(true);
});

test('octets that hold two shapes say so, and bits do not', () => {
  const { hex, bits } = encode(CIR_CONTENT, { chains: [{ i: [2, 3, 4, 5] }] });
  expect(read(CIR_CONTENT, hex).findings).toMatchObject([
    { message: expect.stringContaining('3 chains of 1 tap') as string },
  ]);
  expect(decode(CIR_CONTENT, bitsOf(bits)).findings).toEqual([]);
});

test.each([
  [727, []],
  [728, ['warning bitmapOffset']],
  [1016, ['error bitmapOffset']],
])('an offset of %i gives %j', (bitmapOffset, expected) => {
  expect(problems(CIR_PARAMETERS, { bitmapOffset })).toEqual(expected);
  expect(problems(CIR_REPORT, { ...reportOf(1), bitmapOffset })).toEqual(expected);
  expect(problems(SENSING_CONTROL, { cirReportParametersPresent: 1, bitmapOffset })).toEqual(expected);
});

test.each([
  [
    SENSING_CONTROL,
    {
      commonSensingControlPresent: 1,
      sensingPacketFormat: 1,
      cirReportParametersPresent: 1,
      bitmapOffset: 728,
    },
    'error bitmapOffset',
  ],
  [CIR_PARAMETERS, { iqBits: 2 }, 'warning iqBits'],
  [CIR_PARAMETERS, { bitmapMode: 1 }, 'error bitmap'],
  [CIR_PARAMETERS, { subWindow: 1 }, 'error subWindow'],
  [CIR_PARAMETERS, { gap: 1 }, 'error gap'],
  [
    SBP_REQUEST,
    { commonSensingControlPresent: 1, sensingMode: 1, numberOfSensingResponders: 3 },
    'warning numberOfSensingResponders',
  ],
  [
    SBP_REQUEST,
    { ...SBP_REQUEST.example, sensingInitiatorAddressPresence: 1, sensingInitiatorAddress: 0x102 },
    'error sensingResponderAddressList.1.address',
  ],
])('impossible values give a finding: %#', (format, values, expected) => {
  expect(problems(format, values)).toEqual([expected]);
});
