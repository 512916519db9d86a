import { indices, memoize } from '../../core/collections';
import { Airtime, asCrossBssFeedback } from '../../wifi/ppdu/airtime';
import { planPpdu } from '../../wifi/ppdu/plan';
import { txVector, type TxVector } from '../../wifi/ppdu/vector';
import type { Bandwidth } from '../../wifi/spec/band';
import { ruFilling, rusOf, type Ru } from '../../wifi/spec/mru';
import { nonHtNs } from '../../wifi/spec/non-ht';
import { mcsOfRate } from './phy';
import { countOf, lowestOf, spanOf, type Channels } from './units';

// Each kind of PPDU that the simulator sends, and how long it lasts.

/** The one rounding: TXTIME goes up to a whole microsecond. */
const wholeUs = (ns: number) => Math.ceil(ns / 1000);

export const nonHtUs = (octets: number, rateMbps: number) => wholeUs(nonHtNs(octets, rateMbps));

export const CONTROL_MBPS = 24;
export const controlUs = (octets: number, paddingUs = 0) =>
  nonHtUs(octets + paddingOctets(paddingUs), CONTROL_MBPS);
export const paddingOctets = (us: number) => Math.ceil((us * CONTROL_MBPS) / 8);

/** A BlockAck with 256 bits, a Multi-STA BlockAck with feedback, or a QoS Null with a report. */
export const ANSWER_OCTETS = 60;
export const BLOCK_ACK_US = controlUs(ANSWER_OCTETS);
/** Also of an Ack. */
export const CTS_US = controlUs(14);
export const triggerUs = (users: number, paddingUs = 0) => controlUs(34 + 6 * users, paddingUs);

/** A PPDU but for its payloads. */
export class Shape {
  private readonly airtime: Airtime;

  constructor(readonly vector: TxVector) {
    this.airtime = new Airtime(vector);
  }

  /** With several users, the longest of these is the PPDU's. */
  usOf(octets: number, user = 0): number {
    return wholeUs(this.airtime.txtimeNs(octets, user));
  }

  octetsIn(us: number, user = 0): number {
    return this.airtime.octetsIn(1000 * us, user);
  }

  /** Of as many of the octets as fit in a time. It is longer only if not even an empty PPDU fits. */
  usWithin(us: number, octets: number, user = 0): number {
    return this.usOf(Math.min(octets, this.octetsIn(us, user)), user);
  }
}

const NOMINAL_PADDING_US = 8;
/** The 2x LTF, with the shortest guard interval that the PPDU may have. */
const GI_LTF = { mu: 0, tb: 1 };

const bandwidthOf = (channels: number) => (20 * channels) as Bandwidth;

const shapeOf = (channels: number, given: Parameters<typeof txVector>[0]) =>
  new Shape(
    txVector({
      bandwidth: bandwidthOf(channels),
      giLtf: GI_LTF.mu,
      nominalPaddingUs: NOMINAL_PADDING_US,
      ...given,
    }),
  );

/** By the number of channels, then MCS. Every exchange asks, so no key is built. */
const SU_SHAPES = indices(17).map((): (Shape | undefined)[] => []);

export function suShape(channels: Channels, mcs: number): Shape {
  const count = countOf(channels);
  return (SU_SHAPES[count][mcs] ??= shapeOf(count, { users: [{ mcs }] }));
}

export type Coordination = 'co-bf' | 'co-sr';

/** The sharing AP's user is first. */
export const coordinatedShape = memoize(
  (coordination: Coordination, channels: number, sharingMcs: number, sharedMcs: number) =>
    shapeOf(channels, {
      ppdu: coordination === 'co-bf' ? 'mu-mimo' : 'su',
      coordination,
      nominalPaddingUs: 20,
      users: [{ mcs: sharingMcs }, { staId: 2, bss: 2, mcs: sharedMcs }],
    }),
);

/** Who has which RU, in a PPDU of so many channels. */
export interface Seats {
  channels: number;
  rus: Ru[];
}

const PLAIN_SIZES = ['4x996', '2x996', '996', '484', '242', '106', '52', '26'] as const;

/** The 26-tone RUs of a channel. */
export const MOST_USERS_IN_CHANNEL = 9;

/** The largest RUs of one size of which each user can have one. */
export function equalShares(block: Channels, users: number): Seats {
  const channels = countOf(spanOf(block));
  const all = (size: (typeof PLAIN_SIZES)[number]) => rusOf(bandwidthOf(channels), size);
  const size = PLAIN_SIZES.find((one) => all(one).length >= users) ?? '26';
  return { channels, rus: all(size).slice(0, users) };
}

