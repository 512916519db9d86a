import { powerOf, type ComplexBuffer } from '../../dsp/complex';
import { powerOfDb } from '../../dsp/decibel';
import { indexOfMax, median, total } from '../../dsp/statistics';

/** One CIR and what a receiver finds in it. */
export interface Chain {
  cir: ComplexBuffer;
  power: Float32Array;
  noisePower: number;
  thresholdPower: number;
  peakTap: number;
  /** Between taps; null if nothing passes the threshold. */
  firstPathTap: number | null;
}

/** A CIR of whole numbers is never quieter than its rounding. */
const ROUNDING_NOISE_POWER = 1 / 6;

function leadingEdge(power: Float32Array, thresholdPower: number): number | null {
  const tap = power.findIndex((value) => value > thresholdPower);
  if (tap <= 0) return tap === 0 ? 0 : null;
  const [below, above] = [Math.sqrt(power[tap - 1]), Math.sqrt(power[tap])];
  return tap - 1 + (Math.sqrt(thresholdPower) - below) / (above - below);
}

/** Where no tap is known to be noise, one that is this share of the peak is signal whatever the threshold. */
const SURELY_SIGNAL = powerOfDb(-20);

/** The median of exponential power is ln 2 times its mean. */
const noiseByMedian = (power: Float32Array) => median(power) / Math.LN2;

/** The share of the truth that a mean of some noise taps falls under by chance, as rarely as a normal value under `sigmas`. */
const chanceOf = (taps: number, sigmas: number) => Math.exp(-sigmas / Math.sqrt(taps) - sigmas / taps);

/** How many taps precede the rise to the peak: the split into a quiet and a loud run that is likeliest. */
function quietLead(power: Float32Array, peakTap: number): number {
  let [all, quiet, lead, least] = [0, 0, 0, Infinity];
  for (let tap = 0; tap <= peakTap; tap++) all += power[tap];
  for (let taps = 1; taps <= peakTap; taps++) {
    quiet += power[taps - 1];
    const rest = peakTap + 1 - taps;
    const before = Math.max(quiet / taps, ROUNDING_NOISE_POWER);
    const after = (all - quiet) / rest;
    const cost = before < after ? taps * Math.log(before) + rest * Math.log(after) : Infinity;
    if (cost < least) [lead, least] = [taps, cost];
  }
  return lead;
}

/** Echoes may fill most of a cropped CIR. Noise is then what precedes its edge, or at most what is left at its end. */
function noiseOfCrop(power: Float32Array, peakTap: number): { noisePower: number; lead: number } {
  const overall = noiseByMedian(power);
  const lead = quietLead(power, peakTap);
  if (2 * lead > power.length + 64) return { noisePower: overall, lead };
  const quarter = Math.ceil(power.length / 4);
  const last = noiseByMedian(power.subarray(-quarter));
  const decays = last < chanceOf(quarter / 2, 2) * noiseByMedian(power.subarray(peakTap, peakTap + quarter));
  const after = decays ? Math.min(last, overall) : overall;
  // The last of them may be on the edge already.
  const taps = lead > 3 ? lead - 1 : lead;
  const quiet = power.subarray(0, taps);
  // The median passes over a weak first path among them.
  const before = Math.min(total(quiet) / taps, taps > 4 ? 1.5 * noiseByMedian(quiet) : Infinity);
  const isQuieter = before < chanceOf(taps, decays && taps > 1 ? 0.5 : 3) * after;
  return { noisePower: isQuieter ? before : after, lead };
}

/** `isCropped` says that the CIR may be any part of a symbol. Of a whole one, most taps hold only noise. */
export function detect(cir: ComplexBuffer, thresholdDb: number, isCropped = false): Chain {
  const power = powerOf(cir);
  const peakTap = indexOfMax(power);
  const crop = isCropped ? noiseOfCrop(power, peakTap) : undefined;
  const noisePower = Math.max(crop?.noisePower ?? noiseByMedian(power), ROUNDING_NOISE_POWER);
  const thresholdPower = noisePower * powerOfDb(thresholdDb);
  const startsInSignal = crop && crop.lead < 2 && power[peakTap] > thresholdPower;
  const edgePower = startsInSignal
    ? Math.min(thresholdPower, SURELY_SIGNAL * power[peakTap])
    : thresholdPower;
  return { cir, power, noisePower, thresholdPower, peakTap, firstPathTap: leadingEdge(power, edgePower) };
}

/** Whether at least two taps precede the first path. If none is found, a short CIR may be all signal. */
export const hasNoiseTaps = ({ firstPathTap, power, peakTap }: Chain) =>
  firstPathTap === null
    ? power.length > 128 || Math.max(power[0], power[1]) < SURELY_SIGNAL * power[peakTap]
    : firstPathTap >= 1;
