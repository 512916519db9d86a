import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { logWithPeaks } from '../../testing/logs';
import { isInputError } from '../core/input-error';
import { LABS } from '../labs';
import type { CirLog } from './cir/log';
import { refuseIfTooLarge } from './limits';
import { openFile } from './open';
import { writeSavedConfig } from './version';

const open = (text: string, encoding: BufferEncoding = 'utf8') =>
  openFile('a.txt', Buffer.from(text, encoding));
const openLog = (text: string) => open(text) as CirLog;
const LOG = logWithPeaks([30, 40, 50]);

describe('a DecaRanging log', () => {
  const samplesOf = (log: unknown) => (log as CirLog).frames.map(({ cir }) => cir);

  test('gives its signed samples and the reported first path', () => {
    const { frames, tapCount, findings } = openLog(LOG);
    expect([frames.length, tapCount, findings]).toEqual([3, 128, []]);
    expect([frames[1].cir.re[40], frames[1].cir.im[40], frames[1].reportedFirstPathTap]).toEqual([
      9000, -4000, 5.5,
    ]);
  });

  test.each([
    ['CRLF and a byte-order mark', open(`\ufeff${LOG.replaceAll('\n', '\r\n')}`)],
    ['CR', open(LOG.replaceAll('\n', '\r'))],
    ['UTF-16', open(`\ufeff${LOG}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', openFile('a', Buffer.from(LOG, 'utf16le').swap16())],
    ['stray NULs', open(LOG.replaceAll('9000', '\u0000\u00009000'))],
    ['tabs and empty lines', open(LOG.replaceAll(', ', '\t').replaceAll('\n', '\n\n'))],
    ['unsigned samples', open(LOG.replace(/-(\d+)/g, (_, digits) => String(65536 - Number(digits))))],
  ])('reads the same with %s', (_, log) => {
    expect(samplesOf(log)).toEqual(samplesOf(open(LOG)));
  });

  test('gives the carrier, and the usual time between frames even where the clock wraps around', () => {
    const times = ['1.69e+001', '1.715e+001', '1.9e-001'];
    const log = openLog(
      `Mode: 2, Chan 2, Code 9\n${LOG.replaceAll('RX OK', () => `21 4B Rx time = ${times.shift()} 953B\nRX OK`)}`,
    );
    expect([log.carrierMhz, log.intervalS]).toEqual([3993.6, 0.25]);
  });

  test("a failed frame does not inherit the last frame's first path", () => {
    const lines = LOG.split('\n');
    const { frames } = openLog(
      lines
        .toSpliced(
          lines.findLastIndex((line) => line.includes('HLP')),
          1,
        )
        .join('\n'),
    );
    expect(frames.map((frame) => frame.reportedFirstPathTap)).toEqual([5.5, 5.5, null]);
  });

  test.each([
    [LOG.slice(0, -200), /line 266 stops after \d+ of 128 taps.*the file ends|line 266 stops.*not "I, Q"/],
    [LOG.replace('9000, -4000', '9000, x'), /line 4 stops after 30 of 128 taps.*line 35 is "9000, x"/],
    [LOG.replace('9000', '90000'), /on line 35 does not fit 16 bits/],
  ])('keeps the whole CIRs around damage %#', (text, cause) => {
    const { frames, findings } = openLog(text);
    expect(frames).toHaveLength(2);
    expect(findings).toMatchObject([{ severity: 'error', message: expect.stringMatching(cause) }]);
  });

  test('any damage gives a log or a message, never a crash', () => {
    const damage = fc.array(fc.tuple(fc.nat(LOG.length - 1), fc.nat(255)), { maxLength: 20 });
    fc.assert(
      fc.property(damage, fc.nat(LOG.length), (changes, length) => {
        const bytes = Buffer.from(LOG);
        for (const [position, byte] of changes) bytes[position] = byte;
        try {
          // What is left may look like IQ, whose rate is then asked for.
          return ['cir-log', 'question'].includes(openFile('a', bytes.subarray(0, length)).kind);
        } catch (thrown) {
          return isInputError(thrown);
        }
      }),
    );
  });
});

test.each(LABS)('a saved config of $id opens whole', ({ id, config, presets }) => {
  const saved = { ...config.default, ...presets[2].config };
  expect(open(writeSavedConfig(id, saved))).toEqual({ kind: 'config', lab: id, config: saved });
});

test.each([
  ['', 'a.txt is empty'],
  ['hello', 'neither a config'],
  ['{"lab": ', 'not valid JSON'],
  ['{"v": 2, "lab": "dru", "config": {}}', 'version is 2; this release reads version 1'],
  ['{"lab": "wifi", "config": {}}', 'There is no lab "wifi"'],
  ['{"lab": "edmg", "config": {"stations": 9}}', 'stations is 9'],
  ['Accum Len 3\n1, 2', 'holds no whole CIR'],
  ['Accum Len 99999999', 'it must have 1 to 8192'],
])('%j is refused', (text, cause) => expect(() => open(text)).toThrow(cause));

test('a file past the limit is refused by its size alone', () => {
  expect(() => refuseIfTooLarge('big.log', 2 ** 27 + 1, 'text')).toThrow(
    'big.log is larger than the limit of 128 MiB for text.',
  );
  expect(() => refuseIfTooLarge('big.cf32', 2 ** 29 + 1, 'binary')).toThrow('limit of 512 MiB.');
});
