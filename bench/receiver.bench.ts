import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from '@playwright/test';
import { App } from '../e2e/app';
import { indices, steps, sum } from '../src/engine/core/collections';
import { writeSetting } from '../src/engine/core/config';
import { crossing } from '../src/engine/core/sweep';
import { recordingOf } from '../src/engine/files/iq/recording';
import { run } from '../src/engine/public';
import { preambleLab } from '../src/engine/wifi/labs/preamble/lab';
import type { PreambleConfig } from '../src/engine/wifi/labs/preamble/params';
import { describeRecording } from '../src/engine/wifi/labs/preamble/recording';
import { transmit } from '../src/engine/wifi/labs/preamble/run';
import type { PpduSummary } from '../src/engine/wifi/rx/summary';
import { configOf } from '../src/testing/configs';
import { lostBlind } from '../src/testing/packets';
import { percentile } from './probes';
import { command, timed } from './process';

const MOST_MB = 500;
const LINK_OCTETS = 1450;
const PACKETS = 300;

/** One stream of MCS 7, whose payload fills so many symbols. */
const filling = (bandwidth: number, symbols: number) => ({
  ...{ bandwidth, oversampling: 1, giLtf: 2, nominalPaddingUs: 8, offsetPpm: 0, snrDb: 30 },
  users: [{ mcs: 7, payloadOctets: Math.floor(((symbols - 1) * (bandwidth === 20 ? 234 : 3920) * 5) / 8) }],
});

test('from samples to frames', () => {
  const rows = [20, 320].flatMap((bandwidth) =>
    [50, 100, 200, 398].map((symbols) => {
      const config = configOf<PreambleConfig>(preambleLab, {
        ...filling(bandwidth, symbols),
        asReceived: true,
      });
      const { plan, waveform } = transmit(config);
      const runs = [1, 2, 3].map(() =>
        timed(() => describeRecording(recordingOf('', [waveform.samples], waveform.rateHz))),
      );
      const [[seconds, { ppdus }]] = runs.sort(([a], [b]) => a - b);
      const octets = sum(ppdus[0].data[0].mpdus.map((mpdu) => (mpdu.fcsOk ? mpdu.octets : 0)));
      const count = plan.data?.symbols ?? 0;
      return {
        MHz: bandwidth,
        symbols: count,
        'good payload, Mbit/s': ((8 * octets) / seconds / 1e6).toFixed(1),
        'ms a symbol': ((1000 * seconds) / count).toFixed(2),
      };
    }),
  );
  console.table(rows);
});

test('memory of the longest PPDU at 320 MHz', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ppdu-'));
  const path = join(folder, 'long.sigmf-meta');
  const longest = {
    ...filling(320, 398),
    oversampling: 2,
    snrDb: 45,
    offsetPpm: 10,
    users: [{ mcs: 13, payloadOctets: 1_945_000 }],
  };
  const settings = Object.entries(longest).flatMap(([key, value]) => [
    '--set',
    `${key}=${JSON.stringify(value)}`,
  ]);
  const runs = {
    export: command('export', 'preamble', ...settings, '--out', path),
    open: command('open', path),
    run: command('run', 'preamble', ...settings),
  };
  const [{ durationUs, data }] = runs.open.json.ppdus as PpduSummary[];
  console.log(
    `${durationUs} µs at 640 MS/s, with ${data[0].mpdus.filter(({ fcsOk }) => fcsOk).length} good MPDUs of ${data[0].mpdus.length}`,
  );
  for (const [name, { seconds, memoryMb }] of Object.entries(runs))
    console.log(
      `ppdu ${name}: ${seconds.toFixed(1)} s, ${memoryMb.toFixed(0)} MB${memoryMb < MOST_MB ? '' : ' MISSED'}`,
    );
  rmSync(folder, { recursive: true });
});

test('the timeline and the SIG fields paint before the Data field', async ({ page }) => {
  const app = new App(page);
  for (const [name, settings] of Object.entries({ default: {}, 'the longest PPDU': filling(320, 398) })) {
    const query = Object.entries(settings).map(([key, value]) => [key, writeSetting(value)]);
    await app.goto(`preamble?${new URLSearchParams(query)}`);
    const times: number[][] = [];
    for (const mhz of indices(10).map((n) => (n % 2 ? '320' : '160'))) {
      // L-SIG's length changes with the bandwidth.
      const timing = page.evaluate(
        () =>
          new Promise<number[]>((resolve) => {
            const main = document.querySelector('main') as HTMLElement;
            const text = () => document.querySelector('[data-figure="L-SIG length"] .value')?.textContent;
            const [before, marks] = [text(), [] as number[]];
            addEventListener(
              'click',
              ({ timeStamp }) => {
                const look = () => {
                  if (!marks.length && text() !== before) marks.push(performance.now() - timeStamp);
                  if (marks.length && main.dataset.state === 'ready')
                    resolve([...marks, performance.now() - timeStamp]);
                  else requestAnimationFrame(look);
                };
                requestAnimationFrame(look);
              },
              { once: true, capture: true },
            );
          }),
      );
      await app.choose('Bandwidth', name === 'default' && mhz === '320' ? '20' : mhz);
      const marks = await timing;
      if (mhz === '320') times.push(marks);
    }
    const [first, whole] = [0, 1].map((n) =>
      percentile(
        times.map((marks) => marks[n]),
        0.5,
      ),
    );
    console.log(
      `${name}: structure after ${first.toFixed(0)} ms, all after ${whole.toFixed(0)} ms, ${(whole / first).toFixed(1)} times as long`,
    );
  }
});

test('the blind receiver against link', async () => {
  for (const [mcs, fromDb] of [
    [0, -1],
    [7, 17.5],
    [13, 33.5],
  ]) {
    const snrDb = steps(fromDb, 0.5, fromDb + 2);
    const { result } = await run('link', {
      curves: [{ mcs }],
      payloadOctets: LINK_OCTETS,
      snrDb,
      maxErrors: 200,
      maxPackets: 1000,
    });
    const [{ snrAt10PercentDb: linkDb }] = result.curves as { snrAt10PercentDb: number }[];
    const tallies = snrDb.map((db) => ({
      trials: PACKETS,
      errors: lostBlind(mcs, LINK_OCTETS, db, PACKETS),
    }));
    const blindDb = crossing(snrDb, tallies, 0.1) ?? Infinity;
    console.log(
      `MCS ${mcs}: link ${linkDb.toFixed(2)} dB, blind ${blindDb.toFixed(2)} dB${blindDb - linkDb > 1 ? ' MISSED' : ''}`,
    );
  }
});
