import { unlessRefused } from '../../core/input-error';
import { CARRIER_MHZ, TAP_NS } from '../../uwb/units';
import type { NumberArray } from '../arrays/array';
import { givenOf, RADAR_OPTIONS, type Question, type ReadOptions } from '../options';
import type { CirLog } from './log';
import { likelyCarrierHz } from './rf';
import { describedSeries, type Beside } from './table';

/** What a recording is taken to have if nobody says. */
const USUAL = { carrierHz: CARRIER_MHZ * 1e6, frameRateHz: 200 };

const NEEDED = ['carrierHz', 'frameRateHz'] as const;

/** What a log says of how it was measured. */
export const radarOf = ({ carrierMhz, intervalS, firstRangeM }: CirLog): ReadOptions => ({
  carrierHz: carrierMhz ? carrierMhz * 1e6 : undefined,
  frameRateHz: intervalS ? 1 / intervalS : undefined,
  firstRangeM: firstRangeM ?? undefined,
});

/** The same of an array under its likeliest reading. Undefined if that cannot be. */
export const radarIn = (name: string, array: NumberArray, guess: ReadOptions, beside: Beside) =>
  unlessRefused(() => {
    const { stored, own } = describedSeries(name, array, guess, beside);
    const isRf = guess.values === 'rf';
    return {
      own: givenOf(own, RADAR_OPTIONS),
      showsMotion: stored.count > 1 && (stored.hasPhase || isRf),
      likely: { carrierHz: isRf ? likelyCarrierHz(stored, guess.tapNs ?? TAP_NS) : undefined },
    };
  });

export const lackedBy = (own: ReadOptions, given: ReadOptions) =>
  NEEDED.filter((key) => !(given[key] ?? own[key]));

/** Motion shows only in the phase of several CIRs. */
export const showsMotion = ({ hasPhase, frames }: CirLog) => hasPhase && frames.length > 1;

/** Adds to a question about CIRs what a radar needs, and neither the file nor the user gave. */
export function askingRadar(
  question: Question,
  own: ReadOptions,
  given: ReadOptions,
  likely: ReadOptions = {},
): Question {
  const lacking = lackedBy(own, given);
  return {
    ...question,
    open: [...question.open, ...lacking],
    guess: { ...question.guess, ...givenOf({ ...USUAL, ...givenOf(likely, NEEDED) }, lacking) },
    radar: own,
  };
}
