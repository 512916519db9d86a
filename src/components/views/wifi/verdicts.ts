import { count } from '../../../engine/core/words';
import type { UserSummary } from '../../../engine/wifi/rx/summary';
import type { Figure } from '../panel';
import { fixed } from '../units';

export function tallyOf(users: UserSummary[]) {
  const mpdus = users.flatMap((user) => user.mpdus);
  return { all: mpdus.length, good: mpdus.filter(({ fcsOk }) => fcsOk).length };
}

/** How far its EVM is under its limit. */
const evmMarginDb = ({ evmDb, evmLimitDb }: UserSummary) => evmLimitDb - (evmDb ?? -Infinity);

/** The measured user that is nearest to its limit, or furthest past it. */
export const worstOf = (users: UserSummary[]) =>
  users
    .filter(({ evmDb }) => evmDb !== null)
    .reduce<UserSummary | undefined>(
      (worst, user) => (worst && evmMarginDb(worst) <= evmMarginDb(user) ? worst : user),
      undefined,
    );

export function framesFigure(users: UserSummary[]): Figure {
  const { all, good } = tallyOf(users);
  const label = 'Good FCS';
  const undecoded = users.filter(({ mpdus }) => !mpdus.length).length;
  if (!all) return { label, value: 'None', note: 'No frame was decoded' };
  const isWhole = good === all && !undecoded && !users.some(({ lostOctets }) => lostOctets);
  return {
    label,
    value: `${fixed(good)} of ${fixed(all)}`,
    note: undecoded
      ? `None of ${count(undecoded, 'payload')}`
      : good === all && !isWhole
        ? 'Others are lost'
        : 'Decoded frames',
    tone: isWhole ? 'good' : 'error',
  };
}

export function evmFigure(users: UserSummary[], label = 'EVM'): Figure {
  const worst = worstOf(users);
  if (!worst) return { label, value: 'None', note: 'No data was read' };
  return {
    label,
    value: `${fixed(Number(worst.evmDb), 1)} dB`,
    note: `${users.length > 1 && worst.evmVerdict !== 'noisy' ? 'Worst; limit' : 'Limit'} ${fixed(worst.evmLimitDb)} dB${worst.evmVerdict === 'noisy' ? '; noisy' : ''}`,
    tone: worst.evmVerdict === 'within' ? 'good' : worst.evmVerdict === 'over' ? 'error' : undefined,
  };
}

/** While a run is under way, a figure is of the last outcome, or empty if there is none. */
export const awaited = (figure: Figure, isKnown: boolean): Figure =>
  isKnown
    ? { ...figure, isPending: true }
    : { label: figure.label, value: '…', note: 'Still to come', isPending: true };
