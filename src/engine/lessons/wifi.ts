import { count } from '../core/words';
import type { run as runMac } from '../mac/lab/run';
import type { run as runSig } from '../sig/run';
import type { run as runDru } from '../wifi/labs/dru/run';
import type { run as runElr } from '../wifi/labs/elr/run';
import type { run as runLdpc } from '../wifi/labs/ldpc/run';
import { lessonFor, nearest } from './lesson';

const WIDEST = '0x3f2b2a1 0x00a1b4e';

const uSig = lessonFor<typeof runSig>({
  id: 'u-sig',
  title: 'Reading a U-SIG',
  lab: 'sig',
  config: { input: '0x3f2b299 0x0031b4e' },
  looks: [
    {
      text: 'Every Wi-Fi 7 and 8 packet has these 52 bits, each field with its lowest bit first. The first three say which generation sent it: 1 0 0 is 1, Wi-Fi 8.',
      panel: 'Bits',
      selected: 'word:phyVersion',
    },
    {
      text: 'Up to the end of TXOP, the fields are the same in every generation. So any receiver learns the width, whose network it is and how long to keep quiet, even if it cannot read the rest.',
      panel: 'Bits',
      selected: 'word:txop',
    },
  ],
  prediction: {
    question: 'Noise flips the first bit of the BSS color. What does a receiver do?',
    change: { input: '0x3f2b219 0x0031b4e' },
    panel: 'Bits',
    options: ['It corrects the bit', 'It takes the packet for another network’s', 'It drops the packet'],
    judge: (before, after) => [
      after.values.crcOk ? Number(after.values.bssColor !== before.values.bssColor) : 2,
      `The color reads ${after.values.bssColor} instead of ${before.values.bssColor}, and the CRC is ${after.values.crcOk ? 'correct' : 'wrong'}.`,
    ],
    why: 'The CRC covers all 42 bits before it. With four bits it cannot say which is wrong, and it misses one in sixteen words that are garbled at random.',
  },
  task: {
    text: 'Make this the U-SIG of a 320 MHz packet, with a correct CRC. Flip bits, or use the fields below.',
    panel: 'Bits',
    isDone: ({ values }) => values.bandwidthMhz === 320 && values.crcOk === true,
    solution: { input: WIDEST },
  },
});

type DruResult = ReturnType<typeof runDru>['result'];

const rangesOf = ({ reach }: DruResult) => [
  reach?.budgets[0]?.own.rangeM ?? 0,
  reach?.budgets[0]?.regular.rangeM ?? 0,
];

const dru = lessonFor<typeof runDru>({
  id: 'dru',
  title: 'Why a DRU reaches further',
  lab: 'dru',
  config: { study: 'reach', users: [{ type: 'rru', size: 52, index: 1 }] },
  looks: [
    {
      text: 'At 6 GHz a client may send only −1 dBm in each MHz. This one has a regular RU: 52 tones side by side, 13 to the MHz. So it sends a small part of what its amplifier could.',
      panel: 'Spectral density',
    },
  ],
  prediction: {
    question: 'The same 52 tones are now spread over 80 MHz. How much more power may the client send?',
    change: { users: [{ type: 'dru', dbw: 80, size: 52, index: 1 }] },
    panel: 'Spectral density',
    options: ['None: it has the same tones', 'Twice as much', 'More than ten times as much'],
    judge(before, after) {
      const gainDb = Number(after.users[0].powerGainDb) - Number(before.users[0].powerGainDb);
      const [own, regular] = rangesOf(after);
      return [
        nearest([0, 3, 11], gainDb),
        `${gainDb.toFixed(1)} dB more, which reaches ${own.toFixed(0)} m instead of ${regular.toFixed(0)} m.`,
      ];
    },
    why: 'The limit holds in each MHz. With one tone to the MHz instead of 13, each tone may have all of it. The tones in between go to other clients, so no spectrum is lost.',
  },
  task: {
    text: 'Find a DRU that gains less than 6 dB.',
    panel: 'Spectral density',
    isDone: ({ users: [user] }) => user?.type === 'dru' && (user.powerGainDb ?? Infinity) < 6,
    selected: 'key:users.0.size',
    solution: { users: [{ type: 'dru', dbw: 80, size: 242, index: 1 }] },
  },
});

const elr = lessonFor<typeof runElr>({
  id: 'elr',
  title: 'What four copies buy',
  lab: 'elr',
  config: {},
  looks: [
    {
      text: 'An ELR packet sends the same data on four RUs, and the receiver adds them up. Before the data comes a mark, by which the receiver knows the packet and its network.',
      panel: 'The four copies',
    },
  ],
  prediction: {
    question:
      'The SNR drops to −4 dB, so the noise is stronger than the signal. What can the receiver still read?',
    change: { snrDb: -4 },
    panel: 'Combining the copies',
    options: ['Everything', 'The data, but not the U-SIG', 'The U-SIG, but not the data', 'Neither'],
    judge: (_, { received, truth, gainDb }) => [
      Number(!received?.uSig?.crcOk) + 2 * Number(truth.bitErrors !== 0),
      `The U-SIG’s CRC is ${received?.uSig?.crcOk ? 'correct' : 'wrong'}. The data has ${count(Number(truth.bitErrors), 'wrong bit')}; from one copy it would have ${truth.bitErrorsOfOneCopy}. Combining gains ${gainDb?.toFixed(1)} dB.`,
    ],
    why: 'The U-SIG is sent once, for the sake of other stations. The mark and the copies let the intended receiver do without it.',
  },
  task: {
    text: 'Switch to QPSK for twice the rate, and find an SNR at which the data is whole again.',
    panel: 'Combining the copies',
    isDone: ({ truth }, { mcs }) => mcs === 1 && truth.bitErrors === 0,
    selected: 'key:mcs',
    solution: { mcs: 1, snrDb: 1 },
  },
});

