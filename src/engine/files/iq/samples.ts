import { sum } from '../../core/collections';
import { error, info } from '../../core/finding';
import { InputError } from '../../core/input-error';
import { count } from '../../core/words';
import { complexBuffer, partOf } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { convertInto, peakOf, type Block } from '../../dsp/stored';
import type { OnProgress } from '../bytes';
import { ASSUMED } from '../sources';
import type { Recording } from './recording';
import { MAX_CHANNELS, type Lanes, type StoredSamples } from './stored';

/** Larger values would overflow when squared and summed, and are no radio's samples. */
export const MAX_MAGNITUDE = 1e12;

const OHMS = 50;

interface Survey {
  /** Samples that are no numbers. */
  damaged: number;
  firstDamaged: number;
  /** The largest value of the others. */
  peak: number;
}

function surveyBlock(found: Survey, block: Block, start: number, total: number, zero: number): void {
  const largest = peakOf(block, total, zero);
  if (largest <= MAX_MAGNITUDE) {
    found.peak = Math.max(found.peak, largest);
    return;
  }
  const { i: allI, q: allQ, step } = block;
  let { peak } = found;
  for (let n = 0, at = 0; n < total; n++, at += step) {
    const i = Math.abs(allI[at] - zero);
    const q = Math.abs(allQ[at] - zero);
    if (i <= peak && q <= peak) continue;
    if (i <= MAX_MAGNITUDE && q <= MAX_MAGNITUDE) peak = Math.max(peak, i, q);
    else {
      found.damaged++;
      found.firstDamaged = Math.min(found.firstDamaged, start + n);
    }
  }
  found.peak = peak;
}

function survey({ block, blockLength, zero }: Lanes, lengths: number[], onProgress?: OnProgress): Survey {
  const found = { damaged: 0, firstDamaged: Infinity, peak: 0 };
  const longest = Math.max(...lengths);
  for (let start = 0; start < longest; start += blockLength) {
    lengths.forEach((length, channel) => {
      const total = Math.min(blockLength, length - start);
      if (total > 0) surveyBlock(found, block(start, total, channel), start, total, zero);
    });
    onProgress?.(start / longest);
  }
  return found;
}

/** Converts samples as they are asked for. */
export const readerOf =
  ({ block, blockLength, lengths, zero }: Lanes, scale: number): Recording['read'] =>
  (start, total, channel = 0) => {
    const samples = complexBuffer(total);
    const last = Math.min(total, lengths[channel] - start);
    for (let first = Math.max(0, -start); first < last; first += blockLength) {
      const end = Math.min(last, first + blockLength);
      const part = end - first < total ? partOf(samples, first, end) : samples;
      convertInto(part, block(start + first, end - first, channel), zero, MAX_MAGNITUDE, scale);
    }
    return samples;
  };

/** Goes through all the samples once, in blocks. */
export function toRecording(
  name: string,
  stored: StoredSamples,
  rateHz: number,
  onProgress?: OnProgress,
): Recording {
  const { container, datatype, fullScale, volts, centreHz } = stored;
  const lengths = stored.lengths.slice(0, MAX_CHANNELS).filter((length) => length > 0);
  if (!lengths.length) throw new InputError(`${name} holds no samples.`);
  const { damaged, firstDamaged, peak } = survey(stored, lengths, onProgress);
  if (damaged === sum(lengths))
    throw new InputError(
      `${name} holds no usable sample: all ${count(damaged, 'sample')} are NaN, infinite or huge.`,
    );

  const findings = [...stored.findings];
  if (stored.lengths.length > MAX_CHANNELS) {
    const message = `Of its ${stored.lengths.length} channels, the first ${MAX_CHANNELS} are read.`;
    findings.push(info('file', message, ASSUMED.recordings));
  }
  if (damaged) {
    const message = `NaN, infinite or huge values are in ${count(damaged, 'sample')}, from sample ${firstDamaged} on. They are read as zero.`;
    findings.push(error('file', message, ASSUMED.recordings));
  }
  // A scale near 1 keeps powers in the range of single precision, whatever unit the file has. The channels share it.
  const unit = peak > 1e-300 ? peak : 1;
  return {
    kind: 'iq',
    ...{ name, container, datatype, rateHz },
    length: lengths[0],
    channels: lengths.length,
    read: readerOf(stored, 1 / unit),
    level: {
      dbfs: fullScale && dbOfPower((unit / fullScale) ** 2),
      dbm: volts && dbOfPower((1000 * (unit * volts) ** 2) / OHMS),
    },
    stretches: stored.stretchesAt?.(rateHz) ?? [{ start: 0, gapsNs: 0, centreHz }],
    findings,
  };
}
