// Setups as configs of the `mac` lab, and their translation to the input of wifi.cc.
import { indices } from '../../src/engine/core/collections';
import { AP, CLIENT, FLOW, type FlowSpec, type Topology } from '../../src/engine/mac/lab/params';
import { saturation, SCENARIOS } from '../../src/engine/mac/lab/scenarios';

type Edca = Record<string, { aifsn: number; cwMin: number; cwMax: number; txopLimitUs: number }>;

interface PlainConfig {
  scenario: 'saturation';
  durationMs: number;
  stations: number;
  rateMbps: number;
}

/** It spells out all that both simulators need, so that neither goes by its own defaults. */
interface EdcaConfig extends Topology {
  scenario: 'rts';
  durationMs: number;
  mcs: number;
  streams: number;
  ampduOctets: number;
  maxMpdus: number;
  ppduLimitUs: number;
  dataPpdu: 'he';
  retryLimit: number;

  eifs: true;
  beacons: false;
  edca: Edca;
  apEdca: Edca;
}

export interface Setup {
  name: string;
  config: PlainConfig | EdcaConfig;
  /** In the `rts` scenario, `on` has RTS/CTS. `saturation` has only `on`, which has none. */
  side: 'off' | 'on';
}

const access = (aifsn: number, cwMin: number, cwMax: number, txopLimitUs: number) => ({
  aifsn,
  cwMin,
  cwMax,
  txopLimitUs,
});
const CLIENT_EDCA = { BE: access(3, 15, 1023, 2528), VI: access(2, 7, 15, 4096), VO: access(2, 3, 7, 2080) };
const AP_EDCA = { BE: access(3, 15, 63, 2528), VI: access(1, 7, 15, 4096), VO: access(1, 3, 7, 2080) };

const MOST_AMPDU_OCTETS = 6_500_631;

const edcaConfig = (
  { aps, clients, flows }: Topology,
  durationMs: number,
  given: Partial<EdcaConfig> = {},
): EdcaConfig => ({
  scenario: 'rts',
  durationMs,
  mcs: 11,
  streams: 1,
  ampduOctets: 65_535,
  maxMpdus: 256,
  ppduLimitUs: 5484,
  dataPpdu: 'he',
  retryLimit: 7,

  eifs: true,
  beacons: false,
  edca: CLIENT_EDCA,
  apEdca: AP_EDCA,
  aps,
  clients,
  flows,
  ...given,
});

/** Clients 3 m from their AP, each with a saturated flow. */
function ring(count: number, bandwidth: 20 | 80 | 160, direction: 'up' | 'down'): Topology {
  const ap = { ...AP.default, bandwidth };
  const offset = (n: number, wave: (angle: number) => number) =>
    Math.round(300 * wave((2 * Math.PI * n) / count)) / 100;
  return {
    aps: [ap],
    clients: indices(count).map((n) => ({
      ...CLIENT.default,
      x: ap.x + offset(n, Math.cos),
      y: ap.y + offset(n, Math.sin),
      bandwidth,
    })),
    flows: indices(count).map((n) => ({ ...FLOW.default, client: n + 1, direction })),
  };
}

const plain = (name: string, config: EdcaConfig): Setup => ({ name, config, side: 'off' });
const withAndWithoutRts = (name: string, config: EdcaConfig): Setup[] => [
  plain(name, config),
  { name: `${name}, RTS`, config, side: 'on' },
];

/** The CW of a hidden station that keeps losing stays high in ns-3, as it does here without a retry limit. */
const HIDDEN = { mcs: 4, ampduOctets: 6300, retryLimit: 255 };

/** In ns-3 3.37 a holder does not wait for TXNAV. With this limit it has no time left over, so that does not matter. */
const SHORTER_VIDEO = { ...CLIENT_EDCA, VI: { ...CLIENT_EDCA.VI, txopLimitUs: 4032 } };

export const SETUPS: Setup[] = [
  {
    name: 'a20',
    config: { scenario: 'saturation', durationMs: 2000, stations: 20, rateMbps: 54 },
    side: 'on',
  },
  plain('ax1', edcaConfig(ring(1, 80, 'up'), 1000)),
  ...withAndWithoutRts('ax10', edcaConfig(ring(10, 20, 'up'), 3000)),
  plain('ax4, MCS 0', edcaConfig(ring(4, 20, 'up'), 10_000, { mcs: 0 })),
  plain('hidden', edcaConfig(SCENARIOS.rts, 5000, HIDDEN)),
  plain(
    'hidden, TXOP 0',
    edcaConfig(SCENARIOS.rts, 5000, { ...HIDDEN, edca: { BE: { ...CLIENT_EDCA.BE, txopLimitUs: 0 } } }),
  ),
  plain('ll', edcaConfig(SCENARIOS['low-latency'], 4000)),
  ...withAndWithoutRts('ped', edcaConfig(SCENARIOS['p-edca'], 3000)),

  plain('ped, TXOP 4032', edcaConfig(SCENARIOS['p-edca'], 3000, { edca: SHORTER_VIDEO })),
  plain('cot', edcaConfig(SCENARIOS['co-tdma'], 3000)),
  plain(
    '2 streams, 160 MHz',
    edcaConfig(ring(1, 160, 'down'), 500, { streams: 2, ampduOctets: MOST_AMPDU_OCTETS }),
  ),
  plain('down to 4', edcaConfig(ring(4, 80, 'down'), 1000)),
];

function flowLine(
  { client, direction, ac, pattern, octets, rateMbps, intervalMs }: FlowSpec,
  isWatched: boolean,
) {
  if (pattern !== 'saturated' && pattern !== 'periodic') throw new Error(`wifi.cc has no ${pattern} flows.`);
  const intervalUs = pattern === 'periodic' ? Math.round(1000 * intervalMs) : 0;
  const burst = Math.max(1, Math.round((intervalUs * rateMbps) / 8 / octets));
  return ['flow', client, direction, ac, octets, intervalUs, burst, Number(isWatched)];
}

function topologyLines({ aps, clients, flows }: Topology) {
  const [{ channel, bandwidth }] = aps;
  if (
    aps.some((ap) => ap.channel !== channel || ap.bandwidth !== bandwidth) ||
    clients.some((client) => client.bandwidth < bandwidth)
  )
    throw new Error('wifi.cc has one channel of one width.');
  const watchesAll = !flows.some(({ watch }) => watch);
  return [
    ...aps.map(({ x, y }) => ['ap', x, y]),
    ...clients.map(({ x, y, ap }) => ['client', x, y, ap]),
    ...flows.map((flow) => flowLine(flow, watchesAll || flow.watch)),
  ];
}

const edcaLines = (role: string, edca: Edca) =>
  Object.entries(edca).map(([ac, one]) => [
    'edca',
    role,
    ac,
    one.aifsn,
    one.cwMin,
    one.cwMax,
    one.txopLimitUs,
  ]);

export function inputOf({ config, side }: Setup, runNumber: number): string {
  const lines =
    config.scenario === 'saturation'
      ? [['phy', config.rateMbps, 20, 0, 1], ...topologyLines(saturation(config.stations, config.rateMbps))]
      : [
          ['phy', 0, config.aps[0].bandwidth, config.mcs, config.streams],
          ['mac', config.ampduOctets, config.maxMpdus, Number(side === 'on')],
          ...edcaLines('client', config.edca),
          ...edcaLines('ap', config.apEdca),
          ...topologyLines(config),
        ];
  return [['run', runNumber, config.durationMs / 1000], ...lines]
    .map((words) => `${words.join(' ')}\n`)
    .join('');
}
