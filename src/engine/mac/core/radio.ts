import { BASE } from '../../wifi/spec/sources';
import { EDCA, NAV } from '../sources';
import type { Ppdu, Together } from './air';
import type { Device } from './device';
import { Edcaf } from './edca';
import type { Job, Txop } from './hooks';
import { freshNavs, type Nav } from './nav';
import { TX_MW } from './phy';
import { Interference } from './rate';
import { why, type Says, type TraceEvent, type Why } from './trace';
import { ACS, countOf, later, NEVER, SIFS_US, SLOT_US, withoutChannel, type Channels } from './units';
import type { World } from './world';

const COUNTING = why(
  EDCA,
  'The medium is idle, so from the end of AIFS the backoff counts down, one for each slot.',
);
const POST_BACKOFF = why(
  EDCA,
  'After a TXOP it backs off even with nothing to send, so that the next packet may go at once.',
);
const EIFS = why(
  BASE.at('10.3.2.3.7'),
  'It could not read the last frame, so it leaves time for the Ack that may follow.',
);
const RESERVED = why(
  NAV,
  'It overheard a frame for another station, whose Duration field reserves the medium.',
);

const [ASLEEP_MW, LOW_MW, AWAKE_MW, CHANNEL_MW] = [3, 60, 120, 20];

/** One device on one link: its carrier sense, its backoff and its power state. */
export class Radio {
  /** The channel that it listens and contends on, and the channels that it may use. */
  channel: number;
  /** Its device's index. */
  readonly place: number;
  edcafs: Edcaf[];
  /** The first of those that count. Each names the next. */
  private active: Edcaf | undefined = undefined;
  /** When a backoff ends, if the medium stays idle. */
  accessAt = NEVER;
  /** When one last did. Nothing that starts in that instant stops it any more. */
  dueAt = -1;
  /** The access categories whose backoff has ended and that have yet to act on it, one bit each. */
  due = 0;
  /** How many things keep it from counting: PPDUs that it senses, its own TXOP, and being off. */
  private blocks = 0;
  private idleFrom = 0;
  navs = freshNavs();
  /** What EIFS adds, if the last frame could not be read; and when that is over. */
  eifsUs = 0;
  private eifsUntil = 0;
  /** The most power for its next TXOP. Spatial reuse lowers it. */
  maxMw = TX_MW;
  /** By peer, and twice: at full power and at less. */
  private readonly links: (Interference | undefined)[] = [];

