import { writeMat } from './arrays/mat-write';
import { writeNpy } from './arrays/npy';
import { writeIqTar } from './iq/iq-tar-write';
import { chainsOf, writeSigmf, writeSigmfArchive, type Waveform } from './iq/sigmf-write';
import { writeWv } from './iq/wv';

/** By extension. `base` is the file's name without it. */
export const WAVEFORM_WRITERS = {
  sigmf: (waveform: Waveform, base: string) => writeSigmfArchive(base, waveform),
  npy: (waveform: Waveform) => writeNpy(writeSigmf(waveform).data, chainsOf(waveform).length),
  mat: writeMat,
  wv: writeWv,
  'iq.tar': writeIqTar,
};

export type WaveformFormat = keyof typeof WAVEFORM_WRITERS;
