import { stage } from '../../core/stage';
import { slotParams } from '../profile/slots';
import { schedule } from '../stitching/schedule';
import { INITIATOR } from './control';
import { rolesOf, type SessionConfig } from './lab';
import { receives, transmits, type Terms } from './terms';

/** One packet or report of a round. `covers` lists its transmissions, from 0. */
export interface Turn {
  device: string;
  kind: 'sensing' | 'report';
  covers: number[];
  slot: number;
}

/** The packets and reports of one link, in turn. A round has several links, so it gives them their slots itself. */
export const sequenceOf = stage(
  (terms: Terms) => schedule(terms, { slotRstu: slotParams.slotRstu.default }).slots,
  4,
);

/** What one responder sends in a round, in order. */
export const dutiesOf = (terms: Terms) =>
  sequenceOf(terms).filter(({ kind }) => (kind === 'sensing' ? transmits(terms) : receives(terms)));

/** Slot 0 is for control. Then each transmitter has a slot for each packet, and each report in band has its slots. */
export function planRound(config: SessionConfig, own: Terms, members: ReadonlyMap<string, Terms>) {
  const those = (does: (terms: Terms) => boolean) =>
    [...members].filter(([, terms]) => does(terms)).map(([name]) => name);
  const receivers = those(receives);
  const hearsItself = config.scenario === 'mono' || rolesOf(config) === 'initiator';
  const audience = hearsItself ? [...receivers, INITIATOR] : receivers;
  const initiator = audience.length ? [INITIATOR] : [];
  const transmitters =
    own.role === 'receiver' ? [...initiator, ...those(transmits)] : [...those(transmits), ...initiator];

  const turns: Turn[] = [];
  let slots = 1;
  for (const { kind, covers } of sequenceOf(own)) {
    for (const device of kind === 'sensing' ? transmitters : receivers) {
      turns.push({ device, kind, covers, slot: slots });
      slots += kind === 'sensing' ? 1 : members.get(device)?.reportBand === 'in' ? config.reportSlots : 0;
    }
  }
  return { turns, slots, audience };
}
