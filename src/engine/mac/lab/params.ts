import { choice, integer, list, real, record, seed, toggle, type ConfigOf } from '../../core/param';
import type { Source } from '../../core/source';
import { BANDWIDTHS } from '../../wifi/spec/band';
import { motion } from '../../wifi/spec/sources';
import { ASSUMED } from '../sources';
import { FEATURE_IDS, SCENARIO_TITLES, type ScenarioId } from './catalogue';
import { FLOOR } from './floor';

export const MAX_APS = 6;
export const MAX_CLIENTS = 50;

const place = (axis: 'x' | 'y') =>
  real({
    label: axis,
    help: 'On the floor.',
    unit: 'm',
    min: 0,
    max: FLOOR[axis],
    step: 0.5,
    default: FLOOR[axis] / 2,
  });

const bandwidth = (help: string) =>
  choice({ label: 'Bandwidth', help, unit: 'MHz', options: BANDWIDTHS, default: 80 });
const uhr = toggle(
  { label: 'Wi-Fi 8', help: 'Without it, this is a legacy device of Wi-Fi 7.', default: true },
  'no/yes',
);
const numberOf = (label: string, help: string, max: number) =>
  integer({ label, help, min: 1, max, default: 1 });
const labelled = <const T extends string>(labels: Record<T, string>) =>
  Object.entries<string>(labels).map(([value, label]) => ({ value: value as T, label }));

const apParams = {
  x: place('x'),
  y: place('y'),
  channel: integer({
    label: 'Primary channel',
    help: 'Of the sixteen 20 MHz channels, from 0.',
    min: 0,
    max: 15,
    default: 0,
  }),
  bandwidth: bandwidth('Of its BSS.'),
  uhr,
};

const clientParams = {
  x: place('x'),
  y: place('y'),
  ap: numberOf('AP', 'The one that it starts with, from 1.', MAX_APS),
  bandwidth: bandwidth('The most that it can use.'),
  uhr,
  links: choice({
    label: 'Links',
    help: 'It takes the feature of a second link. eMLSR listens on both, and uses one at a time.',
    options: labelled({ one: 'One', two: 'Two', emlsr: 'eMLSR' }),
    default: 'one',
  }),
  coexistence: choice({
    label: 'Other radio',
    help: 'Such as Bluetooth. It takes the antenna at even or random times, or jams half of the band.',
    source: ASSUMED.coexistence,
    options: labelled({ none: 'None', periodic: 'Even', random: 'Random', jammer: 'Jams' }),
    default: 'none',
  }),
  speedMps: real({
    label: 'Speed',
    help: 'Along x. A client that moves roams.',
    unit: 'm/s',
    min: -30,
    max: 30,
    step: 0.5,
    default: 0,
  }),
};

const flowParams = {
  client: numberOf('Client', 'Counted from 1.', MAX_CLIENTS),
  direction: choice({
    label: 'Direction',
    help: 'From the AP, to it, or straight to another client.',
    options: labelled({ down: 'Down', up: 'Up', peer: 'Peer' }),
    default: 'down',
  }),
  peer: numberOf('Peer', 'The client that receives it.', MAX_CLIENTS),
  ac: choice({
    label: 'Access category',
    help: 'Background, best effort, video or voice.',
    options: ['BK', 'BE', 'VI', 'VO'],
    default: 'BE',
  }),
  pattern: choice({
    label: 'Pattern',
    help: 'A saturated flow always has packets. An adaptive one finds its rate from losses and marks, as TCP does.',
    options: labelled({
      saturated: 'Saturated',
      periodic: 'Periodic',
      poisson: 'Poisson',
      adaptive: 'Adaptive',
    }),
    default: 'saturated',
  }),
  rateMbps: real({
    label: 'Rate',
    help: 'What it offers. A burst has at least one packet.',
    unit: 'Mb/s',
    min: 0.01,
    max: 2000,
    step: 0.1,
    default: 10,
  }),
  intervalMs: real({
    label: 'Interval',
    help: 'From burst to burst.',
    unit: 'ms',
    min: 1,
    max: 200,
    step: 0.5,
    default: 10,
  }),
  octets: integer({
    label: 'Packet',
    help: 'The payload of one MPDU.',
    unit: 'octets',
    min: 60,
    max: 5000,
    default: 1500,
  }),
  watch: toggle(
    {
      label: 'Watched',
      help: 'Latency, loss and energy are of the watched flows, or of all if none is.',
      default: false,
    },
    'no/yes',
  ),
};

