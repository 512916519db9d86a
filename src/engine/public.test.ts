import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as engine from './public';

const node = (...args: string[]) => JSON.parse(execFileSync('node', args, { encoding: 'utf8' }));

test('the surface is what has been released', () => {
  expect(Object.keys(engine).sort()).toEqual(
    'decode encode formats labs open run schema sweep waveform'.split(' '),
  );
});

test('the built package runs trials to the result that the command prints, and has its types', () => {
  const script = `import { run } from 'ppdu-explorer/engine'; console.log(JSON.stringify(await run('ldpc', { maxFrames: 200 })));`;
  const ran = node('--input-type=module', '-e', script);
  expect(ran.result.points[0].frames).toBeGreaterThan(0);
  expect(ran).toEqual(node('dist/cli/ppdu.js', 'run', 'ldpc', '--set', 'maxFrames=200'));
  expect(readFileSync('dist/engine/index.d.ts', 'utf8')).toContain('export declare function run(');
});

test('bad input throws an InputError that names it', async () => {
  await expect(engine.run('edmg', { stations: 9 })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining('stations is 9'),
  });
});
