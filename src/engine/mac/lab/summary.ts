import { indices, sum } from '../../core/collections';
import type { Device } from '../core/device';
import { Latencies } from '../core/latencies';
import type { Example, Flow } from '../core/traffic';
import type { World } from '../core/world';
import { estimateOf, type Estimate } from './estimate';

const spanOf = ({ now, startUs }: World) => now - startUs;
const mbpsOf = (world: World, flows: Flow[]) =>
  sum(flows.map(({ delivered, spec }) => 8 * delivered * spec.octets)) / spanOf(world);
const latenciesOf = (flows: Flow[]) => Latencies.of(flows.map(({ latencies }) => latencies.histogram));

const meanMw = (world: World, devices: Device[]) =>
  devices.length
    ? sum(devices.flatMap(({ radios }) => radios.map(({ energyNj }) => energyNj))) /
      spanOf(world) /
      devices.length
    : null;

const watchedIn = ({ flows }: World) => flows.filter(({ isMeasured }) => isMeasured);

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

/** All that is kept of a run, as plain data. */
export const measure = (world: World) => ({
  metrics: metricsOf(world),
  latencies: latenciesOf(watchedIn(world)).histogram,
  examples: world.examples,
  flows: world.flows
    .toSorted((a, b) => a.position - b.position)
    .map((flow) => ({
      mbps: mbpsOf(world, [flow]),
      latencies: flow.latencies.histogram,
      offered: flow.offered,
      delivered: flow.delivered,
      dropped: flow.dropped,
      overflowed: flow.overflowed,
      waiting: flow.waiting,
      oldestUs: flow.oldestUs,
      /** For how long it has had packets and delivered none. */
      stalledUs: Math.min(flow.oldestUs, world.now - flow.lastDeliveryAt),
    })),
  firings: Object.fromEntries(
    [...world.firings].map(([id, { met, obstacles }]) => [id, { met, obstacle: obstacles.at(met) }]),
  ),
});

export type Measured = ReturnType<typeof measure>;

/** On less off, run by run: the two sides of a seed have the same traffic. */
export function changesOf(off: Measured[], on: Measured[]) {
  const names = Object.keys(on[0].metrics) as Metric[];
  const changeOf = (name: Metric) =>
    estimateOf(
      on.map(({ metrics: { [name]: after } }, n) => {
        const before = off[n].metrics[name];
        return after === null || before === null ? null : after - before;
      }),
    );
  return Object.fromEntries(names.map((name) => [name, changeOf(name)])) as Record<Metric, Estimate | null>;
}

/** Of all runs' examples, the one whose latency is nearest to each of some. */
function examplesNear(runs: Measured[], latenciesMs: number[]) {
  const all = runs.flatMap(({ examples }, run) => examples.map((example) => ({ ...example, run: run + 1 })));
  const distance = ({ us }: Example, ms: number) => Math.round(30 * Math.abs(Math.log(us / 1000 / ms)));
  function nearest(ms: number) {
    let [best, least] = [all[0], Infinity];
    for (let n = 0; n < all.length && least; n++) {
      const own = distance(all[n], ms);
      if (own < least) [best, least] = [all[n], own];
    }
    return best;
  }
  return all.length ? latenciesMs.map(nearest) : [];
}

const CDF_SHARES = [...indices(49).map((n) => (n + 1) / 50), 0.99, 0.995, 0.999, 1];

export function summarize(runs: Measured[]) {
  const names = Object.keys(runs[0].metrics) as Metric[];
  const metrics = Object.fromEntries(
    names.map((name) => [name, estimateOf(runs.map((one) => one.metrics[name]))]),
  );
  const flows = runs[0].flows.map((_, n) => {
    const own = runs.map((one) => one.flows[n]);
    const total = (key: 'mbps' | 'offered' | 'delivered' | 'dropped' | 'waiting') =>
      sum(own.map((flow) => flow[key]));
    const p99Ms = Latencies.of(own.map(({ latencies }) => latencies)).quantile(0.99);
    return {
      mbps: total('mbps') / runs.length,
      p99Ms,
      offered: total('offered'),
      delivered: total('delivered'),
      dropped: total('dropped'),
      waiting: total('waiting'),
    };
  });
  const pooled = Latencies.of(runs.map(({ latencies }) => latencies));
  const cdf = pooled.count
    ? CDF_SHARES.map((share): [number, number] => [Number(pooled.quantile(share)), share])
    : [];
  return {
    summary: { ...(metrics as Record<Metric, Estimate | null>), flows },
    cdf,
    examples: examplesNear(
      runs,
      cdf.map(([ms]) => ms),
    ),
  };
}
