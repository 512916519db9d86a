import type { Process } from '../../core/processes';
import { motion } from '../../wifi/spec/sources';
import { sendControl } from '../core/control';
import { requireIcf, type Feature } from '../core/hooks';
import { CTS_US } from '../core/ppdus';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { SIFS_US, SLOT_US, VO } from '../core/units';

/** Motions #340 and #341. */
const [CW, AIFS_US] = [7, SIFS_US + 2 * SLOT_US];
const PROTECTED_US = AIFS_US + CW * SLOT_US;
const MAX_SIGNALS = 3;

const DEFERS = why(
  motion(339),
  'Its voice frame has failed, so it sends a CTS that keeps all others out of a short contention.',
);
const OPENS = why(motion(272), 'The winner of the protected contention starts with RTS and CTS.');

interface Attempt {
  stage: 'due' | 'signalled' | 'contending';
  signals: number;
  /** The Defer Signal is no success, so the backoff state is put back after it. */
  cw: number;
  retries: number;
}

export const pEdca: Feature = (world) => {
  const attempts = new Map<Radio, Attempt>();
  /** Signals of one instant are the same frame, so they add up. */
  let chorus = { at: -1, isClean: true };
  const slotsFor = (radio: Radio, slots: number) => slots + (AIFS_US - radio.edcafs[VO].aifsUs) / SLOT_US;

  function retry(radio: Radio): void {
    const edcaf = radio.edcafs[VO];
    const signals = attempts.get(radio)?.signals ?? 0;
    attempts.delete(radio);
    if (edcaf.retries < world.settings.pedcaRetries || signals >= MAX_SIGNALS) return;
    attempts.set(radio, { stage: 'due', signals, cw: edcaf.cw, retries: edcaf.retries });
    edcaf.slots = slotsFor(radio, 0);
  }

  function* signal(radio: Radio, attempt: Attempt): Process<boolean> {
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
    return true;
  }

  return {
    takeTxop({ txop: { radio, ac } }) {
      const attempt = attempts.get(radio);
      return ac === VO && attempt?.stage === 'due' ? signal(radio, attempt) : undefined;
    },
    shape(plan) {
      const { radio, ac, isUnderWay } = plan.txop;
      if (ac === VO && !isUnderWay && attempts.has(radio))
        requireIcf(plan, { name: 'RTS', paddingUs: 0, why: OPENS });
    },
    afterTxop(radio, edcaf, succeeded) {
      if (edcaf !== radio.edcafs[VO] || !radio.device.isUhr || !radio.device.ap.isUhr) return;
      const attempt = attempts.get(radio);
      if (attempt?.stage === 'signalled') {
        attempt.stage = 'contending';
        Object.assign(edcaf, {
          cw: attempt.cw,
          retries: attempt.retries,
          slots: slotsFor(radio, radio.draw(CW)),
        });
      } else if (succeeded || !edcaf.isActive) attempts.delete(radio);
      else retry(radio);
    },
    // Those who lose the protected contention start a new try.
    onStart(ppdu) {
      for (const [radio, { stage }] of [...attempts])
        if (
          stage === 'contending' &&
          !radio.txop &&
          ppdu.strongAt.includes(radio) &&
          (ppdu.channels >> radio.channel) & 1
        )
          retry(radio);
    },
  };
};
