import type { Bits } from '../../bits/bits';
import { indices } from '../../core/collections';
import { within, type Work } from '../../core/work';
import { innerProduct, joined, rotate } from '../../dsp/complex';
import { median } from '../../dsp/statistics';
import type { PlannedUser } from '../ppdu/loads';
import { codecOf, type Plan } from '../ppdu/plan';
import { gridOf } from '../ppdu/tones';
import { DataCodec } from '../spec/data/codec';
import { mpdusIn, type FoundMpdu } from '../spec/frames/a-mpdu';
import type { Matched } from '../spec/ofdm/qam';
import type { PpduReception, RuReception } from './equalize';
import { measureErrors, type Errors } from './evm';
import { Drift } from './tracker';

/** What was made of one user's Data field. */
export interface UserReception {
  codec: DataCodec;
  ru: RuReception;
  /** Its data symbols, from 0. */
  symbolAt(symbol: number): Matched[];
  /** Scrambled. */
  bits: Bits;
  psdu: Uint8Array;
  mpdus: FoundMpdu[];
  /** Of the PSDU: neither a delimiter, nor an MPDU, nor padding. */
  lostOctets: number;
  /** Whether it holds frames, all of them good, and nothing else but padding. */
  isWhole: boolean;
  errors: Errors;
  /** Whether the errors are against the points that were sent. The nearest ones understate a large error. */
  isExact: boolean;
  /** Whether the pilots were followed well enough to tell of the transmitter's carrier and clock. */
  isLocked: boolean;
  frequencyHz: number;
}

/** In radians a µs: stations take the Trigger's frequency, and may be left with 1 kHz. */
const STATION_SPREAD = 2 * Math.PI * 1e-3;
/** In radians squared: what wrong decisions add to the error of a symbol's phase. */
const DECISION_VARIANCE = 1e-4;
/** A tone with so many times the error that its noise explains has an interferer on it. */
const OUTLIER = 4;
/** -12 dB. Symbols of random phase are further than this from their nearest points. */
const LOCKED_EVM = 0.063;

/** Stations that share an RU share its pilots, but not their oscillators. This follows one by its nearest points. */
function followDecisions(
  codec: DataCodec,
  symbolAt: (symbol: number) => Matched[],
  symbols: number,
  symbolUs: number,
) {
  const phase = new Drift(0.01, STATION_SPREAD ** 2, 0);
  const angles = indices(symbols).map((n) => {
    phase.advance(symbolUs);
    const streams = symbolAt(n);
    for (const stream of streams) rotate(stream, -phase.angle);
    const nearest = codec.map(Uint8Array.from(codec.demap(streams), (soft) => Number(soft < 0)));
    const [along, across] = innerProduct(joined(streams), joined(nearest));
    phase.correct(across / along, 1 / along + DECISION_VARIANCE);
    return phase.angle;
  });
  return { angles, rate: phase.rate };
}

/** How far to trust each tone, if some have far more error than the others. */
function trustOf({ byTone }: Errors, [{ weights }]: Matched[]): Float32Array | undefined {
  const ratios = byTone.map((error, k) => error * weights[k] || 0);
  const usual = OUTLIER * median(ratios);
  return ratios.some((ratio) => ratio > usual)
    ? ratios.map((ratio) => (ratio > usual ? usual / ratio / OUTLIER : 1))
    : undefined;
}

function trusted(streams: Matched[], trust: Float32Array): Matched[] {
  for (const part of streams.flatMap(({ re, im, weights }) => [re, im, weights]))
    for (let k = 0; k < part.length; k++) part[k] *= trust[k];
  return streams;
}

export function* receiveUser(
  plan: Plan,
  user: PlannedUser,
  { rus, symbolsHeld }: PpduReception,
): Work<UserReception> {
  const [codec, ru] = [codecOf(plan, user) as DataCodec, rus.get(user.ru) as RuReception];
  const { leadSymbols } = gridOf(plan);
  const symbols = symbolsHeld - leadSymbols;
  const plain = (n: number) => ru.symbolAt(leadSymbols + n, user.firstStream, user.load.streamBits.length);
  const own =
    plan.vector.ppdu === 'tb' && user.sharers.length > 1
      ? followDecisions(codec, plain, symbols, plan.symbolNs / 1000)
      : undefined;
  const symbolAt = (n: number) => {
    const streams = plain(n);
    if (own?.angles[n]) for (const stream of streams) rotate(stream, -own.angles[n]);
    return streams;
  };
  const framesOf = (bits: Bits) => {
    const psdu = codec.psduOf(bits);
    const found = mpdusIn(psdu, plan.vector.ppdu !== 'non-ht');
    const good = found.mpdus.filter(({ fcsOk }) => fcsOk).length;
    return {
      bits,
      psdu,
      ...found,
      good,
      isWhole: good > 0 && good === found.mpdus.length && !found.lostOctets,
    };
  };

  let frames = framesOf(yield* within(0, 0.6, codec.decode(symbolAt)));
  const nearest = frames.isWhole
    ? undefined
    : yield* within(0.6, 0.7, measureErrors(codec, symbolAt, symbols));
  const trust = nearest && symbols >= 4 ? trustOf(nearest, symbolAt(0)) : undefined;
  if (trust) {
    const again = framesOf(
      yield* within(
        0.7,
        0.8,
        codec.decode((n) => trusted(symbolAt(n), trust)),
      ),
    );
    if (again.good > frames.good) frames = again;
  }
  const exact = yield* within(0.8, 1, measureErrors(codec, symbolAt, symbols, frames.bits));
  // A PSDU may be right without holding good frames. Then encoding it again gives the points that were received.
  const isExact = !nearest || frames.isWhole || exact.total < Math.min(1, 1.02 * nearest.total);
  const frequencyHz = ru.frequencyHz + (1e6 * (own?.rate ?? 0)) / (2 * Math.PI);
  return {
    ...frames,
    codec,
    ru,
    symbolAt,
    errors: isExact ? exact : nearest,
    isExact,
    isLocked: isExact || frames.good > 0 || nearest.total < LOCKED_EVM,
    frequencyHz,
  };
}
