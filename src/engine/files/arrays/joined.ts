import { indices } from '../../core/collections';
import { info } from '../../core/finding';
import { amplitudeOfDb } from '../../dsp/decibel';
import { isDb, isMagnitude, isPhase, phaseUnitOf, runOf } from '../cir/polar';
import type { ReadOptions } from '../options';
import { ASSUMED } from '../sources';
import type { NumberArray } from './array';
import { partsNamed } from './names';

const areAlike = (a?: NumberArray, b?: NumberArray) =>
  a &&
  b &&
  !a.im &&
  !b.im &&
  String(a.lines) === String(b.lines) &&
  (['rows', 'columns', 'rowStep', 'type'] as const).every((key) => a[key] === b[key]);

function fromPolar(magnitude: NumberArray, angle: NumberArray, given: ReadOptions['phase']): NumberArray {
  const angles = Float32Array.from(angle.re);
  const largest = angles.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  const phase =
    given ?? phaseUnitOf(angle.name, largest, runOf(angle, indices(Math.min(angle.columns, angles.length))));
  const [unit, isInDb] = [phase === 'degrees' ? Math.PI / 180 : 1, isDb(magnitude.name)];
  const [re, im] = [Math.cos, Math.sin].map((part) =>
    angles.map(
      (value, n) => (isInDb ? amplitudeOfDb(magnitude.re[n]) : magnitude.re[n]) * part(value * unit),
    ),
  );
  const note = `${magnitude.name} is read as magnitudes${isInDb ? ' in dB' : ''}, and ${angle.name} as their phases in ${phase}; --phase sets the unit.`;
  return {
    ...magnitude,
    ...{ name: `${magnitude.name}@${angle.name}`, type: 'f32_le', re, im, isPolar: true },
    findings: [...magnitude.findings, info('file', note, ASSUMED.cirTables)],
  };
}

/** Two real variables whose names say I and Q, or magnitude and phase, are one complex one. */
export function joined(arrays: NumberArray[], { variable, phase }: ReadOptions): NumberArray[] {
  const [i, q] = partsNamed(arrays.map(({ name }) => name))?.map(([n]) => arrays[n]) ?? [];
  const without = (...parts: unknown[]) => arrays.filter((one) => !parts.includes(one));
  const isChosen = (...parts: (NumberArray | undefined)[]) => parts.some((one) => one?.name === variable);
  if (areAlike(i, q) && !isChosen(i, q))
    return [{ ...i, name: `${i.name}+j${q.name}`, im: q.re }, ...without(i, q)];
  const angle = arrays.find(({ name }) => isPhase(name));
  const magnitude =
    angle && arrays.find((one) => isMagnitude(one.name) && one !== angle && areAlike(one, angle));
  return magnitude && !isChosen(magnitude, angle)
    ? [fromPolar(magnitude, angle, phase), ...without(magnitude, angle)]
    : arrays;
}
