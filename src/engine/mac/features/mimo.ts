import { indices, sum } from '../../core/collections';
import {
  accumulate,
  complexBuffer,
  copyOf,
  energyOf,
  innerProduct,
  partOf,
  rotate,
  type ComplexBuffer,
} from '../../dsp/complex';
import { addNoise, randomStream } from '../../dsp/random';
import { TONE_KHZ } from '../../wifi/spec/band';
import type { Beam, Plan } from '../core/hooks';
import { ANTENNAS } from '../core/phy';
import type { Radio } from '../core/radio';
import type { World } from '../core/world';

// The channel between an AP's antennas and a client's, and the beams that an AP makes from reports of it.

/** What an AP knows of a client: a row for each of its antennas. */
export interface Knowledge {
  rows: ComplexBuffer[];
  at: number;
  /** Of the measurement. */
  snr: number;
}

/** A client, with so many streams. */
export type User = Pick<Plan, 'peer' | 'streams'>;

/** The MU codebook: bits of a phase and of a rotation. */
export const [PHASE_BITS, ROTATION_BITS] = [9, 7];

const power = (product: [number, number]) => product[0] ** 2 + product[1] ** 2;

/** Over the gain of the whole array. */
export const gainOf = (channel: ComplexBuffer, weights: ComplexBuffer) =>
  power(innerProduct(channel, weights)) / ANTENNAS;

/** What a frequency offset spreads into other subcarriers. No null holds that. */
export const leakageOf = (offsetHz: number) => ((Math.PI * offsetHz) / (1000 * TONE_KHZ)) ** 2 / 3;

/** Zero forcing: of the weights that match `wanted`, the part that is orthogonal to all of `nulled`. Its power is 1. */
export function nullingWeights(wanted: ComplexBuffer, ...nulled: ComplexBuffer[]): ComplexBuffer {
  const basis: ComplexBuffer[] = [];
  for (const row of [...nulled, wanted]) {
    const rest = copyOf(row);
    for (const unit of basis) {
      const [re, im] = innerProduct(rest, unit);
      accumulate(rest, rotate(copyOf(unit), Math.atan2(im, re)), -Math.hypot(re, im));
    }
    basis.push(rotate(rest, 0, 0, 1 / Math.sqrt(energyOf(rest))));
  }
  return basis[nulled.length];
}

/** A row as a compressed report gives it back: from quantised phases and Givens rotations. */
export function compressed({ re, im }: ComplexBuffer): ComplexBuffer {
  const round = (angle: number, step: number) => (Math.floor(angle / step) + 0.5) * step;
  const last = re.length - 1;
  const row = complexBuffer(re.length);
  let rest = Math.sqrt(energyOf({ re, im }));
  for (let n = last; n >= 0; n--) {
    const before = Math.sqrt(energyOf(partOf({ re, im }, 0, n)));
    const turn = n
      ? round(Math.atan2(Math.hypot(re[n], im[n]), before), Math.PI / 2 ** (ROTATION_BITS + 1))
      : Math.PI / 2;
    const phase =
      n < last
        ? round(Math.atan2(im[n], re[n]) - Math.atan2(im[last], re[last]), Math.PI / 2 ** (PHASE_BITS - 1))
        : 0;
    row.re[n] = rest * Math.sin(turn) * Math.cos(phase);
    row.im[n] = rest * Math.sin(turn) * Math.sin(phase);
    rest *= Math.cos(turn);
  }
  return row;
}

/** An AP's weights for some users: for each, one for each stream. */
export interface Beams {
  ap: Radio;
  users: User[];
  weights: ComplexBuffer[][];
  /** By the reports: the share of the AP's power that each user's weakest stream gets. */
  expected: number[];
}

export const streamsOf = (users: User[]) => sum(users.map(({ streams }) => streams));

export class Mimo {
  /** By AP, then client. */
  private readonly known = new Map<Radio, Map<Radio, Knowledge>>();
  private readonly beams = new Map<string, Beams>();
  private readonly draws = new Map<number, { turn: number; ends: ComplexBuffer[] }>();

  constructor(private readonly world: World) {}