/** By the PPDU's channels, then the subband's. */
const SUBBAND_RUS = indices(17).map(() => new Map<Channels, Ru>());

function ruOn(channels: number, subband: Channels): Ru {
  const known = SUBBAND_RUS[channels];
  const own = () => indices(countOf(subband)).map((n) => lowestOf(subband) + n);
  if (!known.has(subband)) known.set(subband, ruFilling(bandwidthOf(channels), own()) as Ru);
  return known.get(subband) as Ru;
}

/** Each user on its own subband, in the narrowest PPDU that also holds the channels `around`. */
export function onSubbands(subbands: Channels[], around: Channels = 0): Seats {
  const span = spanOf(subbands.reduce((all, one) => all | one, around));
  const channels = countOf(span);
  return {
    channels,
    rus: subbands.map((one) => ruOn(channels, one >> lowestOf(span))),
  };
}

const SEATED_SHAPES = new Map<string, Shape>();
const KEPT_SHAPES = 512;

function seatedShape(ppdu: 'ofdma' | 'tb', { channels, rus }: Seats, mcss: number[]): Shape {
  let key = ppdu + channels;
  for (let n = 0; n < rus.length; n++) key += ` ${rus[n].size},${rus[n].index},${mcss[n]}`;
  const known = SEATED_SHAPES.get(key);
  if (known) return known;
  const users = rus.map(({ size, index }, n) => ({ staId: n + 1, size, index, mcs: mcss[n] }));
  const shape = shapeOf(channels, { ppdu, users, ...(ppdu === 'tb' && { uplink: true, giLtf: GI_LTF.tb }) });
  if (SEATED_SHAPES.size >= KEPT_SHAPES) SEATED_SHAPES.clear();
  SEATED_SHAPES.set(key, shape);
  return shape;
}

export const ofdmaShape = (seats: Seats, mcss: number[]) => seatedShape('ofdma', seats, mcss);
export const tbShape = (seats: Seats, mcss: number[]) => seatedShape('tb', seats, mcss);

/** The PPDU that answers a frame. It is a TB PPDU if it has an MCS, and otherwise non-HT. */
export interface Reply {
  us: number;
  mcs?: number;
}

export const NON_HT_BLOCK_ACK: Reply = { us: BLOCK_ACK_US };
export const CTS: Reply = { us: CTS_US };

const TB_REPLIES = new Map<Ru, Reply>();

/** Each user's BlockAck or QoS Null, with the modulation and code rate of other control frames. */
export function tbReply({ channels, rus: [ru] }: Seats): Reply {
  // The RUs are of one size and a TB PPDU has no User fields, so the first user stands for all.
  const known = TB_REPLIES.get(ru);
  if (known) return known;
  const mcs = mcsOfRate(CONTROL_MBPS);
  const reply = { us: tbShape({ channels, rus: [ru] }, [mcs]).usOf(ANSWER_OCTETS), mcs };
  TB_REPLIES.set(ru, reply);
  return reply;
}

/** Motion #152: only a BSRP to one station can ask for a non-HT answer. */
export const bsrpReply = (seats: Seats) => (seats.rus.length > 1 ? tbReply(seats) : NON_HT_BLOCK_ACK);

/** Motion #180: UHR sounds with the EHT NDP. */
export const ndpVector = (channels: number, streams: number) =>
  txVector({
    phy: 'EHT',
    ppdu: 'ndp',
    bandwidth: bandwidthOf(channels),
    giLtf: GI_LTF.mu,
    users: [{ streams }],
  });

/** Motions #309 and #373: reports come by OFDMA, in an EHT TB PPDU. What does not fit in `mostUs` is cut. */
export function reportVector(
  seats: Seats,
  mcs: number,
  octets: number,
  mostUs: number,
  isCross: boolean,
): TxVector {
  const shape = tbShape(
    seats,
    seats.rus.map(() => mcs),
  );
  const payloadOctets = Math.min(octets, shape.octetsIn(mostUs));
  const users = shape.vector.users.map((user) => ({ ...user, payloadOctets }));
  const vector: TxVector = { ...shape.vector, phy: 'EHT', users };
  return isCross ? asCrossBssFeedback(vector) : vector;
}

export const usOfVector = (vector: TxVector) => wholeUs(planPpdu(vector).txtimeNs);
