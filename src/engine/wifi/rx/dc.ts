import { indices } from '../../core/collections';
import { addConstant, energyOf, partOf } from '../../dsp/complex';
import { withScratch } from '../../dsp/kernel';
import { total } from '../../dsp/statistics';
import type { Recording } from '../../files/iq/recording';

const BLOCK_NS = 3200;
const MAX_BLOCKS = 4096;
/** The mean of a block of Wi-Fi, or of noise behind a 20 MHz filter, is as good as that of so many samples. */
const INDEPENDENT = 64;
/** A first channel that is this much weaker than another is taken for unused. */
const WEAK_SHARE = 0.1;

/** The mean of one channel, where it is sure, and its power. Quiet blocks count the most, since they show it best. */
function survey({ read, length, rateHz }: Recording, channel: number) {
  const size = Math.round((BLOCK_NS * rateHz) / 1e9);
  const blocks = Math.min(MAX_BLOCKS, Math.floor(length / size));
  const stride = size * Math.floor(length / size / blocks);
  let [re, im, weights, power] = [0, 0, 0, 0];
  for (let block = 0; block < blocks; block++) {
    const [meanRe, meanIm, energy] = withScratch(() => {
      const samples = read(block * stride, size, channel);
      return [total(samples.re) / size, total(samples.im) / size, energyOf(samples) / size];
    });
    // Zeros were added to a file, and say nothing of its radio.
    if (!energy) continue;
    const variance = Math.max(energy - meanRe ** 2 - meanIm ** 2, 1e-9 * energy);
    re += meanRe / variance;
    im += meanIm / variance;
    weights += 1 / variance;
    power += variance;
  }
  const isSure = (re ** 2 + im ** 2) * INDEPENDENT > 9 * weights && weights > 0;
  return { re: isSure ? re / weights : 0, im: isSure ? im / weights : 0, power };
}

/** A recording as the receiver reads it: without DC, and with a channel first that holds a signal. */
export interface Conditioned extends Recording {
  /** Of the DC that was taken from that channel. */
  dcPower: number;
}

const known = new WeakMap<Recording, Conditioned>();

export function conditioned(recording: Recording): Conditioned {
  const kept = known.get(recording);
  if (kept) return kept;
  const surveys = indices(recording.channels).map((channel) => survey(recording, channel));
  const strongest = Math.max(...surveys.map(({ power }) => power));
  const first = Math.max(
    0,
    surveys.findIndex(({ power }) => power >= WEAK_SHARE * strongest),
  );
  const read = (start: number, count: number, channel = 0) => {
    const from = channel === 0 ? first : channel === first ? 0 : channel;
    const [samples, { re, im }] = [recording.read(start, count, from), surveys[from]];
    if (re || im)
      addConstant(partOf(samples, Math.max(0, -start), Math.max(0, recording.length - start)), -re, -im);
    return samples;
  };
  const result = { ...recording, read, dcPower: surveys[first].re ** 2 + surveys[first].im ** 2 };
  known.set(recording, result).set(result, result);
  return result;
}
