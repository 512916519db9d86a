import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import { AX, motion } from '../../wifi/spec/sources';
import type { Ppdu } from '../core/air';
import type { Feature } from '../core/hooks';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';

/** IEEE 802.11ax, 26.10.2.4: the power at the lowest level, for up to two streams; and for more, at an AP. */
const [LOWEST_DBM, REFERENCE_DBM, AP_REFERENCE_DBM] = [-82, 21, 25];

const PLAIN_CONTROL = ['RTS', 'CTS', 'Ack', 'BlockAck', 'Multi-STA BlockAck'];

const IGNORES = why(
  AX.at('26.10.2'),
  'The PPDU is of another BSS and weak, so it counts on. Its next TXOP has less power in return.',
);
const FORBIDDEN = why(motion(414), 'A Co-SR or Co-BF PPDU forbids spatial reuse, so it defers.');

/** A station takes the lowest level that lets it ignore a PPDU, and only if its own peers would still sense it. */
export const obssPd: Feature = (world, firing) => {
  firing.unless(
    'no station that had packets heard data of another BSS',
    'that data was stronger than the highest OBSS-PD level, or forbade reuse',
    'with the lower power, its peers would not have sensed it',
  );
  const { air, settings } = world;

  function consider(radio: Radio, ppdu: Ppdu): void {
    if (radio.txop || !air.reads(ppdu, radio)) return;
    const { device } = radio;
    const peers = device.queues.flat().flatMap(({ to, packets }) => (packets.length ? to : []));

    const isAboutIt = firing.meets(1, peers.length && ppdu.isData);
    const levelDbm = Math.floor(dbOfPower(air.mwAt(ppdu, radio))) + 1;
    if (levelDbm > settings.obssPdDbm) return;
    if (ppdu.forbidsReuse) return radio.note('No reuse', FORBIDDEN);
    firing.meets(2, isAboutIt);
    const powerDbm =
      (device.isAp && settings.streams > 2 ? AP_REFERENCE_DBM : REFERENCE_DBM) - (levelDbm - LOWEST_DBM);
    const mw = Math.min(radio.maxMw, powerOfDb(powerDbm));
    if (peers.some((peer) => !air.senses(device, peer, 1, mw))) return;
    // Answers keep their full power, so a station with nothing to send gives nothing up.
    if (peers.length) radio.maxMw = mw;
    if (firing.meets(3, isAboutIt))
      radio.note('Reuse', IGNORES, { levelDbm, powerDbm: Math.round(dbOfPower(mw)) });
    air.ignore(ppdu, radio);
  }

  return {
    onStart(ppdu) {
      // Whose a non-HT frame is shows only at its end, so it is deferred to, but sets no NAV.
      if (!ppdu.isData && !PLAIN_CONTROL.includes(ppdu.name)) return;
      world.clock.at(Math.min(ppdu.readAt, ppdu.end - 1), () => {
        for (const radio of ppdu.strongAt)
          if (
            radio.isReceiving(ppdu) &&
            radio.device.color !== ppdu.from.device.color &&
            !ppdu.to.includes(radio)
          )
            consider(radio, ppdu);
      });
    },
  };
};
