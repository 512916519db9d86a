import { test } from '@playwright/test';
import { indices } from '../src/engine/core/collections';
import { accumulate, complexBuffer, partOf } from '../src/engine/dsp/complex';
import { addNoise, seededRandom } from '../src/engine/dsp/random';
import type { Recording } from '../src/engine/files/iq/recording';
import { writeSigmf } from '../src/engine/files/iq/sigmf-write';
import { openFile } from '../src/engine/files/open';
import { preambleLab } from '../src/engine/wifi/labs/preamble/lab';
import type { PreambleConfig } from '../src/engine/wifi/labs/preamble/params';
import { transmit } from '../src/engine/wifi/labs/preamble/run';
import { scanOf } from '../src/engine/wifi/rx/scan';
import { configOf } from '../src/testing/configs';

const RATE_HZ = 20e6;
const TARGET = 0.5;

/** One second of cf32 at an SNR of 20 dB. */
function secondWith(ppdus: number): Uint8Array {
  const { waveform } = transmit(configOf<PreambleConfig>(preambleLab, { bandwidth: 20, oversampling: 1 }));
  const samples = complexBuffer(RATE_HZ);
  addNoise(samples, 0.01, seededRandom(1));
  for (const n of indices(ppdus))
    accumulate(partOf(samples, (n * RATE_HZ) / ppdus + 1000, RATE_HZ), waveform.samples);
  return writeSigmf({ ...waveform, samples }).data;
}

test('scanning speed at 20 MS/s', () => {
  for (const sent of [100, 2000]) {
    const bytes = secondWith(sent);
    const start = performance.now();
    const { ppdus } = scanOf(openFile('second.cf32', bytes, { rateHz: RATE_HZ }) as Recording);
    const realTime = 1000 / (performance.now() - start);
    const decoded = ppdus.filter(({ users }) => users.length).length;
    const missed = sent === 100 && realTime < TARGET ? ' MISSED' : '';
    console.log(
      `${sent} PPDUs a second: ${realTime.toFixed(2)} x real time${missed}; ${ppdus.length} found, ${decoded} decoded`,
    );
  }
});
