import { angleAt, rangeOf, rateOf, targetAt } from '../../channel/room';
import { groupBy, indices } from '../../core/collections';
import { info, warning, type Finding } from '../../core/finding';
import { numbered } from '../../core/words';
import { LEAST_DURATION_S } from '../../radar/breathing';
import type { Budget } from '../../radar/budget';
import { whyMissed } from '../../radar/misses';
import type { Position } from '../../radar/tracking/track';
import { errorsOf, matchNearest, matchPositions, unplaced } from '../../radar/truth';
import { SWEEP_DEG } from './array';
import type { RadarConfig } from './lab';
import { middleOf, type Burst } from './plan';
import type { Heard } from './sound';
import { ASSUMED } from './sources';

/** An echo whose path differs by more from a target's is not of that target. */
const MATCH_M = 0.3;

/** Holds the positions against the scene. Nothing here flows back into them. */
export function compareWithTruth(
  { targets }: RadarConfig,
  budgets: Budget[],
  timeS: number,
  positions: Position[],
) {
  const places = targets.map((target) => targetAt(target, timeS));
  const matched = matchPositions(places, positions);
  return targets.map((target, n) => ({
    x: places[n].x,
    y: places[n].y,
    links: budgets.map(({ link }) => ({
      pathM: 2 * rangeOf(link, places[n]),
      pathRateMps: 2 * rateOf(link, target, timeS),
    })),
    ...errorsOf(places[n], matched[n]),
  }));
}

type Truth = ReturnType<typeof compareWithTruth>;

/** By responder, then target: its own echo, if it has one. */
const seenOf = (truth: Truth, budgets: Budget[], heard: Heard[]) =>
  heard.map(({ sensed }, k) => {
    const baselineM = 2 * rangeOf(budgets[k].link, budgets[k].link.rx);
    return matchNearest(truth.length, sensed?.echoes ?? [], (n, { excessM }) => {
      const apartM = Math.abs(baselineM + excessM - truth[n].links[k].pathM);
      return apartM < MATCH_M ? apartM : Infinity;
    });
  });

/** The findings of a target whose kind of movement this burst does not look for. */
function wrongBurst({ targets, ppdus, intervalMs }: RadarConfig, n: number): Finding | undefined {
  const isLong = (ppdus * intervalMs) / 1000 >= LEAST_DURATION_S;
  if (isLong === (targets[n].motion === 'breathing')) return undefined;
  const [message, label, patch] = isLong
    ? [
        `Target ${n + 1} walks, and a burst of ${LEAST_DURATION_S} s or more is searched for breathing alone.`,
        'Use 16 PPDUs, 1 ms apart',
        { ppdus: 16, intervalMs: 1 },
      ]
    : [
        `Target ${n + 1} breathes, which takes a burst of ${LEAST_DURATION_S} s or more to tell.`,
        'Use 256 PPDUs, 40 ms apart',
        { ppdus: 256, intervalMs: 40 },
      ];
  return info(`targets.${n}`, message, ASSUMED.processing, { label, patch });
}

/** Says why a target is not located, or is seen wrongly. */
export function* explainMisses(
  config: RadarConfig,
  burst: Burst,
  truth: Truth,
  budgets: Budget[],
  heard: Heard[],
): Generator<Finding> {
  const listening = indices(heard.length).filter((k) => heard[k].sensed);
  if (!listening.length) return;
  const maxRateMps = Number(heard[listening[0]].sensed?.maxRateMps);
  const seen = seenOf(truth, budgets, heard);
  const timesS = indices(burst.ppdus).map((n) =>
    middleOf({ ...burst, firstFrame: burst.firstFrame + n, ppdus: 1 }),
  );
  for (const [n, { links, positionErrorM, ...place }] of truth.entries()) {
    // A strong echo's drift over the taps may tell its true rate.
    const wrapped = links.filter(
      ({ pathRateMps }, k) => !(Math.abs(Number(seen[k][n]?.pathRateMps) - pathRateMps) < maxRateMps),
    );
    const fastest = Math.max(0, ...wrapped.map(({ pathRateMps }) => Math.abs(pathRateMps)));
    const seenBy = seen.filter((byTarget) => byTarget[n]).length;
    const ofBurst = wrongBurst(config, n);
    if (ofBurst) yield ofBurst;
    else if (fastest > maxRateMps) {
      const message = `Target ${n + 1} changes a path by ${fastest.toFixed(2)} m/s. This interval tells at most ${maxRateMps.toFixed(2)} m/s, so the rate wraps around.`;
      yield warning(`targets.${n}`, message, ASSUMED.processing);
    } else if (positionErrorM === null && seenBy)
      yield unplaced(n, seenBy, budgets[0].sensor.steering(0).length > 2, truth, ASSUMED.tracker);
    else if (positionErrorM === null) {
      const angleDeg = Math.abs(angleAt(config.devices[0], place));
      const causeOn = (k: number) =>
        angleDeg > SWEEP_DEG + 5
          ? `it is ${angleDeg.toFixed(0)}° from the broadside, outside the sweep`
          : budgets[k].isReported(links[k].pathM / 2)
            ? whyMissed(budgets[k], config.targets, n, timesS)
            : 'its path is longer than the CIR reaches';
      const causes = groupBy(listening, causeOn)
        .slice(0, 3)
        .map(
          (some) =>
            `at ${numbered(
              'responder',
              some.map((k) => k + 1),
            )}, ${causeOn(some[0])}`,
        );
      yield info(`targets.${n}`, `Target ${n + 1} is not located: ${causes.join('; ')}.`, ASSUMED.processing);
    }
  }
}
