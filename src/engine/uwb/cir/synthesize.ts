import { pulseResponse, type Path, type PulseShape } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { complexBuffer, copyOf, rotate, type ComplexBuffer } from '../../dsp/complex';
import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import { addNoise, type Random } from '../../dsp/random';
import { packetParams } from '../profile/packet';
import { pulsesPerSymbol } from '../profile/timing';
import { TAP_NS } from '../units';
import { PULSE_LSB } from './estimate';

const DEFAULT_CODE = packetParams.codeIndex.default;

export interface Sounding {
  pulse: PulseShape;
  ssr: number;
  snrDb: number;
  antennas: number;
  codeIndex?: number;
  segments?: number;
  /** Only the first taps of the symbol are made. */
  taps: number;
}

/** The peak of a 0 dB path in a CIR. */
export const zeroDbLsb = (ssr: number, pulses = pulsesPerSymbol(DEFAULT_CODE)) => PULSE_LSB * pulses * ssr;

const inReachOf = (paths: readonly Path[], pulse: PulseShape, taps: number) =>
  paths.filter(({ delayNs }) => delayNs < taps * TAP_NS - pulse.durationNs / 2);

/**
 * What `estimateCir` makes of the samples, without making them. The code's autocorrelation is perfect, so the
 * estimate is the pulse response plus white noise. A test holds this to the correlation of samples.
 * It gives each segment's antennas in turn.
 */
export function synthesizeCirs(
  { pulse, ssr, snrDb, antennas, taps, codeIndex = DEFAULT_CODE, segments = 1 }: Sounding,
  paths: readonly Path[],
  random: Random,
): ComplexBuffer[] {
  const inReach = inReachOf(paths, pulse, taps);
  const pulses = pulsesPerSymbol(codeIndex);
  const noisePower = (pulses * (ssr + 1) * PULSE_LSB ** 2) / powerOfDb(snrDb);
  const cirs = indices(antennas).map((antenna) =>
    rotate(pulseResponse(inReach, pulse, antenna, TAP_NS, taps), 0, 0, zeroDbLsb(ssr, pulses)),
  );
  for (let n = antennas; n < segments * antennas; n++) cirs.push(copyOf(cirs[n % antennas]));
  for (const cir of cirs) addNoise(cir, noisePower, random);
  return cirs;
}

/** The same CIRs, with their noise, if there had been more paths. They overwrite those of `into`. */
export function withPaths(
  { pulse, ssr, antennas, taps, codeIndex = DEFAULT_CODE }: Sounding,
  cirs: ComplexBuffer[],
  paths: readonly Path[],
  into: ComplexBuffer[],
): ComplexBuffer[] {
  const gainDb = dbOfPower(zeroDbLsb(ssr, pulsesPerSymbol(codeIndex)) ** 2);
  const added = inReachOf(paths, pulse, taps).map((path) => ({ ...path, gainDb: path.gainDb + gainDb }));
  return cirs.map((cir, n) => {
    const sum = (into[n] ??= complexBuffer(taps));
    sum.re.set(cir.re);
    sum.im.set(cir.im);
    return pulseResponse(added, pulse, n % antennas, TAP_NS, taps, sum);
  });
}
