import { indices } from '../../core/collections';
import type { FeatureId } from './catalogue';
import {
  ap,
  client,
  each,
  flow,
  LEGACY,
  row,
  UP,
  VIDEO,
  VOICE,
  WATCHED,
  withOtherRadio,
  type Scenario,
} from './scenario-parts';

/** What differs from the first case, and what decides between the two. */
type SecondCase = Partial<Scenario> & { story: string; decides: string };

const TO_PEER = { ...VIDEO, direction: 'peer', peer: 2 } as const;
const BUSY = { flows: each(2, 1, WATCHED) };
const BETWEEN = { aps: [ap(34), ap(66)], clients: [client(47, 18), client(53, 18, { ap: 2 })] };
const PAIRS = indices(6);

// prettier-ignore
export const SECOND_CASES: Record<FeatureId, SecondCase> = {
  npca: {
    story: "The neighbour is as wide as AP 1, so its PPDUs cover the NPCA primary channel too.",
    decides: 'NPCA needs an idle half of the band, for longer than the switching takes.',
    aps: [ap(40, { bandwidth: 160 }), ap(60, { ...LEGACY, bandwidth: 160 })],
    clients: [client(37, 18, { bandwidth: 160 }), client(63, 18, { ap: 2, ...LEGACY, bandwidth: 160 })],
  },
  'p-edca': {
    story: 'Twelve calls collide only with each other, so a Defer Signal has nobody to keep out, and only takes time.',
    decides: 'It wins voice a contention against other traffic, at the cost of that traffic. Among calls alone there is nothing to win.',
    clients: row(12, 50),
    flows: each(12, 1, { ...VOICE, ...UP, intervalMs: 4 }),
  },
  dso: {
    story: 'One client of 160 MHz already fills the band by OFDMA beside the narrow ones.',
    decides: 'DSO needs several narrow clients with a backlog, and must beat MU-MIMO on their own subband.',
    clients: row(2, 50, (n) => ({ bandwidth: n ? 160 : 40 })),
    flows: each(2, 1, WATCHED),
  },
  dbe: {
    story: 'The channels that AP 1 expands into belong to a busy neighbour, so it rarely finds them idle.',
    decides: 'The added channels must be idle when the AP wins its primary one.',
    aps: [ap(50, { bandwidth: 40 }), ap(60, { channel: 2, bandwidth: 40, ...LEGACY })],
    clients: [...row(2, 50, (n) => ({ bandwidth: 160, uhr: !n })), client(63, 18, { ap: 2, ...LEGACY })],
    flows: [flow(1, WATCHED), flow(2), flow(3)],
  },
  'co-tdma': {
    story: "The neighbours have little to send, so AP 1's video finds the medium idle, and its polls only cost time.",
    decides: 'It needs small, urgent bursts beside long TXOPs. It adds no airtime.',
    flows: [flow(1, VIDEO), ...each(3, 2, { pattern: 'poisson', rateMbps: 1 })],
  },
  'co-sr': {
    story: 'The APs hear each other too well for OBSS-PD, but each client is right beside its own. With a power limit they send at once.',
    decides: 'Co-SR wins only where the APs are too near each other for OBSS-PD.',
    aps: [ap(44), ap(56)],
    clients: [client(43, 24), client(57, 24, { ap: 2 })],
  },
  'co-bf': {
    story: 'Each AP has four clients, and MU-MIMO already uses its antennas. A null for the neighbour takes one from them.',
    decides: 'It pays while an AP has antennas to spare, and the channel holds still between soundings.',
    clients: indices(8).map((n) => client(n < 4 ? 38 + 2 * n : 48 + 2 * n, 18, { ap: n < 4 ? 1 : 2 })),
    flows: each(8, 1, { ac: 'VI' }),
  },
  'co-rtwt': {
    story: 'The neighbour is a legacy AP, so nobody asks it to protect the voice bursts.',
    decides: 'Every neighbour that holds long TXOPs must take part.',
    aps: [ap(40), ap(60, LEGACY)],
  },
  dps: {
    story: 'Clients that always receive are never in the low mode for long, and each exchange pays for a padded frame.',
    decides: 'The saving grows with idle time. Under load only the overhead is left.',
    goal: 'throughputMbps',
    ...BUSY,
  },
  'cross-link': {
    story: 'A download never ends, so the second link never dozes, and there is nothing to signal.',
    decides: 'It saves with each change of power mode, and most when the second link is hard to win.',
    flows: [flow(1, WATCHED)],
  },
  'ap-power-save': {
    story: 'One legacy client would not know that the AP is away, so it stays awake.',
    decides: 'All clients must be of Wi-Fi 8, and able to wait for a service period.',
    clients: row(2, 50, (n) => ({ uhr: !n })),
  },
  'twt-no-traffic': {
    story: 'Traffic fills every service period, so none ends early.',
    decides: 'It saves the part of a service period that is left when the traffic is done.',
    ...BUSY,
  },
  duo: {
    story: 'STA 1 only uploads, and knows of its other radio itself. The BSRPs tell the AP what it does not need.',
    decides: 'It pays when the AP sends long PPDUs to a client that may leave.',
    flows: [flow(1, { ...WATCHED, ...UP })],
  },
  puo: {
    story: "Bluetooth takes STA 1's antenna at random, so there is no schedule to announce.",
    decides: 'The absences must be periodic.',
    ...withOtherRadio('random'),
  },
  limited: {
    story: 'STA 1 downloads all it can. Half the band at a lower MCS is slower than the whole band with retries.',
    decides: 'It trades peak rate for fewer retries, which suits a stream and not a download.',
    goal: 'watchedMbps',
    flows: [flow(1, WATCHED)],
  },
  roaming: {
    story: 'STA 1 walks during a download. A fast transition loses all that the old AP holds; in an SMD that is delivered or forwarded.',
    decides: 'The gain is the backlog that waits at the old AP.',
    flows: [flow(1, WATCHED)],
  },
  'low-latency': {
    story: "The AP's long TXOPs go to another client, so STA 1 has no BlockAck in which to ask.",
    decides: 'The client with the urgent packet must be the one that the AP is sending to.',
    clients: row(2, 50),
    flows: [flow(1, { ...VOICE, ...UP }), flow(2, { ac: 'VI' })],
  },
  ebsr: {
    story: 'No backlog is past what a plain report can say.',
    decides: 'It matters only when several backlogs are over 2 MB.',
    flows: each(2, 1, { ...UP, ...WATCHED, pattern: 'periodic', rateMbps: 100, intervalMs: 20 }),
  },
  scs: {
    story: 'With two flows of video, each has a TID of its own already.',
    decides: 'It takes three flows of one access category between the same two devices.',
    flows: [flow(1, { ac: 'VI' }), flow(1, { ...VIDEO, rateMbps: 5 })],
  },
  l4s: {
    story: 'Three senders find their rates by losing packets, whether the queue is long or short. Marks tell them without a loss.',
    decides: 'For delay alone a short queue is as good or better. But each loss halves a sender, where a mark only trims it.',
    clients: row(3, 50),
    flows: each(3, 1, { ...WATCHED, pattern: 'adaptive' }),
    goal: 'lossPercent',
  },
  'p2p-sharing': {
    story: 'Six pairs of peers stream against an AP that always has data. One MU-RTS TXS serves them all, where Wi-Fi 7 needs one for each.',
    decides: 'It saves a handshake for each further peer that waits. With one pair there is none to save.',
    goal: 'throughputMbps',
    aps: [ap(50)],
    clients: [...row(12, 50), client(50, 30, LEGACY)],
    flows: [...PAIRS.map((n) => flow(2 * n + 1, { ...TO_PEER, peer: 2 * n + 2, rateMbps: 5, intervalMs: 1 })), flow(13, { ac: 'VI' })],
  },
  'p2p-channel': {
    story: 'The first free channel of AP 1 is free for its neighbour too.',
    decides: "It helps only if the AP's own choice would be a neighbour's band.",
    aps: [ap(40), ap(60, { channel: 12 })],
  },
  rts: {
    story: 'One client has the medium to itself, so RTS and CTS only take time.',
    decides: 'It pays when collisions are many or long, as with hidden stations.',
    clients: [client(45, 20)],
    flows: [flow(1, UP)],
  },
  triggered: {
    story: 'Clients that cannot hear each other collide at the AP, unless it tells them when to send.',
    decides: 'It pays when collisions cost more than Triggers, as with hidden stations. Among clients that hear each other, they cost about as much.',
    aps: [ap(50, { bandwidth: 40 })],
    clients: [12, 14, 86, 88].map((x) => client(x, 20)),
    flows: each(4, 1, UP),
  },
  'multi-link': {
    story: 'The flows are light, and one link carries them all.',
    decides: 'A second link adds throughput only if the first is full.',
    flows: each(2, 1, { pattern: 'periodic', rateMbps: 20 }),
  },
  twt: {
    story: 'Downloads that could run all the time get only the service periods.',
    decides: 'It saves power in the time that the traffic does not need.',
    goal: 'throughputMbps',
    ...BUSY,
  },
  rtwt: {
    story: "A neighbour's TXOPs run across the service periods, and AP 1 cannot stop them.",
    decides: 'Only the own BSS keeps to the schedule.',
    flows: [flow(1, VOICE), flow(3)],
  },
  'link-doze': {
    story: 'A download never ends, so the second link never dozes.',
    decides: 'It saves power between bursts.',
    flows: [flow(1, WATCHED)],
  },
  'off-channel': {
    story: "The AP's channel is idle, and the off-channel is a busy neighbour's.",
    decides: 'The off-channel must be quieter than the one that the peers leave.',
    flows: [flow(1, TO_PEER), flow(4, { ac: 'VI' })],
  },
  ofdma: {
    story: 'Four downloads fill long PPDUs anyway, so parting the band gains nothing.',
    decides: 'It saves preambles, which counts for small packets.',
    goal: 'throughputMbps',
    clients: row(4, 50),
    flows: each(4, 1, {}),
  },
  'mu-mimo': {
    story: 'Clients with four antennas take all the streams of the AP by themselves.',
    decides: 'The AP must have more antennas than a client.',
    clients: row(4, 50, () => ({ streams: 4 })),
  },
  'obss-pd': {
    story: 'The clients stand between the APs, so each PPDU that is sent at once spoils the other.',
    decides: 'Each client must hear its own AP far better than the other.',
    ...BETWEEN,
  },
  txs: {
    story: 'The medium is idle, so the peers need no help to win it.',
    decides: 'It helps when the AP would keep the peers from the medium.',
    flows: [flow(1, TO_PEER)],
  },
  'short-queue': {
    story: 'Each burst of a video is longer than the queue, so a part of it is lost.',
    decides: 'It suits senders that slow down at a loss, and not bursts.',
    goal: 'lossPercent',
    flows: [flow(1, { ...VIDEO, rateMbps: 60, intervalMs: 20 })],
  },
  'fast-transition': {
    story: 'STA 1 stays near AP 1, so it never roams.',
    decides: 'It shortens the gap of a change of AP, and does nothing else.',
    clients: [client(38, 20, { speedMps: 1.5 })],
  },
};
