import { clamp, sum } from '../../core/collections';
import { cholesky, solve, type Rows } from '../../dsp/cholesky';
import { withScratch } from '../../dsp/kernel';
import { radiansPerM } from '../sensor';
import { dot, timesJ, type Dwell, type Patch } from './dwell';
import { KEYS, patchesOf, type Echo } from './model';

/** How quickly a person's range, direction and echo usually change, as standard deviations. */
const USUAL = { metresPerS2: 1, sinePerS: 0.5, fadePerS: 1 };

const MAX_STEPS = 12;

/** In units of the noise of one sample. A step that would gain less moves no value by more than its error. */
const LEAST_GAIN = 0.5;

export interface Fit {
  echoes: Echo[];
  patches: Patch[];
  /** The energy that the echoes explain, less what their unusual values cost. */
  explained: number;
  /** The factor of half the information on all values: for each echo its level, its phase and `KEYS`. */
  lower: Rows;
}

/** The values that are drawn towards zero, and their spreads. */
const spreadsOf = ({ sensor, durationS }: Dwell): Partial<Record<(typeof KEYS)[number], number>> => ({
  bend: (radiansPerM(sensor) * USUAL.metresPerS2 * durationS ** 2) / 2,
  sine: 1,
  sineRate: USUAL.sinePerS * durationS,
  fade: USUAL.fadePerS * durationS,
});

export const keysOf = ({ side }: Echo) => KEYS.slice(0, side ? undefined : -1);

function linearized(dwell: Dwell, echoes: Echo[]) {
  const spreads = spreadsOf(dwell);
  const byEcho = echoes.map((echo) => patchesOf(dwell, echo, true));
  const columns = byEcho.flat();
  const priors = echoes.flatMap((echo) => [
    { weight: 0, value: 0 },
    { weight: 0, value: 0 },
    ...keysOf(echo).map((key) => ({ weight: 1 / 2 / (spreads[key] ?? Infinity) ** 2, value: echo[key] })),
  ]);
  const gram = columns.map((a, row) => columns.slice(0, row + 1).map((b) => dot(dwell, a, b)));
  // An echo's own samples are its derivative by its level.
  const levels = byEcho.map(([own]) => columns.indexOf(own));
  const withData = columns.map((column) => dot(dwell, column, dwell.data));
  const withModel = columns.map((_, n) =>
    sum(levels.map((level) => gram[Math.max(n, level)][Math.min(n, level)])),
  );
  priors.forEach(({ weight }, n) => (gram[n][n] += weight + 1e-3));
  return {
    echoes,
    gram,
    gradient: priors.map(({ weight, value }, n) => withData[n] - withModel[n] - weight * value),
    explained:
      sum(levels.map((level) => 2 * withData[level] - withModel[level])) -
      sum(priors.map(({ weight, value }) => weight * value ** 2)),
  };
}

function stepped(echoes: Echo[], step: number[]): Echo[] {
  let at = 0;
  return echoes.map((echo) => {
    const [re, im] = echo.gain;
    const [level, phase] = [1 + step[at++], step[at++]];
    const next: Echo = { ...echo, gain: [re * level - im * phase, im * level + re * phase] };
    for (const key of keysOf(echo)) next[key] += step[at++];
    return { ...next, turn: clamp(next.turn, -0.5, 0.5) };
  });
}

/** The most likely values of all echoes together, by Levenberg-Marquardt steps. */
export function refine(dwell: Dwell, echoes: Echo[]): Fit {
  const linearizedAt = (values: Echo[]) => withScratch(() => linearized(dwell, values));
  let best = linearizedAt(echoes);
  for (let count = 0, damping = 1e-4; count < MAX_STEPS; count++) {
    const damped = best.gram.map((row, n) => row.with(n, row[n] * (1 + damping)));
    const step = solve(cholesky(damped), best.gradient);
    if (!(sum(step.map((by, n) => by * best.gradient[n])) > LEAST_GAIN)) break;
    const tried = linearizedAt(stepped(best.echoes, step));
    if (tried.explained > best.explained) [best, damping] = [tried, damping / 5];
    else damping = Math.max(0.01, 10 * damping);
  }
  return {
    echoes: best.echoes,
    patches: best.echoes.flatMap((echo) => patchesOf(dwell, echo, false)),
    explained: best.explained,
    lower: cholesky(best.gram),
  };
}

/** The echo with the gain that best fits what `others` leave, and the energy that it then explains. */
export function withBestGain(dwell: Dwell, guess: Echo, others: Patch[]) {
  const [inPhase] = patchesOf(dwell, { ...guess, gain: [1, 0] }, false);
  const quadrature = { ...inPhase, values: timesJ(inPhase.values), blindParts: timesJ(inPhase.blindParts) };
  const energy = dot(dwell, inPhase, inPhase) || Infinity;
  const [re, im] = [inPhase, quadrature].map(
    (axis) => (dot(dwell, axis, dwell.data) - sum(others.map((other) => dot(dwell, axis, other)))) / energy,
  );
  const echo: Echo = { ...guess, gain: [re, im] };
  return { echo, explains: (re * re + im * im) * energy || 0 };
}
