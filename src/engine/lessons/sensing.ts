import { count } from '../core/words';
import type { run as runEdmg } from '../edmg/ppdu/run';
import type { run as runCir } from '../uwb/cir/run';
import type { run as runLink } from '../uwb/link/run';
import type { run as runRoom } from '../uwb/room/run';
import type { run as runStitching } from '../uwb/stitching/run';
import { lessonFor, nearest } from './lesson';

const percent = (share: number | null) => `${(100 * (share ?? 0)).toFixed(1)}%`;

const bitmap = lessonFor<typeof runCir>({
  id: 'bitmap',
  title: 'What a bitmap saves',
  lab: 'uwb-cir',
  config: { subWindow: 32 },
  looks: [
    {
      text: 'Each peak of this channel impulse response is an echo. A responder sends a window of it back, and the green bitmap says which taps. Here it sends all 64, though most hold only noise.',
      panel: 'CIR and window',
    },
  ],
  prediction: {
    question:
      'The responder now sends only its 16 strongest taps, a quarter of them. How much of the echoes’ energy is still in the report?',
    change: { bitmapMode: 2, responderTaps: 16 },
    panel: 'CIR and window',
    options: ['About a quarter', 'About half', 'Nearly all'],
    judge: (before, after) => [
      nearest([0.25, 0.5, 1], after.capturedEnergy ?? 0),
      `${percent(after.capturedEnergy)} of the energy, in ${after.report.octets} octets instead of ${before.report.octets}.`,
    ],
    why: 'A room has few echoes, and each fills about three taps. A tap costs four octets and its place in the bitmap one bit, so it pays to say which taps matter.',
  },
  task: {
    text: 'Get the report down to 56 octets or fewer, and keep 90% of the energy.',
    panel: 'CIR and window',
    isDone: ({ report, capturedEnergy }) => report.octets <= 56 && (capturedEnergy ?? 0) >= 0.9,
    selected: 'key:responderTaps',
    solution: { responderTaps: 10 },
  },
});

const stitching = lessonFor<typeof runStitching>({
  id: 'stitching',
  title: 'Why stitching resolves two targets',
  lab: 'uwb-stitching',
  config: { transmissions: 2 },
  looks: [
    {
      text: 'Two reflectors stand 20 cm apart. With a bandwidth B, an echo is at least c/2B wide: 20 cm for these two overlapping sub-bands. Two echoes need nearly twice that between them to stand apart.',
      panel: 'Channel plan',
    },
  ],
  prediction: {
    question:
      'Seven sub-bands are now sent in turn, and joined. None is wider than before. How many echoes does the receiver find, besides the direct path at 0 m?',
    change: { transmissions: 7 },
    panel: 'Stitched',
    options: ['One, as each of them does', 'Two', 'Seven, one for each'],
    judge: (before, after) => [
      nearest([1, 2, 7], after.stitched?.peaksM.length ?? 0),
      `Peaks at ${after.stitched?.peaksM.map((m) => m.toFixed(2)).join(' and ')} m from ${after.bandwidthMhz.toFixed(0)} MHz. With ${before.bandwidthMhz.toFixed(0)} MHz there was ${count(before.stitched?.peaksM.length ?? 0, 'peak')}.`,
    ],
    why: 'Resolution comes from the whole span of frequencies, not from one packet. The sub-bands add up only if their phases agree, so the receiver first aligns them where they overlap.',
  },
  task: {
    text: 'Every transmission costs air time. Find the fewest with which the receiver still finds both reflectors, as the heading of the plot says.',
    panel: 'Stitched',
    isDone: ({ stitched, centersMhz }) => stitched?.peaksM.length === 2 && centersMhz.length <= 5,
    selected: 'key:transmissions',
    solution: { transmissions: 5 },
  },
});

