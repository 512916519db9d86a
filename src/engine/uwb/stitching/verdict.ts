import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { info, warning, type Finding } from '../../core/finding';
import { ASSUMED } from '../sources';
import { TAP_NS } from '../units';
import { bandwidthMhzOf, carrierPlan } from './carriers';
import type { StitchingConfig } from './lab';
import { metresOf, PEAK_RANGE_DB } from './peaks';
import type { Sounded } from './sounding';

// Holds the peaks against the scene, to say why they do not show it. Nothing here flows back into them.

/** One pulse, in range. */
const ISOLATED_M = 0.45;

/** In units of c/2B: how far a peak may lie from its reflector, and how far apart two echoes are sure to stand apart. */
const [TOLERANCE, APART] = [0.5, 3];

const SPOILING_TURN_DEG = 45;
const SPOILING_ERROR_DEG = 8;

/** An echo this little over the floor of the peaks may fall under it, or be moved. */
const MARGIN_DB = 6;

export const resolutionM = (bandwidthMhz: number) => metresOf(1000 / bandwidthMhz);

function sceneOf(config: StitchingConfig, sounded: Sounded, sweepNs: number) {
  const { peaksM, curve, floorDb } = sounded.corrected;
  const cellM = resolutionM(bandwidthMhzOf(config));
  const highestMhz = Math.max(...carrierPlan(config).centersMhz);
  const isReported = (rangeM: number) => {
    const tap = sounded.truth.directTap - sounded.referenceTap + rangeM / metresOf(TAP_NS);
    return sounded.isReported.slice(Math.max(0, Math.ceil(tap - 2)), Math.floor(tap + 2) + 1).every(Boolean);
  };
  const echoes = config.reflectors.map(({ rangeM, gainDb, speedMps }) => {
    const middleM = Math.abs(rangeM + (speedMps * sweepNs * 1e-9) / 2);
    const turnDeg = (720 * Math.abs(speedMps) * sweepNs * highestMhz * 1e-12) / LIGHT_M_PER_NS;
    return { rangeM: middleM, gainDb, turnDeg, isCut: !isReported(middleM) };
  });
  const isNear = (a: number, b: number) => Math.abs(a - b) <= TOLERANCE * cellM;
  const nearestTo = (peakM: number) =>
    echoes.toSorted((a, b) => Math.abs(a.rangeM - peakM) - Math.abs(b.rangeM - peakM))[0];
  return {
    // One peak between two reflectors counts for the nearer alone.
    echoes: echoes.map((echo) => ({
      ...echo,
      isFound: peaksM.some((peakM) => isNear(peakM, echo.rangeM) && nearestTo(peakM) === echo),
    })),
    ghostsM: peaksM.filter((peakM) => !echoes.some(({ rangeM }) => isNear(peakM, rangeM))),
    lastM: curve.firstM + curve.stepM * curve.levelsDb.length,
    isDirectCut: !isReported(0),
    isNoisy: floorDb > Math.max(...curve.levelsDb) - PEAK_RANGE_DB + 0.1,
    cellM,
    floorDb,
  };
}

type Scene = ReturnType<typeof sceneOf>;

/** Why an echo that lies in the window and stands still has no peak of its own. */
function ownCause(echo: Scene['echoes'][number], { echoes, cellM, floorDb, isNoisy }: Scene) {
  if (echo.isCut) return 'the bitmap leaves out some of its taps';
  const apartM = Math.min(
    echo.rangeM,
    ...echoes.filter((other) => other !== echo).map(({ rangeM }) => Math.abs(rangeM - echo.rangeM)),
  );
  if (echo.gainDb >= floorDb && apartM < APART * cellM)
    return `it is ${(100 * apartM).toFixed(0)} cm from another path, and at this bandwidth two echoes need up to ${(100 * APART * cellM).toFixed(0)} cm to stand apart`;
  if (echo.gainDb >= floorDb + MARGIN_DB) return undefined;
  return isNoisy
    ? 'it is too weak for this noise'
    : `it is too weak: peaks that are ${PEAK_RANGE_DB} dB under the highest could be its sidelobes`;
}

