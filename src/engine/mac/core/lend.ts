import type { Process } from '../../core/processes';
import type { Ppdu } from './air';
import { afterSifs, mayAnswer, release, sendControl, solicit } from './control';
import type { Txop } from './hooks';
import { nextPlan, txopFor } from './plan';
import { CTS, CTS_US, triggerUs } from './ppdus';
import type { Radio } from './radio';
import type { Why } from './trace';
import { serve } from './txop';
import { SIFS_US } from './units';
import type { World } from './world';

const UNIT_US = 16;
const LEAST_US = 200;

export interface Loan {
  /** They use the time one after another. */
  to: { radio: Radio; ac: number }[];
  mostUs: number;
  /** Whether the last of them gives back what is left. */
  mustReturn: boolean;
  /** Of the MU-RTS TXS, of the data, and of the frame that passes the rest on. */
  why: Why;
  whySent: Why;
  whyReturned: Why;
}

/** One borrower's turn, from SIFS before its first frame. It returns the frame that passed the rest on, if any. */
function* borrow(
  world: World,
  lent: Txop,
  next: Radio | undefined,
  name: string,
  reason: Why,
): Process<Ppdu | undefined> {
  const { radio } = lent;
  lent.isUnderWay = true;
  radio.txop = lent;
  radio.pause();
  for (const hook of world.hooks.engage) hook(radio);
  yield world.now + SIFS_US;
  const plan = nextPlan(world, lent);
  const succeeded = !plan || (yield* serve(world, plan));
  if (next) yield afterSifs(radio);
  const fits = world.now <= lent.until + SIFS_US;
  const back =
    succeeded && next && fits
      ? sendControl(world, lent, { name, to: [next], durationUs: CTS_US, why: reason })
      : undefined;
  if (back) yield back.end;
  release(world, lent);
  radio.txop = undefined;
  for (const hook of world.hooks.release) hook(radio);
  radio.resume();
  return back;
}

/**
 * Gives part of a TXOP to other stations, by one MU-RTS TXS. It returns the time that was used, SIFS after the
 * holder has the medium back; or undefined if the TXOP is over.
 */
export function* lend(world: World, txop: Txop, loan: Loan): Process<number | undefined> {
  const { to, mostUs, mustReturn } = loan;
  const start = world.now + triggerUs(to.length);
  const allocationUs =
    UNIT_US * Math.floor(Math.min(mostUs, txop.until - start, txop.radio.leavesAt - start) / UNIT_US);
  if (allocationUs < LEAST_US) return 0;
  const given = {
    name: 'MU-RTS TXS',
    to: to.map(({ radio }) => radio),
    reply: CTS,
    why: loan.why,
    says: { allocationUs, mustReturn },
  };
  const answers = yield* solicit(world, txop, given, (peer) =>
    mayAnswer(world, peer) && !peer.txop ? { name: 'CTS' } : undefined,
  );
  const borrowers = to.filter(({ radio }) => answers.has(radio));
  if (!borrowers.length) return undefined;

  const end = start + allocationUs;
  for (const [n, { radio, ac }] of borrowers.entries()) {
    if (radio.txop) return undefined;
    const following = borrowers.at(n + 1)?.radio;
    const next = following ?? (mustReturn ? txop.radio : undefined);
    const lent = txopFor(
      radio,
      ac,
      txop.channels & radio.band,
      start,
      end - (next ? SIFS_US + CTS_US : 0),
      loan.whySent,
    );
    const back = yield* borrow(
      world,
      lent,
      next,
      following ? 'TXOP handover' : 'TXOP return',
      loan.whyReturned,
    );
    // Without a return the medium falls idle, so others may take it.
    if (!back || !next || !world.air.reached(back, next)) return undefined;
  }
  const usedUs = world.now - start;
  yield world.now + SIFS_US;
  return usedUs;
}
