import { turnTones } from '../../dsp/tones';
import type { Matched } from '../spec/ofdm/qam';

/** A Kalman filter for an angle that drifts at a steady rate. */
export class Drift {
  angle = 0;
  rate = 0;
  private covariance = 0;

  /** `wander` is the variance that the angle gains by itself in a µs. */
  constructor(
    private angleVariance: number,
    public rateVariance: number,
    private readonly wander: number,
  ) {}

  advance(us: number): void {
    this.angle += this.rate * us;
    this.angleVariance += us * (2 * this.covariance + us * this.rateVariance + this.wander);
    this.covariance += us * this.rateVariance;
  }

  correct(error: number, variance: number): void {
    const { angleVariance, covariance } = this;
    const total = angleVariance + variance;
    if (!Number.isFinite(error / total)) return;
    this.angle += (angleVariance / total) * error;
    this.rate += (covariance / total) * error;
    this.angleVariance -= angleVariance ** 2 / total;
    this.covariance -= (angleVariance * covariance) / total;
    this.rateVariance -= covariance ** 2 / total;
  }
}

/** Radians squared in a µs: room for the phase noise of a real oscillator. */
export const PHASE_WANDER = 2e-4;
export const CLOCK_SPREAD = 50e-6;

/** Follows, from the pilots, the common phase that a frequency offset leaves and the slope that a clock offset gives. */
export class PilotTracker {
  private readonly phase: Drift;
  private readonly slope: Drift;

  /** `rateVariance` is that of the frequency offset that is left, in radians a µs. */
  constructor(
    private readonly tones: number[],
    private readonly pilotPositions: number[],
    toneMhz: number,
    rateVariance: number,
  ) {
    this.phase = new Drift(0.01, rateVariance, PHASE_WANDER);
    this.slope = new Drift(0, (2 * Math.PI * toneMhz * CLOCK_SPREAD) ** 2, 0);
  }

  /** The frequency offset that it has found, in radians a µs, and the variance of that. */
  get offset() {
    return { rate: this.phase.rate, variance: this.phase.rateVariance };
  }

  /** Takes a symbol that comes `us` after the last, and turns it back in place. */
  follow(symbol: Matched, pilots: number[], us: number): Matched {
    const { phase, slope, tones } = this;
    phase.advance(us);
    slope.advance(us);
    let [re, im, weight, tilt, leverage] = [0, 0, 0, 0, 0];
    const seen = this.pilotPositions.map((at, m) => {
      const angle = -phase.angle - slope.angle * tones[at];
      const [c, s] = [pilots[m] * Math.cos(angle), pilots[m] * Math.sin(angle)];
      const pilot = {
        at,
        re: symbol.re[at] * c - symbol.im[at] * s,
        im: symbol.re[at] * s + symbol.im[at] * c,
      };
      re += pilot.re;
      im += pilot.im;
      weight += symbol.weights[at];
      return pilot;
    });
    const error = Math.atan2(im, re);
    for (const pilot of seen) {
      tilt += tones[pilot.at] * (pilot.im * Math.cos(error) - pilot.re * Math.sin(error));
      leverage += tones[pilot.at] ** 2 * symbol.weights[pilot.at];
    }
    phase.correct(error, 1 / weight);
    slope.correct(tilt / leverage, 1 / leverage);
    return this.turnBack(symbol, tones);
  }

  /** Turns other tones of the last symbol back, in place. */
  turnBack(symbol: Matched, tones: number[]): Matched {
    turnTones(symbol, tones, -this.phase.angle, -this.slope.angle);
    return symbol;
  }
}
