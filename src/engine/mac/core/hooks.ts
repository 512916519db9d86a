import type { Process } from '../../core/processes';
import type { Ppdu } from './air';
import type { Edcaf } from './edca';
import type { Shape } from './ppdus';
import type { Packet, Queue } from './queue';
import type { Radio } from './radio';
import type { Says, Why } from './trace';
import type { Channels } from './units';
import type { World } from './world';

/** The right to send. A holder that shares it hands on one with another radio and an earlier end. */
export interface Txop {
  radio: Radio;
  ac: number;
  /** The widest idle block; and that which it can use for one user by leaving out a punctured channel. */
  channels: Channels;
  widest: Channels;
  start: number;
  until: number;
  mw: number;
  /** How the radio came by it. */
  why: Why;
  /** Set if it holds one PPDU of data, as with a TXOP limit of 0. */
  isSingle: boolean;
  /** Set if Duration fields may reserve all of it, and not only one exchange. */
  reservesAll: boolean;
  /** Of what the radio has sent in it. */
  reservedTo: number;
  usedChannels: Channels;
  lastSent: Ppdu | undefined;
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
  streams: number;
  maxMcs: number;
  maxPpduUs: number;
  icf: InitialControl | undefined;
}

/** One PPDU for several users, as a feature offers it. */
export interface Group {
  plans: Plan[];
  /** It has a user for each plan. */
  shape: Shape;
  /** Of the PPDU, and of the TB PPDUs that answer it. */
  channels: Channels;
  answerUs: number;
  why: Why;
  /** When it is sent: what its beams make of each user's signal. */
  send(): Beam[] | undefined;
}

/** The power of a user's weakest stream, and of what other streams leak into it, over that of the whole PPDU. */
export interface Beam {
  gain: number;
  leak: number;
}

/** Something else than data that needs a TXOP. It returns whether it succeeded. */
export interface Job {
  ac: number;
  /** The radio itself, for a broadcast. */
  peer: Radio;
  /** Set if it makes others send data. */
  hasData?: boolean;
  needsUs: number;
  run(txop: Txop): Process<boolean>;
}

/** Where a feature takes part. */
export interface Hooks {
  shape(plan: Plan): void;
  /** May run a TXOP in the place of the plain exchanges. */
  takeTxop(plan: Plan): Process<boolean> | undefined;
  /** May offer PPDUs for the first plan and some of the others. The one that delivers most for its time is sent. */
  group(plans: Plan[]): Group[];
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
  /** An AP's next Beacon. It adds what it has to say, and then returns why, and what becomes of the clients that read it. */
  beacon(ap: Radio, says: Says): { why: Why; onRead(clients: Radio[]): void } | undefined;
  onStart(ppdu: Ppdu): void;
  onEnd(ppdu: Ppdu): void;
  onArrival(packet: Packet): void;
  /** A packet goes into a PPDU. */
  onSend(packet: Packet): void;
}

export type HookLists = { [Name in keyof Hooks]: Hooks[Name][] };

/** How far a feature has come towards acting, so that one that never did can say why. */
export class Firing {
  /** What stands in its way, for each of its conditions in turn. */
  obstacles: string[] = [];
  /** How many conditions have held at once. */
  met = 0;

  unless(...obstacles: string[]): void {
    this.obstacles = obstacles;
  }

  /** Notes that so many conditions hold, if `holds`; and returns that. */
  meets(conditions: number, holds: unknown = true): boolean {
    if (holds && conditions > this.met) this.met = conditions;
    return !!holds;
  }

  fire(): void {
    this.met = this.obstacles.length;
  }
}

/** It may start processes of its own. */
export type Feature = (world: World, firing: Firing) => Partial<Hooks>;

export const noHooks = (): HookLists => ({
  shape: [],
  takeTxop: [],
  group: [],
  beacon: [],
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

/** Most lists are empty, and an iterator would cost more than the rest of the call. */
export function callEach<T>(hooks: ((subject: T) => void)[], subject: T): void {
  for (let n = 0; n < hooks.length; n++) hooks[n](subject);
}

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
