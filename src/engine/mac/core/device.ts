import type { ApSpec, ClientSpec } from '../lab/topology';
import { ANTENNAS } from './phy';
import { Queue, type Keys } from './queue';
import type { Radio } from './radio';
import { ACS } from './units';
import type { World } from './world';

export class Device {
  readonly radios: Radio[] = [];
  /** By access category; and for each, the queue whose turn it is. */
  readonly queues: Queue[][] = ACS.map(() => []);
  readonly turns = ACS.map(() => 0);
  /** The most packets in each. */
  queueLimit: number;
  /** Itself, for an AP. */
  ap: Device = this;
  /** The BSS color. The APs of a multiple BSSID set have one between them. */
  color: number;
  x: number;
  y: number;
  readonly isUhr: boolean;
  readonly isAp: boolean;
  readonly streams: number;
  /** One of them is missing. */
  readonly client?: ClientSpec;
  readonly bss?: ApSpec;
  readonly punctured: number | null;
  private readonly keys: (Keys | undefined)[] = [];

  constructor(
    private readonly world: World,
    readonly index: number,
    readonly name: string,
    spec: ApSpec | ClientSpec,
  ) {
    [this.x, this.y, this.isUhr] = [spec.x, spec.y, spec.uhr];
    [this.client, this.bss] = 'ap' in spec ? [spec, undefined] : [undefined, spec];
    this.isAp = !this.client;
    this.streams = this.client ? (this.client.streams ?? world.settings.streams) : ANTENNAS;
    this.color = index + 1;
    this.punctured = this.bss?.punctured ?? null;
    this.queueLimit = world.settings.queuePackets;
  }

  /** Also the AP ID that other APs give an AP, so the two never clash. */
  get aid(): number {
    return this.index + 1;
  }

  associate(ap: Device): void {
    this.ap = ap;
    this.color = ap.color;
  }

  keysFor(peer: Device): Keys {
    return (this.keys[peer.index] ??= { tk: 0, nextPn: 1 });
  }

  queueTo(to: Device, ac: number, tid: number): Queue {
    const known = this.queues[ac].find((queue) => queue.to === to && queue.tid === tid);
    if (known) return known;
    const queue = new Queue(this, to, ac, tid, this.world.windowSize);
    this.queues[ac].push(queue);
    return queue;
  }

  contend(ac: number, mustBackOff: boolean): void {
    for (let n = 0; n < this.radios.length; n++) this.radios[n].contend(ac, mustBackOff);
  }

  /** Makes its radios look again for something to send. */
  stir(): void {
    for (const radio of this.radios)
      for (let ac = 0; ac < ACS.length; ac++) if (radio.hasWork(ac)) radio.contend(ac, true);
  }
}
