import { angleAt, distance, rangeOf, targetAt, type Link, type Point, type Target } from '../../channel/room';
import { info, warning, type Finding } from '../../core/finding';
import { BITMAP_LENGTHS } from '../params';
import { WINDOW } from '../sources';
import type { RoomConfig } from './lab';
import { METRES_PER_TAP } from './feed';
import type { senseMotion, senseSlowly } from './sense';
import { ASSUMED } from './sources';

type Motion = ReturnType<typeof senseMotion>;
type Breathing = ReturnType<typeof senseSlowly>['breathing'];

/** An echo further than this from a target is not of that target. */
const MATCH_M = 0.3;

function nearest<T>(items: readonly T[], gap: (item: T) => number, most: number): T | undefined {
  return items.filter((item) => gap(item) <= most).sort((a, b) => gap(a) - gap(b))[0];
}

/** Whether the bitmap holds the tap at a range and both its neighbours, which a peak needs. */
function isReported({ firstRangeM, reportedTaps }: Motion, rangeM: number): boolean {
  const tap = Math.round((rangeM - firstRangeM) / METRES_PER_TAP);
  return [-1, 0, 1].every((by) => reportedTaps.includes(tap + by));
}

function compareOnLink(target: Target, timeS: number, link: Link, motion: Motion, breathing: Breathing) {
  const place = targetAt(target, timeS);
  const rangeM = rangeOf(link, place);
  const velocityMps = (rangeM - rangeOf(link, targetAt(target, timeS - 1e-3))) / 1e-3;
  const angleDeg = angleAt(link.rx, place);
  const echoes: { rangeM: number; angleDeg: number | null; velocityMps?: number }[] =
    target.motion === 'walking' ? motion.detections : breathing ? [breathing] : [];
  const echo = nearest(echoes, (one) => Math.abs(one.rangeM - rangeM), MATCH_M);
  const error = echo && {
    rangeM: echo.rangeM - rangeM,
    velocityMps: echo.velocityMps === undefined ? null : echo.velocityMps - velocityMps,
    angleDeg: echo.angleDeg === null ? null : echo.angleDeg - angleDeg,
  };
  return {
    rangeM,
    velocityMps,
    angleDeg,
    isReported: isReported(motion, rangeM),
    echoRangeM: echo?.rangeM ?? null,
    error: error ?? null,
  };
}

/** Holds the results against the scene. Nothing here flows back into them. */
export function compareWithTruth(
  config: RoomConfig,
  links: Link[],
  motions: Motion[],
  breathing: Breathing,
  positions: Point[],
) {
  const timeS = config.frame / config.frameRateHz;
  return config.targets.map((target) => {
    const { x, y } = targetAt(target, timeS);
    const isWalking = target.motion === 'walking';
    // Breathing is looked for on the first link only.
    const onLinks = links
      .slice(0, isWalking ? undefined : 1)
      .map((link, n) => compareOnLink(target, timeS, link, motions[n], breathing));
    const position = onLinks.some(({ error }) => error)
      ? nearest(positions, (point) => distance(point, { x, y }), 1)
      : undefined;
    return {
      motion: target.motion,
      x,
      y,
      links: onLinks,
      positionErrorM: position ? distance(position, { x, y }) : null,
      breathingErrorPerMin:
        !isWalking && breathing && onLinks[0]?.error ? breathing.perMin - target.breathsPerMin : null,
    };
  });
}

/** Says why a link does not see a target, or sees it wrongly. */
export function* explainMisses(
  config: RoomConfig,
  truth: ReturnType<typeof compareWithTruth>,
  motions: Motion[],
): Generator<Finding> {
  for (const [t, { motion, links }] of truth.entries()) {
    for (const [n, { rangeM, velocityMps, isReported: inBitmap, error }] of links.entries()) {
      const path = `targets.${t}`;
      const who = `Target ${t + 1}${motions.length > 1 ? `, on link ${n + 1},` : ''}`;
      const speed = Math.abs(velocityMps);
      if (!inBitmap) {
        const tap = Math.round((rangeM - motions[n].firstRangeM) / METRES_PER_TAP) + config.offset;
        const bitmapLength = BITMAP_LENGTHS.find(
          (length) => length >= Math.max(tap + 3, config.bitmapLength),
        );
        const fix = bitmapLength && {
          label: `Report the first ${bitmapLength} taps`,
          patch: { bitmapLength, offset: 0, gapTaps: 0 },
        };
        const message = `${who} is at ${rangeM.toFixed(2)} m, tap ${tap} after the reference. The bitmap leaves it out, so no report holds it.`;
        yield warning(path, message, WINDOW, tap > 0 ? fix : undefined);
      } else if (motion === 'walking' && speed > motions[n].maxSpeedMps) {
        yield warning(
          path,
          `${who} moves faster than the ${motions[n].maxSpeedMps.toFixed(2)} m/s that this report rate can tell, so its velocity wraps around.`,
          ASSUMED.processing,
        );
      } else if (!error && motion === 'walking' && speed < 1.2 * motions[n].blindSpeedMps) {
        yield info(
          path,
          `${who} changes its range by only ${speed.toFixed(2)} m/s, so it is taken for clutter.`,
          ASSUMED.processing,
        );
      } else if (!error) {
        const cause =
          motion === 'walking'
            ? 'too weak, turning round, or under a stronger echo'
            : 'too weak, crossed by a walker, or not the strongest breather';
        yield info(path, `${who} is in the report but not detected: it is ${cause}.`, ASSUMED.processing);
      }
    }
  }
}
