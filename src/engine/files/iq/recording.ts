import type { Finding } from '../../core/finding';
import { complexBuffer, type ComplexBuffer } from '../../dsp/complex';

/** IQ samples. They stay as the file has them, and are converted as they are read. */
export interface Recording {
  kind: 'iq';
  name: string;
  container: 'SigMF' | 'raw' | 'NumPy' | 'MATLAB' | 'CSV' | 'simulation';
  /** In SigMF's notation. */
  datatype: string;
  rateHz: number;
  length: number;
  /** Antennas or cables that were sampled together. */
  channels: number;
  /** A fresh buffer. Before the first sample, after the last, and where the file has no number, it holds zeros. */
  read(start: number, count: number, channel?: number): ComplexBuffer;
  findings: Finding[];
}

export function recordingOf(
  name: string,
  samples: ComplexBuffer | ComplexBuffer[],
  rateHz: number,
): Recording {
  const channels = [samples].flat();
  const read = (start: number, count: number, channel = 0) => {
    const { re, im } = channels[channel];
    const out = complexBuffer(count);
    const [from, to] = [Math.max(0, start), Math.max(0, start + count)];
    out.re.set(re.subarray(from, to), Math.min(count, from - start));
    out.im.set(im.subarray(from, to), Math.min(count, from - start));
    return out;
  };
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
