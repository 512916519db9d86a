import { indices } from '../../core/collections';
import { MAX_PPDU_NS } from '../../wifi/spec/timing';
import type { FeatureId } from './catalogue';
import {
  ap,
  client,
  DOWNLOAD,
  each,
  FAR_APART,
  flow,
  LEGACY,
  LIGHT_LOAD,
  PEERS,
  PROTECTED_VOICE,
  row,
  SMALL,
  TWO_LINKS,
  UP,
  VIDEO,
  VOICE,
  WALK,
  WATCHED,
  withOtherRadio,
  type Scenario,
} from './scenario-parts';

/** The first case of each feature. */
export const SCENARIOS: Record<FeatureId, Scenario> = {
  npca: {
    story:
      "A legacy neighbour keeps the primary half of AP 1's 160 MHz busy. With NPCA, AP 1 uses the other half meanwhile.",
    goal: 'watchedMbps',
    aps: [ap(40, { bandwidth: 160 }), ap(60, LEGACY)],
    clients: [client(37, 18, { bandwidth: 160 }), client(63, 18, { ap: 2, ...LEGACY })],
    flows: [flow(1, WATCHED), flow(2)],
  },
  'p-edca': {
    story:
      'Six calls collide with each other and with six uploads. After a failure, a Defer Signal keeps the uploads out of the next contention.',
    goal: 'p99Ms',
    aps: [ap(50, { bandwidth: 20 })],
    clients: row(12, 50, (n) => (n < 6 ? {} : LEGACY)),
    flows: [...each(6, 1, { ...VOICE, ...UP, intervalMs: 10 }), ...each(6, 7, { ...UP, ac: 'VI' })],
  },
  dso: {
    story:
      'Four 40 MHz clients leave three quarters of a 160 MHz BSS idle, even with MU-MIMO, unless the AP moves them apart for a TXOP.',
    goal: 'watchedMbps',
    aps: [ap(50, { bandwidth: 160 })],
    clients: row(5, 50, (n) => ({ bandwidth: 40, uhr: n < 4 })),
    flows: [...each(4, 1, WATCHED), flow(5)],
  },
  dbe: {
    story:
      'A busy 40 MHz BSS announces 160 MHz for two beacon intervals, and then widens. Its legacy client stays at 40.',
    goal: 'watchedMbps',
    aps: [ap(50, { bandwidth: 40 })],
    clients: row(2, 50, (n) => ({ bandwidth: 160, uhr: !n })),
    flows: [flow(1, WATCHED), flow(2)],
  },
  'co-tdma': {
    story:
      "AP 1's video waits behind the long TXOPs of three busy neighbours, unless each gives it a part of its own.",
    goal: 'p99Ms',
    aps: [35, 45, 55, 65].map((x) => ap(x)),
    clients: [35, 45, 55, 65].map((x, n) => client(x, 19, { ap: n + 1, uhr: n < 3 })),
    flows: [flow(1, VIDEO), ...each(3, 2, { ac: 'VI' })],
  },
  'co-sr': {
    story:
      'Two APs barely hear each other, and each client is close to its own. OBSS-PD lets them send at once already, without a handshake.',
    goal: 'throughputMbps',
    ...FAR_APART,
  },
  'co-bf': {
    story:
      "The clients stand between two APs, so no power limit helps. Each AP steers a null onto the other's client instead.",
    goal: 'throughputMbps',
    aps: [ap(34), ap(66)],
    clients: [client(47, 18), client(53, 18, { ap: 2 })],
    flows: each(2, 1, { ac: 'VI' }),
  },
  'co-rtwt': {
    story:
      "AP 1 protects the start of each voice burst, but its neighbour's TXOPs run across them until it is asked not to.",
    goal: 'p99Ms',
    ...PROTECTED_VOICE,
    flows: [flow(1, VOICE), flow(2), flow(3)],
  },
  dps: {
    story:
      'Clients with little traffic listen in a low mode, and power up during the padding of an initial control frame.',
    goal: 'clientMw',
    ...LIGHT_LOAD,
  },
  'cross-link': {
    story:
      'The second link is busy, so telling the AP there that it wakes or dozes takes long. A BlockAck on the first link can say it.',
    goal: 'clientMw',
    ...TWO_LINKS,
  },
  'ap-power-save': {
    story: 'An AP with little to do dozes between service periods. Its clients pay with latency.',
    goal: 'apMw',
    ...LIGHT_LOAD,
  },
  'twt-no-traffic': {
    story:
      'A client stays awake for its whole service period, unless it can say that it has nothing more to send.',
    goal: 'clientMw',
    ...LIGHT_LOAD,
  },
  duo: {
    story:
      "Bluetooth takes STA 1's antenna at random. The AP wastes long PPDUs on it, unless the client says when.",
    goal: 'throughputMbps',
    ...withOtherRadio('random'),
    flows: [flow(1, WATCHED), flow(2)],
  },
  puo: {
    story: "Bluetooth takes STA 1's antenna at even times. Announced once, they cost no failed PPDUs.",
    goal: 'throughputMbps',
    ...withOtherRadio('periodic'),
    flows: [flow(1, WATCHED), flow(2)],
  },
  limited: {
    story: "Another radio jams half of STA 1's band in bursts. Half the width without retries is quicker.",
    goal: 'p99Ms',
    ...withOtherRadio('jammer'),
    flows: [flow(1, VIDEO), flow(2, { pattern: 'poisson', rateMbps: 30 })],
  },
  roaming: {
    story:
      'STA 1 walks from AP 1 to AP 2 during a video. In an SMD its context moves with it, but a fast transition loses hardly a packet either.',
    goal: 'lossPercent',
    ...WALK,
  },
  'low-latency': {
    story: "STA 1's voice waits out the AP's long TXOPs, unless its BlockAck says so and the AP triggers it.",
    goal: 'p99Ms',
    aps: [ap(50)],
    clients: row(1, 50),
    flows: [flow(1, { ...VOICE, ...UP }), flow(1, { ac: 'VI' })],
  },
  ebsr: {
    story:
      'Both backlogs are past what a buffer status report can say, so they look alike. Told apart, the 4 MB burst goes first.',
    goal: 'p99Ms',
    aps: [ap(50, { bandwidth: 160 })],
    clients: row(2, 50, () => ({ bandwidth: 160 })),
    flows: [
      flow(1, { ...UP, ...WATCHED, pattern: 'periodic', rateMbps: 320, intervalMs: 100, octets: 5000 }),
      flow(2, { ...UP, pattern: 'periodic', rateMbps: 2000, intervalMs: 10, octets: 5000 }),
    ],
  },
  scs: {
    story:
      'Video has two TIDs, so a third flow queues behind a download. A remapped TID gives it a queue of its own.',
    goal: 'p99Ms',
    aps: [ap(50)],
    clients: row(1, 50),
    flows: [flow(1, { ac: 'VI' }), flow(1, { ac: 'VI' }), flow(1, { ...VIDEO, rateMbps: 5 })],
  },
  l4s: {
    story:
      "A sender that slows down only at a loss fills the AP's queue. Marks tell it much sooner, and so does a short queue.",
    goal: 'p99Ms',
    ...DOWNLOAD,
  },
  'p2p-sharing': {
    story:
      'STA 1 streams straight to STA 2, against an AP that always has data. Wi-Fi 7 can lend one client time as well.',
    goal: 'p99Ms',
    ...PEERS,
    flows: [flow(1, { ...VIDEO, direction: 'peer', peer: 2 }), flow(3, { ac: 'VI' })],
  },
  'p2p-channel': {
    story:
      "AP 1 sends its peers to an off-channel that happens to be AP 2's. Together, the APs find one that is free.",
    goal: 'p99Ms',
    ...PEERS,
    flows: [flow(1, { ...VIDEO, direction: 'peer', peer: 2 }), flow(3), flow(4, { ac: 'VI' })],
  },
  rts: {
    story:
      'Two clients cannot hear each other, so their long PPDUs collide at the AP. Its CTS silences the other one.',
    goal: 'throughputMbps',
    aps: [ap(50, { bandwidth: 20 })],
    clients: [client(8, 20), client(92, 20)],
    flows: each(2, 1, UP),
  },
  triggered: {
    story:
      'Twelve uploads collide less when the AP hands out RUs, but its Triggers take about the time that this saves.',
    goal: 'throughputMbps',
    aps: [ap(50)],
    clients: row(12, 50),
    flows: each(12, 1, UP),
  },
  'multi-link': {
    story:
      'STA 1 uses two links at once. STA 2 is an eMLSR client, which takes whichever link the AP calls it on.',
    goal: 'throughputMbps',
    aps: [ap(50)],
    clients: row(2, 50, (n) => ({ links: n ? 'emlsr' : 'two' })),
    flows: each(2, 1, {}),
  },
  twt: {
    story: 'Clients doze outside their service periods, and pay with latency.',
    goal: 'clientMw',
    ...LIGHT_LOAD,
  },
  rtwt: {
    story: 'TXOPs of the BSS end before each voice burst is due.',
    goal: 'p99Ms',
    ...PROTECTED_VOICE,
    flows: [flow(1, VOICE), flow(2)],
  },
  'link-doze': { story: 'A client wakes its second link only for bursts.', goal: 'clientMw', ...TWO_LINKS },
  'off-channel': {
    story: 'Two peers leave the busy channel of their AP.',
    goal: 'p99Ms',
    ...PEERS,
    flows: [flow(1, { ...VIDEO, direction: 'peer', peer: 2 }), flow(3, { ac: 'VI' })],
  },
  ofdma: {
    story: 'Small packets for twenty clients each cost a preamble and an Ack, unless they share a PPDU.',
    goal: 'p99Ms',
    aps: [ap(50)],
    clients: row(20, 50),
    flows: each(20, 1, { ...SMALL, ...WATCHED }),
  },
  'mu-mimo': {
    story:
      "Clients with one antenna leave three of the AP's four streams unused, unless it serves several at once.",
    goal: 'throughputMbps',
    aps: [ap(50)],
    clients: row(4, 50),
    flows: each(4, 1, {}),
  },
  'obss-pd': {
    story:
      'Two APs barely hear each other, and their clients are close. With a little less power, each ignores the other.',
    goal: 'throughputMbps',
    ...FAR_APART,
  },
  txs: {
    story:
      'STA 1 streams straight to STA 2, against an AP that always has data. The AP lends it time inside its TXOPs.',
    goal: 'p99Ms',
    ...PEERS,
    flows: [flow(1, { ...VIDEO, direction: 'peer', peer: 2 }), flow(3, { ac: 'VI' })],
  },
  'short-queue': {
    story: "A sender that slows down only at a loss fills the AP's queue. A short one loses sooner.",
    goal: 'p99Ms',
    ...DOWNLOAD,
  },
  'fast-transition': {
    story:
      'STA 1 walks from AP 1 to AP 2 during a video. With its keys made beforehand, it needs no scan and no handshake.',
    goal: 'lossPercent',
    ...WALK,
  },
};

const DIFS = { aifsn: 2, cwMin: 15, cwMax: 1023, txopLimitUs: 0 };

/** All stand on one circle around the AP, so that none can capture it. */
export function saturation(stations: number, rateMbps: number): Scenario {
  const angleOf = (n: number) => (2 * Math.PI * n) / stations;
  return {
    story: "Bianchi's case: 802.11a without RTS or a retry limit, and stations that always have a packet.",
    goal: 'throughputMbps',
    plainMbps: rateMbps,
    settings: {
      streams: 1,
      maxMpdus: 1,
      retryLimit: Infinity,
      ppduLimitUs: MAX_PPDU_NS / 1000,
      queuePackets: 16,
      beacons: false,
      edca: { BK: DIFS, BE: DIFS, VI: DIFS, VO: DIFS },
    },
    aps: [ap(50, { y: 20, bandwidth: 20, ...LEGACY })],
    clients: indices(stations).map((n) =>
      client(50 + 14 * Math.cos(angleOf(n)), 20 + 14 * Math.sin(angleOf(n)), LEGACY),
    ),
    flows: each(stations, 1, UP),
  };
}
