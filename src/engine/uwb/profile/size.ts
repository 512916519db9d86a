import { error, type Finding } from '../../core/finding';
import { count } from '../../core/words';
import { onesOf } from '../cir/bitmap';
import { chainBits } from '../cir/content';
import type { RateMbps } from '../packet/rates';
import { BITMAP_LENGTHS } from '../params';
import { ASSUMED } from '../sources';
import { exactMhz, GRID_STEPS_MHZ, SUB_BAND_MHZ } from '../stitching/channels';
import { CHIP_NS, CHIPS_PER_RSTU, MAX_PSDU_OCTETS, MAX_SEGMENTS } from '../units';
import type { Profile } from './profile';
import { slotParams } from './slots';
import { dataChips } from './timing';
import { fixedBitmap, hasControlFields, type WindowProfile } from './window';

/** Of Table 1, without the bitmap. */
const CONTROL_BITS = 2 + 2 + 10;
const [TARGET_COUNT_BITS, FEATURE_BITS] = [8, 16];

/** Of every frame that is not a sensing packet: 64 SYNC and 8 SFD symbols of a length-91 code. */
const SHR_CHIPS = (64 + 8) * 364;
export const HEADER_OCTETS = 15;
export const PARAMETER_OCTETS = 4;

/** What a SENS1 or SENS2 packet carries: a frame that names the measurement. */
export const SENSING_PAYLOAD_OCTETS = HEADER_OCTETS + PARAMETER_OCTETS;

export const framePacketChips = (octets: number, rateMbps: RateMbps) =>
  SHR_CHIPS + dataChips(octets, rateMbps);

/** A frame in the fewest packets that each fit a slot, beside `spareChips` for an Ack. */
export function splitIntoSlots(octets: number, rateMbps: RateMbps, slotRstu: number, spareChips = 0) {
  const chipsPerOctet = dataChips(1, rateMbps) - dataChips(0, rateMbps);
  const headerChips = framePacketChips(HEADER_OCTETS, rateMbps);
  const fitting = Math.floor((slotRstu * CHIPS_PER_RSTU - spareChips - headerChips) / chipsPerOctet);
  const perSlot = Math.max(1, Math.min(fitting, MAX_PSDU_OCTETS - HEADER_OCTETS));
  const slots = Math.max(1, Math.ceil((octets - HEADER_OCTETS) / perSlot));
  return { slots, chips: slots * headerChips + (octets - HEADER_OCTETS) * chipsPerOctet };
}

/** The taps of a window that are reported. In mode 2 the responder may choose fewer. */
export function reportedTapsOf(window: WindowProfile): number {
  if (window.bitmapMode === 2) return Math.min(window.responderTaps, window.bitmapLength);
  return onesOf(fixedBitmap(window)).length;
}

/** The window of an aggregated channel. It covers the time of one sub-band's window, as far as a bitmap reaches. */
export function aggregatedWindow(profile: Pick<Profile, 'bitmapLength' | 'grid' | 'transmissions'>) {
  const bandwidthMhz = SUB_BAND_MHZ + (profile.transmissions - 1) * GRID_STEPS_MHZ[profile.grid];
  const neededTaps = Math.ceil(exactMhz((profile.bitmapLength * bandwidthMhz) / SUB_BAND_MHZ));
  const bitmapLength = BITMAP_LENGTHS.find((length) => length >= neededTaps) ?? 256;
  return { neededTaps, bitmapLength, taps: Math.min(neededTaps, bitmapLength) };
}

/** The CIRs of one carrier on one antenna. Where the carrier changes within a packet, each has one segment. */
export const segmentsPerCarrier = ({ stitching, hopping, segments }: Profile) =>
  stitching && hopping === 'within' ? 1 : segments;

/** What only the report itself settles. Left out, each is the most that the profile allows. */
export interface ReportContent {
  /** The stitched transmissions that it covers. With feedback 0 they are those of one packet. */
  carriers?: number;
  taps?: number;
  targets?: number;
}

function carriersOf({ feedback, hopping, transmissions }: Profile): number {
  return feedback === 0 ? Math.min(transmissions, hopping === 'within' ? MAX_SEGMENTS : 1) : transmissions;
}

export function reportBits(profile: Profile, content: ReportContent = {}): number {
  if (profile.resultFormat === 'processed') {
    const features = [profile.processRange, profile.processVelocity, profile.processAoa].filter(Boolean);
    return TARGET_COUNT_BITS + (content.targets ?? profile.reportedTargets) * features.length * FEATURE_BITS;
  }
  const isAggregated = profile.stitching && profile.feedback === 2;
  const { bitmapLength, taps } = isAggregated
    ? aggregatedWindow(profile)
    : { bitmapLength: profile.bitmapLength, taps: reportedTapsOf(profile) };
  const carriers = isAggregated ? 1 : (content.carriers ?? carriersOf(profile));
  const chains = carriers * segmentsPerCarrier(profile) * profile.antennas;
  const control = hasControlFields(profile) ? CONTROL_BITS + bitmapLength : 0;
  return control + chains * chainBits(content.taps ?? taps);
}

/** One report of a profile, and what it takes to send it in band. `frameOctets` has a header too. */
export function reportSize(
  profile: Profile,
  slotRstu = slotParams.slotRstu.default,
  content?: ReportContent,
) {
  const bits = reportBits(profile, content);
  const octets = Math.ceil(bits / 8);
  const frameOctets = HEADER_OCTETS + PARAMETER_OCTETS + octets;
  const { slots, chips } = splitIntoSlots(frameOctets, profile.rateMbps, slotRstu);
  return { bits, octets, frameOctets, frames: slots, slots, airtimeChips: chips, airtimeNs: chips * CHIP_NS };
}

export type ReportSize = ReturnType<typeof reportSize>;

/** The finding for a report that needs more slots than the config's `reportSlots`. */
export function overrunRules(
  { octets, slots }: Pick<ReportSize, 'octets' | 'slots'>,
  { reportSlots, rateMbps }: { reportSlots: number; rateMbps: number },
): Finding[] {
  if (slots <= reportSlots) return [];
  const message = `A report of ${count(octets, 'octet')} needs ${slots} slots at ${rateMbps} Mb/s, but has ${reportSlots}, so it runs into what follows and is lost.`;
  const fix = slotParams.reportSlots.schema.safeParse(slots).success
    ? { label: `Give it ${slots} slots`, patch: { reportSlots: slots } }
    : undefined;
  return [error('reportSlots', message, ASSUMED.reportFrames, fix)];
}
