import type { Process } from '../../core/processes';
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
  to: Radio;
  ac: number;
  mostUs: number;
  /** Of the MU-RTS TXS, and of the frame that gives the rest back. */
  why: Why;
  whyReturned: Why;
}

/**
 * Gives part of a TXOP to another station, by an MU-RTS TXS. It returns the time that was used, SIFS after the
 * holder has the medium back; or undefined if the TXOP is over.
 */
export function* lend(
  world: World,
  txop: Txop,
  { to, ac, mostUs, why, whyReturned }: Loan,
): Process<number | undefined> {
  const start = world.now + triggerUs(1);
  const allocationUs =
    UNIT_US * Math.floor(Math.min(mostUs, txop.until - start, txop.radio.leavesAt - start) / UNIT_US);
  if (allocationUs < LEAST_US) return 0;
  const given = {
    name: 'MU-RTS TXS',
    to: [to],
    reply: CTS,
    why,
    says: { allocationUs, mustReturn: true },
  };
  const answers = yield* solicit(world, txop, given, (peer) =>
    mayAnswer(world, peer) && !peer.txop ? { name: 'CTS' } : undefined,
  );
  if (!answers.size || to.txop) return undefined;

  const end = start + allocationUs;
  const lent = {
    ...txopFor(to, ac, txop.channels & to.band, start, end - SIFS_US - CTS_US),
    isUnderWay: true,
  };
  to.txop = lent;
  to.pause();
  for (const hook of world.hooks.engage) hook(to);
  yield world.now + SIFS_US;
  const plan = nextPlan(world, lent);
  const succeeded = !plan || (yield* serve(world, plan));
  yield afterSifs(to);
  const back =
    succeeded &&
    world.now + CTS_US <= end &&
    sendControl(world, lent, { name: 'TXOP return', to: [txop.radio], durationUs: CTS_US, why: whyReturned });
  if (back) yield back.end;
  release(world, lent);
  to.txop = undefined;
  for (const hook of world.hooks.release) hook(to);
  to.resume();
  if (!back || !world.air.reached(back, txop.radio)) return undefined;
  yield world.now + SIFS_US;
  return back.end - start;
}
