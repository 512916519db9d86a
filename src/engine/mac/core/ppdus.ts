import { indices } from '../../core/collections';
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
export const CTS_OCTETS = 14;
export const CTS_US = controlUs(CTS_OCTETS);
export const triggerUs = (users: number, paddingUs = 0) => controlUs(34 + 6 * users, paddingUs);

export const CF_END_MBPS = 6;
export const CF_END_US = nonHtUs(20, CF_END_MBPS);

/** What is sent for one user. */
export interface Rate {
  mcs: number;
  streams: number;
}

type Timing = Pick<Airtime, 'txtimeNs' | 'octetsIn'>;

/** A PPDU but for its payloads. */
export class Shape {
  /** The last questions and their answers. A busy link asks the same again and again. */
  private readonly lastTime = { octets: -1, user: 0, us: 0 };
  private readonly lastRoom = { us: -1, user: -1, octets: 0 };

  constructor(
    readonly users: Rate[],
    private readonly timing: Timing,
  ) {}

  /** With several users, the longest of these is the PPDU's. */
  usOf(octets: number, user = 0): number {
    const last = this.lastTime;
    if (last.octets !== octets || last.user !== user) {
      last.us = wholeUs(this.timing.txtimeNs(octets, user));
      last.octets = octets;
      last.user = user;
    }
    return last.us;
  }

  octetsIn(us: number, user = 0): number {
    const last = this.lastRoom;
    if (last.us !== us || last.user !== user) {
      last.octets = this.timing.octetsIn(1000 * us, user);
      last.us = us;
      last.user = user;
    }
    return last.octets;
  }

  /** Of as many of the octets as fit in a time. It is longer only if not even an empty PPDU fits. */
  usWithin(us: number, octets: number, user = 0): number {
    return this.usOf(Math.min(octets, this.octetsIn(us, user)), user);
  }
}

/** One that `wifi/ppdu` plans. */
export class PlannedShape extends Shape {
  private planned?: ReturnType<typeof planPpdu>;

  constructor(
    readonly vector: TxVector,
    readonly airtime = new Airtime(vector),
  ) {
    super(vector.users, airtime);
  }

  /** Good for its preamble and its symbol, which no payload changes. */
  get plan() {
    return (this.planned ??= planPpdu(this.vector));
  }
}

const NOMINAL_PADDING_US = 8;
/** The 2x LTF, with the shortest guard interval that the PPDU may have. */
const GI_LTF = { mu: 0, tb: 1 };

export const bandwidthOf = (channels: number) => (20 * channels) as Bandwidth;

export const shapeOf = (channels: number, given: Parameters<typeof txVector>[0]) =>
  new PlannedShape(
    txVector({
      bandwidth: bandwidthOf(channels),
      giLtf: GI_LTF.mu,
      nominalPaddingUs: NOMINAL_PADDING_US,
      ...given,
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

/** The largest RUs of one size of which each user can have one. With `areAll`, those that are left over too. */
export function equalShares(block: Channels, users: number, areAll = false): Seats {
  const channels = countOf(spanOf(block));
  const all = (size: (typeof PLAIN_SIZES)[number]) => rusOf(bandwidthOf(channels), size);
  const size = PLAIN_SIZES.find((one) => all(one).length >= users) ?? '26';
  return { channels, rus: all(size).slice(0, areAll ? undefined : users) };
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

const KEPT_SHAPES = new Map<string, PlannedShape>();
const MOST_KEPT = 2048;

function kept(key: string, make: () => PlannedShape): PlannedShape {
  const known = KEPT_SHAPES.get(key);
  if (known) return known;
  if (KEPT_SHAPES.size >= MOST_KEPT) KEPT_SHAPES.clear();
  const shape = make();
  KEPT_SHAPES.set(key, shape);
  return shape;
}

/** Mixes of MCSs are too many to plan each, so one is put together from the PPDUs in which all users have one MCS. */
export const keptShape = (key: string, users: Rate[], make: (mcs: number) => PlannedShape) =>
  kept(`${key}: ${users.map(({ mcs }) => mcs)}`, () => {
    const even = users.map(({ mcs }) => kept(`${key}= ${mcs}`, () => make(mcs)));
    const { vector } = even[0];
    const mixed = { ...vector, users: vector.users.map((user, n) => ({ ...user, mcs: users[n].mcs })) };
    return new PlannedShape(mixed, new Airtime(even.map(({ airtime }) => airtime)));
  });

export function seatedShape(
  ppdu: 'ofdma' | 'tb',
  { channels, rus }: Seats,
  rates: Rate[],
  giLtf: number,
): PlannedShape {
  let key = `${ppdu} ${channels} ${giLtf}`;
  for (let n = 0; n < rus.length; n++) key += ` ${rus[n].size},${rus[n].index},${rates[n].streams}`;
  return keptShape(key, rates.slice(0, rus.length), (mcs) => {
    const users = rus.map(({ size, index }, n) => ({
      staId: n + 1,
      size,
      index,
      mcs,
      streams: rates[n].streams,
    }));
    return shapeOf(channels, { ppdu, users, giLtf, uplink: ppdu === 'tb' });
  });
}

/** A TB PPDU has a GI of at least 1.6 µs. */
export const tbShape = (seats: Seats, rates: Rate[], giLtf = GI_LTF.tb) =>
  seatedShape('tb', seats, rates, Math.max(giLtf, GI_LTF.tb));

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
  const reply = { us: tbShape({ channels, rus: [ru] }, [{ mcs, streams: 1 }]).usOf(ANSWER_OCTETS), mcs };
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

/** Motions #309 and #373: reports come by OFDMA, in an EHT TB PPDU. */
export const reportShape = (seats: Seats, mcs: number) =>
  tbShape(
    seats,
    seats.rus.map(() => ({ mcs, streams: 1 })),
  );

export function reportVector(seats: Seats, mcs: number, payloadOctets: number, isCross: boolean): TxVector {
  const { vector: shape } = reportShape(seats, mcs);
  const vector: TxVector = {
    ...shape,
    phy: 'EHT',
    users: shape.users.map((user) => ({ ...user, payloadOctets })),
  };
  return isCross ? asCrossBssFeedback(vector) : vector;
}

export const usOfVector = (vector: TxVector) => wholeUs(planPpdu(vector).txtimeNs);
