import { csvParseRows } from 'd3-dsv';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { captureOf, framesOf } from '../../testing/captures';
import { isFrame, macConfig, traced } from '../../testing/mac';
import { hasError } from '../core/finding';
import { CAPTURED_FORMATS } from '../format-names';
import { labById } from '../labs';
import { frames as macFrames } from '../mac/lab/run';
import { SCENARIOS } from '../mac/lab/scenarios';
import { run as runSig, frames as sigFrames } from '../sig/run';
import { ppduOf } from '../wifi/labs/capture/airtime/ppdus';
import { examplePackets } from '../wifi/labs/capture/example';
import { listText } from '../wifi/labs/capture/list-text';
import { writePcapng } from './capture/write';
import type { Recording } from './iq/recording';
import { openFile } from './open';
import { csvOf, jsonOf } from './table-text';
import { WAVEFORM_WRITERS } from './waveforms';

test.each(['uwb-packet', 'edmg', 'preamble', 'dru', 'elr'])(
  'the waveform of %s reads back equal from each format',
  async (id) => {
    const lab = labById(id);
    const { waveform } = (await lab.load()).transmit?.(lab.config.default) ?? expect.unreachable();
    const { re, im } = waveform.samples;
    const peak = [re, im].reduce(
      (most, part) => part.reduce((all, value) => Math.max(all, Math.abs(value)), most),
      0,
    );
    const isScaled = (part: Float32Array, read: Float32Array, tolerance: number) =>
      part.length === read.length &&
      part.every((value, n) => Math.abs(Math.fround((1 / peak) * value) - read[n]) <= tolerance);
    for (const [format, write] of Object.entries(WAVEFORM_WRITERS)) {
      // NumPy has no place for the rate, and a recording may not have that of EDMG.
      const rateHz = format === 'npy' || waveform.rateHz > 2.56e9 ? 20e6 : undefined;
      const back = openFile('a', write(waveform, 'a'), { rateHz }) as Recording;
      const read = back.read(0, back.length);
      expect([format, back.rateHz, back.findings.filter(({ severity }) => severity !== 'info')]).toEqual([
        format,
        rateHz ?? waveform.rateHz,
        [],
      ]);
      // The 16 bits of .wv round the sample, and the peak that it is scaled by.
      const tolerance = format === 'wv' ? Math.SQRT2 / 32_767 : 0;
      expect([isScaled(re, read.re, tolerance), isScaled(im, read.im, tolerance)]).toEqual([true, true]);
    }
  },
);

test.each(CAPTURED_FORMATS)('a word of %s reads back equal from pcapng', async (format) => {
  const [{ words }] = framesOf(captureOf(writePcapng(await sigFrames({ format, input: '' }))));
  expect(Object.values(words).map(({ bits }) => bits)).toEqual([runSig({ format, input: '' }).result.bits]);
});

const traceOf = async (scenario: string) =>
  (
    await macFrames(
      macConfig({
        scenario: scenario as 'npca',
        durationMs: scenario === 'roaming' ? 400 : 40,
        traceEvents: 1500,
      }),
    )
  ).packets;

test.each(['co-tdma', 'co-bf', 'ofdma', 'triggered', 'npca', 'twt', 'saturation'] as const)(
  'the frames of %s last as long in a capture as in the trace, up to the 4 µs of L-SIG',
  async (scenario) => {
    const capture = captureOf(writePcapng(await macFrames(macConfig({ scenario, durationMs: 30 }))));
    const sent = traced(scenario, { durationMs: 30 }).frames.slice(0, Math.min(200, capture.frameCount - 20));
    expect(sent.map((_, n) => ppduOf(capture, n).timed?.ppduNs)).toEqual(
      sent.map(({ start, end }) => 4000 * Math.ceil((end - start) / 4)),
    );
  },
);

test('a MAC trace has one sound packet for each frame, at its time', async () => {
  const { events } = traced('co-tdma', { durationMs: 40 });
  const back = framesOf(
    captureOf(writePcapng(await macFrames(macConfig({ scenario: 'co-tdma', durationMs: 40 })))),
  );
  const sent = events.filter(isFrame);
  expect(back.map(({ json }) => Math.round(1e6 * Number(json.timeS)) + sent[0].start)).toEqual(
    sent.map(({ start }) => start),
  );
  expect(back.filter(({ json, findings }) => json.fcs !== 'ok' || hasError(findings))).toEqual([]);
  expect(back.map(({ json }) => json.type)).toEqual(
    expect.arrayContaining(['MU-RTS Trigger', 'CTS', 'QoS Data', 'BlockAck']),
  );
});

describe.skipIf(spawnSync('tshark', ['-v']).error)('tshark, where it is installed,', () => {
  test('finds no malformed frame and no bad FCS, among those that version 4.0 knows', async () => {
    const packets = [...examplePackets(), ...(await Promise.all(Object.keys(SCENARIOS).map(traceOf))).flat()];
    const isKnown = framesOf(captureOf(writePcapng({ packets }))).map(
      ({ json: { uSig, trigger, ndpa, multiStaBa } }) =>
        !uSig &&
        !ndpa &&
        (trigger?.variant ?? 'HE') === 'HE' &&
        !JSON.stringify(multiStaBa ?? '').includes('feedbackType'),
    );
    const known = packets.filter((_, n) => isKnown[n]);
    const path = join(mkdtempSync(join(tmpdir(), 'ppdu-')), 'frames.pcapng');
    writeFileSync(path, writePcapng({ packets: known }));
    const fields = ['wlan.fcs.status', '_ws.malformed', 'frame.comment'].flatMap((name) => ['-e', name]);
    const { stdout } = spawnSync(
      'tshark',
      ['-n', '-r', path, '-o', 'wlan.check_checksum:TRUE', '-T', 'fields', ...fields],
      { encoding: 'utf8', maxBuffer: 2 ** 26 },
    );
    const lines = stdout.replace(/\n$/, '').split('\n');
    expect(lines).toHaveLength(known.length);
    expect(lines.filter((line) => !/^(1\t\t|\t\tNDP )/.test(line)).slice(0, 5)).toEqual([]);
  });
});

test('a table reads back from CSV and JSON, and its text starts no formula', () => {
  const rows = [
    ['=1+1', -2.5, 'a,"b"\nc'],
    ['@x', NaN, '-5 dB'],
  ];
  const table = { head: ['Name', 'µs', 'Name'], rows };
  expect(csvParseRows(csvOf(table).slice(1))).toEqual([
    table.head,
    ["'=1+1", '-2.5', 'a,"b"\nc'],
    ["'@x", '', "'-5 dB"],
  ]);
  expect(JSON.parse(jsonOf(table))).toEqual([
    { Name: '=1+1', µs: -2.5, 'Name 3': 'a,"b"\nc' },
    { Name: '@x', µs: null, 'Name 3': '-5 dB' },
  ]);
});

test('the list of frames is whole in both forms', () => {
  const json = JSON.parse([...listText('trigger', 'json')].join(''));
  expect(json).toMatchObject([{ number: 1 }, { number: 10, timeS: 0.0023 }]);
  expect(csvParseRows([...listText('trigger', 'csv')].join('').slice(1))).toEqual([
    Object.keys(json[0]),
    ...json.map((row: object) => Object.values(row).map((cell) => String(cell ?? ''))),
  ]);
});
