import { indices } from '../../core/collections';
import { findSpan } from '../../core/timeline';
import { params as packet } from '../packet/lab';
import { buildPacket } from '../packet/structure';
import { CHIP_NS, RSTU_NS } from '../units';
import type { StitchingConfig } from './lab';

const MAX_SEGMENTS = 4;

/** A mandatory SENS0 packet, with a segment for each of its carriers. */
function packetFor(config: StitchingConfig, carriers: number) {
  const { codeIndex, psr, sfd, ssr, rateMbps, kaiserBeta } = packet;
  const shape = {
    codeIndex: codeIndex.default,
    psr: psr.default,
    sfd: sfd.default,
    ssr: ssr.default,
    rateMbps: rateMbps.default,
    kaiserBeta: kaiserBeta.default,
  };
  return buildPacket({
    ...shape,
    format: 0,
    segments: carriers as 1,
    extendedGapSymbols: config.extendedGapSymbols,
  });
}

/** What each slot holds, and when each sub-band is measured. `covers` lists the sub-bands that a slot sends or reports on. */
export function schedule(config: StitchingConfig) {
  const perPacket = config.hopping === 'within' ? MAX_SEGMENTS : 1;
  const all = indices(config.transmissions);
  const packets = indices(Math.ceil(all.length / perPacket)).map((n) =>
    all.slice(n * perPacket, (n + 1) * perPacket),
  );
  const slot = (kind: 'sensing' | 'report', covers: number[]) => ({ kind, covers });
  const slots =
    config.feedback === 0
      ? packets.flatMap((covers) => [slot('sensing', covers), slot('report', covers)])
      : [...packets.map((covers) => slot('sensing', covers)), slot('report', all)];

  const firstPacket = packetFor(config, packets[0].length);
  const timesNs = slots.flatMap(({ kind, covers }, n) =>
    kind === 'sensing'
      ? covers.map(
          (_, segment) =>
            n * config.slotRstu * RSTU_NS +
            findSpan(firstPacket, `SENS/${2 * segment + 1}`)[1].startTick * CHIP_NS,
        )
      : [],
  );
  return { slots, packets, timesNs, firstPacket };
}
