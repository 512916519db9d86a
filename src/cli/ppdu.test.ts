import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { logWithPeaks } from '../testing/logs';
import { resultTables } from './output';

/** Runs the built command, as a script would. */
function ppdu(args: string, input: unknown = '') {
  const text = typeof input === 'string' ? input : JSON.stringify(input);
  const { status, stdout, stderr } = spawnSync('node', ['dist/cli/ppdu.js', ...args.split(' ')], {
    input: text,
    encoding: 'utf8',
  });
  return { status, stderr, json: stdout ? JSON.parse(stdout) : undefined };
}

test('labs lists ids and titles', () => {
  expect(ppdu('labs').json).toContainEqual({ id: 'dru', title: 'DRU tone map' });
});

test('schema gives limits and defaults, and refuses other keys', () => {
  expect(ppdu('schema edmg').json).toMatchObject({
    type: 'object',
    additionalProperties: false,
    properties: { trnM: { type: 'integer', minimum: 1, maximum: 16, default: 16 } },
  });
});

test('run takes a config, then settings, and its output runs again', () => {
  const { status, json } = ppdu('run dru - --set users.0.size=106 --set users.1.index=9', {
    bandwidth: 20,
    users: [{ index: 2 }, { size: 26 }],
  });
  expect([status, Object.keys(json)]).toEqual([1, ['lab', 'config', 'result', 'findings']]);
  expect(json.config.users).toMatchObject([
    { size: 106, index: 2 },
    { size: 26, index: 9 },
  ]);
  expect(json.findings).toMatchObject([
    { severity: 'error', source: '802.11bn Motion #56', path: 'users.1' },
  ]);
  expect(ppdu('run dru -', json).json).toEqual(json);
});

test('decode reads what encode wrote, and a flipped bit gives exit 1', () => {
  const { json } = ppdu('encode u-sig -', { bssColor: 9 });
  expect(ppdu(`decode u-sig ${json.words.join(' ')}`)).toMatchObject({ status: 0, json });
  expect(ppdu('decode u-sig -', json.bits.replace(/^(.{7})1/, '$10'))).toMatchObject({
    status: 1,
    json: { values: { bssColor: 8, crcOk: false } },
  });
});

test('open puts each CIR of a log through the window', () => {
  const { status, json } = ppdu('open - --set bitmapLength=32', logWithPeaks([30, 44]));
  expect([status, json.tapCount]).toEqual([0, 128]);
  expect(json.frames).toMatchObject(
    [30, 44].map((peakTap) => ({ peakTap, report: { octets: (14 + 32 + 18 + 32 * 32) / 8 } })),
  );
});

test('a sweep is the same on one worker, on three, and merged from shards', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ppdu-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const config = { length: 648, compareWith: null, ebn0Db: [1, 2], maxErrors: 20, maxFrames: 500 };
  const { json } = ppdu('run ldpc - --workers 1', config);
  expect(json.result.points[0].frameErrors).toBeGreaterThanOrEqual(20);
  expect(ppdu('run ldpc - --workers 3', config).json).toEqual(json);
  const shards = [1, 2, 3].map((index) => {
    const path = join(folder, `${index}.json`);
    writeFileSync(path, JSON.stringify(ppdu(`run ldpc - --shard ${index}/3`, config).json));
    return path;
  });
  expect(ppdu(`merge ${shards.join(' ')}`)).toMatchObject({ status: 0, json });
  expect(ppdu(`merge ${shards[0]} ${shards[2]}`)).toMatchObject({
    status: 1,
    json: { findings: [{ message: expect.stringContaining('shard 2 is missing') }] },
  });
  expect(ppdu(`merge ${shards[0]} ${shards[0]}`).stderr).toContain('the same shard');
});

test.each([
  ['preamble', 'wide.sigmf-meta', { bandwidth: 160, bssColor: 9 }, 'UHR', 'PE'],
  ['elr', 'far.sigmf', { bandwidth: 20, bssColor: 9 }, 'ELR', 'PE'],
])('open reads what `export %s` wrote', (lab, name, config, format, lastField) => {
  const folder = mkdtempSync(join(tmpdir(), 'ppdu-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const written = ppdu(`export ${lab} - --out ${join(folder, name)}`, config);
  const { status, json } = ppdu(`open ${join(folder, name)}`);
  expect([written.status, status]).toEqual([0, 0]);
  expect(json.ppdus).toMatchObject([
    { startSample: 0, format, bandwidthMhz: config.bandwidth, uSig: { bssColor: 9, crcOk: true } },
  ]);
  expect(written.json.result.fields.at(-1).name).toBe(lastField);
  expect(json.ppdus[0].fields.slice(0, 8)).toEqual(written.json.result.fields.slice(0, 8));
});

test.each([
  ['run wifi', '', 'There is no lab "wifi"'],
  ['run edmg -', '{', 'not valid JSON'],
  ['run edmg -', { colour: 1 }, '"colour" is not a key'],
  ['run edmg -', { lab: 'dru', config: {} }, 'a config of dru, not of edmg'],
  ['run edmg --set stations', '', '--set takes key=value'],
  ['run dru --set users.9.size=26', '', 'past the end of users'],
  ['run edmg missing.json', '', 'there is no such file'],
  ['decode u-sig 0101', '', 'takes 52 bits'],
  ['decode v-sig 01', '', 'There is no format "v-sig"'],
  ['open -', '1,2\n3,4', 'add them: --rate'],
  ['open - --rate 20', '1,2\n3,4', 'write 20e6'],
  ['export sig --out a.sigmf', '', 'no waveform'],
  ['export elr --out a.wav', '', 'must end in .sigmf-meta'],
  ['run ldpc --shard 4/3', '', '--shard is "4/3"'],
  ['run sig --shard 1/2', '', 'no shards'],
  ['merge -', '{}', 'is not the output'],
  ['open src', '', 'it is a folder'],
  ['serve --port eighty', '', '--port is "eighty"'],
  ['explode', '', "unknown command 'explode'"],
])('`%s` gives exit 2 and names the cause', (args, input, cause) => {
  expect(ppdu(args, input)).toEqual({ status: 2, stderr: expect.stringContaining(cause), json: undefined });
});

test("tables keep a file's control characters off the terminal", () => {
  expect(resultTables({ name: 'a\u001b[2Jb' })).toContain('a [2Jb');
});

test('a long MAC run takes threads, and gives what one thread does', () => {
  // A clock that races makes a short run a long one.
  const preload = `let ms = 0; Date.now = () => (ms += 200); process.on('worker', () => console.error('thread'));`;
  const args = 'run mac --set durationMs=30 --set seeds=2 --workers';
  const { stdout, stderr } = spawnSync(
    'node',
    ['--import', `data:text/javascript,${preload}`, 'dist/cli/ppdu.js', ...args.split(' '), '3'],
    { encoding: 'utf8' },
  );
  expect(stderr).toBe('thread\nthread\n');
  expect(JSON.parse(stdout)).toEqual(ppdu(`${args} 1`).json);
});
