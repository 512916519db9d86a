import type { PreambleConfig } from '../../../engine/wifi/labs/preamble/params';
import { waveformChoices, type WaveformChoice } from '../save-built';
import type { SimulationProps } from './simulation';

/** Of several senders, their sum and the one that the Sender control names, or else the first. */
export function waveformsOf(
  { station, chain, ppdu }: PreambleConfig,
  { senders, chains, antennas }: SimulationProps['result'],
): WaveformChoice[] {
  const choices = (who: string, patch: object, isShown: boolean) =>
    [
      // The counts are those of the sender that is shown.
      ...waveformChoices(
        who,
        'clean',
        isShown ? chains : undefined,
        isShown ? Math.min(chain, chains) : chain,
      ),
      ...waveformChoices(who, 'as received', isShown ? antennas : undefined),
    ].map((choice) => ({ ...choice, patch: { ...choice.patch, ...patch } }));
  if (senders.length < 2) return choices('', {}, true);
  const one = Math.min(station || 1, senders.length);
  return [
    ...choices(`Sum of ${senders.length} ${ppdu === 'tb' ? 'stations' : 'APs'}`, { station: 0 }, !station),
    ...choices(senders[one - 1], { station: one }, station > 0),
  ];
}
