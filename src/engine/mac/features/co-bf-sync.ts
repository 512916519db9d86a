import { complexBuffer } from '../../dsp/complex';
import { addNoise, randomStream } from '../../dsp/random';
import { motion } from '../../wifi/spec/sources';
import type { Ppdu } from '../core/air';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import type { World } from '../core/world';

// How two APs of Co-BF bring their frequencies together.

/** An oscillator is off by half of this to all of it: 1.7 to 3.3 ppm at 6 GHz. */
const MOST_HZ = 20_000;
/** The samples of a legacy symbol. */
const SAMPLES = 64;

const FOLLOWS = why(
  motion(299),
  "The sync-follower sets its NDP's frequency by the NDPA of the sync-reference, and keeps that correction.",
);
const ALIGNS = why(
  motion(434),
  'Whatever its role, the AP that is asked for an NDP sets its frequency by the NDPA.',
);
const JOINT = why(
  motion(102),
  'For a joint NDP it sets its frequency by the NDPA, so that the two NDPs do not spread into each other.',
);
const SEQUENTIAL = why(
  motion(118),
  'The sync-follower corrects the NDP for its own clients too, so that all NDPs have one frequency.',
);
const ROLES = why(
  motion(298),
  'The AP that asked for the agreement is the sync-reference, and never corrects when it leads. The other follows it.',
);

export class SyncPair {
  /** What the follower adds to its own frequency when it leads. */
  private correctionHz = 0;

  constructor(
    private readonly world: World,
    readonly reference: Radio,
    readonly follower: Radio,
  ) {
    for (const radio of [reference, follower]) radio.note('Sync role', ROLES, { role: this.roleOf(radio) });
  }

  roleOf = (radio: Radio) => (radio === this.reference ? 'Reference' : 'Follower');

  private ownHz({ device: { index } }: Radio): number {
    return (index % 2 ? -MOST_HZ : MOST_HZ) * (0.5 + randomStream(this.world.seed, -3, index)() / 2);
  }

  /** Of the frames that an AP sends first. */
  correctionOf = (radio: Radio) => (radio === this.follower ? this.correctionHz : 0);

  /** The other AP measures a frame's frequency over its length, and sets its own to that. It returns the offset that is left. */
  align(frame: Ppdu): number {
    const { air, settings, random } = this.world;
    const radio = frame.from === this.reference ? this.follower : this.reference;
    const offsetHz = this.ownHz(frame.from) + this.correctionOf(frame.from) - this.ownHz(radio);
    if (!settings.cobfPrecorrection) return offsetHz;
    const sinr = air.sinr(frame, radio, 1 << radio.channel, frame.start, frame.end);
    const error = complexBuffer(1);
    addNoise(error, 2 / (SAMPLES * Math.max(sinr, 1)), random);
    const errorHz = (1e6 * error.re[0]) / (2 * Math.PI * (frame.end - frame.start));
    if (radio === this.follower) this.correctionHz = offsetHz + errorHz;
    if (frame.name === 'NDPA') {
      const reason = frame.says?.kind === 'joint' ? JOINT : radio === this.follower ? FOLLOWS : ALIGNS;
      radio.note('Pre-correction', reason, {
        role: this.roleOf(radio),
        correctionHz: Math.round(offsetHz + errorHz),
      });
    }
    return errorHz;
  }

  private last?: { sync: Ppdu; offsetHz: number };

  /** Between the two PPDUs that follow a Sync. */
  offsetAfter(sync: Ppdu): number {
    if (this.last?.sync !== sync) this.last = { sync, offsetHz: this.align(sync) };
    return this.last.offsetHz;
  }

  /** Before an NDP for an AP's own clients. */
  noteOwnNdp(radio: Radio): void {
    if (this.correctionOf(radio))
      radio.note('Pre-correction', SEQUENTIAL, {
        role: 'Follower',
        correctionHz: Math.round(this.correctionHz),
      });
  }
}
