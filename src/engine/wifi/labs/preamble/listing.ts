import { warning } from '../../../core/finding';
import { count } from '../../../core/words';
import { stretchAt, type Recording } from '../../../files/iq/recording';
import { conditioned } from '../../rx/dc';
import { readPpdu } from '../../rx/read-ppdu';
import { scanOf } from '../../rx/scan';
import { ASSUMED } from '../../rx/sources';
import { overviewOf, pictureOf } from '../picture';
import type { PreambleConfig } from './params';

export function aboutRecording(recording: Recording) {
  const { name, container, datatype, rateHz, length, channels } = recording;
  const centreHz = stretchAt(recording, 0).centreHz ?? null;
  return { name, container, datatype, sampleRateHz: rateHz, centreHz, sampleCount: length, channels };
}

/** A recording's PPDUs with their SIG fields, which the scan has found. */
export function listRecording(recording: Recording) {
  const { ppdus, sightings, findings } = scanOf(recording);
  const message = `Of its ${count(sightings.length, 'PPDU')}, the first ${ppdus.length.toLocaleString('en-US')} are listed. The export of frames and the JSON of \`ppdu open\` have them all.`;
  const more = sightings.length > ppdus.length ? [warning('ppdus', message, ASSUMED.receiver)] : [];
  return { ...aboutRecording(recording), ppdus, findings: [...more, ...findings] };
}

export const shownIn = (recording: Recording, { ppduNumber }: PreambleConfig) =>
  Math.min(ppduNumber, scanOf(recording).ppdus.length) - 1;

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
