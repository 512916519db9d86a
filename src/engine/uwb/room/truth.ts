import { angleAt, rangeOf, rateOf, targetAt, type Target } from '../../channel/room';
import { indices } from '../../core/collections';
import { info, warning, type Finding } from '../../core/finding';
import type { Budget } from '../../radar/budget';
import { whyMissed } from '../../radar/misses';
import type { Position } from '../../radar/tracking/track';
import { errorsOf, matchNearest, matchPositions, unplaced } from '../../radar/truth';
import { BITMAP_LENGTHS } from '../params';
import { WINDOW } from '../sources';
import { METRES_PER_TAP } from './feed';
import type { RoomConfig } from './lab';
import { DOPPLER_FRAMES, SLOW_FRAMES, slowStrideOf, type senseMotion } from './sense';
import { ASSUMED } from './sources';

/** One link: what the scene lets it expect, and what it found. */
export interface Sensed {
  budget: Budget;
  motion: ReturnType<typeof senseMotion>;
  breathers: { perMin: number; rangeM: number; angleDeg: number | null }[];
}

type Echo = { rangeM: number; angleDeg: number | null; velocityMps?: number; perMin?: number };

/** An echo further than this from a target is not of that target. */
const MATCH_M = 0.3;

function compareOnLink(targets: Target[], timeS: number, { budget, motion, breathers }: Sensed) {
  const { link } = budget;
  const truths = targets.map((target) => {
    const place = targetAt(target, timeS);
    return {
      rangeM: rangeOf(link, place),
      velocityMps: rateOf(link, target, timeS),
      angleDeg: angleAt(link.rx, place),
    };
  });
  const echoes = matchNearest<Echo>(targets.length, [...motion.detections, ...breathers], (n, echo) => {
    const apartM = Math.abs(echo.rangeM - truths[n].rangeM);
    if (apartM > MATCH_M || !echo.perMin !== (targets[n].motion === 'walking')) return Infinity;
    return (
      apartM +
      (echo.perMin
        ? Math.abs(echo.perMin - targets[n].breathsPerMin) / 20
        : Math.abs(Number(echo.velocityMps) - truths[n].velocityMps))
    );
  });
  return truths.map((truth, n) => {
    const echo = echoes[n];
    const error = echo && {
      rangeM: echo.rangeM - truth.rangeM,
      velocityMps: echo.velocityMps === undefined ? null : echo.velocityMps - truth.velocityMps,
      angleDeg: echo.angleDeg === null ? null : echo.angleDeg - truth.angleDeg,
    };
    return {
      perMin: echo?.perMin,
      onLink: {
        ...truth,
        isReported: budget.isReported(truth.rangeM),
        echoRangeM: echo?.rangeM ?? null,
        error: error ?? null,
      },
    };
  });
}

/** Holds the results against the scene. Nothing here flows back into them. */
export function compareWithTruth(
  { targets }: RoomConfig,
  timeS: number,
  links: Sensed[],
  positions: Position[],
) {
  const places = targets.map((target) => targetAt(target, timeS));
  const matched = matchPositions(places, positions);
  const byLink = links.map((link) => compareOnLink(targets, timeS, link));
  return targets.map(({ motion, breathsPerMin }, t) => {
    const perMin = byLink.flatMap((onLink) => onLink[t].perMin ?? []).at(0);
    return {
      motion,
      x: places[t].x,
      y: places[t].y,
      links: byLink.map((compared) => compared[t].onLink),
      ...errorsOf(places[t], matched[t]),
      breathingErrorPerMin: perMin ? perMin - breathsPerMin : null,
    };
  });
}

function outsideBitmap(
  config: RoomConfig,
  path: string,
  who: string,
  rangeM: number,
  firstRangeM: number,
): Finding {
  const tap = Math.round((rangeM - firstRangeM) / METRES_PER_TAP) + config.offset;
  const bitmapLength = BITMAP_LENGTHS.find((length) => length >= Math.max(tap + 3, config.bitmapLength));
  const fix = bitmapLength && {
    label: `Report the first ${bitmapLength} taps`,
    patch: { bitmapLength, offset: 0, gapTaps: 0, subWindow: 'auto', bitmapMode: 0, bitmap: '' },
  };
  const outcome =
    config.bitmapMode === 2
      ? "The responder's bitmap leaves it out of some reports."
      : 'The bitmap leaves it out, so no report holds it.';
  return warning(
    path,
    `${who} is at ${rangeM.toFixed(2)} m, tap ${tap} after the reference. ${outcome}`,
    WINDOW,
    tap > 0 ? fix : undefined,
  );
}

/** Says why a link does not see a target, or sees it wrongly. */
export function* explainMisses(
  config: RoomConfig,
  truth: ReturnType<typeof compareWithTruth>,
  sensed: Sensed[],
): Generator<Finding> {
  const intervalS = 1 / config.frameRateHz;
  const timesOf = (count: number, stride: number) =>
    indices(count).map((n) => (Math.floor(config.frame / stride) - count + 1 + n) * stride * intervalS);
  for (const [t, { motion, links, positionErrorM }] of truth.entries()) {
    const path = `targets.${t}`;
    for (const [n, { rangeM, velocityMps, isReported, error }] of links.entries()) {
      const { maxSpeedMps, firstRangeM } = sensed[n].motion;
      const who = `Target ${t + 1}${links.length > 1 ? `, on link ${n + 1},` : ''}`;
      if (!isReported) yield outsideBitmap(config, path, who, rangeM, firstRangeM);
      else if (
        motion === 'walking' &&
        Math.abs(velocityMps) > maxSpeedMps &&
        !(Math.abs(error?.velocityMps ?? Infinity) < maxSpeedMps)
      ) {
        const message = `${who} moves faster than the ${maxSpeedMps.toFixed(2)} m/s that this report rate can tell, so its velocity wraps around.`;
        yield warning(path, message, ASSUMED.processing);
      } else if (!error && (motion === 'walking' || positionErrorM === null)) {
        const timesS =
          motion === 'walking' ? timesOf(DOPPLER_FRAMES, 1) : timesOf(SLOW_FRAMES, slowStrideOf(intervalS));
        const cause =
          config.clocks === 'free' && (!config.align || config.offset)
            ? 'the reports are not aligned on the direct path'
            : !config.removeClutter && motion === 'walking'
              ? 'the clutter covers it'
              : whyMissed(sensed[n].budget, config.targets, t, timesS);
        yield info(path, `${who} is in the report but not detected: ${cause}.`, ASSUMED.processing);
      }
    }
    const seenBy = links.filter(({ error }) => error).length;
    if (seenBy && positionErrorM === null)
      yield unplaced(t, seenBy, config.antennas > 1, truth, ASSUMED.tracker);
  }
}
