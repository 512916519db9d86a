import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyValueOf, findingsOnce } from '../testing/configs';
import { packed } from '../workers/buffers';
import { setAt } from './core/collections';
import { parseConfig } from './core/config';
import { hasError } from './core/finding';
import { paramAt } from './core/param';
import { LABS } from './labs';

const BROKEN_ON_PURPOSE = [
  'Too fast for the noise',
  'A report that does not fit',

  'An echo from the antenna',
  'Past the band edge',
  'Not allowed: 40+40',
  'Too many stations for M',
  'One bit received wrong',
  'Co-BF in the wrong order',
  'Too noisy for 16-QAM',
  'Not allowed: downlink in 5 GHz',
];

describe.each(LABS)('$id', (lab) => {
  // One run of these can be millions of samples.
  const numRuns = ['uwb-link', 'uwb-room', 'preamble', 'elr', 'dru', 'edmg-room'].includes(lab.id) ? 6 : 30;
  const brief = lab.id === 'mac' ? { durationMs: 10, seeds: 1 } : {};
  const anyConfig = anyValueOf(lab.config).map((given) =>
    parseConfig(lab.config, { ...(given as object), ...brief }),
  );

  test.each(lab.presets)(
    'the preset "$title" breaks a rule only if that is its point',
    async ({ title, config }) => {
      // The MAC's own tests run its presets at their full length.
      const brief = lab.id === 'mac' ? { durationMs: 10, seeds: 1 } : {};
      const { findings } = (await lab.load()).run(parseConfig(lab.config, { ...config, ...brief }), {});
      expect(hasError(findings)).toBe(BROKEN_ON_PURPOSE.includes(title));
    },
  );

  test('any allowed config gives plain JSON, findings that cite a source, and fixes that remove them', async () => {
    const { run } = await lab.load();
    const findingsOf = findingsOnce(run);
    const property = fc.property(anyConfig, (config) => {
      const { result, findings } = run(config, {});
      expect(
        JSON.stringify(result, (_, value) =>
          typeof value === 'number' && !Number.isFinite(value) ? 'NOT FINITE' : value,
        ),
      ).not.toContain('NOT FINITE');
      for (const { source, path } of findings) {
        expect(source).toMatch(/^802\.\S+ \S/);
        if (lab.id !== 'sig') expect(paramAt(lab.config, path.split('.'))).toBeDefined();
      }
      for (const { fix, message } of findings) {
        // Removing a user renumbers the others, whose findings may then read the same.
        if (!fix || fix.label.startsWith('Remove')) continue;
        const patched = Object.entries(fix.patch).reduce(
          (next, [path, value]) => setAt(next, path, value),
          config,
        );
        expect(findingsOf(parseConfig(lab.config, patched)).map((finding) => finding.message)).not.toContain(
          message,
        );
      }
    });
    fc.assert(property, { numRuns });
  });

  test('a run repeats exactly, even after its arrays were moved to another thread', async () => {
    const { run } = await lab.load();
    const first = run(lab.config.default, {});
    const { copy, buffers } = packed(first.plot);
    const moved = structuredClone({ ...first, plot: copy }, { transfer: buffers });
    expect(structuredClone(run(lab.config.default, {}))).toEqual(moved);
  });
});
