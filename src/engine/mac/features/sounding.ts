import { memoize } from '../../core/collections';
import type { Process } from '../../core/processes';
import { BE_BASE, BN, motion } from '../../wifi/spec/sources';
import { MAX_PPDU_NS } from '../../wifi/spec/timing';
import type { Ppdu } from '../core/air';
import { afterSifs, inTxop, sendControl, solicit } from '../core/control';
import { curveOf } from '../core/error-curves';
import type { Txop } from '../core/hooks';
import { ANTENNAS, mcsFor } from '../core/phy';
import {
  controlUs,
  equalShares,
  MOST_USERS_IN_CHANNEL,
  ndpVector,
  reportVector,
  triggerUs,
  usOfVector,
} from '../core/ppdus';
import type { Radio } from '../core/radio';
import { why, type Says } from '../core/trace';
import { blockOf, channelsIn, countOf, SIFS_US, VI, widestIn, type Channels } from '../core/units';
import type { World } from '../core/world';
import { leakageOf, mimoOf, PHASE_BITS, ROTATION_BITS, type Knowledge } from './mimo';

// EHT sounding, within a BSS or with a partner AP.

/** What is left of the longest MPDU for a report, and what each segment adds to it. */
const [SEGMENT_OCTETS, SEGMENT_OVERHEAD] = [11_414, 44];
/** A step starts only with so much of the TXOP left. Only the reports may overrun its limit. */
const STEP_US = 400;
const POLLS = 2;

const SOUNDING = BE_BASE.at('35.7');

const OWN = {
  announces: why(motion(179), 'It names the clients that are to measure their channel, as in Wi-Fi 7.'),
  sounds: why(motion(180), 'An EHT NDP, with an LTF for each antenna.'),
  collects: why(SOUNDING, 'It asks its clients for their reports.'),
  reports: why(SOUNDING, 'It reports the channel that it measured, as quantised angles.'),
};
const CROSS = {
  announces: why(motion(262), 'It names its own clients, and tells the other AP which NDP to send.'),
  sounds: why(
    motion(103),
    'An NDP that carries the BSS color of the AP that announced it, so that its clients take it.',
  ),
  collects: why(motion(309), 'It asks its clients for their reports, which the other AP reads too.'),
  reports: why(
    BN.at('Motions #372, #373, #375 and #423'),
    'It reports the channel that it measured, as an EHT compressed report with quantised angles.',
  ),
};
const PADDED = why(
  motion(422),
  'Reports that another BSS must read have one stream, and 20 µs of packet extension.',
);
const AGAIN = why(motion(374), 'It asks for the segments of the reports that it does not have yet.');

/** A part of a sequence. It returns whether the sequence may go on, and may put more steps first. */
export type Step = (txop: Txop, next: Step[]) => Process<boolean>;

/** Runs steps SIFS apart, in as many TXOPs as they take. */
export function* inSteps(world: World, radio: Radio, steps: Step[]): Process<boolean> {
  function* run(txop: Txop): Process<boolean> {
    do {
      if (!(yield* (steps.shift() as Step)(txop, steps))) return false;
      yield afterSifs(radio);
    } while (steps.length && world.now + STEP_US < txop.until);
    return true;
  }
  while (steps.length) if (!(yield* inTxop(radio, VI, radio, 3 * STEP_US, run))) return false;
  return true;
}

/** Of a compressed MU report of the whole band, on every fourth tone: its angles, and four bits of SNR for each column. */
export function reportOctets(channels: number, rows: number, columns: number): number {
  const tones = channels < 4 ? 64 * channels : 62.5 * channels;
  const bits = (columns * (2 * rows - columns - 1) * (PHASE_BITS + ROTATION_BITS)) / 2 + 4 * columns;
  return columns + Math.ceil((tones * bits) / 8);
}

const ndpUsOf = memoize((channels: number, senders: number) =>
  usOfVector(ndpVector(channels, ANTENNAS * senders)),
);

const reportUsOf = memoize(
  (channels: number, clients: number, mcs: number, octets: number, isCross: number) =>
    usOfVector(reportVector(equalShares(blockOf(0, channels), clients), mcs, octets, Boolean(isCross))),
);

export interface Round {
  clients: Radio[];
  /** Who sends an NDP: the AP, its partner, or both. */
  senders: Radio[];
  /** For a round with a partner, which has read the NDPA: it returns how far apart their frequencies then are. */
  align?(ndpa: Ppdu): number;
  says?: Says;
}

/** No wider than its widest client, and within what each sender may use . */
function channelsOf({ radio, channels }: Txop, { clients, senders }: Round): Channels {
  const wanted = clients.reduce((all, { band }) => all | band, 0) & channels;
  return widestIn(
    senders.reduce((some, ap) => ap.usable(some), wanted),
    radio.channel,
  );
}

/** A client's report, and which of its segments each sender still lacks, one bit each. */
interface Report {
  known: Knowledge[];
  lacks: number[];
  /** Those that the AP that asks for them lacks. */
  open: number;
}

