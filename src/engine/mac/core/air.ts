import type { Device } from './device';
import type { Curve } from './error-curves';
import { callEach, type Txop } from './hooks';
import { gainOver, NOISE_MW, PREAMBLE_SINR, SECONDARY_SENSED_MW, SENSED_MW, TX_MW } from './phy';
import type { Radio } from './radio';
import type { Says, Sent, TraceEvent, Why } from './trace';
import { countOf, later, PIFS_US, U_SIG_END_US, type Channels } from './units';
import type { World } from './world';

const [SENDING_MW, RECEIVING_MW] = [700, 100];

/** Steps of it spread one draw evenly over the receivers. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const MOST_AUDIENCES = 16;
const NOBODY: readonly Radio[] = [];

function noteSent(txop: Txop, ppdu: Ppdu): void {
  txop.usedChannels |= ppdu.channels;
  txop.lastSent = ppdu;
  txop.reservedTo = later(txop.reservedTo, ppdu.end + ppdu.navUs);
}

/** What a radio is asked to send. */
export interface Frame {
  name: string;
  kind: 'data' | 'control' | 'management';
  to: Radio[];
  channels: Channels;
  durationUs: number;
  /** The Duration field. */
  navUs: number;
  /** What it takes to read whom it is for and how long: the curve of so many octets. */
  curve: Curve;
  octets: number;
  /** Set if U-SIG says so, and the rest need not be read. */
  hasSig: boolean;
  why: Why;
  says?: Says;
  sent?: Sent;
}

/** For PPDUs that start together with one preamble, so that a receiver follows them all. */
export interface Together {
  /** Set if they do not interfere: each has its own RU, or all are the same. */
  isClean: boolean;
}

export interface Extras {
  together?: Together;
  totalMw?: number;
  forbidsReuse?: boolean;
  /** Where a TB PPDU is sensed, if that is wider than its RU. */
  preamble?: Channels;
  /** By receiver: what beamforming makes of the power. */
  gains?: Map<Radio, number>;
}

export class Ppdu {
  readonly name: string;
  readonly to: Radio[];
  readonly channels: Channels;
  readonly navUs: number;
  readonly says: Says | undefined;
  readonly isData: boolean;
  readonly isCfEnd: boolean;
  readonly opensContention: boolean;
  readonly curve: Curve;
  readonly octets: number;
  /** When a receiver knows whom it is for. */
  readonly readAt: number;
  /** Set if no other BSS may reuse the medium while it is sent. */
  readonly forbidsReuse: boolean;
  /** Between 0 and 1: it decides who reads it where that is a matter of chance. */
  luck = -1;
  /** The radios that count on in spite of it. */
  ignoredBy: Radio[] | undefined = undefined;
  readonly end: number;
  /** In each 20 MHz. */
  readonly mw: number;
  readonly together: Together | undefined;
  readonly gains: Map<Radio, number> | undefined;
  overlaps: Ppdu[] | undefined = undefined;
  event: TraceEvent | undefined = undefined;
  isSent = false;
  isOver = false;
  /** The radios that sense it while they are on one of its channels. */
  strongAt = NOBODY;

  constructor(
    /** From 1, in the order of sending. */
    readonly serial: number,
    readonly from: Radio,
    /** From its sender to each device. */
    readonly pathGains: Float64Array,
    readonly start: number,
    frame: Frame,
    extras: Extras | undefined,
  ) {
    this.name = frame.name;
    this.to = frame.to;
    this.channels = extras?.preamble ?? frame.channels;
    this.navUs = frame.navUs;
    this.says = frame.says;
    this.isData = frame.kind === 'data';
    this.isCfEnd = frame.name === 'CF-End';
    this.opensContention = !!frame.says?.opensContention;
    this.curve = frame.curve;
    this.octets = frame.octets;
    this.readAt = start + (frame.hasSig ? U_SIG_END_US : frame.durationUs);
    this.forbidsReuse = !!extras?.forbidsReuse;
    this.end = start + frame.durationUs;
    this.mw = (extras?.totalMw ?? from.txop?.mw ?? TX_MW) / countOf(frame.channels);
    this.together = extras?.together;
    this.gains = extras?.gains;
  }
}

