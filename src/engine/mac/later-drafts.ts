import type { Source } from '../core/source';
import { motion } from '../wifi/spec/sources';

interface Later {
  /** Completes "Later drafts ...". */
  says: string;
  source: Source;
  /** Whether they can signal a value. */
  has(value: number): boolean;
}

const later = (number: number, says: string, [least, step, most]: number[]): Later => ({
  says,
  source: motion(number),
  has: (value) => value >= least && value <= most && (value - least) % step === 0,
});

const delay = later(124, 'signal up to 252 µs, in steps of 4', [0, 4, 252]);

/**
 * What drafts after the framework make of its settings. The values are those of open implementations: Linux and hostap
 * for D1.4 and D1.5, and ns-3 for D2.0. No such draft was read.
 */
export const LATER = {
  npcaThresholdUs: later(133, 'signal 512 to 2,432 µs, in steps of 128', [512, 128, 2432]),
  npcaDelayUs: delay,
  npcaBackDelayUs: delay,
  paddingUs: { ...delay, source: motion(45) },
  pedcaRetries: later(272, 'signal 1 to 3', [1, 1, 3]),
  pedcaSignals: later(272, 'signal 1 to 4', [1, 1, 4]),
  duoStandalone: later(355, 'give it five bits', [1, 1, 31]),
  dbeBandwidth: later(334, 'signal 40 MHz or more', [40, 20, 320]),
  roamTimeoutMs: {
    says: 'signal 131 ms to 16.7 s, in steps of 65.5 ms',
    source: motion(335),
    has: (ms: number) => ms >= 131 && Math.abs(ms - 65.536 * Math.round(ms / 65.536)) < 1,
  },
};
