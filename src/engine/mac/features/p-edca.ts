import type { Process } from '../../core/processes';
import { BN, motion } from '../../wifi/spec/sources';
import { open, release, sendControl } from '../core/control';
import { requireIcf, type Feature, type InitialControl, type Plan, type Txop } from '../core/hooks';
import { openingUs, planForQueue } from '../core/plan';
import { CTS_US } from '../core/ppdus';
import type { Queue } from '../core/queue';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { plannedUs, serve } from '../core/txop';
import { SIFS_US, SLOT_US, VO } from '../core/units';

/** Motions #340 and #341. */
const [CW, AIFS_US] = [7, SIFS_US + 2 * SLOT_US];
const PROTECTED_US = AIFS_US + CW * SLOT_US;

const DEFERS = why(
  BN.at('Motions #339, #123, #340 and #341'),
  'Its voice frame has failed, so it sends a CTS that keeps all others out of a short contention.',
);
const RTS: InitialControl = {
  name: 'RTS',
  paddingUs: 0,
  why: why(motion(272), 'The winner of the protected contention starts with RTS and CTS.'),
};

interface Attempt {
  stage: 'due' | 'signalled' | 'contending';
  signals: number;
  /** The Defer Signal is no success, so the backoff state is put back after it. */
  cw: number;
  retries: number;
}

export const pEdca: Feature = (world, firing) => {
  firing.unless('no Wi-Fi 8 station sent voice', 'no voice frame of one failed often enough in a row');
  const attempts = new Map<Radio, Attempt>();
  /** Signals of one instant are the same frame, so they add up. */
  let chorus = { at: -1, isClean: true };
  const slotsFor = (radio: Radio, slots: number) => slots + (AIFS_US - radio.edcafs[VO].aifsUs) / SLOT_US;

  function retry(radio: Radio): void {
    const edcaf = radio.edcafs[VO];
    const signals = attempts.get(radio)?.signals ?? 0;
    attempts.delete(radio);
    if (edcaf.retries < world.settings.pedcaRetries || signals >= world.settings.pedcaSignals) return;
    attempts.set(radio, { stage: 'due', signals, cw: edcaf.cw, retries: edcaf.retries });
    edcaf.slots = slotsFor(radio, 0);
  }

  /** RTS and CTS come first, even if the peer then needs another initial control frame. */
  function* protect(plan: Plan): Process<boolean> {
    const leftUs = plan.txop.until - world.now - openingUs(RTS, [plan]);
    const navUs = Math.min(leftUs, openingUs(plan.icf, [plan]) + plannedUs(world, { ...plan, icf: RTS }));
    if (!(yield* open(world, [plan], RTS, Math.max(0, navUs))).length) return false;
    release(world, plan.txop);
    yield world.now + SIFS_US;
    const next = planForQueue(world, plan.txop, plan.queue as Queue);
    return !next || (yield* serve(world, next));
  }

  function* signal(txop: Txop, attempt: Attempt): Process<boolean> {
    const { radio } = txop;
    firing.fire();
    if (chorus.at !== world.now) chorus = { at: world.now, isClean: true };
    attempt.stage = 'signalled';
    attempt.signals++;
    const given = {
      name: 'Defer Signal',
      to: [],
      durationUs: CTS_US,
      navUs: PROTECTED_US,
      why: DEFERS,
      says: { opensContention: true },
    };
    yield sendControl(world, { radio, channels: 1 << radio.channel }, given, { together: chorus }).end;
    // Its Duration is for others: it contends in that time itself.
    txop.reservedTo = 0;
    return true;
  }

  return {
    takeTxop(plan) {
      const attempt = plan.txop.ac === VO && attempts.get(plan.txop.radio);
      if (!attempt) return undefined;
      if (attempt.stage === 'due') return signal(plan.txop, attempt);
      return plan.icf?.name === 'RTS' ? serve(world, plan) : protect(plan);
    },
    shape(plan) {
      const { radio, ac, isUnderWay } = plan.txop;
      if (ac === VO && !isUnderWay && attempts.has(radio)) requireIcf(plan, RTS);
    },
    afterTxop(radio, edcaf, succeeded) {
      if (edcaf !== radio.edcafs[VO] || !radio.device.isUhr || !radio.device.ap.isUhr) return;
      firing.meets(1, radio.device.queues[VO].length);
      const attempt = attempts.get(radio);
      if (attempt?.stage === 'signalled') {
        attempt.stage = 'contending';
        // The contention is for its voice, so other frames wait their turn.
        radio.didJob = true;
        Object.assign(edcaf, {
          cw: attempt.cw,
          retries: attempt.retries,
          slots: slotsFor(radio, radio.draw(CW)),
        });
      } else if (succeeded || radio.didJob || !radio.hasWork(VO)) attempts.delete(radio);
      else retry(radio);
    },
    // Those who lose the protected contention start a new try.
    onStart(ppdu) {
      for (const [radio, { stage }] of [...attempts])
        if (
          stage === 'contending' &&
          !radio.txop &&
          radio.dueAt !== world.now &&
          ppdu.strongAt.includes(radio) &&
          (ppdu.channels >> radio.channel) & 1
        )
          retry(radio);
    },
  };
};
