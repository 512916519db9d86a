import { indices } from '../../core/collections';
import { choice, integer, list, record, seed, toggle, type ConfigOf } from '../../core/param';
import type { Source } from '../../core/source';
import { BANDWIDTHS } from '../../wifi/spec/band';
import { BASE, motion } from '../../wifi/spec/sources';
import { LATER } from '../later-drafts';
import { ASSUMED, BLOCK_ACK, EDCA } from '../sources';
import { FEATURE_IDS, SCENARIO_TITLES, type ScenarioId } from './catalogue';
import { AP, CLIENT, FLOW, labelled, MAX_APS, MAX_CLIENTS, MAX_FLOWS } from './topology';
export {
  AP,
  CLIENT,
  FLOW,
  MAX_APS,
  MAX_CLIENTS,
  type ApSpec,
  type ClientSpec,
  type FlowSpec,
  type Topology,
} from './topology';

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

export const MAX_TRACE_EVENTS = 200_000;

const OWN = "If empty, the scenario's own are used.";

const CWS = indices(11).map((n) => 2 ** n - 1);

type Edca = [aifsn: number, cwMin: number, cwMax: number, txopLimitUs: number];

const edcaOf = (label: string, [aifsn, cwMin, cwMax, txopLimitUs]: Edca) =>
  record({
    label,
    help: 'The parameters of one access category.',
    params: {
      aifsn: amount(
        'AIFSN',
        undefined,
        [1, aifsn, 15],
        EDCA,
        'The slots of idle medium after SIFS, before the backoff counts.',
      ),
      cwMin: choice({
        label: 'CWmin',
        help: 'The contention window after a success.',
        source: EDCA,
        options: CWS,
        default: cwMin,
      }),
      cwMax: choice({
        label: 'CWmax',
        help: 'The most that failures make of it.',
        source: EDCA,
        options: CWS,
        default: cwMax,
      }),
      txopLimitUs: amount(
        'TXOP limit',
        'µs',
        [0, txopLimitUs, 8160, 32],
        EDCA,
        'At 0, a TXOP holds one PPDU of any length.',
      ),
    },
  });

const edcaSet = (label: string, help: string, ...[bk, be, vi, vo]: Edca[]) =>
  record({
    label,
    help,
    source: EDCA,
    params: { BK: edcaOf('BK', bk), BE: edcaOf('BE', be), VI: edcaOf('VI', vi), VO: edcaOf('VO', vo) },
  });

/** Of a setting for which later drafts have a value. */
const later = (key: keyof typeof LATER, help: string) => `${help} Later drafts ${LATER[key].says}.`;

