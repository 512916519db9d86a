import { error, info, warning, type Finding } from '../../core/finding';
import { count, numbered } from '../../core/words';
import type { EdmgConfig } from '../ppdu/params';
import { ppduRules } from '../ppdu/rules';
import { ASSUMED as PPDU, BF } from '../sources';
import { sweepSubfields, sweptBeams } from '../trn';
import { sineOf, SWEEP_DEG } from './array';
import type { RadarConfig } from './lab';
import { ASSUMED } from './sources';

export const noResponder = (config: RadarConfig, devices: RadarConfig['devices']) =>
  error('devices', 'It takes an initiator and at least one responder.', BF.at('28.9.4.2'), {
    label: config.devices.length ? 'Add responders' : 'Add devices',
    patch: { devices: [...config.devices, ...devices.slice(config.devices.length)] },
  });

export function* soundingRules(
  config: RadarConfig,
  ppdu: EdmgConfig,
  exchangeNs: number,
  intervalMs: number,
): Generator<Finding> {
  yield* ppduRules(ppdu);
  if (ppdu.sequenceLength === 64)
    yield error(
      'sequenceLength',
      'The request has one bit for the sequence length, so the responders listen for 128 while 64 is sent.',
      PPDU.request,
      { label: 'Use 128', patch: { sequenceLength: 128 } },
    );
  const beams = sweptBeams(ppdu);
  const needed = 1 + Math.ceil(config.elements * sineOf(SWEEP_DEG));
  if (sweepSubfields(ppdu) > 0 && beams < needed)
    yield warning(
      'elements',
      `${count(beams, 'beam')} of ${config.elements} elements leave gaps in the sweep. It takes ${needed}; add TRN units or use fewer elements.`,
      ASSUMED.beams,
    );
  if (exchangeNs > intervalMs * 1e6)
    yield warning(
      'intervalMs',
      `One instance takes ${(exchangeNs / 1e6).toFixed(2)} ms, so it does not fit in the interval.`,
      ASSUMED.exchange,
    );
}

export function* receptionNotes(
  responders: { station: number; locked: boolean; headers: { headerA: boolean } }[],
): Generator<Finding> {
  const who = (isMeant: (responder: (typeof responders)[number]) => boolean) =>
    responders.filter(isMeant).map(({ station }) => station);
  const [lost, deaf] = [
    who(({ locked }) => !locked),
    who(({ locked, headers }) => locked && !headers.headerA),
  ];
  if (lost.length)
    yield warning(
      'snrDb',
      `No Sync subfield is found by ${numbered('responder', lost)}.`,
      ASSUMED.processing,
    );
  if (deaf.length)
    yield info(
      'snrDb',
      `The headers are lost at ${numbered('responder', deaf)}. Sync is found without them.`,
      BF.at('28.9.4.2'),
    );
}
