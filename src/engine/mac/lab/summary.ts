import { indices, sum } from '../../core/collections';
import { Latencies } from '../core/latencies';
import type { Flow } from '../core/traffic';
import type { Device, World } from '../core/world';

const spanOf = ({ now, startUs }: World) => now - startUs;
const mbpsOf = (world: World, flows: Flow[]) =>
  sum(flows.map(({ delivered, spec }) => 8 * delivered * spec.octets)) / spanOf(world);
const latenciesOf = (flows: Flow[]) => Latencies.of(flows.map(({ latencies }) => latencies));

const meanMw = (world: World, devices: Device[]) =>
  devices.length
    ? sum(devices.flatMap(({ radios }) => radios.map(({ energyNj }) => energyNj))) /
      spanOf(world) /
      devices.length
    : null;

function watchedIn({ flows }: World): Flow[] {
  const watched = flows.filter(({ spec }) => spec.watch);
  return watched.length ? watched : flows;
}

/** Null stands for nothing to measure. */
function metricsOf(world: World) {
  const watched = watchedIn(world);
  const legacy = world.flows.filter(({ client }) => !client.isUhr);
  const latencies = latenciesOf(watched);
  const offered = sum(watched.map((flow) => flow.offered));
  return {
    throughputMbps: mbpsOf(world, world.flows),
    watchedMbps: mbpsOf(world, watched),
    p50Ms: latencies.quantile(0.5),
    p95Ms: latencies.quantile(0.95),
    p99Ms: latencies.quantile(0.99),
    lossPercent: offered ? (100 * sum(watched.map(({ dropped }) => dropped))) / offered : null,
    airtimePercent: Math.min(100, (100 * world.air.busyUs) / spanOf(world)),
    clientMw: meanMw(world, [...new Set(watched.map(({ client }) => client))]),
    apMw: meanMw(world, world.aps),
    legacyMbps: legacy.length ? mbpsOf(world, legacy) : null,
    legacyP99Ms: latenciesOf(legacy).quantile(0.99),
  };
}

export type Metric = keyof ReturnType<typeof metricsOf>;

/** A flow's packets that are neither passed up nor given up, counted where they lie. */
export function queuedOf(world: World, flow: Flow): number {
  const atSenders = world.devices.flatMap(({ queues }) =>
    queues.flat().flatMap(({ packets, inFlight }) => [...packets, ...inFlight.flat()]),
  );
  return (
    atSenders.filter((packet) => packet.flow === flow && !packet.isReceived).length +
    [...flow.held.values()].filter(Boolean).length
  );
}

/** All that is kept of a run. */
export const measure = (world: World) => ({
  metrics: metricsOf(world),
  latencies: latenciesOf(watchedIn(world)),
  flows: world.flows.map((flow) => ({
    mbps: mbpsOf(world, [flow]),
    latencies: flow.latencies,
    offered: flow.offered,
    delivered: flow.delivered,
    dropped: flow.dropped,
  })),
});

/** Student's t for 95%, by the degrees of freedom from 1. */
const T_95 = [
  12.71, 4.3, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23, 2.2, 2.18, 2.16, 2.14, 2.13, 2.12, 2.11, 2.1,
  2.09,
];

export interface Estimate {
  mean: number;
  /** Half of the 95% interval. Null with one run. */
  within: number | null;
}

function estimateOf(all: (number | null)[]): Estimate | null {
  const values = all.filter((value) => value !== null);
  if (!values.length) return null;
  const mean = sum(values) / values.length;
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1);
  return {
    mean,
    within: values.length > 1 ? T_95[values.length - 2] * Math.sqrt(variance / values.length) : null,
  };
}

const CDF_SHARES = [...indices(49).map((n) => (n + 1) / 50), 0.99, 0.995, 0.999];

export function summarize(runs: ReturnType<typeof measure>[]) {
  const names = Object.keys(runs[0].metrics) as Metric[];
  const metrics = Object.fromEntries(
    names.map((name) => [name, estimateOf(runs.map((one) => one.metrics[name]))]),
  );
  const flows = runs[0].flows.map((_, n) => {
    const own = runs.map((one) => one.flows[n]);
    const total = (key: 'mbps' | 'offered' | 'delivered' | 'dropped') => sum(own.map((flow) => flow[key]));
    const p99Ms = Latencies.of(own.map(({ latencies }) => latencies)).quantile(0.99);
    return {
      mbps: total('mbps') / runs.length,
      p99Ms,
      offered: total('offered'),
      delivered: total('delivered'),
      dropped: total('dropped'),
    };
  });
  const pooled = Latencies.of(runs.map(({ latencies }) => latencies));
  const cdf = pooled.count
    ? CDF_SHARES.map((share): [number, number] => [Number(pooled.quantile(share)), share])
    : [];
  return { summary: { ...(metrics as Record<Metric, Estimate | null>), flows }, cdf };
}
