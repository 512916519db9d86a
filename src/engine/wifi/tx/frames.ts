import type { Values } from '../../bits/format';
import { indices } from '../../core/collections';
import { randomOctets, type Random } from '../../dsp/random';
import { joinBytes, pack } from '../../files/bytes';
import type { PlannedUser } from '../ppdu/loads';
import { codecOf, type Plan } from '../ppdu/plan';
import { hasManyUsers, type TxUser, type TxVector } from '../ppdu/vector';
import { buildAMpdu, DELIMITER_OCTETS, FCS_OCTETS, MAX_MPDU_OCTETS } from '../spec/frames/a-mpdu';
import { AP_ADDRESS, EMPTY_MSDU, plainFrame, withFcs } from '../spec/frames/build';
import { randomSeed } from '../spec/ofdm/scrambler';
import { psduOctetsOf } from '../spec/padding';
import type { Payload } from './transmit';

// MPDUs for a PPDU that is given only a length or a text.

const HEADER_OCTETS = 26;
const LLC_OCTETS = 8;
const ACK_OCTETS = 14;
const LEAST_OCTETS = HEADER_OCTETS + FCS_OCTETS;
/** With an MSDU of 1,508 octets, as Ethernet traffic has. */
const USUAL_OCTETS = 1540;
/** A BlockAck covers no more, so a longer A-MPDU has longer MPDUs. */
const MAX_MPDUS = 1024;
const SEQUENCE_AT = 22;

/** The two ends of a user's frames. */
export interface Ends {
  staId: number;
  isUplink: boolean;
}

/** Locally administered, and ending in the STA-ID. */
const stationAddress = (staId: number) => 0x1002 + (staId >> 8) * 2 ** 32 + (staId & 255) * 2 ** 40;

/** QoS Data frames with these bodies, numbered from 0. */
export function dataFrames({ staId, isUplink }: Ends, bodies: Uint8Array[]): Uint8Array[] {
  const station = stationAddress(staId);
  const ends: Values = isUplink
    ? { toDs: 1, ra: AP_ADDRESS, ta: station }
    : { fromDs: 1, ra: station, ta: AP_ADDRESS };
  const header = plainFrame('QoS Data', { ...ends, address3: AP_ADDRESS }).subarray(0, HEADER_OCTETS);
  return bodies.map((body, n) => {
    header.set(pack([2, (n % 4096) << 4]), SEQUENCE_AT);
    return withFcs(joinBytes([header, body]));
  });
}

/** Behind LLC and SNAP, so that a dissector shows it as data. */
export const msduOf = (content: Uint8Array) => joinBytes([EMPTY_MSDU.subarray(0, LLC_OCTETS), content]);

export const leastFramedOctets = (isAggregate: boolean) => ACK_OCTETS + (isAggregate ? DELIMITER_OCTETS : 0);

/** Frames of random octets that take up exactly `octets`, delimiters included if they are aggregated. Too few for a data frame hold an Ack, or nothing. */
export function randomFrames(ends: Ends, octets: number, isAggregate: boolean, random: Random): Uint8Array[] {
  const framing = isAggregate ? DELIMITER_OCTETS : 0;
  if (octets < leastFramedOctets(isAggregate)) return [];
  if (octets < framing + LEAST_OCTETS) {
    const ack = plainFrame('Ack', { ra: ends.isUplink ? AP_ADDRESS : stationAddress(ends.staId) });
    return [
      isAggregate
        ? ack
        : withFcs(joinBytes([ack.subarray(0, -FCS_OCTETS), new Uint8Array(octets - ACK_OCTETS)])),
    ];
  }
  const usual = Math.min(MAX_MPDUS, Math.ceil(octets / (framing + USUAL_OCTETS)));
  const count = isAggregate ? Math.max(usual, Math.ceil(octets / (MAX_MPDU_OCTETS - 8))) : 1;
  const edge = (n: number) => (n < count ? 4 * Math.floor((n * octets) / count / 4) : octets);
  const bodies = indices(count).map((n) => {
    const body = randomOctets(edge(n + 1) - edge(n) - framing - LEAST_OCTETS, random);
    if (body.length >= LLC_OCTETS) body.set(EMPTY_MSDU.subarray(0, LLC_OCTETS));
    return body;
  });
  return dataFrames(ends, bodies);
}

/** The PSDU that carries these frames to or from a user. */
export function psduOf(plan: Plan, user: PlannedUser, frames: Uint8Array[]): Uint8Array {
  const octets = plan.data ? psduOctetsOf(user.load, plan.data) : 0;
  if (plan.vector.ppdu !== 'non-ht') return buildAMpdu(frames, octets);
  const psdu = new Uint8Array(octets);
  psdu.set(frames.at(0)?.subarray(0, octets) ?? []);
  return psdu;
}

export const endsOf = (
  { ppdu, uplink }: Pick<TxVector, 'ppdu' | 'uplink'>,
  { staId }: Pick<TxUser, 'staId'>,
): Ends => ({
  staId,
  isUplink: ppdu === 'tb' || (uplink && !hasManyUsers({ ppdu })),
});

/** Random frames for as much of its payload as the user has room for. */
export function randomPayload(
  plan: Plan,
  user: PlannedUser,
  random: Random,
  wanted = user.user.payloadOctets,
): Payload {
  const codec = codecOf(plan, user);
  const octets = Math.min(wanted, codec?.psduOctets ?? 0);
  const frames = randomFrames(endsOf(plan.vector, user.user), octets, plan.vector.ppdu !== 'non-ht', random);
  return { psdu: psduOf(plan, user, frames), seed: randomSeed(random, codec?.scrambler) };
}
