import type { Process } from '../../core/processes';
import { avoid, type Plan } from './hooks';
import type { Radio } from './radio';
import type { Why } from './trace';
import { NEVER } from './units';
import type { World } from './world';

/** Stretches of one length that come at even times. */
export interface Periodic {
  firstUs: number;
  periodUs: number;
  lengthUs: number;
}

/** The stretch that is under way, or else the next. */
export function stretchAt(
  { firstUs, periodUs, lengthUs }: Periodic,
  now: number,
): [start: number, end: number] {
  const start = firstUs + periodUs * Math.max(0, Math.floor((now - firstUs - lengthUs) / periodUs) + 1);
  return [start, start + lengthUs];
}

/** No exchange that is under way lasts longer. */
const NOTICE_US = 6000;

/** A radio that dozes between its service periods. */
export class Sleeper {
  readonly sleeps: Periodic;
  private wake?: () => void;
  private wakesAt = 0;

  /** The first service period that it keeps to starts `offsetUs` into a wake interval. */
  constructor(
    private readonly world: World,
    readonly radio: Radio,
    offsetUs: number,
    private readonly reason: Why,
  ) {
    const periodUs = 1000 * world.settings.wakeIntervalMs;
    const awakeUs = Math.round((periodUs * world.settings.awakePercent) / 100);
    const periods = Math.ceil((world.now + NOTICE_US - offsetUs - awakeUs) / periodUs);
    this.sleeps = {
      firstUs: offsetUs + awakeUs + periods * periodUs,
      periodUs,
      lengthUs: periodUs - awakeUs,
    };
    world.clock.start(this.live());
  }

  /** It stays asleep up to the next service period. */
  doze(reason = this.reason): void {
    [, this.wakesAt] = stretchAt(this.sleeps, this.world.now);
    this.wake ??= this.radio.turnOff('Doze', reason);
  }

  /** For those who know its schedule. */
  keepOut(plan: Plan): void {
    const [start, end] = stretchAt(this.sleeps, this.world.now);
    avoid(plan, this.world.now, this.world.now < this.wakesAt ? 0 : start, end);
  }

  private *live(): Process {
    for (;;) {
      const [start, end] = stretchAt(this.sleeps, this.world.now);
      this.radio.planAbsence(this.reason.text, start);
      yield start;
      this.doze();
      this.radio.planAbsence(this.reason.text, NEVER);
      yield end;
      this.wake?.();
      this.wake = undefined;
      this.radio.device.stir();
    }
  }
}