  /** To one antenna of a client. It turns from one draw into the next, each a coherence time apart. */
  private rowAt({ device: ap }: Radio, { device: client }: Radio, antenna: number): ComplexBuffer {
    const { now, settings, seed, devices } = this.world;
    const turns = now / 1000 / settings.cobfCoherenceMs;
    const [turn, angle] = [Math.floor(turns), ((turns % 1) * Math.PI) / 2];
    const key = (ap.index * devices.length + client.index) * ANTENNAS + antenna;
    let drawn = this.draws.get(key);
    if (drawn?.turn !== turn) {
      const ends = [turn, turn + 1].map((n) => {
        const row = complexBuffer(ANTENNAS);
        addNoise(row, 1, randomStream(seed, ap.index, client.index, n, antenna));
        return row;
      });
      this.draws.set(key, (drawn = { turn, ends }));
    }
    const row = complexBuffer(ANTENNAS);
    accumulate(row, drawn.ends[0], Math.cos(angle));
    accumulate(row, drawn.ends[1], Math.sin(angle));
    return row;
  }

  /** What a client makes of an NDP, and reports. */
  measure(ap: Radio, client: Radio, snr: number, columns: number): Knowledge {
    const rows = indices(columns).map((antenna) => {
      const row = this.rowAt(ap, client, antenna);
      addNoise(row, 1 / snr, this.world.random);
      return compressed(row);
    });
    return { rows, at: this.world.now, snr };
  }

  learn(ap: Radio, client: Radio, knowledge: Knowledge): void {
    this.known.set(ap, (this.known.get(ap) ?? new Map<Radio, Knowledge>()).set(client, knowledge));
    this.beams.clear();
  }

  forget(ap: Radio, client: Radio): void {
    this.known.get(ap)?.delete(client);
  }

  of = (ap: Radio, client: Radio) => this.known.get(ap)?.get(client);

  knows = (ap: Radio, { peer, streams }: User) => (this.of(ap, peer)?.rows.length ?? 0) >= streams;

  /** Each stream has a null on all others, and on those of `nulled`. */
  steer(ap: Radio, users: User[], nulled: User[] = []): Beams {
    const all = [...users, ...nulled];
    const key = `${ap.number} ${users.length} ${all.map(({ peer, streams }) => 4 * peer.number + streams - 1)}`;
    const known = this.beams.get(key);
    if (known) return known;
    const rows = all.map(({ peer, streams }) => (this.of(ap, peer) as Knowledge).rows.slice(0, streams));
    const weights = users.map((_, n) =>
      rows[n].map((row) => nullingWeights(row, ...rows.flat().filter((other) => other !== row))),
    );
    const expected = weights.map(
      (own, n) => Math.min(...own.map((one, stream) => gainOf(rows[n][stream], one))) / streamsOf(users),
    );
    const beams = { ap, users, weights, expected };
    this.beams.set(key, beams);
    return beams;
  }

  /** The share of an AP's power that it must reckon to leak past a null on a client, by the age and the noise of the report. */
  expectedLeak(ap: Radio, client: Radio): number {
    const { now, settings } = this.world;
    const { at, snr } = this.of(ap, client) as Knowledge;
    const aged = ((Math.PI / 2) * ((now - at) / 1000 + 4)) / settings.cobfCoherenceMs;
    const quantised = (ANTENNAS * (Math.PI / 2 ** (ROTATION_BITS + 1)) ** 2) / 4;
    // Twice the mean, since a leak varies.
    return (2 * (aged ** 2 + 1 / snr + quantised)) / ANTENNAS;
  }

  /** What the beams do to each antenna of a client in the channel as it is now. A client parts its own streams. */
  private arriving({ ap, users, weights }: Beams, { peer, streams }: User): Beam[] {
    const own = users.findIndex((user) => user.peer === peer);
    const others = weights.filter((_, n) => n !== own).flat();
    return indices(streams).map((antenna) => {
      const row = this.rowAt(ap, peer, antenna);
      const gain = own < 0 ? 0 : gainOf(row, weights[own][antenna]);
      return {
        gain: gain / streamsOf(users),
        leak: sum(others.map((one) => gainOf(row, one))) / streamsOf(users),
      };
    });
  }

  beamAt(beams: Beams, user: User): Beam {
    const each = this.arriving(beams, user);
    return {
      gain: Math.min(...each.map(({ gain }) => gain)),
      leak: sum(each.map(({ leak }) => leak)) / each.length,
    };
  }
}

export const mimoOf = (world: World) => new Mimo(world);
