import { radians } from '../../channel/multipath';
import type { Device } from '../../channel/room';
import { clamp } from '../../core/collections';

/** The sweep covers this much to each side of the broadside. */
export const SWEEP_DEG = 60;

/** Directions are the sines of their angles from the broadside, in which all beams are equally wide. */
export const sineOf = (angleDeg: number) => Math.sin(radians(angleDeg));

/** `beam` may lie between two, or a little past the ends. */
export const sweptSine = (beam: number, beams: number) =>
  beams > 1 ? clamp(sineOf(SWEEP_DEG) * ((2 * beam) / (beams - 1) - 1), -1, 1) : 0;

/** The amplitude of a line of elements half a wavelength apart, over that of one element with all the power. */
export function arrayGain(elements: number, steeredSine: number, sine: number): number {
  const half = (Math.PI / 2) * (sine - steeredSine);
  const below = Math.sin(half);
  const ratio =
    Math.abs(below) < 1e-9
      ? (elements * Math.cos(elements * half)) / Math.cos(half)
      : Math.sin(elements * half) / below;
  return ratio / Math.sqrt(elements);
}

/** A beam's power pattern in front of a device, `reachM` long: x and y in turn, degree by degree. */
export function lobeOf(
  { x, y, headingDeg }: Device,
  elements: number,
  steeredSine: number,
  reachM: number,
): Float32Array {
  const outline = new Float32Array(2 * 181);
  for (let n = 0; n <= 180; n++) {
    const metres = (reachM * arrayGain(elements, steeredSine, sineOf(n - 90)) ** 2) / elements;
    const direction = radians(headingDeg + n - 90);
    outline[2 * n] = x + metres * Math.cos(direction);
    outline[2 * n + 1] = y + metres * Math.sin(direction);
  }
  return outline;
}

/** The inverse of `sweptSine`. */
export const beamAt = (sine: number, beams: number) => ((sine / sineOf(SWEEP_DEG) + 1) * (beams - 1)) / 2;