/** What spoils the whole CIR. */
function commonCause(config: StitchingConfig, scene: Scene, { truth, referenceTap }: Sounded) {
  const { echoes, lastM, cellM } = scene;
  if (scene.isDirectCut) return 'the bitmap leaves out taps of the direct path, from which ranges count';
  if (echoes.some(({ turnDeg }) => turnDeg > SPOILING_TURN_DEG / 3))
    return 'an echo moves during the sweep, which also misleads the phases of the sub-bands';
  if (truth.directTap - referenceTap < 1.5)
    return 'the direct path is so little over the noise that the earliest detected tap cuts into it';
  if (echoes.some(({ rangeM }) => rangeM < APART * cellM))
    return 'an echo merges with the direct path, from which ranges count';
  if (echoes.some(({ rangeM, isCut }) => isCut || Math.abs(rangeM - lastM) < ISOLATED_M))
    return 'the bitmap or the end of the window cuts through an echo';
  if (config.transmissions > 1 && truth.phaseErrorDeg > SPOILING_ERROR_DEG)
    return `noise and echoes put the phases of the sub-bands off by ${truth.phaseErrorDeg.toFixed(0)}° rms`;
  if (scene.isNoisy) return 'the noise is too high';
  return 'the lobes of several paths add up there';
}

/** What is known to spoil a CIR, whatever its peaks are. */
function* hazards(config: StitchingConfig, { echoes, lastM }: Scene): Generator<Finding> {
  const { grid, transmissions } = config;
  for (const [n, { rangeM }] of echoes.entries()) {
    const message = `The stitched window ends at ${lastM.toFixed(1)} m, too soon for reflector ${n + 1}.`;
    if (rangeM > lastM - 0.5) yield warning(`reflectors.${n}`, message, ASSUMED.stitchedReports);
  }
  if (grid === 0 && transmissions > 1 && echoes.some(({ rangeM }) => rangeM < ISOLATED_M)) {
    const message = `Without overlap the phases come from the direct path, which a reflector within ${ISOLATED_M} m spoils.`;
    yield warning('grid', message, ASSUMED.stitching);
  }
  if (!config.correction && transmissions > 1) {
    const message = 'The sub-bands keep their own phases, so their echoes smear instead of adding up.';
    yield warning('correction', message, ASSUMED.stitching, {
      label: 'Correct them',
      patch: { correction: true },
    });
  }
  for (const [n, { turnDeg }] of echoes.entries()) {
    const message = `Reflector ${n + 1} moves enough during the sweep to turn its echo by ${turnDeg.toFixed(0)}°, which shifts or splits its peak.`;
    if (turnDeg > SPOILING_TURN_DEG) yield warning(`reflectors.${n}`, message, ASSUMED.stitching);
  }
}

export function* explainPeaks(
  config: StitchingConfig,
  sounded: Sounded,
  sweepNs: number,
): Generator<Finding> {
  if (!sounded.isDetected) {
    const message =
      'No tap stands out of the noise, so there is no reference for the window, and no peak is given.';
    yield warning('snrDb', message, ASSUMED.firstPath);
    return;
  }
  const scene = sceneOf(config, sounded, sweepNs);
  const known = [...hazards(config, scene)];
  yield* known;
  if (known.some(({ path }) => path === 'correction')) return;
  const cause = commonCause(config, scene, sounded);
  for (const [n, echo] of scene.echoes.entries()) {
    const path = `reflectors.${n}`;
    if (echo.isFound || known.some((finding) => finding.path === path)) continue;
    yield info(
      path,
      `Reflector ${n + 1} has no peak of its own: ${ownCause(echo, scene) ?? cause}.`,
      ASSUMED.stitching,
    );
  }
  const { ghostsM, echoes, cellM } = scene;
  if (!ghostsM.length) return;
  const isMerged = (peakM: number) =>
    echoes.filter(({ rangeM }) => Math.abs(rangeM - peakM) < APART * cellM).length > 1;
  const where =
    ghostsM.length > 3
      ? `${ghostsM.length} of the peaks`
      : `${ghostsM.map((m) => m.toFixed(2)).join(' and ')} m`;
  const isStill = echoes.every(({ turnDeg }) => turnDeg <= SPOILING_TURN_DEG);
  const why =
    isStill && ghostsM.every(isMerged) ? 'echoes that are too close for this bandwidth merge there' : cause;
  yield warning('reflectors', `No reflector stands at ${where}: ${why}.`, ASSUMED.stitching);
}
