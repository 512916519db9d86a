import { test } from '@playwright/test';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { logTextOf, RADIOS, randomSitting } from '../src/testing/recordings';
import { command } from './process';

const FRAME_RATE_HZ = 10;

test('time for each CIR of a recording', () => {
  const folder = mkdtempSync(join(tmpdir(), 'cirs-'));
  const { log } = randomSitting(RADIOS.link, 0, 20_000 / FRAME_RATE_HZ);
  const [short, long] = [2000, 20_000].map((count) => {
    const path = join(folder, `${count}.log`);
    writeFileSync(path, logTextOf({ ...log, frames: log.frames.slice(0, count) }));
    const { seconds, memoryMb, json } = command('run', 'uwb-room', '--file', path);
    console.log(
      `${json.result.log.frameCount} CIRs of ${log.tapCount} taps, read, aligned and surveyed: ${seconds.toFixed(1)} s, ${memoryMb.toFixed(0)} MB`,
    );
    return seconds / count;
  });
  rmSync(folder, { recursive: true });
  console.log(`Time for each CIR at 20,000 over that at 2,000: ${(long / short).toFixed(2)}`);
});
