import { indices, sum } from '../../core/collections';
import { error, info, warning, type Finding } from '../../core/finding';
import { InputError, quote } from '../../core/input-error';
import { count } from '../../core/words';
import { complexBuffer } from '../../dsp/complex';
import { parseType } from '../arrays/array';
import { ASSUMED } from '../sources';
import type { Recording } from './recording';

/** Samples in a file, before their rate is settled. Sample n of the first channel is at `n * step` in `i` and in `q`. */
export interface StoredSamples {
  container: Recording['container'];
  /** In SigMF's notation, such as `ci16_le`. */
  datatype: string;
  i: ArrayLike<number>;
  q: ArrayLike<number>;
  step: number;
  /** If there are several: how many, and how far each lies after the one before. */
  channels?: { count: number; step: number };
  /** A cut-off file has fewer. */
  length: number;
  zero: number;
  rateHz?: number;
  findings: Finding[];
}

/** Larger values would overflow when squared and summed, and are no radio's samples. */
const MAX_MAGNITUDE = 1e12;

export const MAX_CHANNELS = 16;

/** I and Q in turn, and the channels in turn. */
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
  return {
    datatype,
    i: values,
    q: values.subarray(1),
    step,
    channels: { count: channels, step: 2 },
    length,
    zero: type.zero,
    findings,
  };
}

/** Where each channel starts, and how much of it there is. A cut-off file may lack some, in part or whole. */
function lanesOf({ i, q, step, length, channels = { count: 1, step: 0 } }: StoredSamples) {
  return indices(Math.min(channels.count, MAX_CHANNELS))
    .map((channel) => {
      const first = channel * channels.step;
      return {
        first,
        length: Math.min(length, Math.ceil((Math.min(i.length, q.length) - first) / (step || 1))),
      };
    })
    .filter((lane) => lane.length > 0);
}

/** Counts the samples that are no numbers, and finds the largest value of the others. */
function survey({ i: allI, q: allQ, step, zero }: StoredSamples, lanes: ReturnType<typeof lanesOf>) {
  let damaged = 0;
  let firstDamaged = Infinity;
  let peak = 0;
  for (const { first, length } of lanes) {
    for (let n = 0, at = first; n < length; n++, at += step) {
      const i = Math.abs(allI[at] - zero);
      const q = Math.abs(allQ[at] - zero);
      if (i <= peak && q <= peak) continue;
      if (i <= MAX_MAGNITUDE && q <= MAX_MAGNITUDE) peak = Math.max(i, q);
      else {
        damaged++;
        firstDamaged = Math.min(firstDamaged, n);
      }
    }
  }
  return { damaged, firstDamaged, peak };
}

export function toRecording(name: string, stored: StoredSamples, rateHz: number): Recording {
  const { container, datatype, step, zero } = stored;
  const lanes = lanesOf(stored);
  if (!lanes.length) throw new InputError(`${name} holds no samples.`);
  const { damaged, firstDamaged, peak } = survey(stored, lanes);
  if (damaged === sum(lanes.map(({ length }) => length)))
    throw new InputError(
      `${name} holds no usable sample: all ${count(damaged, 'sample')} are NaN, infinite or huge.`,
    );

  const findings = [...stored.findings];
  if (stored.channels && stored.channels.count > MAX_CHANNELS) {
    const message = `Of its ${stored.channels.count} channels, the first ${MAX_CHANNELS} are read.`;
    findings.push(info('file', message, ASSUMED.recordings));
  }
  if (damaged) {
    const message = `NaN, infinite or huge values are in ${count(damaged, 'sample')}, from sample ${firstDamaged} on. They are read as zero.`;
    findings.push(error('file', message, ASSUMED.recordings));
  }
  // A scale near 1 keeps powers in the range of single precision, whatever unit the file has. The channels share it.
  const scale = peak ? 1 / peak : 1;
  const read = (start: number, total: number, channel = 0) => {
    const { first, length } = lanes[channel];
    const { re, im } = complexBuffer(total);
    for (
      let n = Math.max(0, -start), end = Math.min(total, length - start), at = first + (start + n) * step;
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
  const [{ length }] = lanes;
  return { kind: 'iq', name, container, datatype, rateHz, length, channels: lanes.length, read, findings };
}
