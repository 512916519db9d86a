import { test } from '@playwright/test';
import { indices } from '../src/engine/core/collections';
import { accumulate, complexBuffer, partOf } from '../src/engine/dsp/complex';
import { addNoise, seededRandom } from '../src/engine/dsp/random';
import { writeSigmf } from '../src/engine/files/iq/sigmf-write';
import { preambleLab } from '../src/engine/wifi/labs/preamble/lab';
import type { PreambleConfig } from '../src/engine/wifi/labs/preamble/params';
import { transmit } from '../src/engine/wifi/labs/preamble/run';
import { configOf } from '../src/testing/configs';
import { bundled, CURRENT_ROOT, releaseRoot } from './release';
import { atLeast, inTurns, medianOf, ratioOf } from './turns';

const RATE_HZ = 20e6;
const TARGETS = { idleRatio: 3, busyRealTime: 1 };

interface Scanner {
  openFile(name: string, bytes: Uint8Array, options: object): unknown;
  scanOf(recording: unknown): { ppdus: { users: unknown[] }[] };
}

const waveformOf = (given: object) =>
  transmit(configOf<PreambleConfig>(preambleLab, { bandwidth: 20, oversampling: 1, ...given })).waveform;

/** The receiver keeps the SIG words that it has decoded, so PPDUs that all differ are its worst case. */
const differing = (n: number) => ({
  bssColor: n % 64,
  txop: n % 127,
  users: [{ staId: n + 1, payloadOctets: 100 + ((37 * n) % 3000) }],
});

/** One second of cf32 at an SNR of 20 dB. */
function secondWith(ppdus: number, allDiffer: boolean): Uint8Array {
  const usual = waveformOf({});
  const samples = complexBuffer(RATE_HZ);
  addNoise(samples, 0.01, seededRandom(1));
  for (const n of indices(ppdus)) {
    const waveform = allDiffer ? waveformOf(differing(n)) : usual;
    accumulate(partOf(samples, (n * RATE_HZ) / ppdus + 1000, RATE_HZ), waveform.samples);
  }
  return writeSigmf({ ...usual, samples }).data;
}

test('scanning at 20 MS/s against the release', async () => {
  const sides = [
    await bundled<Scanner>(CURRENT_ROOT, ['engine/files/open.ts', 'engine/wifi/rx/scan.ts']),
    await bundled<Scanner>(releaseRoot(), ['engine/files/open.ts', 'engine/wifi/receiver/scan.ts']),
  ];
  for (const [sent, allDiffer] of [
    [0, false],
    [100, false],
    [2000, false],
    [2000, true],
  ] as const) {
    const bytes = secondWith(sent, allDiffer);
    const decoded = [0, 0];
    const [now, then] = inTurns(
      sides.map(({ openFile, scanOf }, side) => () => {
        const { ppdus } = scanOf(openFile('second.cf32', bytes, { rateHz: RATE_HZ }));
        decoded[side] = ppdus.filter(({ users }) => users.length).length;
        return 1;
      }),
      5,
      0,
    );
    const [realTime, ratio] = [medianOf(now), ratioOf(now, then)];
    const [speed, gain] =
      sent > 100
        ? [atLeast(realTime, TARGETS.busyRealTime), ratio.toFixed(2)]
        : [realTime.toFixed(2), atLeast(ratio, TARGETS.idleRatio)];
    console.log(
      `${sent} PPDUs a second${allDiffer ? ', all different' : ''}: ${speed} times real time, ${gain} times the release; ${decoded.join(' and ')} decoded`,
    );
  }
});
