import { indices, memoize } from '../../core/collections';
import { MAX_NON_HT_OCTETS, nonHtNs } from '../../wifi/spec/non-ht';
import { vhtTiming } from '../../wifi/spec/vht';
import { curveOf, type Curve } from './error-curves';
import { FORMAT_LIMITS } from './format-limits';
import {
  keptShape,
  seatedShape,
  Shape,
  shapeOf,
  tbShape,
  type PlannedShape,
  type Rate,
  type Seats,
} from './ppdus';
import { channelsIn, countOf, lowestOf, spanOf, type Channels } from './units';

// How a run sends its data.

export type PpduFormat = 'uhr' | 'he' | 'vht' | 'non-ht';
export type Coordination = 'co-bf' | 'co-sr';

/** By GI in µs: an index of `ALL_GI_LTF`. */
const GI_LTFS: Record<number, number> = { 0.8: 0, 1.6: 1, 3.2: 3 };

/** A user of a PPDU that shares all its tones. */
export interface Seat extends Rate {
  bss: 1 | 2;
}

/** The channels of a PPDU's block that are not sent, counted from its lowest. */
export const puncturesOf = (channels: Channels) =>
  channelsIn((spanOf(channels) & ~channels) >> lowestOf(spanOf(channels)));

const widthOf = (channels: Channels) => countOf(spanOf(channels));

export class Format {
  readonly giLtf: number;
  readonly maxMcs: number;
  readonly maxChannels: number;
  /** LLC, MAC header and FCS; and in an A-MPDU also QoS Control, the security header and the delimiter. */
  readonly overhead: number;
  /** By the number of channels, then MCS and streams. Every exchange asks, so no key is built. */
  private readonly plain = indices(17).map((): (Shape | undefined)[] => []);
  private readonly curves: Curve[] = [];

  constructor(
    readonly name: PpduFormat,
    giUs: number,

    /** Of non-HT data. */
    readonly rateMbps: number,
  ) {
    this.giLtf = GI_LTFS[giUs];
    ({ mcs: this.maxMcs, channels: this.maxChannels } = FORMAT_LIMITS[name]);
    this.overhead = name === 'non-ht' ? 36 : 58;
  }

  curveOf(mcs: number): Curve {
    return (this.curves[mcs] ??= curveOf(mcs, this.name === 'non-ht' ? 'bcc' : 'ldpc'));
  }

  su(channels: Channels, mcs: number, streams: number): Shape {
    const count = countOf(channels);
    if (count & (count - 1)) return this.shared('su', channels, [{ mcs, streams, bss: 1 }]);
    return (this.plain[count][4 * mcs + streams - 1] ??= this.plainShape(count, mcs, streams));
  }

  private plainShape(count: number, mcs: number, streams: number): Shape {
    const { name, giLtf, rateMbps } = this;
    const users = [{ mcs, streams }];
    if (name === 'uhr') return shapeOf(count, { users, giLtf });
    if (name === 'he') return shapeOf(count, { ppdu: 'he-su', users, giLtf, nominalPaddingUs: 0 });
    if (name === 'vht') return new Shape(users, vhtTiming(20 * count, mcs, streams));
    return new Shape(users, {
      txtimeNs: (octets) => nonHtNs(octets, rateMbps),
      octetsIn: () => MAX_NON_HT_OCTETS,
    });
  }

  /** The users are in the order of their User fields. */
  shared(kind: 'su' | 'mu-mimo' | Coordination, channels: Channels, seats: Seat[]): PlannedShape {
    const { giLtf } = this;
    let key = `${kind} ${giLtf} ${channels >> lowestOf(spanOf(channels))}`;
    for (const { streams, bss } of seats) key += ` ${streams},${bss}`;
    return keptShape(key, seats, (mcs) =>
      shapeOf(widthOf(channels), {
        ppdu: kind === 'su' || kind === 'co-sr' ? 'su' : 'mu-mimo',
        ...((kind === 'co-bf' || kind === 'co-sr') && { coordination: kind, nominalPaddingUs: 20 }),
        giLtf,
        punctured: puncturesOf(channels),
        users: seats.map(({ streams, bss }, n) => ({ mcs, streams, bss, staId: n + 1 })),
      }),
    );
  }

  ofdma = (seats: Seats, rates: Rate[]) => seatedShape('ofdma', seats, rates, this.giLtf);
  tb = (seats: Seats, rates: Rate[]) => tbShape(seats, rates, this.giLtf);
}

export const formatFor = memoize(
  (name: PpduFormat, giUs: number, rateMbps: number) => new Format(name, giUs, rateMbps),
);
