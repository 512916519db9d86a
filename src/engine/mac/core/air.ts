import { gainOver, NEEDED_SINR, NOISE_MW, SECONDARY_SENSED_MW, SENSED_MW, TX_MW } from './phy';
import type { Radio } from './radio';
import type { Says, TraceEvent, Why } from './trace';
import { countOf, PIFS_US, widestIn, type Channels } from './units';
import type { Device, World } from './world';

const [SENDING_MW, RECEIVING_MW] = [700, 100];

/** What a radio is asked to send. */
export interface Frame {
  name: string;
  kind: 'data' | 'control' | 'management';
  to: Radio[];
  channels: Channels;
  durationUs: number;
  /** The Duration field. */
  navUs: number;
  /** The MCS whose SINR it takes to read whom it is for. */
  headerMcs: number;
  why: Why;
  says?: Says;
}

/** For PPDUs that start together with one preamble, so that a receiver follows them all. */
export interface Together {
  /** Set if they do not interfere: each has its own RU, or all are the same. */
  isClean: boolean;
}

export interface Extras {
  together?: Together;
  totalMw?: number;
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
  readonly headerSinr: number;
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
  strongAt: Radio[] = [];

  constructor(
    readonly from: Radio,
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
    this.headerSinr = NEEDED_SINR[frame.headerMcs];
    this.end = start + frame.durationUs;
    this.mw = (extras?.totalMw ?? TX_MW) / countOf(frame.channels);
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
  /** By sender: who senses it at the power that it last used. */
  private audiences: ({ mw: number; radios: Radio[] } | undefined)[] = [];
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

  gain = (from: Device, to: Device) => this.gains[from.index][to.index];

  /** At full power, in the absence of interference. */
  snr = (from: Device, to: Device, channels: Channels) =>
    (TX_MW / countOf(channels)) * (this.gain(from, to) / NOISE_MW);

  private mwAt(ppdu: Ppdu, radio: Radio): number {
    const mw = ppdu.mw * this.gains[ppdu.from.device.index][radio.device.index];
    return ppdu.gains ? mw * (ppdu.gains.get(radio) ?? 1) : mw;
  }

  /** The channels that a radio may use now: idle for PIFS, and without a NAV. */
  idleBand(radio: Radio): Channels {
    const { now } = this.world.clock;
    let allowed = radio.band;
    if (!(allowed & (allowed - 1))) return allowed;
    for (const ppdu of this.recent)
      if (
        ppdu.start < now &&
        ppdu.end > now - PIFS_US &&
        ppdu.from !== radio &&
        this.mwAt(ppdu, radio) >= SECONDARY_SENSED_MW
      )
        allowed &= ~ppdu.channels;
    radio.nav.forEach((until, channel) => until > now && (allowed &= ~(1 << channel)));
    return widestIn(allowed, radio.channel);
  }

  /** Moves a radio to another channel. It senses what is under way there, but cannot follow it. */
  tune(radio: Radio, channel: number): void {
    const before = radio.channel;
    radio.pause();
    radio.locked = undefined;
    radio.channel = channel;
    for (const ppdu of this.recent) {
      if (ppdu.isOver || !ppdu.strongAt.includes(radio)) continue;
      if ((ppdu.channels >> channel) & 1) radio.pause();
      if ((ppdu.channels >> before) & 1) radio.resume();
    }
    radio.resume();
  }

  private audienceOf(from: Radio, mw: number): Radio[] {
    const known = this.audiences[from.number];
    if (known?.mw === mw) return known.radios;
    const radios = this.world.radios.filter(
      (radio) => radio !== from && mw * this.gain(from.device, radio.device) >= SENSED_MW,
    );
    this.audiences[from.number] = { mw, radios };
    return radios;
  }

  /** A radio that cannot send now stays silent. The PPDU that comes back then reaches nobody. */
  send(from: Radio, frame: Frame, extras?: Extras): Ppdu {
    const { world, recent } = this;
    const { now } = world.clock;
    const ppdu = new Ppdu(from, now, frame, extras);
    if (from.off || from.sendsUntil > now || ppdu.end > from.leavesAt) return ppdu;
    ppdu.isSent = true;
    from.sendsUntil = ppdu.end;
    from.locked = undefined;
    from.energyNj += SENDING_MW * frame.durationUs;
    from.pause();
    this.busyUs += Math.max(0, ppdu.end - Math.max(now, this.busyUntil));
    this.busyUntil = Math.max(this.busyUntil, ppdu.end);

    let kept = 0;
    for (let n = 0; n < recent.length; n++) {
      const other = recent[n];
      if (other.end > now - PIFS_US) recent[kept++] = other;
      const isClean = ppdu.together?.isClean && ppdu.together === other.together;
      if (other.end <= now || isClean || !(other.channels & ppdu.channels)) continue;
      (other.overlaps ??= []).push(ppdu);
      (ppdu.overlaps ??= []).push(other);
    }
    recent[kept] = ppdu;
    if (recent.length > kept + 1) recent.length = kept + 1;

    const radios = (ppdu.strongAt = this.audienceOf(from, ppdu.mw));
    for (let n = 0; n < radios.length; n++) {
      const radio = radios[n];
      if (!((ppdu.channels >> radio.channel) & 1)) continue;
      radio.pause();
      if (radio.off || radio.sendsUntil > now) continue;
      const { locked } = radio;
      if (!locked || (locked.start === now && this.mwAt(ppdu, radio) > this.mwAt(locked, radio)))
        radio.locked = ppdu;
    }
    if (world.trace?.isOpen) ppdu.event = this.record(ppdu, frame);
    world.clock.at(ppdu.end, () => this.finish(ppdu));
    for (const hook of world.hooks.onStart) hook(ppdu);
    return ppdu;
  }

  private record({ from, to, start, end }: Ppdu, { kind, name, channels, navUs, why, says }: Frame) {
    const radios = { radio: from.number, to: to.map(({ number }) => number) };
    return this.world.trace?.add(start, { kind, name, ...radios, start, end, channels, navUs, why, says });
  }

  private finish(ppdu: Ppdu): void {
    const { strongAt, to, channels, navUs } = ppdu;
    ppdu.isOver = true;
    for (let n = 0; n < strongAt.length; n++) {
      const radio = strongAt[n];
      if (radio.locked === ppdu) {
        radio.locked = undefined;
        radio.heard = ppdu;
        if (to.includes(radio)) radio.energyNj += RECEIVING_MW * (ppdu.end - ppdu.start);
        else if (navUs && this.sinr(ppdu, radio, 1 << radio.channel, ppdu.start, ppdu.end) >= ppdu.headerSinr)
          radio.setNav(ppdu);
      }
      if ((channels >> radio.channel) & 1) radio.resume();
    }
    ppdu.from.resume();
    for (const hook of this.world.hooks.onEnd) hook(ppdu);
  }

  /** With all that overlaps a stretch of the PPDU, on some of its channels. */
  sinr(ppdu: Ppdu, radio: Radio, channels: Channels, start: number, end: number): number {
    if (radio.jammed & channels && radio.jammedUntil > start) return 0;
    let mw = NOISE_MW;
    if (ppdu.overlaps)
      for (const other of ppdu.overlaps)
        if (other.start < end && other.end > start && other.channels & channels)
          mw += this.mwAt(other, radio);
    return this.mwAt(ppdu, radio) / mw;
  }

  /** At the PPDU's end: whether a radio followed it from its preamble on. */
  followed(ppdu: Ppdu, { heard, locked }: Radio): boolean {
    const { together } = ppdu;
    return (
      ppdu.isSent &&
      (heard === ppdu || (!!together && (heard?.together === together || locked?.together === together)))
    );
  }

  /** At its end: whether a radio read a control or management frame. Each channel has a copy of one. */
  reached(ppdu: Ppdu, radio: Radio): boolean {
    const on = (ppdu.channels >> radio.channel) & 1 ? 1 << radio.channel : ppdu.channels;
    const isRead =
      this.followed(ppdu, radio) && this.sinr(ppdu, radio, on, ppdu.start, ppdu.end) >= ppdu.headerSinr;
    if (!isRead && ppdu.event && ppdu.to.includes(radio)) ppdu.event.isLost = true;
    return isRead;
  }
}
