import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from '@playwright/test';
import { accumulate, complexBuffer, partOf } from '../src/engine/dsp/complex';
import { addNoise, seededRandom } from '../src/engine/dsp/random';
import { writeSigmf } from '../src/engine/files/iq/sigmf-write';
import { preambleLab } from '../src/engine/wifi/labs/preamble/lab';
import type { PreambleConfig } from '../src/engine/wifi/labs/preamble/params';
import { transmit } from '../src/engine/wifi/labs/preamble/run';
import { configOf } from '../src/testing/configs';
import { command } from './process';

const SIZES_MB = [200, 500, 1000, 2000, 4300];
const TARGET_MB = 500;
const [RATE_HZ, PPDUS_A_SECOND] = [20e6, 100];

/** Noise 30 dB under one PPDU, for as long as lies between two. */
function piece() {
  const users = [{ mcs: 4, streams: 1, coding: 'ldpc' }];
  const { waveform } = transmit(
    configOf<PreambleConfig>(preambleLab, { bandwidth: 20, oversampling: 1, users }),
  );
  const samples = complexBuffer(RATE_HZ / PPDUS_A_SECOND);
  addNoise(samples, 0.001, seededRandom(1));
  accumulate(partOf(samples, 1000, samples.re.length), waveform.samples);
  return writeSigmf({ ...waveform, samples, labels: [] });
}

test('time and memory against the size of a recording', () => {
  test.setTimeout(1_800_000);
  const folder = mkdtempSync(join(tmpdir(), 'ppdu-'));
  const [metaPath, dataPath] = ['meta', 'data'].map((half) => join(folder, `a.sigmf-${half}`));
  const { meta, data } = piece();
  writeFileSync(metaPath, meta);
  writeFileSync(dataPath, data);
  try {
    const rows = SIZES_MB.map((megabytes) => {
      while (statSync(dataPath).size < 1e6 * megabytes) appendFileSync(dataPath, data);
      const { seconds, json, memoryMb } = command('open', metaPath);
      const decoded = (json.ppdus as { data: { mpdus: { fcsOk: boolean }[] }[] }[]).filter(
        (ppdu) => ppdu.data.at(0)?.mpdus.at(0)?.fcsOk,
      );
      return {
        MB: megabytes,
        'PPDUs decoded': `${decoded.length} of ${statSync(dataPath).size / data.length}`,
        s: seconds.toFixed(1),
        'ms for each MB': ((1000 * seconds) / megabytes).toFixed(1),
        [`peak MB (${TARGET_MB})`]: `${memoryMb.toFixed(0)}${memoryMb < TARGET_MB ? '' : ' MISSED'}`,
      };
    });
    console.table(rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