const rate = lessonFor<typeof runLink>({
  id: 'rate',
  title: 'How a slow packet gets under the noise',
  lab: 'uwb-link',
  config: { snrDb: -8, rateMbps: 124.8 },
  looks: [
    {
      text: 'The pulses of this packet are 8 dB weaker than the noise. The receiver still finds it, by adding up the many pulses of SYNC. But at 124.8 Mb/s each payload bit has very few pulses, and the message is garbled.',
      panel: 'Received samples',
    },
  ],
  prediction: {
    question: 'The same message goes at 7.8 Mb/s, with the same pulses and the same noise. What arrives?',
    change: { rateMbps: 7.8 },
    panel: 'Received samples',
    options: ['As many errors: the SNR is the same', 'Fewer errors, but some', 'The whole message'],
    judge: ({ truth: before }, { truth: after }) => [
      after.bitErrors === 0 ? 2 : Number(Number(after.bitErrors) < 0.8 * Number(before.bitErrors)),
      `${count(Number(after.bitErrors), 'wrong bit')}, against ${before.bitErrors} before.`,
    ],
    why: 'A slower bit is made of more pulses. They add up in phase while the noise does not, so each doubling gains 3 dB.',
  },
  task: {
    text: 'Find an SNR at which 124.8 Mb/s delivers the message without an error.',
    panel: 'Received samples',
    start: { rateMbps: 124.8 },
    isDone: ({ truth }, { rateMbps }) => truth.bitErrors === 0 && rateMbps === 124.8,
    selected: 'key:snrDb',
    solution: { snrDb: 0 },
  },
});

const clutter = lessonFor<typeof runRoom>({
  id: 'clutter',
  title: 'Finding a person among walls',
  lab: 'uwb-room',
  config: {},
  looks: [
    {
      text: 'One device sends, and two report what they hear. Each echo puts its cause on an ellipse, and the crosses are where the receivers place the two people. Drag one, and watch the cross follow.',
      panel: 'Room',
    },
  ],
  prediction: {
    question:
      'The receivers subtract what stays the same from frame to frame. What happens if they stop doing so?',
    change: { removeClutter: false },
    panel: 'Room',
    options: ['Nothing changes', 'They detect nothing', 'They detect many things that are not people'],
    judge(before, after) {
      const [was, is] = [before, after].map(
        ({ links }) => links.flatMap(({ detections }) => detections).length,
      );
      return [is > was ? 2 : Number(!is), `${count(is, 'detection')} instead of ${was}.`];
    },
    why: 'Walls and furniture echo far more strongly than a person. What gives a person away is movement: a few millimetres turn the phase of the echo.',
  },
  task: {
    text: 'The SNR is now −10 dB, and both people are lost. Find the walker again without raising it. A packet that repeats its sensing symbol more often (SSR) gathers more energy.',
    panel: 'Room',
    start: { removeClutter: true, snrDb: -10 },
    isDone: ({ truth }, { snrDb }) => Number(snrDb) <= -10 && (truth[0]?.positionErrorM ?? Infinity) < 0.3,
    selected: 'key:ssr',
    solution: { ssr: 512 },
  },
});

const stations = lessonFor<typeof runEdmg>({
  id: 'stations',
  title: 'How eight stations share one PPDU',
  lab: 'edmg',
  config: { stations: 1 },
  looks: [
    {
      text: 'At 60 GHz a station hears only a beam that points at it, and may miss the headers. So the PPDU has a Sync subfield on that beam, by which the station finds its place. The TRN field then sweeps the room.',
      panel: 'Timeline',
      selected: 'span:Sync',
    },
  ],
  prediction: {
    question: 'Eight stations now sense with one PPDU. How much longer does it get?',
    change: { stations: 8 },
    panel: 'Timeline',
    options: ['Not at all', 'Less than twice as long', 'About eight times as long'],
    judge(before, after) {
      const ratio = after.txTimeNs / before.txTimeNs;
      return [
        ratio === 1 ? 0 : ratio < 2 ? 1 : 2,
        `${ratio.toFixed(2)} times as long, with ${after.trn.sweepSubfields} TRN subfields left for the sweep instead of ${before.trn.sweepSubfields}.`,
      ];
    },
    why: 'All stations share the headers and the sweep. Each adds only its own Sync subfield, told from the others by a row of the matrix, and takes a phase reference out of each TRN-Unit.',
  },
  task: {
    text: 'Keep the eight stations, and give the sweep 16 beams or more again.',
    panel: 'Timeline',
    isDone: ({ trn, sync }) => sync.length === 8 && trn.beams >= 16,
    selected: 'key:trnUnits',
    solution: { trnUnits: 2 },
  },
});

export const SENSING_LESSONS = [rate, bitmap, clutter, stitching, stations];
