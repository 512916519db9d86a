import type { Process } from '../../core/processes';
import { motion } from '../../wifi/spec/sources';
import type { Ppdu } from '../core/air';
import { requireIcf, type Feature } from '../core/hooks';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { countOf, NEVER, SIFS_US, type Channels } from '../core/units';

/** By the end of U-SIG a station knows the BSS color, the bandwidth and the TXOP. */
const U_SIG_END_US = 32;

const LEAVES = why(
  motion(144),
  'An OBSS holds the primary channel for longer than the threshold, so it moves to the NPCA primary channel.',
);
const STAYS = why(motion(126), 'It contends on the NPCA primary channel, with a backoff of its own.');
const RETURNS = why(motion(124), 'It switches back in time for the end of the OBSS activity.');
const TOO_SHORT = why(
  motion(133),
  'The OBSS activity is shorter than the threshold, so it stays on the primary channel.',
);
const OPENS = why(
  motion(125),
  'An exchange on the NPCA primary channel starts with an initial control frame, since the peer may not have switched.',
);

/** Undefined if the radio takes no part. A BSS of 40 MHz or less has none (Motion #365). */
function npcaPrimaryOf(radio: Radio): number | undefined {
  const { isUhr, ap } = radio.device;
  const channels = countOf(ap.radios[0].band);
  const channel = radio.primary ^ (channels / 2);
  const takesPart =
    isUhr && ap.isUhr && !radio.link && channels > 2 && radio.primary === ap.radios[0].primary;
  return takesPart && (radio.band >> channel) & 1 ? channel : undefined;
}

export const npca: Feature = (world) => {
  const { air, settings } = world;
  const visits = new Map<Radio, { until: number; taken: Channels }>();
  const requests = new Map<Radio, Ppdu>();

  function* visit(radio: Radio, channel: number, taken: Channels, until: number): Process {
    visits.set(radio, { until, taken });
    let turnOn = radio.turnOff('Switching', LEAVES);
    radio.nav[radio.primary] = Math.max(radio.nav[radio.primary], until);
    air.tune(radio, channel);
    const own = radio.swapEdcafs(radio.freshEdcafs());
    radio.planAbsence('npca', until - settings.npcaBackDelayUs);
    yield world.now + settings.npcaDelayUs;
    turnOn();
    const leave = radio.enter('NPCA', STAYS);
    radio.device.stir();
    yield until - settings.npcaBackDelayUs;
    leave();
    turnOn = radio.turnOff('Switching', RETURNS);
    radio.swapEdcafs(own);
    air.tune(radio, radio.primary);
    yield until;
    radio.planAbsence('npca', NEVER);
    visits.delete(radio);
    turnOn();
    radio.device.stir();
  }

  function consider(radio: Radio, ppdu: Ppdu, taken: Channels): void {
    const channel = npcaPrimaryOf(radio);
    if (channel === undefined || radio.channel !== radio.primary || ppdu.from.device.ap === radio.device.ap)
      return;
    if (radio.off || radio.isEngaged || visits.has(radio) || (taken >> channel) & 1) return;
    if (air.sinr(ppdu, radio, 1 << radio.channel, ppdu.start, world.now) < ppdu.headerSinr) return;
    const until = ppdu.end + ppdu.navUs;
    const busyUs = until - world.now;
    if (busyUs >= settings.npcaThresholdUs && busyUs > settings.npcaDelayUs + settings.npcaBackDelayUs)
      world.clock.start(visit(radio, channel, taken, until));
    else radio.note('No switch', TOO_SHORT, { busyUs });
  }

  return {
    onStart(ppdu) {
      if (!ppdu.isData || world.plainMbps) return;
      world.clock.at(ppdu.start + U_SIG_END_US, () => {
        for (const radio of ppdu.strongAt) if (radio.locked === ppdu) consider(radio, ppdu, ppdu.channels);
      });
    },
    // Motion #164: a CTS counts only after its RTS, and not at 320 MHz.
    onEnd(ppdu) {
      for (const radio of ppdu.strongAt) {
        if (radio.heard !== ppdu) continue;
        const request = requests.get(radio);
        if (ppdu.name.endsWith('RTS') && air.reached(ppdu, radio)) requests.set(radio, ppdu);
        else if (
          ppdu.name === 'CTS' &&
          request?.end === ppdu.start - SIFS_US &&
          countOf(request.channels) < 16
        )
          consider(radio, ppdu, request.channels);
      }
    },
    shape(plan) {
      const { radio } = plan.txop;
      const away = visits.get(radio);
      if (!away) return;
      // Management frames and Beacons wait for the primary channel (Motion #366).
      const mayGo =
        plan.queue && npcaPrimaryOf(plan.peer) !== undefined && (radio.device.isAp || settings.npcaUplink);
      if (!mayGo) plan.from = Math.max(plan.from, away.until);
      plan.channels &= ~away.taken;
      requireIcf(plan, { name: 'MU-RTS', paddingUs: 0, why: OPENS, says: { onNpcaPrimary: true } });
    },
  };
};
