import { EDCA, NAV } from '../sources';
import type { Ppdu } from './air';
import type { Job, Txop } from './hooks';
import { why, type TraceEvent, type Why } from './trace';
import { ACS, CHANNEL_COUNT, countOf, NEVER, SIFS_US, SLOT_US, type Channels } from './units';
import type { Device, World } from './world';

type EdcaParameters = readonly [aifsn: number, cwMin: number, cwMax: number, limitUs: number];

/** IEEE 802.11-2020, Table 9-155, and the defaults of an AP's own. By access category. */
// prettier-ignore
const PARAMETERS: Record<'client' | 'ap' | 'dcf', EdcaParameters[]> = {
  client: [[7, 15, 1023, 2528], [3, 15, 1023, 2528], [2, 7, 15, 4096], [2, 3, 7, 2080]],
  ap: [[7, 15, 1023, 2528], [3, 15, 63, 2528], [1, 7, 15, 4096], [1, 3, 7, 2080]],
  dcf: ACS.map(() => [2, 15, 1023, 0]),
};

/** The backoff of one access category. */
export class Edcaf {
  readonly aifsUs: number;
  readonly cwMin: number;
  readonly cwMax: number;
  readonly limitUs: number;
  cw: number;
  slots = 0;
  retries = 0;
  isActive = false;
  /** When it next looks for work that has to wait. */
  retryAt = 0;

  constructor(
    readonly ac: number,
    [aifsn, cwMin, cwMax, limitUs]: EdcaParameters,
  ) {
    this.aifsUs = SIFS_US + aifsn * SLOT_US;
    this.cw = this.cwMin = cwMin;
    this.cwMax = cwMax;
    this.limitUs = limitUs;
  }
}

const COUNTING = why(EDCA, 'The medium is idle, so after AIFS the backoff counts down, one for each slot.');
const RESERVED = why(
  NAV,
  'It overheard a frame for another station, whose Duration field reserves the medium.',
);

const [ASLEEP_MW, LOW_MW, AWAKE_MW, CHANNEL_MW] = [3, 60, 120, 20];

/** One device on one link: its carrier sense, its backoff and its power state. */
export class Radio {
  /** The channel that it listens and contends on, and the channels that it may use. */
  channel: number;
  edcafs: Edcaf[];
  private active: Edcaf[] = [];
  /** When a backoff ends, if the medium stays idle. */
  accessAt = NEVER;
  /** How many things keep it from counting: PPDUs that it senses, its own TXOP, and being off. */
  private blocks = 0;
  private idleFrom = 0;
  readonly nav = new Int32Array(CHANNEL_COUNT);
  navBy: Ppdu | undefined = undefined;
  private navEvent: TraceEvent | undefined = undefined;

  /** The PPDU that it is receiving, and the last that it received to its end. */
  locked: Ppdu | undefined = undefined;
  heard: Ppdu | undefined = undefined;
  sendsUntil = 0;
  txop: Txop | undefined = undefined;
  readonly jobs: Job[] = [];
  /** So that jobs and data take turns. */
  didJob = false;

  /** How many things keep it from sending and receiving. */
  off = 0;
  /** By cause: when it will next be off. */
  private readonly absences = new Map<string, number>();
  leavesAt = NEVER;
  /** In the low mode of dynamic power save it receives no data. */
  isLow = false;
  /** Channels on which another radio in the device drowns all that arrives, up to a time. */
  jammed: Channels = 0;
  jammedUntil = 0;

  energyNj = 0;
  private chargedTo = 0;

  constructor(
    private readonly world: World,
    readonly number: number,
    readonly device: Device,
    readonly link: number,
    public primary: number,
    public band: Channels,
  ) {
    this.channel = primary;
    this.edcafs = this.freshEdcafs();
  }

  freshEdcafs(): Edcaf[] {
    const role = this.world.plainMbps ? 'dcf' : this.device.isAp ? 'ap' : 'client';
    return PARAMETERS[role].map((parameters, ac) => new Edcaf(ac, parameters));
  }

  /** Puts other backoff state in the place of its own, and returns that. */
  swapEdcafs(others: Edcaf[]): Edcaf[] {
    const own = this.edcafs;
    this.pause();
    this.edcafs = others;
    this.active = others.filter(({ isActive }) => isActive);
    this.resume();
    return own;
  }

  draw = (cw: number) => Math.floor(this.world.random() * (cw + 1));

  endOf = (edcaf: Edcaf) => this.idleFrom + edcaf.aifsUs + edcaf.slots * SLOT_US;

  /** Starts to contend, unless it already does. On an idle medium, new traffic may go at the next slot. */
  contend(ac: number, mustBackOff: boolean): void {
    const edcaf = this.edcafs[ac];
    if (edcaf.isActive) return;
    const { now } = this.world.clock;
    edcaf.isActive = true;
    this.active.push(edcaf);
    edcaf.slots = mustBackOff || this.blocks || this.idleFrom > now ? this.draw(edcaf.cw) : 0;
    if (this.blocks) return;
    edcaf.slots += Math.max(0, Math.ceil((now - this.idleFrom - edcaf.aifsUs) / SLOT_US));
    if (this.accessAt === NEVER) this.countsFrom = now;
    this.accessAt = Math.min(this.accessAt, this.endOf(edcaf));
    this.world.soonest = Math.min(this.world.soonest, this.accessAt);
  }

