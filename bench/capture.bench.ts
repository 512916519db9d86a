import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from '@playwright/test';
import { App } from '../e2e/app';
import { withRadiotap } from '../src/engine/files/capture/write';
import { examplePackets } from '../src/engine/wifi/labs/capture/example';
import { EMPTY_MSDU, plainFrame } from '../src/engine/wifi/spec/frames/build';
import { pcapOf } from '../src/testing/captures';
import { command, timed } from './process';

const SIZES_MB = [20, 50, 100, 200];
const LEAST_RATIO = 15;
const PCAP_HEADER = 24;

/** The example's frames and one long one in sixteen, which makes a mean of 190 octets, as in a capture of ns-3. */
function writeCapture(path: string, megabytes: number): void {
  const body = Uint8Array.of(...EMPTY_MSDU, ...new Uint8Array(1490));
  const long = { bytes: withRadiotap(plainFrame('QoS Data', { toDs: 1 }, body)), timeNs: 0 };
  const piece = pcapOf(Array.from({ length: 200 }, () => [...examplePackets(), long]).flat());
  writeFileSync(path, piece.subarray(0, PCAP_HEADER));
  for (let size = 0; size < 1e6 * megabytes; size += piece.length)
    appendFileSync(path, piece.subarray(PCAP_HEADER));
}

/** The best of three whole processes. */
function index(path: string) {
  const [{ seconds, json, memoryMb }] = [1, 2, 3]
    .map(() => command('open', path, '--limit', '0'))
    .sort((a, b) => a.seconds - b.seconds);
  return { seconds, frames: json.frameCount as number, memoryMb };
}

test('indexing a capture', async ({ page }) => {
  const folder = mkdtempSync(join(tmpdir(), 'ppdu-'));
  const path = join(folder, 'frames.pcap');
  const rows = SIZES_MB.map((megabytes) => {
    writeCapture(path, megabytes);
    return { megabytes, ...index(path) };
  });
  console.table(
    rows.map(({ megabytes, frames, seconds, memoryMb }, n) => ({
      MB: megabytes,
      frames,
      s: seconds.toFixed(2),
      'ms for each MB more': n
        ? ((1000 * (seconds - rows[n - 1].seconds)) / (megabytes - rows[n - 1].megabytes)).toFixed(1)
        : '',
      'peak MB (300)': `${memoryMb.toFixed(0)}${memoryMb < 300 ? '' : ' MISSED'}`,
    })),
  );

  const app = new App(page);
  await app.goto('capture');
  const chooser = page.waitForEvent('filechooser');
  await app.button('Open').click();
  const start = performance.now();
  await (await chooser).setFiles(path);
  await page.getByText('From the file').waitFor({ timeout: 120_000 });
  await app.ready();
  console.log(`In the page: ${((performance.now() - start) / 1000).toFixed(2)} s`);

  if (spawnSync('tshark', ['-v']).error) console.log('tshark is not installed, so there is no ratio.');
  else {
    const fields = [
      'frame.number',
      'frame.time_relative',
      'wlan.fc.type_subtype',
      'wlan.ta',
      'wlan.ra',
    ].flatMap((name) => ['-e', name]);
    const [seconds] = timed(() =>
      execFileSync('tshark', ['-n', '-r', path, '-T', 'fields', ...fields], { stdio: 'ignore' }),
    );
    const ratio = seconds / rows[rows.length - 1].seconds;
    console.log(
      `tshark -T fields: ${seconds.toFixed(1)} s, ${ratio.toFixed(0)} times as long (${LEAST_RATIO})${ratio < LEAST_RATIO ? ' MISSED' : ''}`,
    );
  }
  rmSync(folder, { recursive: true });
});
