import { expect, test } from 'vitest';
import { macConfig, uploads } from '../../../testing/mac';
import { verdictOf } from './estimate';
import { macLab } from './lab';
import { run } from './run';

const outcomeOf = (given: object) => run(macConfig({ traceEvents: 0, ...given }));
const messagesOf = (given: object) =>
  outcomeOf({ seeds: 1, ...given })
    .findings.map(({ message }) => message)
    .join('\n');

test.each(macLab.presets.filter(({ config }) => config.scenario !== 'saturation'))(
  'the preset "$title" does what it says',
  ({ title, config }) => {
    const { result, findings } = outcomeOf(config);
    const helps = !title.endsWith('where it does not help');
    expect(result.verdict === 'helps').toBe(helps);
    if (helps) expect(findings.filter(({ message }) => message.includes('never acted'))).toEqual([]);
  },
);

test('Off is the best of the ways that Wi-Fi 7 has', () => {
  const { offFeatures, offTried, off } = outcomeOf({ scenario: 'co-sr', durationMs: 100, seeds: 1 }).result;
  expect([offFeatures, off?.throughputMbps?.mean]).toEqual([
    ['obss-pd'],
    Math.max(...offTried.map(({ goal }) => Number(goal?.mean))),
  ]);
});

test('an interval that includes zero is no clear change, and one run has no verdict', () => {
  const verdicts = [
    { mean: 2, within: 3 },
    { mean: 2, within: 1 },
    { mean: 2, within: null },
  ].map((change) => [verdictOf('p99Ms', change), verdictOf('watchedMbps', change)]);
  expect(verdicts).toEqual([
    ['no clear change', 'no clear change'],
    ['hurts', 'helps'],
    [null, null],
  ]);
});

test.each([
  [{ npcaThresholdUs: 5000 }, 'never held the medium for longer than the threshold'],
  [{ variant: 2 }, 'also covered the NPCA primary channel'],
  [{ scenario: 'co-tdma', apEdca: { VI: { txopLimitUs: 0 } } }, 'with a limit of 0'],
  [{ scenario: 'dbe' }, 'the run ended within the notice'],
])('a feature that never acted names the condition: %j', (given, words) => {
  expect(messagesOf({ durationMs: 50, ...given })).toContain(words);
});

test('packets that still wait count in the latency, and their flow is called starved', () => {
  const lists = uploads(2);
  const flows = [
    { ...lists.flows[0], ac: 'VO' },
    { ...lists.flows[1], ac: 'BK', pattern: 'periodic', rateMbps: 0.1, watch: true },
  ];
  const { result, findings } = outcomeOf({ scenario: 'rts', ...lists, flows, edca: { BK: { aifsn: 15 } } });
  expect([result.on.flows[1].delivered, Math.round(Number(result.on.p50Ms?.mean) / 100)]).toEqual([0, 3]);
  expect(findings.filter(({ message }) => /^Starved.*flow 2 /.test(message))).toHaveLength(2);
});

test('a flow that offers more than the link carries is called overloaded, and one that fits is not', () => {
  const at = (rateMbps: number) =>
    messagesOf({ scenario: 'rts', ...uploads(1), flows: [{ client: 1, pattern: 'poisson', rateMbps }] });
  expect([/Overloaded/.test(at(300)), /Overloaded|Starved/.test(at(100))]).toEqual([true, false]);
});

test('a setting that later drafts cannot signal is noted', () => {
  expect(
    [640, 600].map((npcaThresholdUs) =>
      /later drafts cannot signal/.test(messagesOf({ npcaThresholdUs, durationMs: 10 })),
    ),
  ).toEqual([false, true]);
});

test('a fixed MCS is judged as it is sent: VHT takes MCS 9 for 13, which this link carries', () => {
  const at = (dataPpdu: string) =>
    messagesOf({ scenario: 'rts', ...uploads(1, 20, 25), mcs: 13, dataPpdu, durationMs: 10 });
  expect(['uhr', 'vht'].map((dataPpdu) => at(dataPpdu).includes('too little for MCS'))).toEqual([
    true,
    false,
  ]);
});
