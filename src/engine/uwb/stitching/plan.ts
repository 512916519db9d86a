import { bitsOf } from '../../bits/bits';
import { encode } from '../../bits/encode';
import { indices, sum } from '../../core/collections';
import { buildPacket } from '../packet/structure';
import { kaiserBeta } from '../params';
import { PHR, phrValues } from '../phr';
import { profileOf, type Profile } from '../profile/profile';
import { autoGapRules, profileRules } from '../profile/rules';
import { SENSING_PAYLOAD_OCTETS } from '../profile/size';
import { CHIP_NS, RSTU_NS } from '../units';
import { bandwidthMhzOf, carrierPlan } from './carriers';
import { FEEDBACK_MODES, GRID_STEPS_MHZ, overlapPercent, SUB_BAND_MHZ } from './channels';
import { STITCHING_PARAMETERS, stitchingValues } from './format';
import type { StitchingConfig } from './lab';
import { slotRules, stitchingRules } from './rules';
import { packetChips, packetFor, reportsOf, schedule } from './schedule';
import { resolutionM } from './verdict';

const reportsByFeedback = (profile: Profile, slotRstu: number) =>
  indices(FEEDBACK_MODES.length).map((feedback) => {
    const sizes = reportsOf({ ...profile, feedback }, slotRstu);
    return {
      feedback,
      messages: sizes.length,
      octetsEach: sizes[0].octets,
      totalOctets: sum(sizes.map(({ octets }) => octets)),
      slotsEach: sizes[0].slots,
      airtimeNs: sum(sizes.map(({ airtimeNs }) => airtimeNs)),
    };
  });

function timelineOf(profile: Profile, carriers: number) {
  const data = profile.format
    ? {
        phrBits: bitsOf(encode(PHR, phrValues(SENSING_PAYLOAD_OCTETS)).bits),
        octets: indices(SENSING_PAYLOAD_OCTETS).fill(0),
      }
    : undefined;
  return buildPacket({ ...packetFor(profile, carriers), kaiserBeta: kaiserBeta.default }, data);
}

/** All that is known before anything is received. */
export function planOf(config: StitchingConfig) {
  const profile = profileOf(config);
  const { centersMhz, band, subBands } = carrierPlan(profile);
  const bandwidthMhz = bandwidthMhzOf(profile);
  const { slots, slotCount, packets, timesNs } = schedule(profile, config);
  const slotNs = config.slotRstu * RSTU_NS;
  const field = encode(STITCHING_PARAMETERS, stitchingValues(profile));

  const result = {
    centersMhz,
    subBands,
    stepMhz: GRID_STEPS_MHZ[config.grid],
    overlapPercent: overlapPercent(config.grid),
    bandwidthMhz,
    rangeResolutionM: resolutionM(bandwidthMhz),
    subBandResolutionM: resolutionM(SUB_BAND_MHZ),
    durationNs: slotCount * slotNs,
    packetNs: packetChips(profile, packets[0].length) * CHIP_NS,
    reports: reportsByFeedback(profile, config.slotRstu),
    /** From the first sub-band's measurement to the last one's. */
    sweepNs: timesNs[timesNs.length - 1][0] - timesNs[0][0],
    field: { bits: field.bits, hex: field.hex },
  };
  const findings = [
    ...stitchingRules(profile),
    ...profileRules(profile),
    ...autoGapRules(config),
    ...slotRules(profile, config),
  ];
  const firstPacket = timelineOf(profile, packets[0].length);
  return { profile, timesNs, result, plot: { band, slots, slotCount, slotNs, field, firstPacket }, findings };
}
