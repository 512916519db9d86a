import { mod } from '../core/collections';
import { complexBuffer, type ComplexBuffer } from '../dsp/complex';
import { amplitudeOfDb } from '../dsp/decibel';

export const LIGHT_M_PER_NS = 0.299792458;

export interface Path {
  delayNs: number;
  gainDb: number;
  phaseDeg: number;
  /** From the broadside of the receiving array. */
  angleDeg: number;
}

export interface PulseShape {
  durationNs: number;
  /** The amplitude at a time from the pulse's centre. */
  at(timeNs: number): number;
}

/** The same pulse from a table, to about a millionth, for when it is asked for very often. */
export function tabulated({ durationNs, at }: PulseShape): PulseShape {
  const STEPS = 2048;
  const table = Float64Array.from({ length: STEPS + 2 }, (_, n) => at((n / STEPS - 0.5) * durationNs));
  return {
    durationNs,
    at(timeNs) {
      const position = (timeNs / durationNs + 0.5) * STEPS;
      const below = Math.floor(position);
      return below < 0 || below > STEPS
        ? 0
        : table[below] + (position - below) * (table[below + 1] - table[below]);
    },
  };
}

export const radians = (degrees: number) => (degrees * Math.PI) / 180;

/** Antennas count from 0 along a line, half a wavelength apart. */
export const phaseAt = ({ phaseDeg, angleDeg }: Path, antenna: number) =>
  radians(phaseDeg) - Math.PI * antenna * Math.sin(radians(angleDeg));

/** One period of what an antenna receives from a pulse that is repeated every `length` samples, added to `response`. */
export function pulseResponse(
  paths: readonly Path[],
  pulse: PulseShape,
  antenna: number,
  sampleNs: number,
  length: number,
  response = complexBuffer(length),
): ComplexBuffer {
  for (const path of paths) {
    const { delayNs, gainDb } = path;
    const gain = amplitudeOfDb(gainDb);
    const phase = phaseAt(path, antenna);
    const gainRe = gain * Math.cos(phase);
    const gainIm = gain * Math.sin(phase);
    const last = Math.floor((delayNs + pulse.durationNs / 2) / sampleNs);
    for (let n = Math.ceil((delayNs - pulse.durationNs / 2) / sampleNs); n <= last; n++) {
      const amplitude = pulse.at(n * sampleNs - delayNs);
      const at = n >= 0 && n < length ? n : mod(n, length);
      response.re[at] += amplitude * gainRe;
      response.im[at] += amplitude * gainIm;
    }
  }
  return response;
}