/** The medium: who senses, follows and can read each PPDU. */
export class Air {
  /** By sending device, then receiving device. */
  private readonly gains: Float64Array[];
  /** The PPDUs on the air, and those that ended less than PIFS ago. */
  private readonly recent: Ppdu[] = [];
  /** By sender: who senses it, for each power in 20 MHz that it has used. */
  private audiences: ({ mw: number; radios: Radio[] }[] | undefined)[] = [];
  private serials = 0;
  /** The time for which anything was on the air. */
  busyUs = 0;
  private busyUntil = 0;

  constructor(private readonly world: World) {
    this.gains = world.devices.map(() => new Float64Array(world.devices.length));
    for (const device of world.devices) this.place(device);
  }

  /** Takes note of where a device now stands. */
  place(device: Device): void {
    this.audiences = [];
    for (const other of this.world.devices) {
      const gain = gainOver(Math.hypot(other.x - device.x, other.y - device.y));
      this.gains[device.index][other.index] = this.gains[other.index][device.index] = gain;
    }
  }

  gain(from: Device, to: Device): number {
    return this.gains[from.index][to.index];
  }

  /** In the absence of interference. */
  snr(from: Device, to: Device, channels: Channels, mw = TX_MW): number {
    return (mw / countOf(channels)) * (this.gain(from, to) / NOISE_MW);
  }

  /** Whether a PPDU would be sensed once its power is spread over some channels; by default, over one. */
  senses(from: Device, to: Device, channels: Channels = 1, mw = TX_MW): boolean {
    return (mw / countOf(channels)) * this.gain(from, to) >= SENSED_MW;
  }

  mwAt(ppdu: Ppdu, radio: Radio): number {
    const mw = ppdu.mw * ppdu.pathGains[radio.place];
    return ppdu.gains ? mw * (ppdu.gains.get(radio) ?? 1) : mw;
  }

  /** The PPDU that a radio is receiving. */
  receivedBy({ lockedOn }: Radio): Ppdu | undefined {
    const { recent } = this;
    for (let n = recent.length - 1; n >= 0; n--) if (recent[n].serial === lockedOn) return recent[n];
    return undefined;
  }

  /** The channels of a radio's band that were idle for PIFS before a time. */
  idleBand(radio: Radio, at = this.world.clock.now): Channels {
    let allowed = radio.band;
    if (!(allowed & (allowed - 1))) return allowed;
    for (const ppdu of this.recent)
      if (
        ppdu.start < at &&
        ppdu.end > at - PIFS_US &&
        ppdu.from !== radio &&
        this.mwAt(ppdu, radio) >= SECONDARY_SENSED_MW &&
        !ppdu.ignoredBy?.includes(radio)
      )
        allowed &= ~ppdu.channels;
    return allowed;
  }

  /** A radio drops the PPDU that it is receiving, and takes the medium for idle. */
  ignore(ppdu: Ppdu, radio: Radio): void {
    (ppdu.ignoredBy ??= []).push(radio);
    radio.lockedOn = 0;
    radio.resume();
  }

  /** Moves a radio to another channel. It senses what is under way there, but cannot follow it. */
  tune(radio: Radio, channel: number): void {
    const before = radio.channel;
    radio.pause();
    radio.lockedOn = 0;
    radio.channel = channel;
    for (const ppdu of this.recent) {
      if (ppdu.isOver || !ppdu.strongAt.includes(radio) || ppdu.ignoredBy?.includes(radio)) continue;
      if ((ppdu.channels >> channel) & 1) {
        radio.pause();
        ppdu.event?.sensedBy?.push(radio.number);
      }
      if ((ppdu.channels >> before) & 1) radio.resume();
    }
    radio.resume();
  }

  private audienceOf(from: Radio, mw: number): Radio[] {
    const known = (this.audiences[from.number] ??= []);
    for (let n = 0; n < known.length; n++) if (known[n].mw === mw) return known[n].radios;
    return this.newAudience(from, mw);
  }