  private countsFrom = 0;

  rest(edcaf: Edcaf): void {
    edcaf.isActive = false;
    this.active = this.active.filter((other) => other !== edcaf);
  }

  /** Freezes the backoff, until as many calls of `resume`. */
  pause(): void {
    if (this.blocks++ || this.accessAt === NEVER) return;
    this.accessAt = NEVER;
    const idleUs = this.world.clock.now - this.idleFrom;
    if (idleUs <= SIFS_US) return;
    const { active } = this;
    for (let n = 0; n < active.length; n++) {
      const edcaf = active[n];
      if (idleUs > edcaf.aifsUs)
        edcaf.slots = Math.max(0, edcaf.slots - (((idleUs - edcaf.aifsUs) / SLOT_US) | 0));
    }
    if (this.world.trace?.isOpen) this.traceBackoff();
  }

  private traceBackoff(): void {
    const { now } = this.world.clock;
    const { ac, cw, slots, retries } = this.active.reduce((a, b) => (this.endOf(b) < this.endOf(a) ? b : a));
    const start = Math.max(this.idleFrom, this.countsFrom);
    const says = { ac: ACS[ac], cw, slotsLeft: slots, retries };
    if (now > start) this.record({ kind: 'backoff', name: 'Backoff', start, end: now, why: COUNTING, says });
  }

  resume(): void {
    if (--this.blocks) return;
    const { world, active } = this;
    const navUntil = this.nav[this.channel];
    const idleFrom = (this.idleFrom = navUntil > world.clock.now ? navUntil : world.clock.now);
    let accessAt = NEVER;
    for (let n = 0; n < active.length; n++) {
      const end = idleFrom + active[n].aifsUs + active[n].slots * SLOT_US;
      if (end < accessAt) accessAt = end;
    }
    this.accessAt = accessAt;
    if (accessAt < world.soonest) world.soonest = accessAt;
  }

  /** Call it while paused. */
  setNav(ppdu: Ppdu): void {
    const until = ppdu.end + ppdu.navUs;
    const { nav } = this;
    if (until <= nav[this.channel]) return;
    for (let rest = ppdu.channels; rest; rest &= rest - 1) {
      const channel = 31 - Math.clz32(rest & -rest);
      if (nav[channel] < until) nav[channel] = until;
    }
    this.navBy = ppdu;
    if (!this.world.trace?.isOpen) return;
    const says = { setBy: `${ppdu.name} from ${ppdu.from.device.name}` };
    this.navEvent = this.record({
      kind: 'nav',
      name: 'NAV',
      start: ppdu.end,
      end: until,
      why: RESERVED,
      says,
    });
  }

  clearNav(): void {
    this.pause();
    this.nav.fill(0);
    if (this.navEvent) this.navEvent.end = Math.min(this.navEvent.end, this.world.clock.now);
    this.resume();
  }

  record(event: Pick<TraceEvent, 'kind' | 'name' | 'start' | 'end' | 'why' | 'says'>) {
    return this.world.trace?.add(this.world.clock.now, {
      ...event,
      radio: this.number,
      channels: 1 << this.channel,
    });
  }

  /** Marks an instant in the trace. */
  note(name: string, reason: Why, says?: TraceEvent['says']): void {
    const { now } = this.world.clock;
    this.record({ kind: 'note', name, start: now, end: now, why: reason, says });
  }

  /** Marks a state in the trace, up to the call of what it returns. */
  enter(name: string, reason: Why): () => void {
    const event = this.record({ kind: 'state', name, start: this.world.clock.now, end: NEVER, why: reason });
    return () => event && void (event.end = this.world.clock.now);
  }

  /** Stops sending and receiving, up to the call of what it returns. */
  turnOff(state: 'Doze' | 'Switching' | 'Unavailable', reason: Why): () => void {
    const leave = this.enter(state, reason);
    const dozes = Number(state === 'Doze');
    this.charge();
    this.dozes += dozes;
    this.off++;
    this.locked = undefined;
    this.pause();
    return () => {
      this.charge();
      this.dozes -= dozes;
      this.off--;
      this.resume();
      leave();
    };
  }

  private dozes = 0;

  /** It starts nothing that would not be over by then. */
  planAbsence(cause: string, at: number): void {
    this.absences.set(cause, at);
    this.leavesAt = Math.min(...this.absences.values());
  }

  get isEngaged(): boolean {
    return this.txop !== undefined || this.sendsUntil > this.world.clock.now;
  }

  /** Adds up the energy so far. Call it before anything that changes the draw. */
  charge(): void {
    const { now } = this.world.clock;
    const mw = this.dozes ? ASLEEP_MW : this.isLow ? LOW_MW : AWAKE_MW + CHANNEL_MW * countOf(this.band);
    this.energyNj += mw * (now - this.chargedTo);
    this.chargedTo = now;
  }
}
