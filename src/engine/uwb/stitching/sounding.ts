import { LIGHT_M_PER_NS, radians } from '../../channel/multipath';
import { indices, mod, sum } from '../../core/collections';
import { partOf, powerOf, type ComplexBuffer } from '../../dsp/complex';
import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import { seededRandom } from '../../dsp/random';
import { finePeak, median } from '../../dsp/statistics';
import { fitBitmap } from '../cir/bitmap';
import { reportStream, windowConfig } from '../cir/exchange';
import { synthesizeCirs, zeroDbLsb } from '../cir/synthesize';
import { BITMAP_LENGTHS, kaiserBeta } from '../params';
import { packetParams } from '../profile/packet';
import { sensingPulse } from '../pulse';
import { TAP_NS } from '../units';
import { SUB_BAND_MHZ } from './channels';
import { estimatePhases, stitch, type SubBand } from './combine';
import type { StitchingConfig } from './lab';

/** From the reference tap to the direct path, from which ranges count. */
const DIRECT_NS = 4.3;
const MAX_TAPS = 1024;
const { ssr } = packetParams;

/** A peak is at most this far under the direct path, and stands 3 dB over the dips beside it. */
const PEAK_RANGE_DB = 24;

const rangeOfNs = (delayNs: number) => ((delayNs - DIRECT_NS) * LIGHT_M_PER_NS) / 2;

/** The first taps of CIRs, as the initiator has them after a report's bits. */
function throughReports(cirs: ComplexBuffer[]): ComplexBuffer[] {
  const taps = Math.min(cirs[0].re.length, 256);
  const bitmapLength = BITMAP_LENGTHS.find((length) => length >= taps) ?? 256;
  const window = windowConfig({
    reference: 'external',
    externalTap: 0,
    bitmapMode: 1,
    bitmapLength,
    bitmap: fitBitmap('1'.repeat(taps), bitmapLength),
  });
  const { send, read } = reportStream(window, 1);
  return cirs.map((cir) => partOf(read(send([cir]))[0], 0, taps));
}

function peaksOf(power: Float32Array, rangeAt: (tap: number) => number): number[] {
  const floor = Math.max(Math.max(...power) / powerOfDb(PEAK_RANGE_DB), 20 * median(power));
  const standsOut = (tap: number, side: number) => {
    let n = tap + side;
    while (power[n] < power[tap] && power[n] > power[tap] / 2) n += side;
    return power[n] <= power[tap] / 2;
  };
  const taps = indices(power.length).filter(
    (tap) => power[tap] > floor && standsOut(tap, -1) && standsOut(tap, 1),
  );
  // The first peak is the direct path.
  return taps.slice(1).map((tap) => rangeAt(finePeak(power, tap)));
}

/** Receives each sub-band at its time with a phase of its own, and stitches them where the feedback mode says. */
export function soundAndStitch(
  config: StitchingConfig,
  centersMhz: number[],
  timesNs: number[],
  bandwidthMhz: number,
) {
  const random = seededRandom(config.seed);
  const pulse = sensingPulse(kaiserBeta.default);
  const sounding = { pulse, ssr: ssr.default, snrDb: config.snrDb, antennas: 1, taps: config.bitmapLength };
  const truePhasesDeg = centersMhz.map(() => 360 * random());
  const received = centersMhz.map((centerMhz, n): SubBand => {
    const echoes = config.reflectors.map(({ rangeM, gainDb, speedMps }) => ({
      gainDb,
      delayNs: DIRECT_NS + (2 * (rangeM + speedMps * timesNs[n] * 1e-9)) / LIGHT_M_PER_NS,
    }));
    const paths = [{ gainDb: 0, delayNs: DIRECT_NS }, ...echoes].map((path) => ({
      ...path,
      angleDeg: 0,
      phaseDeg: truePhasesDeg[n] - 0.36 * centerMhz * path.delayNs,
    }));
    return { centerMhz, cir: synthesizeCirs(sounding, paths, random)[0] };
  });

  // With feedback 2 the responder stitches and reports the result. Otherwise the initiator stitches the reports.
  const atResponder = config.feedback === 2;
  const bands = atResponder
    ? received
    : throughReports(received.map(({ cir }) => cir)).map((cir, n) => ({ cir, centerMhz: centersMhz[n] }));
  const phases = estimatePhases(bands);
  const taps = Math.min(MAX_TAPS, Math.floor((config.bitmapLength * bandwidthMhz) / SUB_BAND_MHZ));
  const both = [phases, phases.map(() => 0)].map((used) => stitch(bands, used, pulse, taps));
  const [corrected, uncorrected] = atResponder ? throughReports(both) : both;

  const tapNs = 1000 / (2 * bandwidthMhz);
  const profile = (cir: ComplexBuffer, stepNs: number) => {
    const power = powerOf(cir);
    return {
      peaksM: peaksOf(power, (tap) => rangeOfNs(tap * stepNs)),
      curve: {
        firstM: rangeOfNs(0),
        stepM: (stepNs * LIGHT_M_PER_NS) / 2,
        levelsDb: power.map((value) => Math.max(-200, dbOfPower(value / zeroDbLsb(ssr.default) ** 2))),
      },
    };
  };
  const wrapped = (degrees: number) => mod(degrees + 180, 360) - 180;
  const errorsDeg = phases.map((phase, n) =>
    wrapped((config.correction ? phase : 0) / radians(1) - truePhasesDeg[n] + truePhasesDeg[0]),
  );
  return {
    tapNs,
    phasesDeg: phases.map((phase) => wrapped(phase / radians(1))),
    phaseErrorDeg: Math.sqrt(sum(errorsDeg.map((value) => value ** 2)) / Math.max(1, errorsDeg.length - 1)),
    single: profile(bands[0].cir, TAP_NS),
    corrected: profile(corrected, tapNs),
    uncorrected: profile(uncorrected, tapNs),
  };
}
