import { indices } from '../../core/collections';
import type { Profile } from '../profile/profile';
import { reportSize, SENSING_PAYLOAD_OCTETS } from '../profile/size';
import { sensingPacketChips } from '../profile/timing';
import { CHIP_NS, MAX_SEGMENTS, RSTU_NS } from '../units';

export interface Slots {
  slotRstu: number;
  /** Unless it is a number, each report takes as many as it needs. */
  reportSlots?: number | 'auto';
}

const isWithin = ({ stitching, hopping }: Profile) => stitching && hopping === 'within';

/** The transmissions, from 0, that each sensing packet carries. */
export function packetsOf(profile: Profile): number[][] {
  const perPacket = isWithin(profile) ? MAX_SEGMENTS : 1;
  const all = indices(profile.transmissions);
  return indices(Math.ceil(all.length / perPacket)).map((n) => all.slice(n * perPacket, (n + 1) * perPacket));
}

/** The packet for so many carriers. Where the carrier changes within it, each has one segment. */
export const packetFor = (profile: Profile, carriers: number) => ({
  ...profile,
  segments: isWithin(profile) ? (carriers as Profile['segments']) : profile.segments,
  extendedGapSymbols: isWithin(profile) ? profile.extendedGapSymbols : 0,
});

const chipsOf = (packet: ReturnType<typeof packetFor>) =>
  sensingPacketChips(packet, SENSING_PAYLOAD_OCTETS, packet.extendedGapSymbols || 1);

export const packetChips = (profile: Profile, carriers: number) => chipsOf(packetFor(profile, carriers));

/** The reports of one sweep, each with the transmissions that it covers. */
export const reportsOf = (profile: Profile, slotRstu: number) =>
  (profile.feedback === 0 ? packetsOf(profile) : [indices(profile.transmissions)]).map((covers) => ({
    covers,
    ...reportSize(profile, slotRstu, { carriers: covers.length }),
  }));

/** When each segment of a packet is measured, from its first. */
function segmentTimesNs(profile: Profile, carriers: number): number[] {
  const packet = packetFor(profile, carriers);
  const chipsWith = (segments: number) => chipsOf({ ...packet, segments: segments as Profile['segments'] });
  return indices(packet.segments).map((n) => (chipsWith(n + 1) - chipsWith(1)) * CHIP_NS);
}

/**
 * One sweep: its packets and reports in turn, each from slot `first` on for `length` slots. `covers` lists the
 * transmissions that one sends or reports on. `timesNs` has, for each transmission, when its segments are measured.
 */
export function schedule(profile: Profile, { slotRstu, reportSlots = 'auto' }: Slots) {
  const packets = packetsOf(profile);
  const reports = reportsOf(profile, slotRstu);
  const sensing = packets.map((covers) => ({ kind: 'sensing' as const, covers, length: 1 }));
  const reporting = reports.map(({ covers, slots }) => ({
    kind: 'report' as const,
    covers,
    length: reportSlots === 'auto' ? slots : reportSlots,
  }));
  const inTurn =
    profile.feedback === 0
      ? sensing.flatMap((packet, n) => [packet, reporting[n]])
      : [...sensing, ...reporting];
  let slotCount = 0;
  const slots = inTurn.map((entry) => {
    slotCount += entry.length;
    return { ...entry, first: slotCount - entry.length };
  });
  const timesNs = slots.flatMap(({ kind, covers, first }) => {
    if (kind !== 'sensing') return [];
    const times = segmentTimesNs(profile, covers.length).map((ns) => first * slotRstu * RSTU_NS + ns);
    return isWithin(profile) ? times.map((ns) => [ns]) : [times];
  });
  return { slots, slotCount, packets, reports, timesNs };
}
