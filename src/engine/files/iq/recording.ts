import type { Finding } from '../../core/finding';
import { lastAtMost } from '../../core/search';
import { stretchOf, type ComplexBuffer } from '../../dsp/complex';
import type { NumberArray } from '../arrays/array';

/** IQ samples. They stay as the file has them, and are converted as they are read. */
export interface Recording {
  kind: 'iq';
  name: string;
  container: NumberArray['container'] | 'SigMF' | 'raw' | 'iq.tar' | 'wv' | 'TDMS' | 'WAV' | 'simulation';
  /** In SigMF's notation. */
  datatype: string;
  rateHz: number;
  length: number;
  /** Antennas or cables that were sampled together. */
  channels: number;
  /** A fresh buffer. Before the first sample, after the last, and where the file has no number, it holds zeros. */
  read(start: number, count: number, channel?: number): ComplexBuffer;
  /** What a power of 1 in those buffers is, where the file has a full scale or a unit. */
  level?: { dbfs?: number; dbm?: number };
  /** By their start, the first at 0. */
  stretches?: Stretch[];
  /** Looks for other settings under which the file holds a PPDU, or if it `hasPpdu`, a far cleaner one. */
  betterReading?(hasPpdu: boolean): Finding | undefined;
  findings: Finding[];
}

/** Samples that were taken without a gap, and at one frequency. */
export interface Stretch {
  start: number;
  /** The time of all gaps before it. */
  gapsNs: number;
  centreHz?: number;
}

const starts = new WeakMap<Stretch[], number[]>();

export function stretchAt({ stretches }: Recording, sample: number): Stretch {
  if (!stretches) return { start: 0, gapsNs: 0 };
  const own = starts.get(stretches) ?? stretches.map(({ start }) => start);
  starts.set(stretches, own);
  return stretches[lastAtMost(own, sample)];
}

export function recordingOf(
  name: string,
  samples: ComplexBuffer | ComplexBuffer[],
  rateHz: number,
): Recording {
  const channels = [samples].flat();
  const read = (start: number, count: number, channel = 0) => stretchOf(channels[channel], start, count);
  return {
    kind: 'iq',
    name,
    container: 'simulation',
    datatype: 'cf32_le',
    rateHz,
    length: channels[0].re.length,
    channels: channels.length,
    read,
    findings: [],
  };
}
