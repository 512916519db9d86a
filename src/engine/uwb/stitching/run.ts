import { encode } from '../../bits/encode';
import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { indices, sum } from '../../core/collections';
import { totalTicks } from '../../core/timeline';
import { profileOf } from '../profile/profile';
import { reportSize } from '../profile/size';
import { CHIP_NS, RSTU_NS } from '../units';
import { BANDS, CHANNELS, exactMhz, GRID_STEPS_MHZ, overlapPercent, SUB_BAND_MHZ } from './channels';
import { STITCHING_PARAMETERS } from './format';
import type { StitchingConfig } from './lab';
import { planRules, soundingRules } from './rules';
import { schedule } from './schedule';
import { soundAndStitch } from './sounding';

const resolutionM = (bandwidthMhz: number) => (LIGHT_M_PER_NS * 1000) / (2 * bandwidthMhz);

function reportsByFeedback(config: StitchingConfig, packets: number[][]) {
  const octetsOf = (feedback: number, carriers?: number) =>
    reportSize({ ...profileOf(config), feedback }, config.slotRstu, { carriers }).octets;
  return [packets.map(({ length }) => octetsOf(0, length)), [octetsOf(1)], [octetsOf(2)]].map(
    (sizes, feedback) => ({
      feedback,
      messages: sizes.length,
      octetsEach: sizes[0],
      totalOctets: sum(sizes),
    }),
  );
}

export function run(config: StitchingConfig) {
  const { baseChannel, direction, grid, transmissions, feedback } = config;
  const stepMhz = GRID_STEPS_MHZ[grid];
  const baseMhz = CHANNELS[baseChannel].centerMhz;
  const centersMhz = indices(transmissions).map((n) =>
    exactMhz(baseMhz + (direction === 'up' ? n : -n) * stepMhz),
  );
  const band = BANDS.findLast(({ fromMhz }) => fromMhz < baseMhz) ?? BANDS[0];
  const subBands = centersMhz.map((centerMhz) => {
    const [fromMhz, toMhz] = [-1, 1].map((side) => exactMhz(centerMhz + (side * SUB_BAND_MHZ) / 2));
    return { fromMhz, toMhz, inBand: fromMhz >= band.fromMhz && toMhz <= band.toMhz };
  });
  const bandwidthMhz = exactMhz(SUB_BAND_MHZ + (transmissions - 1) * stepMhz);
  const stitchedTaps = Math.ceil(exactMhz((config.bitmapLength * bandwidthMhz) / SUB_BAND_MHZ));
  const { slots, packets, timesNs, firstPacket } = schedule(config);
  const { single, corrected, uncorrected, ...sounded } = soundAndStitch(
    config,
    centersMhz,
    timesNs,
    bandwidthMhz,
  );
  const stitched = config.correction ? corrected : uncorrected;
  const slotNs = config.slotRstu * RSTU_NS;
  const field = encode(STITCHING_PARAMETERS, {
    direction: Number(direction === 'up'),
    baseChannel,
    grid,
    transmissionsMinus1: transmissions - 1,
    feedback,
  });

  const result = {
    centersMhz,
    subBands,
    stepMhz,
    overlapPercent: overlapPercent(grid),
    bandwidthMhz,
    rangeResolutionM: resolutionM(bandwidthMhz),
    subBandResolutionM: resolutionM(SUB_BAND_MHZ),
    durationNs: slots.length * slotNs,
    reports: reportsByFeedback(config, packets),
    /** From the first sub-band's measurement to the last one's. */
    sweepNs: timesNs[timesNs.length - 1] - timesNs[0],
    stitched: { tapNs: sounded.tapNs, phasesDeg: sounded.phasesDeg, peaksM: stitched.peaksM },
    singlePeaksM: single.peaksM,
    /** For comparison only. */
    truth: { phaseErrorDeg: sounded.phaseErrorDeg },
    field: { bits: field.bits, hex: field.hex },
  };
  const inside = subBands.filter((subBand) => subBand.inBand).length;
  const lastM = stitched.curve.firstM + stitched.curve.stepM * stitched.curve.levelsDb.length;
  const findings = [
    ...planRules(config, band, inside, stitchedTaps, result.reports[feedback].octetsEach),
    ...soundingRules(config, {
      packetNs: totalTicks(firstPacket.spans) * CHIP_NS,
      sweepNs: result.sweepNs,
      lastM,
    }),
  ];
  const curves = { single: single.curve, corrected: corrected.curve, uncorrected: uncorrected.curve };
  return { result, plot: { band, slots, slotNs, field, firstPacket, curves }, findings };
}
