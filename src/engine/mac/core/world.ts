import { Clock } from '../../core/processes';
import { randomStream, type Random } from '../../dsp/random';
import type { ClientSpec, Settings, Topology } from '../lab/params';
import { Air } from './air';
import { noHooks, type Feature, type Hooks } from './hooks';
import { Radio } from './radio';
import type { Trace } from './trace';
import { Flow, Queue } from './traffic';
import { access, decide } from './txop';
import { ACS, blockOf, NEVER } from './units';

export class Device {
  readonly radios: Radio[] = [];
  /** By access category; and for each, the queue whose turn it is. */
  readonly queues: Queue[][] = ACS.map(() => []);
  readonly turns = ACS.map(() => 0);
  /** Itself, for an AP. */
  ap: Device = this;
  x: number;
  y: number;
  readonly isUhr: boolean;

  constructor(
    readonly index: number,
    readonly name: string,
    { x, y, uhr }: { x: number; y: number; uhr: boolean },
    /** Missing for an AP. */
    readonly client?: ClientSpec,
  ) {
    [this.x, this.y, this.isUhr] = [x, y, uhr];
    this.isAp = !client;
  }

  readonly isAp: boolean;

  /** Also the AP ID that other APs give an AP, so the two never clash. */
  get aid(): number {
    return this.index + 1;
  }

  queueTo(to: Device, ac: number, tid: number): Queue {
    const known = this.queues[ac].find((queue) => queue.to === to && queue.tid === tid);
    if (known) return known;
    const queue = new Queue(this, to, ac, tid);
    this.queues[ac].push(queue);
    return queue;
  }

  /** Makes its radios look again for something to send. */
  stir(): void {
    for (const radio of this.radios)
      this.queues.forEach((queues, ac) => {
        if (queues.some(({ packets }) => packets.length) || radio.jobs.some((job) => job.ac === ac))
          radio.contend(ac, true);
      });
  }
}

/** Traffic starts after so long, so that agreements are made on a quiet medium. */
const SETUP_US = 15_000;

/** One run: the devices, their traffic and the medium between them. */
export class World {
  readonly clock = new Clock();
  readonly hooks = noHooks();
  readonly random: Random;
  readonly aps: Device[];
  readonly clients: Device[];
  readonly devices: Device[];
  readonly radios: Radio[] = [];
  readonly flows: Flow[] = [];
  readonly air: Air;
  /** Set for plain 802.11a: DCF, one packet in a frame, and no retry limit. */
  readonly plainMbps: number;
  /** When the traffic starts, and with it all that is measured. */
  readonly startUs: number;
  /** No backoff ends before this. */
  soonest = NEVER;
  private isStarted = false;
  private readonly shared = new Map<unknown, unknown>();

  constructor(
    topology: Topology,
    readonly settings: Settings,
    readonly seed: number,
    readonly trace?: Trace,
  ) {
    this.plainMbps = topology.plainMbps ?? 0;
    this.startUs = this.plainMbps ? 0 : SETUP_US;
    this.random = randomStream(seed, -1);
    this.aps = topology.aps.map((spec, n) => new Device(n, `AP ${n + 1}`, spec));
    this.clients = topology.clients.map(
      (spec, n) => new Device(this.aps.length + n, `STA ${n + 1}`, spec, spec),
    );
    this.devices = [...this.aps, ...this.clients];
    this.air = new Air(this);
    topology.aps.forEach(({ channel, bandwidth }, n) => this.addRadio(this.aps[n], channel, bandwidth));
    topology.clients.forEach(({ ap, bandwidth }, n) => {
      const { channel, bandwidth: most } = topology.aps[ap - 1];
      this.clients[n].ap = this.aps[ap - 1];
      this.addRadio(this.clients[n], channel, Math.min(bandwidth, most));
    });
    topology.flows.forEach((spec, n) => {
      const client = this.clients[spec.client - 1];
      const other = spec.direction === 'peer' ? this.clients[spec.peer - 1] : client.ap;
      const [from, to] = spec.direction === 'down' ? [other, client] : [client, other];
      this.flows.push(new Flow(this, spec, n, client, from, to));
    });
  }

  get now(): number {
    return this.clock.now;
  }

  addRadio(device: Device, channel: number, bandwidth: number): Radio {
    const radio = new Radio(
      this,
      this.radios.length,
      device,
      device.radios.length,
      channel,
      blockOf(channel, bandwidth / 20),
    );
    device.radios.push(radio);
    this.radios.push(radio);
    return radio;
  }

  clientsOf = (ap: Device) => this.clients.filter((client) => client.ap === ap);

  /** State that several features use. It is made when the first one asks. */
  share<T>(make: (world: World) => T): T {
    if (!this.shared.has(make)) this.shared.set(make, make(this));
    return this.shared.get(make) as T;
  }

  use(feature: Feature): void {
    for (const [name, hook] of Object.entries(feature(this)))
      (this.hooks[name as keyof Hooks] as unknown[]).push(hook);
  }

  private startTraffic(): void {
    this.air.busyUs = 0;
    for (const radio of this.radios) {
      radio.charge();
      radio.energyNj = 0;
    }
    for (const flow of this.flows) this.clock.start(flow.source());
  }

  /** Goes on up to so long after the start of the traffic. Stopping on the way changes nothing. */
  runTo(trafficUs: number): void {
    const { clock, radios } = this;
    const endUs = this.startUs + trafficUs;
    if (!this.isStarted) clock.at(this.startUs, () => this.startTraffic());
    this.isStarted = true;
    for (;;) {
      const next = Math.min(clock.nextTime ?? NEVER, endUs);
      // A backoff that ends now comes before the events of this instant, so it cannot sense what they start.
      if (this.soonest <= next) {
        let soonest = NEVER;
        for (let n = 0; n < radios.length; n++)
          if (radios[n].accessAt < soonest) soonest = radios[n].accessAt;
        this.soonest = soonest;
        if (soonest <= next && soonest < endUs) {
          this.grantAccess(soonest);
          continue;
        }
      }
      if (next === endUs) break;
      clock.step();
    }
    clock.now = endUs;
    for (const radio of radios) radio.charge();
  }

  /** All who decide in one instant do so before any of them is heard. */
  private grantAccess(now: number): void {
    this.clock.now = now;
    const winners = this.radios.filter(({ accessAt }) => accessAt === now);
    const dues = winners.map((radio) => decide(radio, now));
    winners.forEach((radio, n) => access(this, radio, dues[n]));
  }
}
