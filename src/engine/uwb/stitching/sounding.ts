import { LIGHT_M_PER_NS, radians, type PulseShape } from '../../channel/multipath';
import { mod, sum } from '../../core/collections';
import { powerOf, type ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { seededRandom } from '../../dsp/random';
import { synthesizeCirs, zeroDbLsb } from '../cir/synthesize';
import { kaiserBeta } from '../params';
import type { Profile } from '../profile/profile';
import { pulsesPerSymbol, tapsPerSymbol } from '../profile/timing';
import { sensingPulse } from '../pulse';
import { TAP_NS } from '../units';
import { bandwidthMhzOf, carrierPlan } from './carriers';
import { feedBack } from './feedback';
import type { StitchingConfig } from './lab';
import { directTapOf, floorOf, metresOf, peaksOf } from './peaks';

/** The direct path comes between these times after the start of a symbol. The receiver is not told when. */
const [EARLIEST_NS, LATEST_NS] = [10, 40];

/** Each sub-band as it is received at its time, with a phase of its own. */
function receive(config: StitchingConfig, profile: Profile, timesNs: number[][], pulse: PulseShape) {
  const { ssr, antennas, codeIndex } = profile;
  const random = seededRandom(config.seed);
  const sounding = { pulse, ssr, antennas, codeIndex, snrDb: config.snrDb, taps: tapsPerSymbol(codeIndex) };
  const phasesDeg = timesNs.map(() => 360 * random());
  const directNs = EARLIEST_NS + (LATEST_NS - EARLIEST_NS) * random();
  const received = carrierPlan(profile).centersMhz.map((centerMhz, n) => ({
    centerMhz,
    cirs: timesNs[n].flatMap((timeNs) => {
      const echoes = config.reflectors.map(({ rangeM, gainDb, speedMps }) => ({
        gainDb,
        delayNs: directNs + (2 * Math.abs(rangeM + speedMps * timeNs * 1e-9)) / LIGHT_M_PER_NS,
      }));
      const paths = [{ gainDb: 0, delayNs: directNs }, ...echoes].map((path) => ({
        ...path,
        angleDeg: 0,
        phaseDeg: phasesDeg[n] - 0.36 * centerMhz * path.delayNs,
      }));
      return synthesizeCirs(sounding, paths, random);
    }),
  }));
  return { received, phasesDeg, directNs };
}

const wrapped = (degrees: number) => mod(degrees + 180, 360) - 180;

/** Receives the sub-bands, and stitches them where the feedback mode says. */
export function soundAndStitch(config: StitchingConfig, profile: Profile, timesNs: number[][]) {
  const pulse = sensingPulse(kaiserBeta.default);
  const { received, ...truth } = receive(config, profile, timesNs, pulse);
  const { referenceTap, isDetected, bands, phases, stitched } = feedBack(profile, received, pulse);
  const [corrected, uncorrected] = [phases, phases.map(() => 0)].map(stitched);

  const zeroDbPower = zeroDbLsb(profile.ssr, pulsesPerSymbol(profile.codeIndex)) ** 2;
  const levelDb = (power: number) => Math.max(-200, dbOfPower(power / zeroDbPower));
  const isReported = Array.from(bands[0].cir.re, (_, tap) =>
    bands.every(({ cir }) => cir.re[tap] || cir.im[tap]),
  );
  const rangeProfile = (cir: ComplexBuffer, stepNs: number, origin = cir) => {
    const [power, directTap] = [powerOf(cir), directTapOf(powerOf(origin), stepNs)];
    // A bitmap's zeros are not quiet, except where the responder chose them for that.
    const heard = power.filter(
      (_, tap) => profile.bitmapMode === 2 || isReported[Math.floor((tap * stepNs) / TAP_NS)],
    );
    const floor = floorOf(power, heard);
    return {
      peaksM: isDetected ? peaksOf(power, stepNs, directTap, floor) : [],
      floorDb: levelDb(floor),
      curve: { firstM: metresOf(-directTap * stepNs), stepM: metresOf(stepNs), levelsDb: power.map(levelDb) },
    };
  };
  const tapNs = 1000 / (2 * bandwidthMhzOf(profile));

  // The windows start at the reference tap, and that delay turns each carrier by another angle.
  const truePhasesDeg = truth.phasesDeg.map(
    (deg, n) => deg - 0.36 * received[n].centerMhz * referenceTap * TAP_NS,
  );
  const errorsDeg = phases.map((phase, n) =>
    wrapped((config.correction ? phase : 0) / radians(1) - truePhasesDeg[n] + truePhasesDeg[0]),
  );
  return {
    tapNs,
    referenceTap,
    isDetected,
    reports: (config.correction ? corrected : uncorrected).reports,
    phasesDeg: phases.map((phase) => wrapped(phase / radians(1))),
    isReported,
    single: rangeProfile(bands[0].cir, TAP_NS),
    corrected: rangeProfile(corrected.cir, tapNs),
    // Without correction the direct path is smeared too, so it is no origin.
    uncorrected: rangeProfile(uncorrected.cir, tapNs, corrected.cir),
    truth: {
      phaseErrorDeg: Math.sqrt(sum(errorsDeg.map((value) => value ** 2)) / Math.max(1, errorsDeg.length - 1)),
      directTap: truth.directNs / TAP_NS,
    },
  };
}

export type Sounded = ReturnType<typeof soundAndStitch>;
