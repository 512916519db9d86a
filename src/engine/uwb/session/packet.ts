import { SENSING_PAYLOAD_OCTETS } from '../profile/size';
import { carrierPlan } from '../stitching/carriers';
import { packetChips, packetFor } from '../stitching/schedule';
import type { Frame, Params, Signal } from './messages';
import type { Terms } from './terms';

/** Names the measurement, and which of its stitched transmissions a frame belongs to. */
export function partOfRound({ stitching }: Terms, block: number, covers: number[]): Params {
  const [first, last] = [covers[0] + 1, covers[covers.length - 1] + 1];
  return { block, ...(stitching && { transmissions: first === last ? `${first}` : `${first} to ${last}` }) };
}

export function signalOf(terms: Terms, covers: number[]): Signal {
  const { format, codeIndex, psr, sfd, ssr, segments } = packetFor(terms, covers.length);
  const all = carrierPlan(terms).centersMhz;
  return {
    format,
    codeIndex,
    psr,
    sfd,
    ssr,
    segments,
    centersMhz: terms.stitching ? covers.map((n) => all[n]) : [],
    octets: format ? SENSING_PAYLOAD_OCTETS : 0,
    chips: packetChips(terms, covers.length),
  };
}

export const sensingPacket = (terms: Terms, block: number, covers: number[]): Frame => ({
  kind: 'sens',
  params: partOfRound(terms, block, covers),
  words: [],
  signal: signalOf(terms, covers),
});
