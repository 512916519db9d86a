import { indices } from '../../core/collections';
import { warning, type Finding } from '../../core/finding';
import { numbered } from '../../core/words';
import { ASSUMED } from '../sources';
import { FEATURES, type FeatureId } from './catalogue';
import type { MacConfig } from './params';
import type { Measured } from './summary';
import type { FlowSpec, Topology } from './topology';

// Findings about how the runs went.

/** A flow that has waited less than this is not judged. */
const PATIENCE_US = 50_000;
const NAMED_FLOWS = 8;

/** For each feature that acted in no run: the condition that failed in the run where it came nearest. */
export function* unfired(features: FeatureId[], runs: Measured[]): Generator<Finding> {
  for (const id of features) {
    const { obstacle } = runs.map(({ firings }) => firings[id]).reduce((a, b) => (b.met > a.met ? b : a));
    if (obstacle)
      yield warning('features', `${FEATURES[id].title} never acted: ${obstacle}.`, ASSUMED.judging);
  }
}

const namesOf = (positions: number[]) =>
  positions.length > NAMED_FLOWS
    ? `${positions.length} flows`
    : numbered(
        'flow',
        positions.map((n) => n + 1),
      );

/** Flows that got nothing through, or offered more than was carried, in most runs. */
export function* troubled(
  { flows }: Topology,
  { durationMs }: MacConfig,
  runs: Measured[],
  side?: string,
): Generator<Finding> {
  const longUs = Math.max(PATIENCE_US, 500 * durationMs);
  const where = (holds: (flow: Measured['flows'][number], spec: FlowSpec) => boolean) =>
    indices(flows.length).filter(
      (n) => 2 * runs.filter((run) => holds(run.flows[n], flows[n])).length > runs.length,
    );
  const starved = where(
    ({ stalledUs, offered, delivered, dropped }) =>
      stalledUs >= longUs || (!delivered && dropped > offered / 2),
  );
  const overloaded = where(({ overflowed, waiting, offered, oldestUs }, { pattern, intervalMs }) => {
    const isBehind =
      waiting > offered / 10 && oldestUs > Math.max(longUs / 2, PATIENCE_US, 2000 * intervalMs);
    return (pattern === 'periodic' || pattern === 'poisson') && (overflowed > offered / 100 || isBehind);
  }).filter((n) => !starved.includes(n));
  const start = (what: string) => (side ? `${what} with the features ${side.toLowerCase()}:` : `${what}:`);
  if (starved.length)
    yield warning(
      'flows',
      `${start('Starved')} ${namesOf(starved)} had packets and delivered none in the second half of most runs. Packets that still wait count with their age, so the latency is a lower bound.`,
      ASSUMED.judging,
    );
  if (overloaded.length)
    yield warning(
      'flows',
      `${start('Overloaded')} ${namesOf(overloaded)} offered more than was carried. The latency and the loss then depend on the queue's length and the run's.`,
      ASSUMED.judging,
    );
}
