import { indices, sum } from '../../core/collections';
import { powerOf } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { total } from '../../dsp/statistics';
import type { Recording } from '../../files/iq/recording';
import { gridOf } from '../ppdu/tones';
import { TONE_LIMITS } from '../spec/band';
import { unusedToneLimitOf } from '../spec/limits';
import { ruName, rusOf } from '../spec/mru';
import type { PpduData } from './data';
import { Demodulator } from './demodulator';
import { CLEAR_DB, noiseBefore } from './spectrum';

const SYMBOLS = 16;

/**
 * Motion #420: the power that the one station of a TB PPDU leaves on each 26-tone RU outside its regular RU, against that
 * of its own tones and the limit there. Null for any other PPDU, and where the recording's noise hides every limit.
 */
export function measureUnusedTones(recording: Recording, { plan, arrival, users, reception }: PpduData) {
  const [{ planned, reception: own } = { planned: undefined, reception: undefined }] = users;
  if (plan.vector.ppdu !== 'tb' || users.length > 1 || !planned || planned.ru.dru || !own || !reception)
    return null;
  const { tones } = planned.ru;
  const grid = gridOf(plan);
  const isHeld = (tone: number) =>
    Math.abs(arrival.frequencyHz + (1e9 * tone) / grid.fftNs) < recording.rateHz / 2;
  const taken = new Set(tones);
  const others = rusOf(plan.vector.bandwidth, '26').filter((ru) =>
    ru.tones.every((tone) => isHeld(tone) && !taken.has(tone)),
  );
  const { edge } = TONE_LIMITS[plan.vector.bandwidth];
  const exact = { ...arrival, frequencyHz: own.frequencyHz, stretch: reception.clockPpm / 1e6 };
  const demodulator = new Demodulator(recording, exact, grid, [-edge, edge]);
  const symbols = indices(Math.min(SYMBOLS, reception.symbolsHeld)).map((n) => demodulator.symbol(n)[0]);
  const powerOn = (some: number[]) =>
    sum(symbols.map((at) => total(powerOf(at(some))))) / symbols.length / some.length;
  const reference = powerOn(tones);
  const noiseDb = dbOfPower(
    noiseBefore(recording, arrival.startSample) / ((recording.rateHz * grid.fftNs) / 1e9) / reference,
  );
  const margins = others.flatMap((ru) => {
    const nearest = Math.min(...tones.map((tone) => Math.abs(tone - ru.tones[13])));
    const { limitDb } = unusedToneLimitOf(planned.load.mcs.index, nearest / tones.length);
    const levelDb = dbOfPower(Math.max(1e-15, powerOn(ru.tones) / reference));
    return limitDb > noiseDb + CLEAR_DB
      ? [{ ru: ruName(ru), levelDb, limitDb, marginDb: limitDb - levelDb }]
      : [];
  });
  return margins.sort((a, b) => a.marginDb - b.marginDb).at(0) ?? null;
}
