import type { Process } from '../../core/processes';
import type { Ppdu } from './air';
import type { Edcaf, Radio } from './radio';
import type { Says, Why } from './trace';
import type { Packet, Queue } from './traffic';
import type { Channels } from './units';
import type { World } from './world';

/** The right to send. A holder that shares it hands on one with another radio and an earlier end. */
export interface Txop {
  radio: Radio;
  ac: number;
  channels: Channels;
  start: number;
  until: number;
  /** The stations that an initial control frame has made ready. */
  engaged: Radio[];
  /** Set once an exchange has succeeded. */
  isUnderWay: boolean;
}

export interface InitialControl {
  name: 'RTS' | 'MU-RTS' | 'BSRP';
  paddingUs: number;
  why: Why;
  says?: Says;
}

/** How a radio may exchange frames with a peer, by what it knows. Features narrow it down. */
export interface Plan {
  txop: Txop;
  peer: Radio;
  /** Missing for anything but the holder's own data. */
  queue: Queue | undefined;
  /** Data goes one way or the other, so the peer needs its full radio. */
  hasData: boolean;
  /** The next stretch of time in which it may. */
  from: number;
  until: number;
  channels: Channels;
  maxMcs: number;
  maxPpduUs: number;
  icf: InitialControl | undefined;
}

/** Something else than data that needs a TXOP. It returns whether it succeeded. */
export interface Job {
  ac: number;
  /** The radio itself, for a broadcast. */
  peer: Radio;
  needsUs: number;
  run(txop: Txop): Process<boolean>;
}

/** Where a feature takes part. */
export interface Hooks {
  shape(plan: Plan): void;
  /** May run a TXOP in the place of the plain exchanges. */
  takeTxop(plan: Plan): Process<boolean> | undefined;
  /** May do more in a TXOP, SIFS after an exchange that succeeded. */
  afterExchange(plan: Plan): Process<unknown> | undefined;
  /** After the new backoff is drawn. */
  afterTxop(radio: Radio, edcaf: Edcaf, succeeded: boolean): void;
  /** A station takes part in a TXOP, as its holder or after an initial control frame; and then no longer does. */
  engage(radio: Radio, icf?: Ppdu): void;
  release(radio: Radio): void;
  /** A responder adds feedback to its answer, and the holder reads it. */
  answer(responder: Radio, says: Says, solicitor: Ppdu): void;
  answered(holder: Radio, responder: Radio, says: Says): void;
  onStart(ppdu: Ppdu): void;
  onEnd(ppdu: Ppdu): void;
  onArrival(packet: Packet): void;
  /** A packet goes into a PPDU. */
  onSend(packet: Packet): void;
}

export type HookLists = { [Name in keyof Hooks]: Hooks[Name][] };

/** It may start processes of its own. */
export type Feature = (world: World) => Partial<Hooks>;

export const noHooks = (): HookLists => ({
  shape: [],
  takeTxop: [],
  afterExchange: [],
  afterTxop: [],
  engage: [],
  release: [],
  answer: [],
  answered: [],
  onStart: [],
  onEnd: [],
  onArrival: [],
  onSend: [],
});

/** Keeps a plan out of a stretch of time. */
export function avoid(plan: Plan, now: number, start: number, end: number): void {
  if (now < start) plan.until = Math.min(plan.until, start);
  else if (now < end) plan.from = Math.max(plan.from, end);
}

const RANKS = { RTS: 0, 'MU-RTS': 1, BSRP: 2 };

/** One initial control frame serves all who need one: the most capable kind, with the longest padding. */
export function requireIcf(plan: Plan, icf: InitialControl): void {
  const { icf: other = icf } = plan;
  const { name, why } = RANKS[other.name] > RANKS[icf.name] ? other : icf;
  plan.icf = {
    // A client may not send an MU-RTS (Motion #287).
    name: name === 'MU-RTS' && !plan.txop.radio.device.isAp ? 'BSRP' : name,
    why,
    paddingUs: Math.max(icf.paddingUs, other.paddingUs),
    says: { ...other.says, ...icf.says },
  };
}
