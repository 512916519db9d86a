import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import type { Lab } from '../../core/lab';
import { withoutKernel } from '../../dsp/kernel';
import { druLab } from './dru/lab';
import { elrLab } from './elr/lab';
import { preambleLab } from './preamble/lab';

const RUNNERS = {
  preamble: () => import('./preamble/run'),
  elr: () => import('./elr/run'),
  dru: () => import('./dru/run'),
};

type Edits = [keyof typeof RUNNERS, Lab, object, object[]];

const AIR = [{ snrDb: 21 }, { delaySpreadNs: 50 }, { seed: 7 }];
const EDITS: Edits[] = [
  [
    'preamble',
    preambleLab,
    { bandwidth: 20 },
    [{ followedBit: 99 }, { windowNs: 0 }, ...AIR, { bssColor: 9 }, { dcDb: -20 }, { offsetPpm: -5 }],
  ],
  ['elr', elrLab, {}, [{ message: 'Other' }, ...AIR, { scramblerSeed: 5 }, { offsetPpm: -5 }]],
  [
    'dru',
    druLab,
    { study: 'uplink' },
    [{ antennas: 3 }, { station: 2 }, ...AIR, { payloadOctets: 90 }, { snrDb: 12 }],
  ],
];

test.each(EDITS)(
  'in %s, a run after some edits is the same as one that shares no stage with the last',
  async (name, lab, start, edits) => {
    const configs = edits.map((_, n) =>
      configOf<never>(lab, Object.assign({}, start, ...edits.slice(0, n + 1))),
    );
    const { run } = await RUNNERS[name]();
    const staged = configs.map((config) => JSON.stringify(run(config)));
    expect(new Set(staged).size).toBeGreaterThanOrEqual(edits.length - 1);
    const unrelated = configOf<never>(lab, {
      ...start,
      bandwidth: 40,
      seed: 99,
      ...(name === 'elr' && { mcs: 1 }),
    });
    const afresh = configs.map((config) => (run(unrelated), JSON.stringify(run(config))));
    expect(afresh.map((outcome, n) => outcome === staged[n])).not.toContain(false);
  },
);

test('without the kernel, the same PPDU arrives with the same EVM', async () => {
  const { run } = await RUNNERS.preamble();
  const heard = (bssColor2: number) => {
    const { result } = run(configOf(preambleLab, { bandwidth: 40, delaySpreadNs: 30, snrDb: 38, bssColor2 }));
    return 'received' in result ? result.received?.data[0] : undefined;
  };
  // The second colour is not sent, and only keeps the runs from sharing their stages.
  const [quick, plain] = [heard(2), withoutKernel(() => heard(3))];
  expect(quick?.mpdus.map(({ fcsOk }) => fcsOk)).not.toContain(false);
  expect(quick?.mpdus).toEqual(plain?.mpdus);
  expect(quick?.evmDb).toBeCloseTo(Number(plain?.evmDb), 2);
});
