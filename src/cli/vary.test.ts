import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import * as engine from '../engine/public';
import { logWithPeaks } from '../testing/logs';

const folder = mkdtempSync(join(tmpdir(), 'ppdu-'));
afterAll(() => rmSync(folder, { recursive: true }));

const ppdu = (args: string) =>
  spawnSync('node', [join(process.cwd(), 'dist/cli/ppdu.js'), ...args.split(' ')], {
    encoding: 'utf8',
    cwd: folder,
  });
const jsonOf = (args: string) => JSON.parse(ppdu(args).stdout);
const bytesOf = (name: string) => readFileSync(join(folder, name));

test('threads, shards and the library give the same rows', async () => {
  const call = 'sweep uwb-link --vary snrDb=-20:20:5 --show arrivalNs --show found --seeds 8';
  const whole = jsonOf(`${call} --workers 3`);
  for (const n of [1, 2])
    writeFileSync(join(folder, `${n}.json`), ppdu(`${call} --workers 1 --shard ${n}/2`).stdout);
  expect(whole.rows.map(({ found }: { found: number }) => found).join()).toMatch(/^0,.*,1$/);
  expect(jsonOf('merge 2.json 1.json')).toEqual(whole);
  const { rows } = await engine.sweep(
    'uwb-link',
    {},
    { vary: { snrDb: [0] }, show: ['arrivalNs', 'found'], seeds: 8 },
  );
  expect(rows).toEqual([whole.rows[4]]);

  const half = ppdu('merge 1.json --csv');
  expect(half).toMatchObject({ status: 1, stderr: expect.stringContaining('shard 2 is missing') });
  expect(
    half.stdout
      .trim()
      .split('\n')
      .map((line) => line.split(',')[0]),
  ).toEqual(['snrDb', '-15', '-5', '5', '15']);
  writeFileSync(
    join(folder, '3.json'),
    JSON.stringify({ ...JSON.parse(String(bytesOf('2.json'))), seeds: 2 }),
  );
  expect(ppdu('merge 1.json 3.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--seeds differs'),
  });
}, 120_000);

test('an unknown figure lists the known ones, also if only the merge can tell', () => {
  for (const n of [1, 2])
    writeFileSync(
      join(folder, `${n}.json`),
      ppdu(`sweep edmg --vary stations=1,2 --show no --shard ${n}/2`).stdout,
    );
  expect(ppdu('merge 1.json 2.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('txTimeNs'),
  });
  expect(ppdu('sweep edmg --vary stations=1,2 --show trn.beam')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('trn.sweepSubfields, trn.beams'),
  });
});

test('a sweep takes a file, and the library opens it as the command does', async () => {
  writeFileSync(join(folder, 'room.log'), logWithPeaks([20, 30]));
  const { rows } = jsonOf('sweep uwb-cir --file room.log --vary frame=0,1 --show chains.0.peakTap');
  expect(rows.map((row: engine.SweepRow) => row['chains.0.peakTap'])).toEqual([20, 30]);
  expect(await engine.open(bytesOf('room.log'), 'room.log', { config: { bitmapLength: 128 } })).toEqual(
    jsonOf('open room.log --set bitmapLength=128'),
  );
});

test('shards of different files are not merged, but those of copies are', () => {
  [
    [20, 30],
    [20, 30],
    [40, 50],
  ].forEach((peaks, n) => {
    writeFileSync(join(folder, `${n}.log`), logWithPeaks(peaks));
    const call = `sweep uwb-cir --file ${n}.log --vary frame=0,1 --show chains.0.peakTap --shard ${n}/2`;
    writeFileSync(join(folder, `${n}.json`), ppdu(call).stdout);
  });
  expect(ppdu('merge 0.json 1.json --csv').stdout).toContain('0,20,,\n1,30,,');
  expect(ppdu('merge 1.json 2.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--file differs'),
  });
}, 60_000);

test("the library's waveform is what is exported, and it opens recordings and captures", async () => {
  const { files, ...about } = jsonOf('export elr --out e.sigmf-meta').result;
  const { result, samples } = await engine.waveform('elr');
  const data = bytesOf(files[1]);
  expect(result).toEqual(about);
  expect([samples[0].re[500], samples[0].im[500]]).toEqual([4000, 4004].map((at) => data.readFloatLE(at)));
  const opened = await engine.open(bytesOf(files[0]), files[0], { beside: { [files[1]]: data } });
  expect(opened).toMatchObject({ ppdus: [{ format: 'ELR' }] });
  expect(opened).toEqual(jsonOf('open e.sigmf-meta'));
  await expect(engine.open(data, 'e.cf32')).rejects.toThrow('rateHz');
  await expect(engine.open(data, 'e.cf32', { rate: 40e6 } as object)).rejects.toThrow('not an option');

  ppdu('export capture --out c.pcapng');
  expect(await engine.open(bytesOf('c.pcapng'), 'c.pcapng', { limit: 3 })).toEqual(
    jsonOf('open c.pcapng --limit 3'),
  );
}, 60_000);