export const AP = record({ label: 'AP', help: 'An access point.', params: apParams });
export const CLIENT = record({ label: 'Client', help: 'A station.', params: clientParams });
export const FLOW = record({ label: 'Flow', help: 'A stream of packets.', params: flowParams });

export type ApSpec = typeof AP.default;
export type ClientSpec = typeof CLIENT.default;
export type FlowSpec = typeof FLOW.default;

export interface Topology {
  aps: ApSpec[];
  clients: ClientSpec[];
  flows: FlowSpec[];
  plainMbps?: number;
}

type Range = [min: number, value: number, max: number, step?: number];

const amount = (
  label: string,
  unit: string | undefined,
  [min, value, max, step]: Range,
  source: Source | undefined,
  help: string,
) => integer({ label, help, unit, source, min, max, step, default: value });

const on = (label: string, source: Source, help: string, value = true) =>
  toggle({ label, help, source, default: value });

const OWN = "If empty, the scenario's own are used.";

// prettier-ignore
export const params = {
  scenario: choice<ScenarioId>({ label: 'Scenario', help: 'Each shows why one feature exists.', options: labelled(SCENARIO_TITLES), default: 'npca' }),
  features: list({
    label: 'Features', help: `They are run off and on. ${OWN}`, max: FEATURE_IDS.length, default: [],
    item: choice({ label: 'Feature', help: 'One feature.', options: FEATURE_IDS, default: 'npca' }),
  }),
  aps: list({ label: 'APs', help: OWN, item: AP, max: MAX_APS, default: [] }),
  clients: list({ label: 'Clients', help: OWN, item: CLIENT, max: MAX_CLIENTS, default: [] }),
  flows: list({ label: 'Flows', help: OWN, item: FLOW, max: 64, default: [] }),
  stations: amount('Stations', undefined, [1, 10, MAX_CLIENTS], undefined, 'Each always has 1,500 octets for the AP.'),
  rateMbps: choice({ label: 'Data rate', help: 'Of 802.11a.', unit: 'Mb/s', options: [6, 9, 12, 18, 24, 36, 48, 54], default: 54 }),
  durationMs: amount('Duration', 'ms', [10, 600, 600_000], undefined, 'Of the traffic in each run. Before it come 15 ms for agreements.'),
  seeds: amount('Runs', undefined, [1, 3, 20], undefined, 'Of each side, with seeds in a row. They give the 95% intervals.'),
  seed: seed('Of the first run, which is the one on the timeline.'),
  traceEvents: amount('Events kept', undefined, [0, 10_000, 200_000], undefined, 'For the timeline of each side. The figures count all of a run.'),
  ppduLimitUs: amount('Longest PPDU', 'µs', [200, 1200, 5484, 4], ASSUMED.access, 'A TXOP holds as many PPDUs as fit.'),
  queuePackets: amount('Queue', 'packets', [16, 2048, 16_384], ASSUMED.access, 'For each peer and TID. A packet that finds it full is lost.'),
  npcaThresholdUs: amount('NPCA threshold', 'µs', [0, 400, 5000, 20], motion(133), 'It does not switch for shorter OBSS activity.'),
  npcaDelayUs: amount('Switching delay', 'µs', [0, 40, 256, 4], motion(124), 'To the NPCA primary channel.'),
  npcaBackDelayUs: amount('Switch back delay', 'µs', [0, 40, 256, 4], motion(124), 'To the primary channel.'),
  npcaUplink: on('Untriggered uplink', motion(129), 'Whether clients contend on the NPCA primary channel.'),
  pedcaRetries: amount('Failures before P-EDCA', undefined, [1, 1, 7], ASSUMED.pedca, 'Of voice, in a row.'),
  paddingUs: amount('Padding', 'µs', [0, 32, 256, 4], ASSUMED.padding, 'The time that a client needs to power up or to switch.'),
  dbeBandwidth: choice({ label: 'Expanded bandwidth', help: 'For UHR clients that can use it.', unit: 'MHz', source: motion(334), options: BANDWIDTHS, default: 160 }),
  dbeBeacons: amount('Notice', 'beacons', [2, 2, 10], ASSUMED.dbe, 'Before a change of bandwidth.'),
  mapcProtected: on('Protected negotiation', motion(428), 'The APs first derive a key.'),
  teardownMs: amount('Teardown at', 'ms', [0, 0, 600_000], motion(342), 'When the APs end their agreements. At 0 they never do.'),
  cotdmaOwnPercent: amount('Own share', '%', [10, 30, 90], ASSUMED.cotdma, 'Of a TXOP, before any is given away.'),
  cosrMode: choice({ label: 'Co-SR mode', help: 'Mode 2 has one U-SIG for both PPDUs, and so takes UHR clients only.', source: motion(252), options: [1, 2], default: 2 }),
  cosrSinrDb: amount('Protected SINR', 'dB', [5, 33, 45], ASSUMED.cosr, "At the sharing AP's client. It sets the shared AP's power limit."),
  cobfSounding: choice({ label: 'Sounding', help: 'One NDP from each AP in turn, or one from both.', source: motion(97), options: labelled({ sequential: 'Sequential', joint: 'Joint' }), default: 'sequential' }),
  cobfSoundingMs: amount('Sounding interval', 'ms', [5, 50, 500], ASSUMED.cobf, 'A null fades as the reports age.'),
  cobfCoherenceMs: amount('Coherence time', 'ms', [20, 2000, 10_000], ASSUMED.cobf, 'After so long the channel is a new one.'),
  cobfPrecorrection: on('Frequency pre-correction', motion(301), "Without it, the APs' offset leaks past the null."),
  cobfExtendedTimeout: on('Extended timeout', motion(445), 'Without it, eMLSR and power-saving clients give up before the PPDU.'),
  wakeIntervalMs: amount('Wake interval', 'ms', [4, 20, 200], undefined, 'Of a target wake time.'),
  awakePercent: amount('Service period', '%', [10, 30, 90], undefined, 'Of the wake interval.'),
  coexPeriodUs: amount("Other radio's period", 'µs', [1250, 3750, 20_000, 125], ASSUMED.coexistence, 'The mean, if it comes at random.'),
  coexPercent: amount("Other radio's share", '%', [5, 35, 80], ASSUMED.coexistence, 'Of the time.'),
  limitedMcs: amount('Highest MCS', undefined, [0, 9, 11], motion(137), 'In limited operation.'),
  limitedPpduUs: amount('Longest limited PPDU', 'µs', [200, 1000, 5484, 4], motion(137), 'In limited operation.'),
  scanMs: amount('Scan', 'ms', [0, 30, 500], ASSUMED.roaming, 'Before a plain reassociation.'),
  roamWaitMs: amount('Wait before execution', 'ms', [0, 20, 500], ASSUMED.roaming, 'From the end of the preparation.'),
  roamTimeoutMs: amount('Preparation timeout', 'ms', [1, 100, 1000], ASSUMED.roaming, 'After it, the client must prepare again.'),
  drainMs: amount('Drain timeout', 'ms', [0, 10, 200], ASSUMED.roaming, 'For the old AP to deliver what it holds.'),
  roamNewKey: on('New temporal key', motion(348), 'In the same PTKSA and PN space.', false),
  l4sThresholdUs: amount('Marking threshold', 'µs', [200, 2000, 20_000, 100], ASSUMED.l4s, "Of a packet's wait in the queue."),
};

export type MacConfig = ConfigOf<typeof params>;

/** What the devices go by. */
export type Settings = Omit<MacConfig, 'scenario' | 'features' | 'aps' | 'clients' | 'flows'>;
