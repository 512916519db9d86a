import { durationOf } from '../spec/fields';
import { dataLengthOf, extentOf, psduOctetsIn, quartersNeededBy, type Load } from '../spec/padding';
import { MAX_PPDU_NS, signalExtensionNs } from '../spec/timing';
import { closingFields, dataLengthFor, extensionNsFor } from './duration';
import { planPpdu } from './plan';
import type { TxVector } from './vector';

/**
 * The TXTIME of one EHT or UHR PPDU with a Data field, for any payloads. A payload bears on it only by the quarter
 * symbols that it needs, so each such length is planned once. With several users, the PPDU lasts as long as the longest
 * that any one of them makes it. Users count as in the plan.
 */
export class Airtime {
  private readonly vector: TxVector;
  private readonly loads: Load[];
  /** All but the Data field and the extension. */
  readonly aroundNs: number;
  readonly symbolNs: number;
  private readonly quartersOf: ((octets: number) => number)[];
  /** By quarters. */
  private readonly times = new Map<number, number>();
  /** By user, then quarters. */
  private readonly rooms: Map<number, number>[];

  /** Of a PPDU; or, with no new plan, of that in which each user has the MCS that it has in one of several that are otherwise alike. */
  constructor(shape: TxVector | Airtime[]) {
    if (Array.isArray(shape)) {
      ({ vector: this.vector, aroundNs: this.aroundNs, symbolNs: this.symbolNs } = shape[0]);
      this.loads = shape.map(({ loads }, user) => loads[user]);
    } else {
      const { vector, users, preambleNs, symbolNs } = planPpdu(shape);
      this.vector = vector;
      this.loads = users.map(({ load }) => load);
      this.aroundNs = preambleNs + signalExtensionNs(vector.band);
      this.symbolNs = symbolNs;
    }
    this.quartersOf = this.loads.map(quartersNeededBy);
    this.rooms = this.loads.map(() => new Map());
  }

  txtimeNs(octets: number, user = 0): number {
    const quarters = this.quartersOf[user](octets);
    const known = this.times.get(quarters);
    if (known !== undefined) return known;
    const ns = this.planned(octets, user);
    // What no PPDU can hold is not kept, since it has no bound.
    if (ns <= MAX_PPDU_NS) this.times.set(quarters, ns);
    return ns;
  }

  /** The longest payload whose PPDU is within a time, or 0. */
  octetsIn(ns: number, user = 0): number {
    const rooms = this.rooms[user];
    for (let quarters = this.mostQuartersIn(Math.min(ns, MAX_PPDU_NS)); quarters > 0; quarters--) {
      let octets = rooms.get(quarters);
      if (octets === undefined)
        rooms.set(quarters, (octets = psduOctetsIn(this.loads[user], extentOf(quarters))));
      if (this.txtimeNs(octets, user) <= ns) return octets;
    }
    return 0;
  }

  private mostQuartersIn(ns: number): number {
    return 4 * Math.floor((ns - this.aroundNs) / this.symbolNs);
  }

  private planned(octets: number, user: number): number {
    const { vector } = this;
    const loads = this.loads.map((load, n) => ({ ...load, payloadOctets: n === user ? octets : 0 }));
    const data = dataLengthFor(vector, loads);
    return (
      this.aroundNs + durationOf(closingFields(vector, data?.symbols ?? 0, extensionNsFor(vector, data)))
    );
  }
}

/** Motion #422: a TB PPDU with sounding feedback for another BSS is padded as a Co-BF PPDU is. */
export function asCrossBssFeedback(vector: TxVector): TxVector {
  const loads = planPpdu(vector).users.map(({ load }) => load);
  const { symbols, segments, hasExtraSegment } = dataLengthOf(loads, 'co-bf');
  return {
    ...vector,
    dataSymbols: symbols,
    paddingFactor: segments,
    ldpcExtra: hasExtraSegment,
    nominalPaddingUs: 20,
  };
}
