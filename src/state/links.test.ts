import fc from 'fast-check';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { parseConfig } from '../engine/core/config';
import { LABS } from '../engine/labs';
import { anyValueOf } from '../testing/configs';
import { salvageAddress, writeAddress } from './address';
import { startKeeping } from './keeping';
import { keepConfig, keptConfig } from './kept';
import { mendLink, openLink } from './links';
import { configOf, prepareLab, requestOf, useStore } from './store';

const stored = new Map<string, string>();
const state = useStore.getState;

beforeEach(async () => {
  stored.clear();
  vi.stubGlobal('localStorage', { getItem: stored.get.bind(stored), setItem: stored.set.bind(stored) });
  useStore.setState(useStore.getInitialState(), true);
  for (const { id } of LABS) await prepareLab(id);
});
afterEach(() => void vi.unstubAllGlobals());

test.each(LABS)('any config of $id is kept, and outlasts a bad key in its link', (lab) =>
  fc.assert(
    fc.property(anyValueOf(lab.config), (given) => {
      const config = parseConfig(lab.config, given);
      keepConfig(lab.id, config);
      expect(keptConfig(lab.id)).toEqual(config);
      const { place, problems } = salvageAddress(
        writeAddress({ lab: lab.id, config, view: {} }).replace('v=1', 'v=1&nonsense=3'),
      );
      expect([place.config, problems.length]).toEqual([config, 1]);
    }),
    { numRuns: 10 },
  ),
);

test.each(['#/edmg?v=1&bonding=2&gone=1', '#/edmg?v=1&bonding=2&stations=99'])(
  'of the stored %s, the good part is taken',
  (text) => {
    stored.set('ppdu-explorer.lab.edmg', text);
    expect(keptConfig('edmg')).toMatchObject({ bonding: 2, stations: 3 });
  },
);

test.each(['{', '#/dru?v=1', '#/edmg?v=7&bonding=2'])('the stored %s gives the defaults', (text) => {
  stored.set('ppdu-explorer.lab.edmg', text);
  expect(keptConfig('edmg')).toMatchObject({ bonding: 1, stations: 3 });
});

test('a link names each bad key, and keeps its view', () => {
  openLink('#/edmg?v=1&stations=9&bonding=2&bonding=3&view.selected=span:Sync');
  expect(configOf(state())).toMatchObject({ stations: 3, bonding: 2 });
  expect(state().views.edmg).toEqual({ selected: 'span:Sync' });
  expect(state().notice).toMatchObject({
    isOfLink: true,
    text: expect.stringMatching(/stations is 9.*"bonding" is given twice/),
  });
});

test('a link that the engine refuses loses one key at a time, first the one that is named', () => {
  const fallBack = vi.fn();
  openLink('#/edmg?v=1&stations=7');
  openLink('#/edmg?v=1&stations=5&bonding=2');
  const refuse = () => (mendLink(requestOf(state()), 'Too many stations.', fallBack), configOf(state()));
  expect(refuse()).toMatchObject({ stations: 3, bonding: 2 });
  expect(refuse()).toMatchObject({ stations: 5, bonding: 1 });
  expect(refuse()).toMatchObject({ stations: 7, bonding: 1 });
  expect(state().notice?.isOfLink).toBe(true);
  expect(fallBack).not.toHaveBeenCalled();
  refuse();
  expect(fallBack).toHaveBeenCalledOnce();
});

test("a lesson that gives settings back does not write them over another tab's", async () => {
  const page = new EventTarget();
  vi.stubGlobal('addEventListener', page.addEventListener.bind(page));
  useStore.setState(useStore.getInitialState(), true);
  onTestFinished(startKeeping());
  await prepareLab('edmg');
  const visit = (hash: string) => {
    openLink(hash);
    page.dispatchEvent(new Event('pagehide'));
    return keptConfig('edmg').stations;
  };
  expect(visit('#/edmg?v=1&stations=5')).toBe(5);
  expect(visit('#/edmg?v=1&stations=2&view.lesson=any')).toBe(5);
  stored.set('ppdu-explorer.lab.edmg', '#/edmg?v=1&stations=8');
  expect(visit('#/edmg?v=1&stations=5')).toBe(8);
  expect(visit('#/edmg?v=1&stations=4&view.mode=embed')).toBe(8);
  expect(visit('#/edmg?v=1&stations=6')).toBe(6);
});
