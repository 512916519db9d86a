// The `mac` lab against ns-3, on the same setups. With NS3_RESULTS=FILE it also writes ns-3's figures there, as JSON.
// SETUPS='a20;hidden, TXOP 0' picks some setups.
import { writeFileSync } from 'node:fs';
import { test } from '@playwright/test';
import Table from 'cli-table3';
import { indices, sum } from '../src/engine/core/collections';
import type * as Run from '../src/engine/mac/lab/run';
import type * as Testing from '../src/testing/mac';
import { buildProgram, ns3Version } from './ns3/program';
import { inputOf, SETUPS, type Setup } from './ns3/setups';
import { bundled, CURRENT_ROOT, RELEASE, releaseRoot } from './release';
import { atLeast, medianOf, ratioOf } from './turns';

const TURNS = 3;

/** A run of the lab is over in milliseconds, so a turn has several. */
const RUNS_IN_TURN = 5;
const WARM_UP_RUNS = 3;

const targetOf = ({ config }: Setup) => (config.scenario === 'saturation' ? 100 : 50);

type Engine = typeof Testing & typeof Run;

const engineIn = (root: string) => bundled<Engine>(root, ['testing/mac.ts', 'engine/mac/lab/run.ts']);

function pickedSetups(): Setup[] {
  const names = process.env.SETUPS?.split(';').map((name) => name.trim());
  const unknown = names?.find((name) => !SETUPS.some((setup) => setup.name === name));
  if (unknown !== undefined)
    throw new Error(
      `There is no setup "${unknown}". There are: ${SETUPS.map(({ name }) => name).join('; ')}`,
    );
  return SETUPS.filter(({ name }) => names?.includes(name) ?? true);
}

interface Figures {
  mbps: number;
  p50Ms: number;
  p99Ms: number;
  cpuPerSecond: number;
}

/** What a run gives, and its mean CPU time for a simulated second. */
function timed<T>({ config }: Setup, run: () => T) {
  const before = process.cpuUsage();
  const [outcome] = indices(RUNS_IN_TURN).map(run);
  const { user, system } = process.cpuUsage(before);
  return { outcome, cpuPerSecond: (user + system) / 1000 / config.durationMs / RUNS_IN_TURN };
}

function combined(turns: Figures[]): Figures {
  const all = (key: keyof Figures) => turns.map((figures) => figures[key]);
  const mean = (key: keyof Figures) => sum(all(key)) / turns.length;
  return {
    mbps: mean('mbps'),
    p50Ms: mean('p50Ms'),
    p99Ms: mean('p99Ms'),
    cpuPerSecond: medianOf(all('cpuPerSecond')),
  };
}

const cpuOf = (turns: Figures[]) => turns.map(({ cpuPerSecond }) => cpuPerSecond);

function rowOf(setup: Setup, labTurns: Figures[], ns3Turns: Figures[], releaseCpu: number[]): string[] {
  const { name, config } = setup;
  const [lab, ns3] = [combined(labTurns), combined(ns3Turns)];
  const percent = 100 * (lab.mbps / ns3.mbps - 1);
  // In `saturation` the lab queues one packet at a time, and ns-3 eight.
  const latency = ({ p50Ms, p99Ms }: Figures) =>
    config.scenario === 'saturation' ? '' : `${p50Ms.toFixed(1)} / ${p99Ms.toFixed(1)}`;
  return [
    name,
    lab.mbps.toFixed(2),
    ns3.mbps.toFixed(2),
    `${percent > 0 ? '+' : ''}${percent.toFixed(1)}%`,
    latency(lab),
    latency(ns3),
    lab.cpuPerSecond.toFixed(4),
    ns3.cpuPerSecond.toFixed(3),
    atLeast(ratioOf(cpuOf(ns3Turns), cpuOf(labTurns)), targetOf(setup)),
    releaseCpu.length ? ratioOf(releaseCpu, cpuOf(labTurns)).toFixed(2) : '',
  ];
}

test('the MAC against ns-3', async () => {
  const setups = pickedSetups();
  const version = ns3Version();
  if (!version) {
    console.log('No comparison with ns-3: pkg-config does not find it. On Debian it is in libns3-dev.');
    return test.skip();
  }
  const program = buildProgram(version);
  const [current, release] = [await engineIn(CURRENT_ROOT), await engineIn(releaseRoot())];
  const ourRun = ({ config, side }: Setup, seed: number) =>
    current.measured({ ...config, seed }, side === 'on' && config.scenario === 'rts' ? ['rts'] : []).metrics;
  const ours = (setup: Setup, seed: number): Figures => {
    const { outcome, cpuPerSecond } = timed(setup, () => ourRun(setup, seed));
    const { throughputMbps: mbps, p50Ms, p99Ms } = outcome;
    return { mbps, p50Ms: p50Ms ?? NaN, p99Ms: p99Ms ?? NaN, cpuPerSecond };
  };
  // The release has no HE PPDUs.
  const isInRelease = ({ config }: Setup) => config.scenario === 'saturation';
  const releaseRun = ({ config }: Setup, seed: number) =>
    release.run(release.macConfig({ ...config, seed, seeds: 1, traceEvents: 0 }));
  const theirs = (setup: Setup, runNumber: number): Figures => {
    const { mbps, p50Ms, p99Ms, cpuSeconds } = program(inputOf(setup, runNumber));
    const cpuPerSecond = (1000 * cpuSeconds) / setup.config.durationMs;
    return { mbps, p50Ms: p50Ms ?? NaN, p99Ms: p99Ms ?? NaN, cpuPerSecond };
  };
  const both = (what: string) => [`${what}\nlab`, '\nns-3'];
  const table = new Table({
    head: [
      'Setup',
      ...both('Mb/s'),
      '\nDifference',
      ...both('p50 / p99, ms'),
      ...both('CPU s/s'),
      'Times as fast as\nns-3',
      `\n${RELEASE}`,
    ],
    colAligns: ['left', ...indices(9).map(() => 'right' as const)],
    style: { head: [], border: [], compact: true },
  });

  // For the JavaScript compiler, which sees all setups, whichever are picked.
  for (const setup of SETUPS) ourRun(setup, 1);
  const results = [];
  for (const setup of setups) {
    for (let seed = 1; seed <= WARM_UP_RUNS; seed++) {
      ourRun(setup, seed);
      if (isInRelease(setup)) releaseRun(setup, seed);
    }
    const [lab, ns3]: Figures[][] = [[], []];
    const releaseCpu: number[] = [];
    for (let turn = 1; turn <= TURNS; turn++) {
      lab.push(ours(setup, turn));
      if (isInRelease(setup)) releaseCpu.push(timed(setup, () => releaseRun(setup, turn)).cpuPerSecond);
      ns3.push(theirs(setup, turn));
    }
    table.push(rowOf(setup, lab, ns3, releaseCpu));
    results.push({ ...setup, ...combined(ns3) });
  }
  console.log(
    `${table.toString()}\nns-3 ${version}. Throughput and latency are means of ${TURNS} seeds, and CPU times and their ratios are medians.\n` +
      'CPU s/s is user and system time for each simulated second; for ns-3, of the measured span only.\n' +
      'The latency of a saturated flow is its wait in a queue of 384 packets, which ns-3 fills 0.2 s before it measures.',
  );
  if (process.env.NS3_RESULTS)
    writeFileSync(process.env.NS3_RESULTS, `${JSON.stringify(results, null, 2)}\n`);
});
