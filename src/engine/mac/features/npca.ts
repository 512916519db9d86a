import type { Process } from '../../core/processes';
import { BN, motion } from '../../wifi/spec/sources';
import type { Ppdu } from '../core/air';
import { requireIcf, type Feature, type Job } from '../core/hooks';
import { freshNavs } from '../core/nav';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { BE, countOf, NEVER, SIFS_US, spanOf, type Channels } from '../core/units';
import type { World } from '../core/world';
import { reporting, Scheduler, TRIGGERING_US } from './scheduler';

const LEAVES = why(
  motion(144),
  'An OBSS holds the primary channel for longer than the threshold, so it moves to the NPCA primary channel.',
);
const STAYS = why(
  BN.at('Motions #126, #11 and #145'),
  'It contends on the NPCA primary channel, with a backoff of its own.',
);
const RETURNS = why(motion(124), 'It switches back in time for the end of the OBSS activity.');
const TOO_SHORT = why(
  motion(133),
  'The OBSS activity is shorter than the threshold, so it stays on the primary channel.',
);
const OPENS = why(
  BN.at('Motions #125 and #127'),
  'An exchange on the NPCA primary channel starts with an initial control frame, since the peer may not have switched. It keeps off the channels of the OBSS.',
);

const SAME_SET = why(
  motion(131),
  'It contends on the NPCA primary channel that all APs of its multiple BSSID set announce.',
);
const AFTER_CTS = why(
  motion(164),
  'It has read the RTS and the CTS of an OBSS, which hold the primary channel for longer than the threshold.',
);
const POSTPONES = why(
  motion(366),
  'It is on the NPCA primary channel, so its Beacon waits until it is back.',
);
const HOLDS = why(motion(144), 'It has read how long the OBSS holds the primary channel.');

/** Undefined if the radio takes no part. A BSS of 40 MHz or less has none (Motion #365). */
function npcaPrimaryOf({ aps }: World, radio: Radio): number | undefined {
  const { isUhr, ap } = radio.device;
  const [{ band, primary }] = ap.radios;
  const channels = countOf(band);
  // The first AP of a multiple BSSID set chooses for all.
  const { bss, radios } = aps[ap.color - 1];
  const channel = bss?.npcaChannel ?? radios[0].primary ^ (channels / 2);
  const takesPart = isUhr && ap.isUhr && !radio.link && channels > 2 && radio.primary === primary;
  return takesPart && (radio.band >> channel) & 1 && channel !== primary && channel !== ap.punctured
    ? channel
    : undefined;
}

export const npca: Feature = (world, firing) => {
  firing.unless(
    'there is no Wi-Fi 8 BSS of more than 40 MHz with an NPCA primary channel in its band',
    'no such BSS heard an RTS and CTS, or a PPDU of HE or later, from another one on its primary channel',
    "the other BSS's PPDUs also covered the NPCA primary channel",
    'the other BSS never held the medium for longer than the threshold and both delays',
    'no data went there: nothing waited, or the peer could not follow',
  );
  const { air, settings } = world;
  firing.meets(
    1,
    world.aps.some(({ radios }) => npcaPrimaryOf(world, radios[0]) !== undefined),
  );
  const visits = new Map<Radio, { until: number; taken: Channels }>();
  const requests = new Map<Radio, Ppdu>();
  const schedulers = new Map(world.aps.map((ap) => [ap, new Scheduler(world, ap, () => firing.fire())]));

  /** Where clients may not contend, their AP triggers them. It returns what takes that job back. */
  function trigger(radio: Radio): () => void {
    const scheduler = schedulers.get(radio.device);
    const hasUplink = world.flows.some(({ queue }) => queue.to === radio.device);
    if (!scheduler || settings.npcaUplink || world.share(reporting).isAlways || !hasUplink)
      return () => undefined;
    const job: Job = {
      ac: BE,
      peer: radio,
      hasData: true,
      needsUs: TRIGGERING_US,
      run: (txop) => scheduler.run(txop),
    };
    radio.jobs.push(job);
    return () => void (radio.jobs.includes(job) && radio.jobs.splice(radio.jobs.indexOf(job), 1));
  }

  function* visit(radio: Radio, channel: number, cause: Ppdu, taken: Channels, until: number): Process {
    visits.set(radio, { until, taken });
    let turnOn = radio.turnOff('Switching', cause.isData ? LEAVES : AFTER_CTS);
    radio.setNav(cause, until, HOLDS);
    const { navs } = radio;
    radio.navs = freshNavs();
    air.tune(radio, channel);
    const own = radio.swapEdcafs(radio.freshEdcafs());
    radio.planAbsence('npca', until - settings.npcaBackDelayUs);
    yield world.now + settings.npcaDelayUs;
    turnOn();
    const leave = radio.enter('NPCA', radio.device.ap.bss?.bssidSet ? SAME_SET : STAYS, { channel });
    const withdraw = trigger(radio);
    radio.device.stir();
    yield until - settings.npcaBackDelayUs;
    withdraw();
    leave();
    turnOn = radio.turnOff('Switching', RETURNS);
    radio.swapEdcafs(own);
    for (const nav of Object.values(radio.navs)) nav.clear(world.now);
    radio.navs = navs;
    air.tune(radio, radio.primary);
    yield until;
    radio.planAbsence('npca', NEVER);
    visits.delete(radio);
    turnOn();
    radio.device.stir();
  }

  function consider(radio: Radio, ppdu: Ppdu, taken: Channels): void {
    const channel = npcaPrimaryOf(world, radio);
    if (
      channel === undefined ||
      radio.channel !== radio.primary ||
      ppdu.from.device.color === radio.device.color
    )
      return;
    if (
      radio.off ||
      radio.isEngaged ||
      visits.has(radio) ||
      ppdu.to.includes(radio) ||
      !air.reads(ppdu, radio)
    )
      return;
    firing.meets(2);
    if (!firing.meets(3, !((spanOf(taken) >> channel) & 1))) return;
    const until = ppdu.end + ppdu.navUs;
    const busyUs = until - world.now;
    if (
      firing.meets(
        4,
        busyUs >= settings.npcaThresholdUs && busyUs > settings.npcaDelayUs + settings.npcaBackDelayUs,
      )
    )
      world.clock.start(visit(radio, channel, ppdu, taken, until));
    else radio.note('No switch', TOO_SHORT, { busyUs });
  }

  return {
    onStart(ppdu) {
      if (!ppdu.isData || ppdu.readAt === ppdu.end) return;
      if (visits.has(ppdu.from)) firing.fire();
      world.clock.at(ppdu.readAt, () => {
        for (const radio of ppdu.strongAt) if (radio.isReceiving(ppdu)) consider(radio, ppdu, ppdu.channels);
      });
    },
    beacon: (radio) => void (visits.has(radio) && radio.note('Beacon waits', POSTPONES)),
    // Motion #164: a CTS counts only after its RTS, and not at 320 MHz.
    onEnd(ppdu) {
      for (const radio of ppdu.strongAt) {
        if (!radio.hasJustHeard(ppdu)) continue;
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
        plan.hasData &&
        npcaPrimaryOf(world, plan.peer) !== undefined &&
        (radio.device.isAp || settings.npcaUplink);
      if (!mayGo) plan.from = Math.max(plan.from, away.until);
      plan.channels &= ~away.taken;
      requireIcf(plan, { name: 'MU-RTS', paddingUs: 0, why: OPENS, says: { onNpcaPrimary: true } });
    },
  };
};
