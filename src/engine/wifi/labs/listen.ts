import { error } from '../../core/finding';
import { within, type Work } from '../../core/work';
import type { Recording } from '../../files/iq/recording';
import { conditioned } from '../rx/dc';
import { receivePpdu, Triggers, type Received } from '../rx/receive';
import { readAll } from '../rx/scan';
import { ASSUMED } from '../rx/sources';

/** Beyond the fields that a PPDU is recognised by. */
const MARGIN_NS = 20_000;

/**
 * The receiver gets the samples, their rate and as an AP any Trigger that it sent itself and its primary channel, and nothing else.
 * It looks for preambles only for `watchedNs`, since the rest is known to hold none.
 */
export function* listen(
  recording: Recording,
  watchedNs: number,
  trigger?: Uint8Array,
  primary: number | null = null,
): Work<Received[]> {
  const whole = conditioned(recording);
  const length = Math.min(whole.length, Math.round(((watchedNs + MARGIN_NS) * whole.rateHz) / 1e9));
  const sightings = [...readAll({ ...whole, length }, (sighting) => sighting)];
  const triggers = new Triggers(trigger);
  const all: Received[] = [];
  for (const [n, sighting] of sightings.entries()) {
    const work = receivePpdu(whole, sighting, triggers.before(sighting), primary);
    all.push(yield* within(n / sightings.length, (n + 1) / sightings.length, work));
    triggers.note(all[n]);
  }
  return all;
}

export const NOTHING_FOUND = error(
  'snrDb',
  'The receiver found no PPDU. It loses the L-STF below about -4 dB, and past an offset of 625 kHz.',
  ASSUMED.receiver,
);
