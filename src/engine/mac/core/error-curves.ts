import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import TABLES from './error-curves.json' with { type: 'json' };

// Packet error rates in AWGN, as `npm run error-curves` measures them with the `link` lab.
//
// A rate p is kept as ln(-ln(1 - p)), the logarithm of its hazard. In the tail that is ln p. The hazard is proportional to
// a packet's length, and goes on rising where p is as good as 1, so a short frame can get through where no long one does.

/** Of one MCS and coding. Every SINR is a ratio of powers, for each stream. */
export interface Curve {
  /** At or above it, nothing is lost. */
  readonly clearSinr: number;
  /** At or below it, everything is. */
  readonly deadSinr: number;
  /** The chance that so many octets have an error. */
  errorRate(sinr: number, octets: number): number;
  /** The inverse of `errorRate`, from `deadSinr` to `clearSinr`. */
  sinrAt(errorRate: number, octets: number): number;
}

/** A curve ends where a packet of the measured length has this rate. */
const CLEAR_RATE = 1e-5;
/** It starts where even an Ack has this one. */
const DEAD_RATE = 0.999;
const ACK_OCTETS = 14;

/** The slope past each end is that of so many steps, since the outermost points have the fewest events. */
const SLOPE_STEPS = 2;

const levelOf = (rate: number, lengths = 1) => Math.log(-Math.log1p(-rate) / lengths);

/** On the polyline through points whose `xs` rise. */
function interpolate(xs: number[], ys: number[], x: number): number {
  let n = 1;
  while (n < xs.length - 1 && xs[n] < x) n++;
  return ys[n - 1] + ((ys[n] - ys[n - 1]) * (x - xs[n - 1])) / (xs[n] - xs[n - 1]);
}

class MeasuredCurve implements Curve {
  readonly clearSinr: number;
  readonly deadSinr: number;
  /** The measured points, between those of `deadSinr` and `clearSinr`. */
  private readonly dbs: number[];
  private readonly levels: number[];
  /** The MPDUs of an A-MPDU ask the same, one after another. */
  private readonly last = { sinr: NaN, octets: NaN, rate: NaN };

  constructor(
    private readonly octets: number,
    firstDb: number,
    stepDb: number,
    rates: number[],
  ) {
    const dbs = rates.map((_, n) => firstDb + n * stepDb);
    const levels = rates.map((rate) => levelOf(rate));
    const dbAt = (level: number, end: number, inner: number) =>
      dbs[end] + ((level - levels[end]) * (dbs[inner] - dbs[end])) / (levels[inner] - levels[end]);
    const last = rates.length - 1;
    const [dead, clear] = [levelOf(DEAD_RATE, ACK_OCTETS / octets), levelOf(CLEAR_RATE)];
    const [deadDb, clearDb] = [dbAt(dead, 0, SLOPE_STEPS), dbAt(clear, last, last - SLOPE_STEPS)];
    this.dbs = [deadDb, ...dbs, clearDb];
    this.levels = [dead, ...levels, clear];
    this.deadSinr = powerOfDb(deadDb);
    this.clearSinr = powerOfDb(clearDb);
  }

  errorRate(sinr: number, octets: number): number {
    if (sinr >= this.clearSinr) return 0;
    if (sinr <= this.deadSinr) return 1;
    const { last } = this;
    if (sinr !== last.sinr || octets !== last.octets) this.workOut(sinr, octets);
    return last.rate;
  }

  private workOut(sinr: number, octets: number): void {
    const { last } = this;
    const hazard = Math.exp(interpolate(this.dbs, this.levels, dbOfPower(sinr)));
    last.rate = -Math.expm1((-hazard * octets) / this.octets);
    last.sinr = sinr;
    last.octets = octets;
  }

  sinrAt(errorRate: number, octets: number): number {
    const { dbs, levels } = this;
    const level = levelOf(errorRate, octets / this.octets);
    if (level >= levels[0]) return this.deadSinr;
    if (level <= levels[levels.length - 1]) return this.clearSinr;
    return powerOfDb(interpolate(levels.toReversed(), dbs.toReversed(), level));
  }
}

function byMcs({ octets, stepDb, curves }: typeof TABLES.ldpc): (Curve | undefined)[] {
  const all: Curve[] = [];
  for (const { mcs, firstDb, rates } of curves) all[mcs] = new MeasuredCurve(octets, firstDb, stepDb, rates);
  return all;
}

const [LDPC, BCC] = [byMcs(TABLES.ldpc), byMcs(TABLES.bcc)];

/** LDPC has MCS 0 to 13, 17, 19, 20 and 23. BCC has 0 to 7. */
export function curveOf(mcs: number, coding: 'ldpc' | 'bcc' = 'ldpc'): Curve {
  const curve = (coding === 'ldpc' ? LDPC : BCC)[mcs];
  if (!curve) throw new RangeError(`MCS ${mcs} has no error curve with ${coding.toUpperCase()}.`);
  return curve;
}
