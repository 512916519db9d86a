import { indices } from '../../core/collections';
import { AP, CLIENT, FLOW, type ApSpec, type ClientSpec, type FlowSpec, type Topology } from './params';
import type { Metric } from './summary';

export interface Scenario extends Topology {
  story: string;
  /** The figure that the feature is meant to improve. */
  goal: Metric;
}

export const ap = (x: number, given: Partial<ApSpec> = {}): ApSpec => ({ ...AP.default, x, y: 24, ...given });
export const client = (x: number, y: number, given: Partial<ClientSpec> = {}): ClientSpec => ({
  ...CLIENT.default,
  x,
  y,
  ...given,
});
export const flow = (client: number, given: Partial<FlowSpec> = {}): FlowSpec => ({
  ...FLOW.default,
  client,
  ...given,
});

export const LEGACY = { uhr: false };
export const WATCHED = { watch: true };
export const UP = { direction: 'up' } as const;
export const VOICE = {
  ac: 'VO',
  pattern: 'periodic',
  rateMbps: 0.2,
  octets: 250,
  intervalMs: 5,
  watch: true,
} as const;
export const VIDEO = { ac: 'VI', pattern: 'periodic', rateMbps: 20, intervalMs: 5, watch: true } as const;

/** Clients in a row under an AP. */
export const row = (count: number, x: number, given: (n: number) => Partial<ClientSpec> = () => ({})) =>
  indices(count).map((n) =>
    client(x + 5 * (n % 6) - 2.5 * (Math.min(count, 6) - 1), 17 - 5 * Math.floor(n / 6), given(n)),
  );

export const each = (count: number, first: number, given: Partial<FlowSpec>) =>
  indices(count).map((n) => flow(first + n, given));

export const withOtherRadio = (coexistence: ClientSpec['coexistence']) => ({
  aps: [ap(50)],
  clients: [client(44, 18, { coexistence }), client(56, 18, LEGACY)],
});

export const LIGHT_LOAD = {
  aps: [ap(50)],
  clients: row(2, 50),
  flows: [
    flow(1, { ...VIDEO, rateMbps: 5, intervalMs: 10 }),
    flow(2, { ...UP, pattern: 'poisson', rateMbps: 1, watch: true }),
  ],
};

export const TWO_LINKS = {
  aps: [ap(40), ap(60, { channel: 4, ...LEGACY })],
  clients: [client(36, 18, { links: 'two' }), client(64, 18, { ap: 2, links: 'two', ...LEGACY })],
  flows: [flow(1, { ...VIDEO, rateMbps: 60, intervalMs: 17 }), flow(2, { ac: 'VI' })],
};

export const PROTECTED_VOICE = {
  aps: [ap(40), ap(60)],
  clients: [client(36, 18), client(44, 18), client(64, 18, { ap: 2 })],
};

export const PEERS = {
  aps: [ap(40), ap(60, { channel: 4 })],
  clients: [client(44, 18), client(49, 15), client(35, 18, LEGACY), client(64, 18, { ap: 2, ...LEGACY })],
};

export const SMALL = { pattern: 'poisson', rateMbps: 1, octets: 200 } as const;

export const FAR_APART = {
  aps: [ap(30), ap(70)],
  clients: [client(28, 22), client(72, 22, { ap: 2 })],
  flows: [flow(1), flow(2)],
};

export const DOWNLOAD = {
  aps: [ap(50, { bandwidth: 40 })],
  clients: row(1, 50),
  flows: [flow(1, { ...WATCHED, pattern: 'adaptive' })],
};

export const WALK = {
  aps: [ap(35), ap(65, { channel: 4 })],
  clients: [client(51.5, 20, { speedMps: 1.5 })],
  flows: [flow(1, VIDEO), flow(1, { ...VOICE, ...UP })],
};