// prettier-ignore
export const params = {
  scenario: choice<ScenarioId>({ label: 'Scenario', help: 'Each shows when one feature helps.', options: labelled(SCENARIO_TITLES), default: 'npca' }),
    variant: choice({ label: 'Case', help: 'Each scenario has two: one where its feature helps, and one where it does not.', options: [1, 2], default: 1 }),
  features: list({
    label: 'Features', help: `They are run off and on. ${OWN}`, max: FEATURE_IDS.length, default: [],
    item: choice({ label: 'Feature', help: 'One feature.', options: FEATURE_IDS, default: 'npca' }),
  }),
  aps: list({ label: 'APs', help: OWN, item: AP, max: MAX_APS, default: [] }),
  clients: list({ label: 'Clients', help: OWN, item: CLIENT, max: MAX_CLIENTS, default: [] }),
  flows: list({ label: 'Flows', help: OWN, item: FLOW, max: MAX_FLOWS, default: [] }),
  stations: amount('Stations', undefined, [1, 10, MAX_CLIENTS], undefined, 'Each always has 1,500 octets for the AP.'),
  rateMbps: choice({ label: 'Data rate', help: 'Of 802.11a.', unit: 'Mb/s', options: [6, 9, 12, 18, 24, 36, 48, 54], default: 54 }),
  durationMs: amount('Duration', 'ms', [10, 600, 600_000], undefined, 'Of the traffic in each run. Before it come 15 ms for agreements.'),
  seeds: amount('Runs', undefined, [1, 3, 20], undefined, 'Of each side, with seeds in a row. They give the 95% intervals.'),
  seed: seed('Of the first run.'),
  traceEvents: amount('Events kept', undefined, [0, 10_000, MAX_TRACE_EVENTS], undefined, 'For the timeline of each side. The figures count all of a run.'),
    traceRun: amount('Run on the timeline', undefined, [1, 1, 20], undefined, 'Counted from 1.'),
  traceFromMs: amount('Timeline from', 'ms', [0, 0, 600_000], undefined, 'The events are kept from this time on.'),
  mcs: choice<number | null>({ label: 'MCS', help: 'Of all data. If it adapts, it follows the SINR, but not collisions. A link with a legacy device takes the next below a new MCS.', source: ASSUMED.rate, options: [{ value: null, label: 'Adapts' }, ...indices(14), 17, 19, 20, 23], default: null }),
  streams: amount('Streams', undefined, [1, 1, 4], ASSUMED.medium, 'Of each client that has no number of its own. They share the power. An AP has four antennas.'),
  dataPpdu: choice({ label: 'Data PPDU', help: 'For one user. The older ones serve to compare with other simulators.', source: ASSUMED.ppdus, options: labelled({ uhr: 'UHR', he: 'HE', vht: 'VHT' }), default: 'uhr' }),
  giUs: choice({ label: 'Guard interval', help: 'Of data. 3.2 µs comes with the 4x LTF, and VHT always has 0.8 µs. The Invite and the Sync of Co-BF both name it.', unit: 'µs', source: motion(439), options: [0.8, 1.6, 3.2], default: 0.8 }),
  ampduOctets: amount('Longest A-MPDU', 'octets', [0, 15_523_200, 15_523_200], BLOCK_ACK, 'An MPDU that is longer goes alone.'),
  maxMpdus: amount('Most MPDUs', undefined, [1, 256, 1024], BLOCK_ACK, 'In an A-MPDU. The BlockAck window is the least of 64, 256, 512 and 1,024 that holds them.'),
  retryLimit: amount('Retry limit', undefined, [0, 7, 255], EDCA, 'After so many retries a packet is given up, and CW starts anew.'),
    asksAfterLoss: on('BlockAckReq after a loss', BLOCK_ACK, 'Whether a sender that misses a BlockAck asks what arrived, or sends the A-MPDU again at once. Asking is short, so it shields the retry as an RTS would; after an initial control frame it is left out.'),
  bandwidthFallback: on('Bandwidth fallback', BASE.at('10.23.2.5'), 'If a secondary channel is busy, a station sends on a narrower band. Without it, it backs off again.'),
    txnav: on('TXNAV', BASE.at('10.23.2.2'), 'A holder waits out a reservation that is too short to give back, as the standard demands. ns-3 3.37 does not, which gives the holder a head start.'),
  eifs: on('EIFS', BASE.at('10.3.2.3.7'), 'Whether a station that could not read a frame leaves time for its Ack.', false),
  beacons: on('Beacons', ASSUMED.frames, 'Without it, an AP sends only those that a feature needs.'),
  edca: edcaSet("Clients' EDCA", 'The defaults are those of IEEE 802.11-2020, Table 9-155.', [7, 15, 1023, 2528], [3, 15, 1023, 2528], [2, 7, 15, 4096], [2, 3, 7, 2080]),
  apEdca: edcaSet("APs' EDCA", "The defaults are those of an AP's own in IEEE 802.11-2020.", [7, 15, 1023, 2528], [3, 15, 63, 2528], [1, 7, 15, 4096], [1, 3, 7, 2080]),
  ppduLimitUs: amount('Longest PPDU', 'µs', [200, 1200, 5484, 4], ASSUMED.access, 'A TXOP holds as many PPDUs as fit.'),
  queuePackets: amount('Queue', 'packets', [16, 2048, 16_384], ASSUMED.access, 'For each peer and TID. A packet that finds it full is lost.'),
  npcaThresholdUs: amount('NPCA threshold', 'µs', [0, 400, 5000, 20], motion(133), later('npcaThresholdUs', 'It does not switch for shorter OBSS activity.')),
  npcaDelayUs: amount('Switching delay', 'µs', [0, 40, 256, 4], motion(124), later('npcaDelayUs', 'To the NPCA primary channel.')),
  npcaBackDelayUs: amount('Switch back delay', 'µs', [0, 40, 256, 4], motion(124), later('npcaBackDelayUs', 'To the primary channel.')),
  npcaUplink: on('Untriggered uplink', motion(129), 'Whether clients contend on the NPCA primary channel. If not, their AP triggers them there.'),
  pedcaRetries: amount('Failures before P-EDCA', undefined, [1, 1, 7], ASSUMED.pedca, later('pedcaRetries', 'Of voice, in a row.')),
  pedcaSignals: amount('Defer Signals in a row', undefined, [1, 3, 4], ASSUMED.pedca, later('pedcaSignals', 'After so many it goes back to plain EDCA.')),
  paddingUs: amount('Padding', 'µs', [0, 32, 256, 4], ASSUMED.padding, later('paddingUs', 'The time that a client needs to power up or to switch.')),
  modeOffMs: amount('Mode off at', 'ms', [0, 0, 600_000], motion(370), 'When clients ask to leave dynamic power save and dynamic unavailability. At 0 they never do.'),
  duoStandalone: amount('Standalone BSRPs', undefined, [1, 4, 31], motion(355), later('duoStandalone', 'The most that a client may send without data in a beacon interval, to report an unavailability.')),
  dbeBandwidth: choice({ label: 'Expanded bandwidth', help: later('dbeBandwidth', 'For UHR clients that can use it.'), unit: 'MHz', source: motion(334), options: BANDWIDTHS, default: 160 }),
  dbeBeacons: amount('Notice', 'beacons', [2, 2, 10], ASSUMED.dbe, 'Before a change of bandwidth.'),
  mapcProtected: on('Protected negotiation', motion(428), 'The APs first derive a key.'),
    mapcOverDs: on('Negotiate over the DS', motion(185), 'Discovery and negotiation go by wire, and take no airtime.', false),
  teardownMs: amount('Teardown at', 'ms', [0, 0, 600_000], motion(342), 'When the APs end their agreements. At 0 they never do.'),
  cotdmaOwnPercent: amount('Own share', '%', [10, 30, 90], ASSUMED.cotdma, 'Of a TXOP, before any is given away.'),
    cotdmaReturn: on('TXOP return', motion(277), 'Whether the sharing AP asks for the rest of an allocation back. If not, its TXOP ends with the allocation.'),
  cortwtPersistence: amount('Persistence', 'beacons', [1, 255, 255], motion(362), 'How long another AP protects a schedule. 255 is for good.'),
  obssPdDbm: amount('Highest OBSS-PD level', 'dBm', [-82, -62, -62], ASSUMED.obssPd, 'A station ignores weaker PPDUs of other BSSs. Each dB above -82 that it uses costs it one of power.'),
  cosrMode: choice({ label: 'Co-SR mode', help: 'Mode 2 has one U-SIG for both PPDUs, and so takes UHR clients only.', source: motion(252), options: [1, 2], default: 2 }),
  cosrSinrDb: amount('Protected SINR', 'dB', [5, 33, 45], ASSUMED.cosr, "At the sharing AP's client. It sets the shared AP's power limit."),
  cobfSounding: choice({ label: 'Sounding', help: 'One NDP from each AP in turn, or one from both.', source: motion(97), options: labelled({ sequential: 'Sequential', joint: 'Joint' }), default: 'sequential' }),
  cobfSoundingMs: amount('Sounding interval', 'ms', [5, 50, 500], ASSUMED.cobf, 'A null fades as the reports age.'),
  cobfCoherenceMs: amount('Coherence time', 'ms', [20, 2000, 10_000], ASSUMED.cobf, 'After so long the channel is a new one.'),
    cobfReports: amount('Reports stored', undefined, [1, 4, 4], motion(421), "How many of a partner's clients an AP can keep a report of."),
  cobfPrecorrection: on('Frequency pre-correction', motion(301), "Without it, the APs' offset leaks past the null."),
  cobfExtendedTimeout: on('Extended timeout', motion(445), 'Without it, eMLSR and power-saving clients give up before the PPDU.'),
  wakeIntervalMs: amount('Wake interval', 'ms', [4, 20, 200], undefined, 'Of a target wake time.'),
  awakePercent: amount('Service period', '%', [10, 30, 90], undefined, 'Of the wake interval.'),
  coexPeriodUs: amount("Other radio's period", 'µs', [1250, 3750, 20_000, 125], ASSUMED.coexistence, 'The mean, if it comes at random.'),
  coexPercent: amount("Other radio's share", '%', [5, 35, 80], ASSUMED.coexistence, 'Of the time.'),
  limitedMcs: amount('Highest MCS', undefined, [0, 9, 13], motion(137), 'In limited operation.'),
  limitedPpduUs: amount('Longest limited PPDU', 'µs', [200, 1000, 5484, 4], motion(137), 'In limited operation.'),
  scanMs: amount('Scan', 'ms', [0, 30, 500], ASSUMED.roaming, 'Before a plain reassociation. A fast transition needs none.'),
  roamWaitMs: amount('Wait before execution', 'ms', [0, 20, 500], ASSUMED.roaming, 'From the end of the preparation.'),
  roamTimeoutMs: amount('Preparation timeout', 'ms', [1, 100, 16_712], ASSUMED.roaming, later('roamTimeoutMs', 'After it, the client must prepare again.')),
  drainMs: amount('Drain timeout', 'ms', [0, 10, 200], ASSUMED.roaming, 'For the old AP to deliver what it holds.'),
  roamNewKey: on('New temporal key', motion(348), 'In the same PTKSA and PN space.', false),
    roamCandidates: amount('Targets prepared', undefined, [1, 1, 4], motion(368), 'The strongest so many. If one refuses to execute, the client tries the next.'),
  roamThrough: choice({ label: 'Execute through', help: 'A client also turns to the target if its own AP is out of reach.', source: motion(284), options: labelled({ current: 'Its AP', target: 'The target' }), default: 'current' }),
  roamContext: choice({ label: 'Context asked for', help: 'Sequence numbers that are left out start anew. Without any context, the BlockAck agreements are made again.', source: motion(351), options: labelled({ all: 'All', 'no-downlink-sn': 'No downlink SNs', 'no-uplink-sn': 'No uplink SNs', 'no-sn': 'No SNs', none: 'None' }), default: 'all' }),
  roamEarlyEnd: on('Client ends the drain', motion(349), 'It leaves its old AP as soon as its own packets have waited a millisecond.', false),
  scsQosMap: on('QoS Map', motion(235), 'Whether both ends have it. Without it, a client cannot move an uplink flow to another TID.'),
  shortQueuePackets: amount('Short queue', 'packets', [8, 64, 2048], ASSUMED.l4s, "What an AP's queues are cut to."),
  l4sThresholdUs: amount('Marking threshold', 'µs', [200, 2000, 20_000, 100], ASSUMED.l4s, "Of a packet's wait in the queue."),
};

export type MacConfig = ConfigOf<typeof params>;

/** What the devices go by. */
export type Settings = Omit<MacConfig, 'scenario' | 'variant' | 'features' | 'aps' | 'clients' | 'flows'>;
