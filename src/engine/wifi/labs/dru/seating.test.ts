import { expect, test } from 'vitest';
import { configOf } from '../../../../testing/configs';
import { hasError } from '../../../core/finding';
import { BANDWIDTHS } from '../../spec/band';
import { druLab } from './lab';
import type { DruConfig } from './params';
import { allocationFindings } from './rules';
import { run } from './run';
import { layoutsOf, moveToLayout, seatNewUser } from './seating';

const DEFAULT = configOf<DruConfig>(druLab);
const LEGAL_PRESETS = druLab.presets
  .map(({ config }) => configOf<DruConfig>(druLab, { ...config, study: 'tones' }))
  .filter((config) => !hasError(run(config).findings));

test.each(layoutsOf(DEFAULT, 0))('all six users move to $name and break no rule', (layout) => {
  const users = moveToLayout(DEFAULT, 0, layout);
  expect([users.length, run({ ...DEFAULT, users }).findings]).toEqual([6, []]);
});

test.each(BANDWIDTHS)('every legal preset stays legal when its bandwidth becomes %i', (bandwidth) => {
  for (const before of LEGAL_PRESETS) {
    const moved = { ...before, bandwidth };
    const after = { ...moved, ...druLab.follow?.(moved, 'bandwidth', before) };
    expect(allocationFindings(after).filter(({ severity }) => severity !== 'info')).toEqual([]);
    expect(after.users.length).toBeGreaterThanOrEqual(Math.min(before.users.length, 9));
  }
});

test('new users fill the free RUs, and then there is no room', () => {
  const config = { ...DEFAULT, users: [...DEFAULT.users] };
  for (let next; (next = seatNewUser(config, DEFAULT.users[2]));) config.users.push(next);
  expect(config.users.slice(6).map(({ size, index }) => [size, index])).toEqual([
    [52, 13],
    [52, 14],
  ]);
});

test('puncturing under six users is one finding, whose fix keeps them all', () => {
  const config = { ...DEFAULT, punctured: [1] };
  const [finding, ...others] = run(config).findings;
  const fixed = { ...config, ...finding.fix?.patch };
  expect([others, fixed.users.length, run(fixed).findings]).toEqual([[], 6, []]);
});
