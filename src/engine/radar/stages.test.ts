import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { anyValueOf, configOf } from '../../testing/configs';
import { isOutline, type Runner } from '../core/lab';
import type { Config, Params } from '../core/param';
import { finish } from '../core/work';
import { labById } from '../labs';

const OUTLINES: Record<string, () => Promise<{ outline: Runner<never, never>['run'] }>> = {
  'edmg-room': () => import('../edmg/room/outline'),
  'uwb-room': () => import('../uwb/room/outline'),
  'uwb-link': () => import('../uwb/link/outline'),
  'uwb-stitching': () => import('../uwb/stitching/outline'),
  'uwb-session': () => import('../uwb/session/outline'),
};

/** Where each lab starts, and the keys that are then changed in turn. They are inputs of its stages. */
const EDITS: [lab: string, start: Config, keys: string][] = [
  ['edmg-room', { looks: 1, trnM: 6 }, 'snrDb seed clockPpm elements channel widthM thresholdDb matrix'],
  ['uwb-room', { looks: 1, mode: 'bi' }, 'snrDb antennas widthM walls offset segments controlFields seed'],
  ['uwb-link', { psr: 16, ssr: 16 }, 'snrDb seed offsetPpm startNs kaiserBeta paths rateMbps codeIndex'],
  ['uwb-stitching', { antennas: 3 }, 'snrDb seed grid bitmapLength feedback transmissions'],
  ['uwb-session', { blocks: 5, antennas: 2 }, 'acceptsChanges ssr offset slotRstu resultFormat reference'],
  ['uwb-packet', { format: 1, payloadOctets: 9 }, 'ssr seed rateMbps codeIndex'],
];

function configsOf(id: string, start: Config, keys: string): Config[] {
  const lab = labById(id);
  const { params } = lab.config.control as { params: Params };
  const configs = [configOf<Config>(lab, start)];
  for (const [seed, key] of keys.split(' ').entries()) {
    const last = configs[configs.length - 1];
    const others = anyValueOf(params[key]).filter((value) => value !== last[key]);
    configs.push(configOf(lab, { ...last, [key]: fc.sample(others, { seed, numRuns: 1 })[0] }));
  }
  return configs;
}

const textOf = (value: unknown) =>
  JSON.stringify(value, (_, part) => (ArrayBuffer.isView(part) ? (part as Float32Array).join() : part));

test.each(EDITS)('%s gives the same after any edits as when nothing is kept', async (id, start, keys) => {
  const configs = configsOf(id, start, keys);
  const staged = await labById(id).load();
  // Read only at the end, so that it also shows if a later run has written over an earlier outcome.
  const outcomes = configs.map((config) => staged.run(config, {}));

  vi.resetModules();
  vi.doMock('../core/stage', async (original) => ({
    ...(await original()),
    stage: (compute: unknown) => compute,
    workStage: (work: unknown) => work,
  }));
  try {
    const plain = await (await import('../labs')).labById(id).load();
    expect((await import('../core/stage')).stage(textOf)).toBe(textOf);
    expect(plain.run).not.toBe(staged.run);
    configs.forEach((config, n) =>
      expect(textOf(outcomes[n]) === textOf(plain.run(config, {})), `edit ${n}`).toBe(true),
    );
  } finally {
    vi.doUnmock('../core/stage');
    vi.resetModules();
  }
});

test.each(EDITS.filter(([id]) => id in OUTLINES))(
  'the outline of %s is a part of its outcome',
  async (id, start) => {
    const config = configOf<Config>(labById(id), start);
    const { run, work } = await labById(id).load();
    const shares = [0];
    const whole = work ? finish(work(config, {}), (share) => shares.push(share)) : run(config, {});
    const first = (await OUTLINES[id]()).outline(config as never, {});
    expect([first, whole].map(isOutline)).toEqual([true, false]);
    expect(whole.result).toMatchObject(first.result as object);
    expect(whole.findings).toEqual(expect.arrayContaining(first.findings));
    expect(shares.every((share, n) => share <= 1 && share >= (shares[n - 1] ?? 0) - 1e-9)).toBe(true);
  },
);