  private newAudience(from: Radio, mw: number): Radio[] {
    const radios = this.world.radios.filter(
      (radio) => radio !== from && this.senses(from.device, radio.device, 1, mw),
    );
    const known = this.audiences[from.number] ?? [];
    if (known.push({ mw, radios }) > MOST_AUDIENCES) known.shift();
    return radios;
  }

  /** A radio that cannot send now stays silent. The PPDU that comes back then reaches nobody. */
  send(from: Radio, frame: Frame, extras?: Extras): Ppdu {
    const { world } = this;
    const { now } = world.clock;
    const ppdu = new Ppdu(++this.serials, from, this.gains[from.place], now, frame, extras);
    if (from.off || from.sendsUntil > now || ppdu.end > from.leavesAt) return ppdu;
    ppdu.isSent = true;
    from.sendsUntil = ppdu.end;
    from.lockedOn = 0;
    from.eifsUs = 0;
    if (from.txop) noteSent(from.txop, ppdu);
    from.energyNj += SENDING_MW * frame.durationUs;
    from.pause();
    this.busyUs += later(0, ppdu.end - later(now, this.busyUntil));
    this.busyUntil = later(this.busyUntil, ppdu.end);
    this.noteOverlaps(ppdu);
    ppdu.strongAt = this.audienceOf(from, ppdu.mw);
    this.reach(ppdu);
    if (world.trace?.isOpen) ppdu.event = this.record(ppdu, frame);
    world.clock.at(ppdu.end, () => this.finish(ppdu));
    callEach(world.hooks.onStart, ppdu);
    return ppdu;
  }

  private noteOverlaps(ppdu: Ppdu): void {
    const { recent } = this;
    const now = ppdu.start;
    let kept = 0;
    for (let n = 0; n < recent.length; n++) {
      const other = recent[n];
      if (other.end > now - PIFS_US) recent[kept++] = other;
      // Or each PPDU would keep all before it, while the air is never quiet.
      else other.overlaps = undefined;
      const isClean = ppdu.together?.isClean && ppdu.together === other.together;
      if (other.end <= now || isClean || !(other.channels & ppdu.channels)) continue;
      (other.overlaps ??= []).push(ppdu);
      (ppdu.overlaps ??= []).push(other);
    }
    recent[kept] = ppdu;
    while (recent.length > kept + 1) recent.pop();
  }

  /** Those who sense it stop counting. Of PPDUs that start together, they follow the strongest. */
  private reach(ppdu: Ppdu): void {
    const { strongAt, channels, start, serial } = ppdu;
    for (let n = 0; n < strongAt.length; n++) {
      const radio = strongAt[n];
      if (!((channels >> radio.channel) & 1)) continue;
      radio.pause(start);
      if (radio.off || radio.sendsUntil > start) continue;
      if (radio.lockedOn && !(radio.lockedAt === start && this.captures(ppdu, radio))) continue;
      radio.lockedOn = serial;
      radio.lockedAt = start;
    }
  }

  private captures(ppdu: Ppdu, radio: Radio): boolean {
    return this.mwAt(ppdu, radio) > this.mwAt(this.receivedBy(radio) as Ppdu, radio);
  }

  private record(
    { from, to, start, end, strongAt }: Ppdu,
    { kind, name, channels, navUs, why, says, sent }: Frame,
  ) {
    const numbers = (radios: readonly Radio[]) => radios.map(({ number }) => number);
    const sensedBy = numbers(strongAt.filter(({ channel }) => (channels >> channel) & 1));
    return this.world.trace?.add(start, {
      kind,
      name,
      radio: from.number,
      to: numbers(to),
      sensedBy,
      start,
      end,
      channels,
      navUs,
      why,
      says,
      sent,
    });
  }

