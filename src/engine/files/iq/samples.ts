import { error, warning, type Finding } from '../../core/finding';
import { InputError, quote } from '../../core/input-error';
import { count } from '../../core/words';
import { complexBuffer } from '../../dsp/complex';
import { parseType } from '../arrays/array';
import { ASSUMED } from '../sources';
import type { Recording } from './recording';

/** Samples in a file, before their rate is settled. Sample n is at `n * step` in `i` and in `q`. */
export interface StoredSamples {
  container: Recording['container'];
  /** In SigMF's notation, such as `ci16_le`. */
  datatype: string;
  i: ArrayLike<number>;
  q: ArrayLike<number>;
  step: number;
  /** A cut-off file has fewer. */
  length: number;
  zero: number;
  rateHz?: number;
  findings: Finding[];
}

/** Larger values would overflow when squared and summed, and are no radio's samples. */
const MAX_MAGNITUDE = 1e12;

/** I and Q in turn. Of several channels, the first. */
export function interleaved(name: string, datatype: string, bytes: Uint8Array, channels = 1) {
  const type = datatype.startsWith('c') ? parseType(datatype.slice(1)) : undefined;
  if (!type) {
    const why = datatype.startsWith('r') ? 'which is real' : 'which is not known';
    throw new InputError(
      `${name} has the sample type ${quote(datatype)}, ${why}. It must be complex, such as cf32_le, ci16_le or cu8.`,
    );
  }
  const values = type.numbersIn(bytes);
  const step = 2 * channels;
  const length = Math.floor(values.length / step);
  const spare = bytes.length % (step * type.size);
  const message = `The file is cut short: it ends ${count(spare, 'byte')} into sample ${length}.`;
  const findings = spare ? [warning('file', message, ASSUMED.recordings)] : [];
  return { datatype, i: values, q: values.subarray(1), step, length, zero: type.zero, findings };
}

/** Counts the samples that are no numbers, and finds the largest value of the others. */
function survey({ i: allI, q: allQ, step, zero }: StoredSamples, length: number) {
  let damaged = 0;
  let firstDamaged = -1;
  let peak = 0;
  for (let n = 0, at = 0; n < length; n++, at += step) {
    const i = Math.abs(allI[at] - zero);
    const q = Math.abs(allQ[at] - zero);
    if (i <= peak && q <= peak) continue;
    if (i <= MAX_MAGNITUDE && q <= MAX_MAGNITUDE) peak = Math.max(i, q);
    else if (!damaged++) firstDamaged = n;
  }
  return { damaged, firstDamaged, peak };
}

export function toRecording(name: string, stored: StoredSamples, rateHz: number): Recording {
  const { container, datatype, step, zero } = stored;
  const length = Math.min(stored.length, Math.ceil(Math.min(stored.i.length, stored.q.length) / (step || 1)));
  if (!length) throw new InputError(`${name} holds no samples.`);
  const { damaged, firstDamaged, peak } = survey(stored, length);
  if (damaged === length)
    throw new InputError(
      `${name} holds no usable sample: all ${count(length, 'sample')} are NaN, infinite or huge.`,
    );

  const findings = [...stored.findings];
  if (damaged) {
    const message = `NaN, infinite or huge values are in ${count(damaged, 'sample')}, from sample ${firstDamaged} on. They are read as zero.`;
    findings.push(error('file', message, ASSUMED.recordings));
  }
  // A scale near 1 keeps powers in the range of single precision, whatever unit the file has.
  const scale = peak ? 1 / peak : 1;
  const read = (start: number, total: number) => {
    const { re, im } = complexBuffer(total);
    for (
      let n = Math.max(0, -start), end = Math.min(total, length - start), at = (start + n) * step;
      n < end;
      n++, at += step
    ) {
      const i = stored.i[at] - zero;
      const q = stored.q[at] - zero;
      if (damaged && !(Math.max(Math.abs(i), Math.abs(q)) <= MAX_MAGNITUDE)) continue;
      re[n] = scale * i;
      im[n] = scale * q;
    }
    return { re, im };
  };
  return { kind: 'iq', name, container, datatype, rateHz, length, channels: 1, read, findings };
}
