import { Clock } from '../../core/processes';
import { randomStream, type Random } from '../../dsp/random';
import type { Settings, Topology } from '../lab/params';
import type { FlowSpec } from '../lab/topology';
import { Air } from './air';
import { Device } from './device';
import { formatFor, type Format } from './format';
import { Firing, noHooks, type Feature, type Hooks } from './hooks';
import { BINS } from './latencies';
import { answerMbpsOf, MAX_MCS, mcsOfRate } from './phy';
import { nonHtUs } from './ppdus';
import { Radio } from './radio';
import type { Trace } from './trace';
import { Flow, type Example } from './traffic';
import { access } from './txop';
import { ACS, blockOf, NEVER, SETUP_US, SIFS_US } from './units';

const WINDOW_SIZES = [64, 256, 512, 1024];

const PATTERNS: FlowSpec['pattern'][] = ['saturated', 'adaptive', 'poisson', 'periodic'];

/** With their positions. Bulk comes first, as it takes its TIDs before a stream does. */
function inOrder(flows: FlowSpec[]) {
  const keyOf = ({ client, pattern, direction, peer, ac, octets, rateMbps, intervalMs }: FlowSpec) => [
    client,
    PATTERNS.indexOf(pattern),
    direction === 'peer' ? peer : -Number(direction === 'down'),
    ACS.indexOf(ac),
    octets,
    rateMbps,
    intervalMs,
  ];
  return [...flows.entries()].sort(([, a], [, b]) => {
    const other = keyOf(b);
    return (
      keyOf(a)
        .map((value, n) => value - other[n])
        .find(Boolean) ?? 0
    );
  });
}

/** One run: the devices, their traffic and the medium between them. */
export class World {
  readonly clock = new Clock();
  readonly hooks = noHooks();
  readonly random: Random;
  readonly aps: Device[];
  readonly clients: Device[];
  readonly devices: Device[];
  readonly radios: Radio[] = [];
  /** In an order of their own, so that the order of the config changes nothing. */
  readonly flows: Flow[] = [];
  readonly air: Air;
  readonly settings: Settings;
  readonly format: Format;
  /** Of every BlockAck agreement. */
  readonly windowSize: number;
  /** What EIFS adds to AIFS, or 0. */
  readonly eifsUs: number;
  /** One for each bin of the latency that has any. */
  readonly examples: Example[] = [];
  readonly hasExample = new Uint8Array(BINS);
  /** By feature. */
  readonly firings = new Map<string, Firing>();
  /** When the traffic starts, and with it all that is measured. */
  readonly startUs = SETUP_US;
  /** No backoff ends before this. */
  soonest = NEVER;
  private isStarted = false;
  private readonly shared = new Map<unknown, unknown>();

  constructor(
    topology: Topology,
    settings: Settings,
    readonly seed: number,
    readonly trace?: Trace,
  ) {
    const { plainMbps } = topology;
    this.settings = settings = {
      ...settings,
      ...topology.settings,
      ...(plainMbps && { mcs: mcsOfRate(plainMbps) }),
    };
    this.format = plainMbps
      ? formatFor('non-ht', 0.8, plainMbps)
      : formatFor(settings.dataPpdu, settings.giUs, 0);
    this.windowSize = WINDOW_SIZES.find((size) => size >= settings.maxMpdus) as number;
    this.eifsUs = settings.eifs ? SIFS_US + nonHtUs(14, answerMbpsOf(settings.mcs ?? MAX_MCS)) : 0;
    this.random = randomStream(seed, -1);
    this.aps = topology.aps.map((spec, n) => new Device(this, n, `AP ${n + 1}`, spec));
    for (const ap of this.aps)
      ap.color = (this.aps.find(({ bss }) => bss?.bssidSet && bss.bssidSet === ap.bss?.bssidSet) ?? ap).aid;
    this.clients = topology.clients.map(
      (spec, n) => new Device(this, this.aps.length + n, `STA ${n + 1}`, spec),
    );
    this.devices = [...this.aps, ...this.clients];
    this.air = new Air(this);
    topology.aps.forEach(({ channel, bandwidth }, n) => this.addRadio(this.aps[n], channel, bandwidth));
    topology.clients.forEach(({ ap, bandwidth }, n) => {
      const { channel, bandwidth: most } = topology.aps[ap - 1];
      this.clients[n].associate(this.aps[ap - 1]);
      this.addRadio(this.clients[n], channel, Math.min(bandwidth, most));
    });
    const isAnyWatched = topology.flows.some(({ watch }) => watch);
    inOrder(topology.flows).forEach(([n, spec], rank) => {
      const client = this.clients[spec.client - 1];
      const other = spec.direction === 'peer' ? this.clients[spec.peer - 1] : client.ap;
      const [from, to] = spec.direction === 'down' ? [other, client] : [client, other];
      this.flows.push(new Flow(this, spec, n, rank, client, from, to));
      this.flows[rank].isMeasured = spec.watch || !isAnyWatched;
    });
    if (trace?.fromUs) this.clock.at(trace.fromUs, () => trace.open());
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

  use(feature: Feature, id?: string): void {
    const firing = new Firing();
    if (id) this.firings.set(id, firing);
    for (const [name, hook] of Object.entries(feature(this, firing)))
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
        const first = this.findSoonest();
        if (this.soonest <= next && this.soonest < endUs) {
          this.grantAccess(first);
          continue;
        }
      }
      if (next === endUs) break;
      clock.step();
    }
    clock.now = endUs;
    for (const radio of radios) radio.charge();
  }

  /**
   * At the end of a run, the packets that are neither passed up nor given up count in the latency with their age. Those of a
   * queue come oldest first.
   */
  end(): void {
    const queues = this.devices.flatMap((device) => device.queues.flat());
    for (const { held } of new Set(queues.map(({ reorder }) => reorder)))
      for (const packet of held.values()) packet.flow.countWaiting(packet);
    for (const { inFlight, packets } of queues)
      for (const some of [...inFlight, packets.toArray()])
        for (const packet of some) if (!packet.isReceived) packet.flow.countWaiting(packet);
  }

  /** Brings `soonest` up to date, and returns the number of the first radio whose backoff ends then. */
  private findSoonest(): number {
    const { radios } = this;
    let soonest = NEVER;
    let first = 0;
    for (let n = 0; n < radios.length; n++) {
      if (radios[n].accessAt >= soonest) continue;
      soonest = radios[n].accessAt;
      first = n;
    }
    this.soonest = soonest;
    return first;
  }

  /** All who decide in one instant do so before any of them is heard. */
  private grantAccess(first: number): void {
    const { radios, soonest: now } = this;
    this.clock.now = now;
    let last = first;
    for (let n = first; n < radios.length; n++) {
      if (radios[n].accessAt !== now) continue;
      radios[n].fallDue(now);
      last = n;
    }
    for (let n = first; n <= last; n++) if (radios[n].due) access(this, radios[n]);
  }
}