/** A BFRP for as many of the open segments as one PPDU holds. */
function polling(
  world: World,
  round: Round,
  reports: Map<Radio, Report>,
  octets: number,
  isFirst: boolean,
  tries: number,
): Step {
  return function* (txop, next) {
    const { air } = world;
    const { senders } = round;
    const { radio } = txop;
    const channels = channelsOf(txop, round);
    const isCross = senders.some((ap) => ap !== radio);
    const to = [...reports.keys()].slice(0, MOST_USERS_IN_CHANNEL * countOf(channels));
    const snrs = to.flatMap((client) =>
      [radio, ...senders].map((ap) => air.snr(client.device, ap.device, channels)),
    );
    const mcs = mcsFor(Math.min(...snrs) / 2, false);
    const usOf = (some: number) => reportUsOf(countOf(channels), to.length, mcs, some, Number(isCross));
    let [asked, askedOctets] = [0, 0];
    for (const segment of channelsIn(
      to.reduce((all, client) => all | (reports.get(client) as Report).open, 0),
    )) {
      const more = Math.min(SEGMENT_OCTETS, octets - segment * SEGMENT_OCTETS) + SEGMENT_OVERHEAD;
      if (1000 * usOf(askedOctets + more) > MAX_PPDU_NS) break;
      [asked, askedOctets] = [asked | (1 << segment), askedOctets + more];
    }
    if (!asked) return false;
    const reasons = isCross ? CROSS : OWN;
    const overhear = (answer: Ppdu) => {
      const report = reports.get(answer.from) as Report;
      if (air.reached(answer, radio)) report.open &= ~asked;
      senders.forEach((ap, n) => {
        if (report.lacks[n] && air.reached(answer, ap) && !(report.lacks[n] &= ~asked))
          world.share(mimoOf).learn(ap, answer.from, report.known[n]);
      });
    };
    const given = {
      name: 'BFRP',
      to,
      reply: { us: usOf(askedOctets), mcs },
      why: !isFirst ? AGAIN : isCross && to.length === 1 ? PADDED : reasons.collects,
      whyAnswered: reasons.reports,
      says: { segmentBitmap: asked, ...(isCross && { extensionUs: 20 }) },
      overhear,
    };
    const says = {
      octets: askedOctets,
      segments: countOf(asked),
      ofSegments: Math.ceil(octets / SEGMENT_OCTETS),
    };
    const answers = yield* solicit(world, { radio, channels }, given, () => ({
      name: 'Beamforming report',
      curve: curveOf(mcs),
      says,
    }));
    for (const [client, { open }] of reports) if (!open) reports.delete(client);
    const left = tries - Number(answers.size < to.length);
    if (reports.size && left) next.unshift(polling(world, round, reports, octets, false, left));
    return answers.size > 0;
  };
}

/** One NDPA and the NDP of the senders. The polls for the reports follow. */
export const sounding = (world: World, round: Round): Step =>
  function* (txop, next) {
    const { air } = world;
    const { clients, senders } = round;
    const { radio } = txop;
    const channels = channelsOf(txop, round);
    const partner = senders.find((ap) => ap !== radio);
    const reasons = partner ? CROSS : OWN;
    // Motion #423.
    const columnsOf = ({ device }: Radio) => Math.min(device.streams, partner ? 2 : ANTENNAS);
    const ndpUs = ndpUsOf(countOf(channels), senders.length);
    const ndpa = sendControl(
      world,
      { radio, channels },
      {
        name: 'NDPA',
        to: clients,
        durationUs: controlUs(29 + 4 * clients.length),
        navUs: 2 * SIFS_US + ndpUs + triggerUs(clients.length),
        why: reasons.announces,
        says: {
          kind: senders.length > 1 ? 'joint' : partner ? 'cross-BSS' : 'in-BSS',
          respondingApId: partner?.device.aid ?? 0,
          bssColor: radio.device.color,
          ...round.says,
        },
      },
    );
    yield ndpa.end;
    const told = [
      radio,
      ...[...(partner ? [partner] : []), ...clients].filter((one) => air.reached(ndpa, one)),
    ];
    const offsetHz = partner && told.includes(partner) ? (round.align?.(ndpa) ?? 0) : 0;
    yield ndpa.end + SIFS_US;
    const together = { isClean: true };
    const ndps = senders.map((ap) => {
      const says = {
        bssColor: radio.device.color,
        ...(ap === partner && { offsetHz: Math.round(offsetHz) }),
      };
      const given = { name: 'NDP', to: clients, durationUs: ndpUs, why: reasons.sounds, says };
      return told.includes(ap) && sendControl(world, { radio: ap, channels }, given, { together });
    });
    yield world.now + ndpUs;
    const octets = reportOctets(
      countOf(channels),
      ANTENNAS * senders.length,
      Math.max(...clients.map(columnsOf)),
    );
    const open = 2 ** Math.ceil(octets / SEGMENT_OCTETS) - 1;
    const reports = new Map<Radio, Report>();
    for (const client of clients.filter((one) => told.includes(one))) {
      const sinrs = ndps.map((ndp) =>
        ndp && air.followed(ndp, client) && ndp.says?.bssColor === client.device.color
          ? air.sinr(ndp, client, channels, ndp.start, ndp.end)
          : 0,
      );
      if (!sinrs.every(Boolean)) continue;
      // In a joint NDP, an offset between the APs spreads each one's tones into the other's.
      const spread = senders.length > 1 ? leakageOf(offsetHz) : 0;
      const known = senders.map((ap, n) =>
        world.share(mimoOf).measure(ap, client, 1 / (1 / sinrs[n] + spread), columnsOf(client)),
      );
      reports.set(client, { known, lacks: senders.map(() => open), open });
    }
    if (reports.size) next.unshift(polling(world, round, reports, octets, true, POLLS));
    return reports.size > 0;
  };

/** The clients of an AP for which packets wait, on its first link. */
export const backloggedAt = ({ device }: Radio) => [
  ...new Set(
    device.queues
      .flat()
      .flatMap(({ to, packets }) => (packets.length && to.ap === device ? to.radios[0] : [])),
  ),
];