const ldpc = lessonFor<typeof runLdpc>({
  id: 'ldpc',
  title: 'What a longer codeword gains',
  lab: 'ldpc',
  config: { length: 1944, compareWith: null, maxErrors: 40, maxFrames: 2000 },
  looks: [
    {
      text: 'Each point counts codewords that were sent through noise and decoded just now. This is the longest code up to Wi-Fi 7, of 1944 bits. Past a threshold, its errors fall steeply.',
      panel: 'Frame errors',
    },
  ],
  prediction: {
    question:
      'Wi-Fi 8 doubles the codeword, at the same code rate. How much less signal does it need for 1% errors?',
    change: { length: 3888 },
    panel: 'Frame errors',
    options: ['None', 'A few tenths of a dB', 'About 3 dB'],
    judge(before, after) {
      const gainDb = Number(before.ebn0At1PercentDb) - Number(after.ebn0At1PercentDb);
      return [
        nearest([0, 0.2, 3], gainDb),
        `${gainDb.toFixed(2)} dB: an Eb/N0 of ${after.ebn0At1PercentDb?.toFixed(2)} dB instead of ${before.ebn0At1PercentDb?.toFixed(2)}.`,
      ];
    },
    why: 'Each bit has the same energy as before. A longer word only averages over more noise, so fewer words are unlucky, and the curve gets steeper.',
  },
  task: {
    text: 'Lower the Eb/N0 of the one codeword that is traced, until the decoder gives up on it.',
    panel: 'One codeword',
    isDone: ({ trace }) => trace[trace.length - 1].wrongBits > 0,
    selected: 'key:traceEbn0Db',
    solution: { traceEbn0Db: 0.5 },
  },
});

const LEGACY = { bandwidth: 80, uhr: false };

const npca = lessonFor<typeof runMac>({
  id: 'npca',
  title: 'When NPCA helps, and whom it hurts',
  lab: 'mac',
  config: { durationMs: 300 },
  looks: [
    {
      text: 'AP 1 has 160 MHz, but must wait while its neighbour, AP 2, uses the primary half. With NPCA on, it moves to the idle upper half meanwhile. Compare the two strips, and the throughput above them.',
      panel: 'Timeline',
    },
  ],
  prediction: {
    question:
      'A third network, which knows nothing of NPCA, moves into that upper half. Who loses most when AP 1 turns NPCA on?',
    change: {
      aps: [
        { x: 40, y: 24, bandwidth: 160 },
        { x: 60, y: 24, ...LEGACY },
        { x: 50, y: 30, channel: 4, ...LEGACY },
      ],
      clients: [
        { x: 37, y: 18, bandwidth: 160 },
        { x: 63, y: 18, ap: 2, ...LEGACY },
        { x: 50, y: 36, ap: 3, ...LEGACY },
      ],
      flows: [{ client: 1, watch: true }, { client: 2 }, { client: 3 }],
    },
    panel: 'Flows',
    options: ['AP 1 itself', 'AP 2, on the primary half', 'AP 3, on the upper half', 'Nobody'],
    judge(_, { off, on }) {
      const changes = on.flows.map(({ mbps }, n) => mbps - (off?.flows[n].mbps ?? mbps));
      const worst = Math.min(...changes);
      const said = changes.map(
        (mbps, n) => `AP ${n + 1} ${mbps < 0 ? 'loses' : 'gains'} ${Math.abs(mbps).toFixed(0)} Mb/s`,
      );
      return [worst < -20 ? changes.indexOf(worst) : 3, `${said.join(', ')}.`];
    },
    why: 'NPCA makes no new air time. It helps where the other half is idle. Where it is not, AP 1 now contends on two channels, and takes its gain from whoever lives there.',
  },
  task: {
    text: 'AP 1 moves only if its neighbour reserves the medium for long enough. Each PPDU reserves the rest of its TXOP, however short it is itself. Set the threshold so that AP 1 never moves, and the two sides come out the same.',
    panel: 'Timeline',
    start: { aps: [], clients: [], flows: [], ppduLimitUs: 600, apEdca: { BE: { txopLimitUs: 1600 } } },
    isDone: ({ off, on, features }) =>
      features.includes('npca') && Math.abs(on.flows[0].mbps / (off?.flows[0].mbps ?? NaN) - 1) < 0.05,
    selected: 'key:npcaThresholdUs',
    solution: { npcaThresholdUs: 1664 },
  },
});

export const WIFI_LESSONS = [uSig, dru, elr, ldpc, npca];