  private finish(ppdu: Ppdu): void {
    const { strongAt, to, channels, ignoredBy, serial, end, together, pathGains } = ppdu;
    const only = to.length === 1 ? to[0] : undefined;
    const { eifsUs } = this.world;
    const matters = eifsUs > 0 || ppdu.navUs > 0 || ppdu.isCfEnd;
    const isAlone = !ppdu.overlaps && !ppdu.gains;
    // With a margin, so that no rounding makes this shortcut differ from `reads`.
    const clearGain = (1.001 * Math.max(PREAMBLE_SINR, ppdu.curve.clearSinr) * NOISE_MW) / ppdu.mw;
    ppdu.isOver = true;
    for (let n = 0; n < strongAt.length; n++) {
      const radio = strongAt[n];
      if (radio.lockedOn === serial) {
        radio.lockedOn = 0;
        radio.heard = serial;
        radio.heardUntil = end;
        radio.heardTogether = together;
        const isForIt = only ? only === radio : to.includes(radio);
        if (isForIt) radio.energyNj += RECEIVING_MW * (end - ppdu.start);
        const isClear = isAlone && !radio.jammed && pathGains[radio.place] >= clearGain;
        if (matters && (isClear || this.reads(ppdu, radio))) radio.read(ppdu, isForIt);
        else radio.eifsUs = eifsUs;
      }
      if ((channels >> radio.channel) & 1 && !ignoredBy?.includes(radio)) radio.resume(end);
    }
    ppdu.from.resume(end);
    callEach(this.world.hooks.onEnd, ppdu);
  }

  /** Whether a radio that follows a PPDU can read whom it is for. Each channel has a copy of that. */
  reads(ppdu: Ppdu, radio: Radio): boolean {
    const on = (ppdu.channels >> radio.channel) & 1 ? 1 << radio.channel : ppdu.channels;
    const sinr = this.sinr(ppdu, radio, on, ppdu.start, ppdu.readAt);
    if (sinr < PREAMBLE_SINR) return false;
    if (sinr >= ppdu.curve.clearSinr) return true;
    if (ppdu.luck < 0) ppdu.luck = this.world.random();
    const luck = ppdu.luck + GOLDEN * radio.number;
    return luck - Math.floor(luck) >= ppdu.curve.errorRate(sinr, ppdu.octets);
  }

  /** By what factor other BSSs raise the noise at an instant of a PPDU. Those that collided with it do not count. */
  riseOf(ppdu: Ppdu, radio: Radio, channels: Channels, at: number): number {
    let mw = NOISE_MW;
    for (const other of ppdu.overlaps ?? []) {
      const isCollision = other.start === ppdu.start || other.from.device.color === ppdu.from.device.color;
      if (!isCollision && other.start <= at && other.end > at && other.channels & channels)
        mw += this.mwAt(other, radio);
    }
    return mw / NOISE_MW;
  }

  /** With all that overlaps a stretch of the PPDU, on some of its channels. */
  sinr(ppdu: Ppdu, radio: Radio, channels: Channels, start: number, end: number): number {
    if (radio.jammed & channels && radio.jammedUntil > start) return 0;
    let mw = NOISE_MW;
    const { overlaps } = ppdu;
    for (let n = 0; overlaps && n < overlaps.length; n++) {
      const other = overlaps[n];
      if (other.start < end && other.end > start && other.channels & channels) mw += this.mwAt(other, radio);
    }
    return this.mwAt(ppdu, radio) / mw;
  }

  /** At the PPDU's end: whether a radio followed it from its preamble on. */
  followed(ppdu: Ppdu, radio: Radio): boolean {
    const { together } = ppdu;
    if (!ppdu.isSent) return false;
    if (radio.hasJustHeard(ppdu)) return true;
    return !!together && (radio.heardTogether === together || this.receivedBy(radio)?.together === together);
  }

  /** At its end: whether a radio read a control or management frame. */
  reached(ppdu: Ppdu, radio: Radio): boolean {
    const isRead = this.followed(ppdu, radio) && this.reads(ppdu, radio);
    if (!isRead && ppdu.event && ppdu.to.includes(radio)) ppdu.event.isLost = true;
    return isRead;
  }
}
