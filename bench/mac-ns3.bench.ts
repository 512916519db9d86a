// The `mac` lab against ns-3, on the same setups. With NS3_RESULTS=FILE it also writes ns-3's figures there, as JSON.
import { writeFileSync } from 'node:fs';
import { test } from '@playwright/test';
import Table from 'cli-table3';
import { indices, sum } from '../src/engine/core/collections';
import { measured } from '../src/testing/mac';
import { buildProgram, ns3Version } from './ns3/program';
import { inputOf, SETUPS, type Setup } from './ns3/setups';
import { percentile } from './probes';

const TURNS = 3;

interface Figures {
  mbps: number;
  p50Ms: number;
  p99Ms: number;
  cpuPerSecond: number;
}

function ours({ config, side }: Setup, seed: number): Figures {
  const before = process.cpuUsage();
  const { metrics } = measured(
    { ...config, seed },
    side === 'on' && config.scenario === 'rts' ? ['rts'] : [],
  );
  const { user, system } = process.cpuUsage(before);
  return {
    mbps: metrics.throughputMbps,
    p50Ms: metrics.p50Ms ?? NaN,
    p99Ms: metrics.p99Ms ?? NaN,
    cpuPerSecond: (user + system) / 1000 / config.durationMs,
  };
}

function combined(turns: Figures[]): Figures {
  const all = (key: keyof Figures) => turns.map((figures) => figures[key]);
  const mean = (key: keyof Figures) => sum(all(key)) / turns.length;
  return {
    mbps: mean('mbps'),
    p50Ms: mean('p50Ms'),
    p99Ms: mean('p99Ms'),
    cpuPerSecond: percentile(all('cpuPerSecond'), 0.5),
  };
}

function rowOf({ name, config }: Setup, lab: Figures, ns3: Figures): string[] {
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
    (ns3.cpuPerSecond / lab.cpuPerSecond).toFixed(0),
  ];
}

test('the MAC against ns-3', () => {
  const version = ns3Version();
  if (!version) {
    console.log('No comparison with ns-3: pkg-config does not find it. On Debian it is in libns3-dev.');
    return test.skip();
  }
  const program = buildProgram(version);
  const theirs = (setup: Setup, runNumber: number): Figures => {
    const { mbps, p50Ms, p99Ms, cpuSeconds } = program(inputOf(setup, runNumber));
    const cpuPerSecond = (1000 * cpuSeconds) / setup.config.durationMs;
    return { mbps, p50Ms: p50Ms ?? NaN, p99Ms: p99Ms ?? NaN, cpuPerSecond };
  };
  const both = (what: string) => [`${what}\nlab`, '\nns-3'];
  const table = new Table({
    head: ['Setup', ...both('Mb/s'), '\nDifference', ...both('p50 / p99, ms'), ...both('CPU s/s'), '\nRatio'],
    colAligns: ['left', ...indices(8).map(() => 'right' as const)],
    style: { head: [], border: [], compact: true },
  });

  // The warm-up, for the JavaScript compiler.
  for (const setup of SETUPS) ours(setup, 1);
  const results = [];
  for (const setup of SETUPS) {
    const [lab, ns3]: Figures[][] = [[], []];
    for (let turn = 1; turn <= TURNS; turn++) {
      lab.push(ours(setup, turn));
      ns3.push(theirs(setup, turn));
    }
    table.push(rowOf(setup, combined(lab), combined(ns3)));
    results.push({ ...setup, ...combined(ns3) });
  }
  console.log(
    `${table.toString()}\nns-3 ${version}. Throughput and latency are means of ${TURNS} seeds, and CPU time is their median.\n` +
      'CPU s/s is user and system time for each simulated second; for ns-3, of the measured span only.\n' +
      'The latency of a saturated flow is its wait in a queue of 384 packets, which ns-3 fills 0.2 s before it measures.',
  );
  if (process.env.NS3_RESULTS)
    writeFileSync(process.env.NS3_RESULTS, `${JSON.stringify(results, null, 2)}\n`);
});
