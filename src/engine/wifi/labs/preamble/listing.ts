import type { Recording } from '../../../files/iq/recording';
import { conditioned } from '../../rx/dc';
import { readPpdu } from '../../rx/read-ppdu';
import { scanOf } from '../../rx/scan';
import { overviewOf, pictureOf } from '../picture';
import type { PreambleConfig } from './params';

/** A recording's PPDUs with their SIG fields, which the scan has found. */
export function listRecording(recording: Recording) {
  const { name, container, datatype, rateHz, length, channels } = recording;
  const { ppdus, findings } = scanOf(recording);
  return { name, container, datatype, sampleRateHz: rateHz, sampleCount: length, channels, ppdus, findings };
}

export const shownIn = (recording: Recording, { ppduNumber }: PreambleConfig) =>
  Math.min(ppduNumber, scanOf(recording).sightings.length) - 1;

/** The list and the chosen PPDU's SIG fields, before any payload is decoded. */
export function outlineOfRecording(config: PreambleConfig, recording: Recording) {
  const { findings, ...result } = listRecording(recording);
  const shown = shownIn(recording, config);
  const sighting = scanOf(recording).sightings.at(shown);
  const picture = sighting
    ? pictureOf(recording, { sighting, reading: readPpdu(conditioned(recording), sighting) })
    : null;
  const plot = {
    kind: 'recording' as const,
    shown,
    overview: overviewOf(conditioned(recording)),
    picture,
    isOutline: true as const,
  };
  return { result, plot, findings };
}
