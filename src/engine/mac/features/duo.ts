import type { Process } from '../../core/processes';
import { BN, motion } from '../../wifi/spec/sources';
import { inTxop, solicit } from '../core/control';
import { avoid, requireIcf, type Feature, type Txop } from '../core/hooks';
import { BLOCK_ACK_US, triggerUs } from '../core/ppdus';
import type { Radio } from '../core/radio';
import { why, type Says } from '../core/trace';
import { BEACON_INTERVAL_US, NEVER, SIFS_US, VO } from '../core/units';
import { uplinkQueues } from '../core/uplink';
import { bursts, listeners, uhrRadiosWith } from './coexistence';
import { keepMode } from './modes';

/** Motion #377: both times have 9 bits, in units of 64 µs. */
const [UNIT_US, CODES] = [64, 512];

const ASKS = why(
  BN.at('Motions #153, #30, #139, #143 and #212'),
  'The client asked for a BSRP first, so that its answer can say when it will be unavailable. The AP keeps the newest report.',
);
const TELLS = why(
  BN.at('Motions #158, #271 and #287'),
  'As the TXOP holder, the client says in a BSRP when it will be unavailable.',
);
const STANDALONE = why(
  motion(355),
  'It has no data, and sends a BSRP only to say when it will be unavailable. The AP limits how often it may.',
);

export const dynamicUnavailability: Feature = (world, firing) => {
  firing.unless(
    'no Wi-Fi 8 client of a Wi-Fi 8 AP has another radio that takes its antenna',
    'no report of one got through',
  );
  /** Those that have the mode on. */
  let radios: Radio[] = [];
  for (const radio of uhrRadiosWith(world, 'periodic', 'random')) {
    firing.meets(1);
    const set = (isOn: boolean) => {
      radios = isOn ? [...radios, radio] : radios.filter((other) => other !== radio);
      reports.delete(radio);
    };
    world.clock.spawn(
      keepMode(world, radio.device, 'DUO', { maxStandaloneBsrps: world.settings.duoStandalone }, set),
    );
  }
  /** Motion #143: the AP keeps the newest report of each client. */
  const reports = new Map<Radio, [start: number, end: number]>();

  function reportOf(radio: Radio): Says {
    const [start, end] = world.share(bursts).get(radio) ?? [NEVER, NEVER];
    const first = Math.floor(start / UNIT_US);
    if (start - world.now > (UNIT_US * CODES) / 2)
      return { unavailabilityStart: 0, unavailabilityDuration: 0 };
    return {
      unavailabilityStart: first % CODES,
      unavailabilityDuration: Math.min(CODES - 2, Math.ceil(end / UNIT_US) - first),
    };
  }

  function read(radio: Radio, { unavailabilityStart: code, unavailabilityDuration: units }: Says): void {
    if (units === undefined) return;
    const soon = Math.floor(world.now / UNIT_US) - CODES / 4;
    const start = UNIT_US * (soon + ((Number(code) - soon) & (CODES - 1)));
    reports.set(radio, units ? [start, start + UNIT_US * Number(units)] : [0, 0]);
    firing.fire();
  }

  /** By client: the beacon interval of its last standalone BSRP, and how many it has sent in that. */
  const sent = new Map<Radio, { interval: number; count: number }>();
  const waiting = new Set<Radio>();

  function* reportAlone(radio: Radio): Process {
    const [ap] = radio.device.ap.radios;
    function* send(txop: Txop): Process<boolean> {
      const [start, end] = world.share(bursts).get(radio) ?? [0, 0];
      const interval = Math.floor(world.now / BEACON_INTERVAL_US);
      const last = sent.get(radio);
      const count = last?.interval === interval ? last.count + 1 : 1;
      const isKnown = (reports.get(radio)?.[1] ?? 0) >= end;
      if (isKnown || start <= world.now || count > world.settings.duoStandalone || !radios.includes(radio))
        return true;
      sent.set(radio, { interval, count });
      const given = {
        name: 'BSRP',
        to: [ap],
        why: STANDALONE,
        says: { ...reportOf(radio), standalone: count },
      };
      const answers = yield* solicit(world, { radio, channels: 1 << txop.radio.channel }, given, () => ({
        name: 'Multi-STA BlockAck',
      }));
      return answers.size > 0;
    }
    waiting.add(radio);
    yield* inTxop(radio, VO, ap, triggerUs(1) + SIFS_US + BLOCK_ACK_US, send);
    waiting.delete(radio);
  }

  world.share(listeners).push((radio) => {
    const last = sent.get(radio);
    const isSpent =
      last?.interval === Math.floor(world.now / BEACON_INTERVAL_US) &&
      last.count >= world.settings.duoStandalone;
    if (radios.includes(radio) && !isSpent && !waiting.has(radio) && !uplinkQueues(radio).length)
      world.clock.spawn(reportAlone(radio));
  });

  return {
    shape(plan) {
      const { radio } = plan.txop;
      const report = reports.get(plan.peer);
      if (report) avoid(plan, world.now, ...report);
      if (!plan.queue) return;
      if (radios.includes(plan.peer)) requireIcf(plan, { name: 'BSRP', paddingUs: 0, why: ASKS });
      else if (radios.includes(radio))
        requireIcf(plan, { name: 'BSRP', paddingUs: 0, why: TELLS, says: reportOf(radio) });
    },
    answer: (responder, says) =>
      void (radios.includes(responder) && Object.assign(says, reportOf(responder))),
    answered: (_, responder, says) => read(responder, says),
    onEnd(ppdu) {
      if (ppdu.name === 'BSRP' && radios.includes(ppdu.from) && world.air.reached(ppdu, ppdu.to[0]))
        read(ppdu.from, ppdu.says ?? {});
    },
  };
};
