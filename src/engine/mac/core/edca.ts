import { later, SIFS_US, SLOT_US } from './units';

export interface EdcaParameters {
  aifsn: number;
  cwMin: number;
  cwMax: number;
  txopLimitUs: number;
}

/** The backoff of one access category. */
export class Edcaf {
  readonly aifsUs: number;
  readonly cwMin: number;
  readonly cwMax: number;
  readonly limitUs: number;
  cw: number;
  slots = 0;
  retries = 0;
  /** Set while it counts down, which it does after a TXOP even with nothing to send. */
  isActive = false;
  /** When it next looks for work that has to wait. */
  retryAt = 0;
  /** The radio's next one that is active. */
  next: Edcaf | undefined = undefined;

  constructor(
    readonly ac: number,
    { aifsn, cwMin, cwMax, txopLimitUs }: EdcaParameters,
  ) {
    this.aifsUs = SIFS_US + aifsn * SLOT_US;
    this.cw = this.cwMin = cwMin;
    this.cwMax = Math.max(cwMin, cwMax);
    this.limitUs = txopLimitUs;
  }

  /** IEEE 802.11, 10.23.2.4: it counts at each slot boundary of an idle medium, and the first is the end of AIFS. */
  countDown(idleUs: number): void {
    if (idleUs >= this.aifsUs)
      this.slots = later(0, this.slots - 1 - (((idleUs - this.aifsUs) / SLOT_US) | 0));
  }
}