  /**
   * The PPDU that it is receiving, or 0, and the last that it received to its end. They are serials, since the garbage
   * collector takes note of every reference that an old object gets to a new one, and all radios get these.
   */
  lockedOn = 0;
  lockedAt = 0;
  heard = 0;
  heardUntil = 0;
  heardTogether: Together | undefined = undefined;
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
    this.place = device.index;
    this.edcafs = this.freshEdcafs();
  }

  freshEdcafs(): Edcaf[] {
    const parameters = this.world.settings[this.device.isAp ? 'apEdca' : 'edca'];
    return ACS.map((name, ac) => new Edcaf(ac, parameters[name]));
  }

  /** The channel of its band that its BSS never uses. */
  get punctured(): number | null {
    return this.link ? null : this.device.ap.punctured;
  }

  /** Those of some channels that it may send on. */
  usable(channels: Channels): Channels {
    const { band, punctured, channel } = this;
    return withoutChannel(channels & band, punctured) || 1 << channel;
  }

  interferenceAt(peer: Radio, mw: number): Interference {
    return (this.links[2 * peer.number + Number(mw < TX_MW)] ??= new Interference());
  }

  isReceiving(ppdu: Ppdu): boolean {
    return this.lockedOn === ppdu.serial;
  }

  hasJustHeard(ppdu: Ppdu): boolean {
    return this.heard === ppdu.serial;
  }

  hasWork(ac: number): boolean {
    const queues = this.device.queues[ac];
    for (let n = 0; n < queues.length; n++) if (queues[n].packets.length) return true;
    for (let n = 0; n < this.jobs.length; n++) if (this.jobs[n].ac === ac) return true;
    return false;
  }

  private activate(edcaf: Edcaf): void {
    let last = this.active;
    while (last?.next) last = last.next;
    edcaf.next = undefined;
    if (last) last.next = edcaf;
    else this.active = edcaf;
  }

  /** Puts other backoff state in the place of its own, and returns that. */
  swapEdcafs(others: Edcaf[]): Edcaf[] {
    const own = this.edcafs;
    this.pause();
    this.edcafs = others;
    this.active = undefined;
    for (const edcaf of others) if (edcaf.isActive) this.activate(edcaf);
    this.resume();
    return own;
  }

  draw(cw: number): number {
    return Math.floor(this.world.random() * (cw + 1));
  }

  private endOf(edcaf: Edcaf): number {
    return this.idleFrom + edcaf.aifsUs + edcaf.slots * SLOT_US;
  }

  /** A backoff ends now. */
  fallDue(now: number): void {
    this.dueAt = now;
    for (let edcaf = this.active; edcaf; edcaf = edcaf.next)
      if (this.endOf(edcaf) === now) this.due |= 1 << edcaf.ac;
  }

  /** Starts to contend, unless it already does. On an idle medium, new traffic may go at the next slot. */
  contend(ac: number, mustBackOff: boolean): void {
    const edcaf = this.edcafs[ac];
    if (edcaf.isActive) return;
    const { now } = this.world.clock;
    edcaf.isActive = true;
    this.activate(edcaf);
    edcaf.slots = mustBackOff || this.blocks || this.idleFrom > now ? this.draw(edcaf.cw) : 0;
    if (this.blocks) return;
    edcaf.slots += Math.max(0, Math.ceil((now - this.idleFrom - edcaf.aifsUs) / SLOT_US));
    if (this.accessAt === NEVER) this.countsFrom = now;
    this.accessAt = Math.min(this.accessAt, this.endOf(edcaf));
    this.world.soonest = Math.min(this.world.soonest, this.accessAt);
  }

  private countsFrom = 0;

  /** Its backoff has ended with nothing to send. The others count on. */
  rest(edcaf: Edcaf): void {
    if (!this.blocks && this.active && !this.active.next && this.world.trace?.isOpen) this.traceBackoff();
    edcaf.isActive = false;
    if (this.active === edcaf) this.active = edcaf.next;
    for (let other = this.active; other; other = other.next)
      if (other.next === edcaf) other.next = edcaf.next;
    if (!this.blocks) this.schedule();
  }

  /** Freezes the backoff, until as many calls of `resume`. */
  pause(now = this.world.clock.now): void {
    if (this.blocks++ || this.accessAt === NEVER) return;
    this.accessAt = NEVER;
    const idleUs = now - this.idleFrom;
    if (idleUs <= SIFS_US) return;
    for (let edcaf = this.active; edcaf; edcaf = edcaf.next) edcaf.countDown(idleUs);
    if (this.world.trace?.isOpen) this.traceBackoff();
  }

  private traceBackoff(): void {
    const { now } = this.world.clock;
    const active: Edcaf[] = [];
    for (let edcaf = this.active; edcaf; edcaf = edcaf.next) active.push(edcaf);
    const working = active.filter(({ ac }) => this.hasWork(ac));
    const { ac, cw, slots, retries } = (working.length ? working : active).reduce((a, b) =>
      this.endOf(b) < this.endOf(a) ? b : a,
    );
    const start = Math.max(this.idleFrom, this.countsFrom);
    const says = { ac: ACS[ac], cw, slotsLeft: this.blocks ? slots : 0, retries };
    if (now > start)
      this.record({
        kind: 'backoff',
        name: 'Backoff',
        start,
        end: now,
        why: working.length ? COUNTING : POST_BACKOFF,
        says,
      });
  }

  /** `since` is when the medium fell idle, if it only now knows that it will not go on sending. */
  resume(since = this.world.clock.now): void {
    if (--this.blocks) return;
    if (this.eifsUs) this.startEifs(since);
    const { own, other } = this.navs;
    this.idleFrom = later(later(since, this.eifsUntil), later(own.until, other.until));
    this.schedule();
  }

  private startEifs(start: number): void {
    this.eifsUntil = start + this.eifsUs;
    this.eifsUs = 0;
    if (this.world.trace?.isOpen)
      this.record({ kind: 'backoff', name: 'EIFS', start, end: this.eifsUntil, why: EIFS });
  }

  private schedule(): void {
    const { world } = this;
    let accessAt = NEVER;
    for (let edcaf = this.active; edcaf; edcaf = edcaf.next) {
      const end = this.endOf(edcaf);
      if (end < accessAt) accessAt = end;
    }
    this.accessAt = accessAt;
    if (accessAt < world.soonest) world.soonest = accessAt;
  }

  navFor({ from }: Ppdu): Nav {
    return from.device.color === this.device.color ? this.navs.own : this.navs.other;
  }

  /** It has read a frame. Call it while paused. */
  read(ppdu: Ppdu, isForIt: boolean): void {
    this.eifsUs = this.eifsUntil = 0;
    if (ppdu.isCfEnd) this.navFor(ppdu).clear(ppdu.end);
    else if (ppdu.navUs && !isForIt) this.setNav(ppdu, ppdu.end + ppdu.navUs, RESERVED);
  }

  /** Call it while paused. */
  setNav(ppdu: Ppdu, until: number, reason: Why): void {
    const nav = this.navFor(ppdu);
    if (until <= nav.until) return;
    nav.until = until;
    nav.by = ppdu.serial;
    nav.opensContention = ppdu.opensContention;
    if (this.world.trace?.isOpen) this.traceNav(nav, ppdu, reason);
  }

  private traceNav(nav: Nav, ppdu: Ppdu, reason: Why): void {
    const says = { setBy: `${ppdu.name} from ${ppdu.from.device.name}` };
    nav.event = this.record({
      kind: 'nav',
      name: 'NAV',
      start: ppdu.end,
      end: nav.until,
      why: reason,
      says,
      cause: ppdu.event,
    });
  }

  record(event: Pick<TraceEvent, 'kind' | 'name' | 'start' | 'end' | 'why' | 'says' | 'cause'>) {
    const { kind, name, start, end, why, says, cause } = event;
    const { world, number, channel } = this;
    return world.trace?.add(world.clock.now, {
      kind,
      name,
      radio: number,
      start,
      end,
      channels: 1 << channel,
      why,
      says,
      cause,
    });
  }

  /** Marks an instant in the trace. */
  note(name: string, reason: Why, says?: Says): void {
    const { now } = this.world.clock;
    this.record({ kind: 'note', name, start: now, end: now, why: reason, says });
  }

  /** Marks a state in the trace, up to the call of what it returns. */
  enter(name: string, reason: Why, says?: Says): () => void {
    const event = this.record({
      kind: 'state',
      name,
      start: this.world.clock.now,
      end: NEVER,
      why: reason,
      says,
    });
    return () => event && this.world.trace?.end(event, this.world.clock.now);
  }

  /** Stops sending and receiving, up to the call of what it returns. */
  turnOff(state: 'Doze' | 'Switching' | 'Unavailable', reason: Why): () => void {
    const leave = this.enter(state, reason);
    const dozes = Number(state === 'Doze');
    this.charge();
    this.dozes += dozes;
    this.off++;
    this.lockedOn = 0;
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
    this.leavesAt = at;
    for (const other of this.absences.values()) if (other < this.leavesAt) this.leavesAt = other;
  }

  /** In its own TXOP: whether anything else keeps it from the medium. */
  get sensesAny(): boolean {
    return this.blocks > 1;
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
