import { memoize } from '../../core/collections';
import type { Process } from '../../core/processes';
import type { ComplexBuffer } from '../../dsp/complex';
import { motion } from '../../wifi/spec/sources';
import { inTxop, mayAnswer, sendControl, solicit } from '../core/control';
import type { Txop } from '../core/hooks';
import { mcsFor } from '../core/phy';
import { controlUs, equalShares, ndpVector, reportVector, usOfVector } from '../core/ppdus';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { blockOf, countOf, SIFS_US, VI } from '../core/units';
import type { World } from '../core/world';
import { ANTENNAS, estimate } from './mimo';

const MAX_REPORT_US = 800;
const MAX_SOUNDED = 4;
const LONGEST_US = 2 * (MAX_REPORT_US + 300) + 150;

const INVITES = why(
  motion(450),
  'Before any cross-BSS sounding, it makes sure that the other AP can take part.',
);
const ANNOUNCES = why(motion(262), 'It names its own clients, and tells the other AP which NDP to send.');
const SOUNDS = why(
  motion(434),
  "The NDP carries the BSS color of the AP that announced it. The other AP corrects its frequency to that AP's.",
);
const COLLECTS = why(motion(309), 'It asks its clients for their reports, which the other AP reads too.');
const REPORTS = why(motion(372), 'It reports the channel that it measured.');

export interface Knowledge {
  channel: ComplexBuffer;
  at: number;
  snr: number;
}

/** By AP, then client. */
export type Csi = Map<Radio, Map<Radio, Knowledge>>;

const ndpUsOf = memoize((channels: number, senders: number) =>
  usOfVector(ndpVector(channels, ANTENNAS * senders)),
);

const reportUsOf = memoize(
  (channels: number, clients: number, senders: number, mcs: number, isCross: number) => {
    // Two angles of a byte for each antenna but one, on every fourth tone.
    const octets = 64 * channels * 2 * (ANTENNAS * senders - 1);
    const seats = equalShares(blockOf(0, channels), clients);
    return usOfVector(reportVector(seats, mcs, octets, MAX_REPORT_US, Boolean(isCross)));
  },
);

/** One NDPA, the NDP of `senders`, and the clients' reports. */
function* round(
  world: World,
  txop: Txop,
  partner: Radio,
  clients: Radio[],
  senders: Radio[],
  csi: Csi,
): Process<boolean> {
  const { air } = world;
  const { radio, channels } = txop;
  const isCross = senders.includes(partner);
  const says = {
    kind: senders.length > 1 ? 'joint' : isCross ? 'cross-BSS' : 'in-BSS',
    respondingApId: isCross ? partner.device.aid : 0,
  };
  const mcs = Math.min(
    ...clients.flatMap((client) => senders.map((ap) => mcsFor(air.snr(client.device, ap.device, channels)))),
  );
  const ndpUs = ndpUsOf(countOf(channels), senders.length);
  const reportUs = reportUsOf(countOf(channels), clients.length, senders.length, mcs, Number(isCross));
  const given = {
    name: 'NDPA',
    to: clients,
    durationUs: controlUs(29 + 4 * clients.length),
    navUs: ndpUs + reportUs + 100,
    why: ANNOUNCES,
    says,
  };
  const ndpa = sendControl(world, txop, given);
  yield ndpa.end;
  const told = [radio, ...[partner, ...clients].filter((one) => air.reached(ndpa, one))];
  yield ndpa.end + SIFS_US;
  const together = { isClean: true };
  const ndps = senders.map(
    (ap) =>
      told.includes(ap) &&
      sendControl(
        world,
        { radio: ap, channels },
        { name: 'NDP', to: clients, durationUs: ndpUs, why: SOUNDS },
        { together },
      ),
  );
  yield world.now + ndpUs;
  const measured = new Map(
    clients.flatMap((client) => {
      const snrs = ndps.map((ndp) =>
        ndp && told.includes(client) && air.followed(ndp, client)
          ? air.sinr(ndp, client, channels, ndp.start, ndp.end)
          : 0,
      );
      const known = senders.map((ap, n) => ({
        channel: estimate(world, ap.device, client.device, snrs[n] || 1),
        at: world.now,
        snr: snrs[n],
      }));
      return snrs.every(Boolean) ? [[client, known] as const] : [];
    }),
  );
  yield world.now + SIFS_US;
  const trigger = {
    name: 'BFRP',
    to: clients,
    reply: { us: reportUs, mcs },
    why: COLLECTS,
    whyAnswered: REPORTS,
  };
  const reports = yield* solicit(world, txop, trigger, (client) =>
    measured.has(client) ? { name: 'Beamforming report' } : undefined,
  );
  const report = radio.heard;
  for (const client of reports.keys())
    measured.get(client)?.forEach((known, n) => {
      const hasRead = senders[n] === radio || (!!report && senders[n].heard?.together === report.together);
      if (hasRead) csi.set(senders[n], (csi.get(senders[n]) ?? new Map()).set(client, known));
    });
  yield world.now + SIFS_US;
  return reports.size > 0;
}

/** An AP has its own clients sounded by both APs, again and again while the agreement lasts. */
export function* keepSounding(
  world: World,
  radio: Radio,
  partner: Radio,
  csi: Csi,
  isAgreed: () => boolean,
): Process {
  const { cobfSounding, cobfSoundingMs } = world.settings;
  const sequence = cobfSounding === 'joint' ? [[radio, partner]] : [[radio], [partner]];
  while (isAgreed()) {
    const next = world.now + 1000 * cobfSoundingMs;
    const served = world.flows.flatMap(({ queue: { from, to } }) =>
      from === radio.device && to.isUhr ? to.radios[0] : [],
    );
    const clients = [...new Set(served)].slice(0, MAX_SOUNDED);
    function* sound(txop: Txop): Process<boolean> {
      const given = {
        name: 'Sounding Invite',
        to: [partner],
        why: INVITES,
        says: { soundingStreams: ANTENNAS },
      };
      const answers = yield* solicit(world, txop, given, () =>
        mayAnswer(world, partner) ? { name: 'Multi-STA BlockAck', says: { accepts: true } } : undefined,
      );
      if (!answers.size) return false;
      yield world.now + SIFS_US;
      for (const senders of sequence)
        if (!(yield* round(world, txop, partner, clients, senders, csi))) return false;
      return true;
    }
    const succeeded = !clients.length || (yield* inTxop(radio, VI, radio, LONGEST_US, sound));
    yield succeeded ? next : world.now + 1000;
  }
}
