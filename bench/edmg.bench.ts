import { test } from '@playwright/test';
import { edmgLab } from '../src/engine/edmg/ppdu/lab';
import type { EdmgConfig } from '../src/engine/edmg/ppdu/params';
import { transmit } from '../src/engine/edmg/ppdu/run';
import { configOf } from '../src/testing/configs';
import { percentile } from './probes';

const TURNS = 7;

test('time to generate an EDMG PPDU, by its length', () => {
  const rows = [31, 63, 127, 255].map((trnUnits) => ({
    config: configOf<EdmgConfig>(edmgLab, { trnUnits }),
    chips: 0,
    timesMs: [] as number[],
  }));
  for (let turn = 0; turn < TURNS; turn++) {
    for (const row of rows) {
      const startMs = performance.now();
      row.chips = transmit(row.config).waveform.samples.re.length;
      row.timesMs.push(performance.now() - startMs);
    }
  }
  const nsPerChip = rows.map(({ chips, timesMs }) => (1e6 * percentile(timesMs, 0.5)) / chips);
  rows.forEach(({ chips }, n) =>
    console.log(
      `${chips} chips: ${nsPerChip[n].toFixed(1)} ns a chip, ${(nsPerChip[n] / nsPerChip[0]).toFixed(2)} times that of the shortest`,
    ),
  );
});
