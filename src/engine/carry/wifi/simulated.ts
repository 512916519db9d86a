import { puncturesOf } from '../../mac/core/format';
import { bandwidthOf, CTS_OCTETS } from '../../mac/core/ppdus';
import type { Sent } from '../../mac/core/trace';
import { countOf, spanOf } from '../../mac/core/units';
import { frameBits, type TracedFrame } from '../../mac/lab/frame-bits';
import type { Known } from '../../wifi/ppdu/decoded/known';
import { hasManyUsers, type TxVector } from '../../wifi/ppdu/vector';
import type { NonHtRate } from '../../wifi/spec/non-ht';
import type { Ppdu } from './ppdu';
import { ppduOfWord } from './words';

/** A frame on the MAC lab's timeline. */
export interface MacFrame extends TracedFrame {
  sent?: Sent;
  /** Undefined if the run ended first. */
  durationUs?: number;
}

/** The simulator plans only what bears on the airtime. Its colors, STA-IDs and the like are placeholders. */
function knownOf(vector: TxVector, { isFromAp, sent }: MacFrame): Known {
  const { phy, ppdu, bandwidth, punctured, coordination, giLtf, sigMcs } = vector;
  return {
    ...{ phy, ppdu, bandwidth, punctured, coordination, giLtf, sigMcs },
    uplink: hasManyUsers(vector) ? ppdu === 'tb' : !isFromAp,
    hasAllUsers: true,
    users: vector.users.map((user, n) => ({ ...user, staId: undefined, payloadOctets: sent?.octets?.[n] })),
  };
}

const FIXED_OCTETS: Record<string, number | undefined> = { CTS: CTS_OCTETS, Ack: CTS_OCTETS, RTS: 20 };

function ownPpdu(frame: MacFrame): Ppdu {
  const { name, sent, channels, durationUs } = frame;
  const title = `the PPDU of this ${name} frame`;
  // The simulator rounds up to a whole microsecond.
  const length = durationUs === undefined ? {} : { lastsNs: 1000 * durationUs, slackNs: 1000 };
  if (sent?.vector) {
    const { nominalPaddingUs } = sent.vector;
    return { title, ...length, known: knownOf(sent.vector, frame), likely: { nominalPaddingUs } };
  }
  if (!sent?.rateMbps) {
    const problem = sent ? 'No lab sends VHT PPDUs.' : 'The simulator keeps only how long it lasts.';
    return { title, known: {}, problem };
  }
  const known: Known = {
    ppdu: 'non-ht',
    bandwidth: bandwidthOf(countOf(spanOf(channels))),
    punctured: puncturesOf(channels),
    rateMbps: sent.rateMbps as NonHtRate,
    users: [{ payloadOctets: sent.octets?.[0] ?? FIXED_OCTETS[name] }],
  };
  return { title, ...length, known };
}

export function simulatedPpdus(frame: MacFrame): Ppdu[] {
  const word = frameBits(frame);
  const asked = word?.format === 'trigger' ? ppduOfWord(word) : undefined;
  return [...(asked ? [asked] : []), ownPpdu(frame)];
}
