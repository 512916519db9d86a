import { error, type Finding } from '../../core/finding';
import type { Waveform } from '../../files/iq/sigmf-write';
import { overTheAir } from './air';
import type { AirConfig } from './params';
import { pictureOf, spectrumOf } from './picture';
import { objections, readAll, summarize } from '../rx/scan';
import { ASSUMED } from '../rx/sources';

/** Sends a waveform through the channel. The receiver gets the samples and their rate, and nothing else. */
export function listen(waveform: Waveform, channels: number, config: AirConfig) {
  const { recording, truth } = overTheAir(waveform, channels, config);
  const [found] = readAll(recording);
  const findings: Finding[] = found
    ? objections(found[1], 'snrDb')
    : [
        error(
          'snrDb',
          'The receiver found no PPDU. It loses the L-STF below about -4 dB, and past an offset of 625 kHz.',
          ASSUMED.receiver,
        ),
      ];
  return {
    truth,
    findings,
    reading: found?.[1],
    received: found ? summarize(recording, ...found) : null,
    picture: found ? pictureOf(recording, ...found) : null,
    spectra: [waveform.samples, recording.read(truth.startSample, waveform.samples.re.length)].map(
      (samples) => spectrumOf(samples, waveform.rateHz),
    ),
  };
}
