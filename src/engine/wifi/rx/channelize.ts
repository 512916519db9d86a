import { clamp, steps } from '../../core/collections';
import { floats } from '../../core/scratch';
import { accumulate, complexBuffer, partOf, type ComplexBuffer } from '../../dsp/complex';
import { fftInto, inverseFftInPlace } from '../../dsp/fft';
import { withScratch } from '../../dsp/kernel';
import { resample } from '../../dsp/resample';
import { addWindowed } from '../../dsp/window';
import type { Recording } from '../../files/iq/recording';

/** The receiver works on 20 MHz channels at this rate, and counts time in their samples. */
export const NARROW_HZ = 20e6;

const BLOCK = 256;
/** Of each block, so many samples at either end are spoilt by the filter. */
const EDGE = 32;
const HOP = BLOCK - 2 * EDGE;
const RESAMPLER_MARGIN = 8;

/** In bins of 78.125 kHz. The filter is flat over the outermost tone, and closed at that of the next channel. */
const PASS = 114;
const STOP = BLOCK - PASS;
const FILTER = Float32Array.from(
  steps(-STOP, 1, STOP),
  (bin) => Math.cos((Math.PI / 2) * clamp((Math.abs(bin) - PASS) / (STOP - PASS), 0, 1)) ** 2,
);

/** The centres of all 20 MHz channels that may be in a recording. */
export function candidateCentresMhz(rateHz: number, gridMhz: number): number[] {
  const outermost = gridMhz * Math.max(0, Math.floor((rateHz / 2e6 - 10) / gridMhz));
  return steps(-outermost, gridMhz, outermost);
}

export const narrowLength = ({ length, rateHz }: Recording) => Math.floor((length * NARROW_HZ) / rateHz);

/** The least power of two that keeps the whole recording's band. */
export const widthFactor = (rateHz: number) => 2 ** Math.max(0, Math.ceil(Math.log2(rateHz / NARROW_HZ)));

function readAtRate(recording: Recording, rateHz: number, first: number, length: number): ComplexBuffer {
  const step = recording.rateHz / rateHz;
  if (step === 1) return recording.read(first, length);
  const from = Math.floor(first * step) - RESAMPLER_MARGIN;
  return resample(
    recording.read(from, Math.ceil(length * step) + 2 * RESAMPLER_MARGIN),
    first * step - from,
    step,
    length,
  );
}

/** A stretch of some 20 MHz channels, each at baseband. It is an overlap-save filter bank. */
export function channelize(
  recording: Recording,
  centresMhz: number[],
  first: number,
  length: number,
): ComplexBuffer[] {
  const factor = widthFactor(recording.rateHz);
  if (factor === 1) return [readAtRate(recording, NARROW_HZ, first, length)];
  const blocks = Math.ceil(length / HOP);
  const size = factor * BLOCK;
  const outputs = centresMhz.map(() => complexBuffer(length));
  withScratch(() => {
    const wide = readAtRate(
      recording,
      factor * NARROW_HZ,
      factor * (first - EDGE),
      factor * (blocks * HOP + 2 * EDGE),
    );
    const [spectrum, filter] = [complexBuffer(size), floats(FILTER.length)];
    filter.set(FILTER);
    for (let at = 0; at < length; at += HOP) {
      fftInto(spectrum, partOf(wide, factor * at, factor * at + size));
      centresMhz.forEach((centreMhz, c) =>
        withScratch(() => {
          const bins = addWindowed(
            complexBuffer(BLOCK),
            -STOP,
            spectrum,
            (centreMhz * BLOCK) / 20 - STOP,
            filter,
          );
          // Each block shifts its channel down from its own start, so its phase is put back in step with the others.
          const phase = -2 * Math.PI * (((centreMhz / 20) * (first - EDGE + at)) % 1);
          accumulate(
            partOf(outputs[c], at, at + HOP),
            partOf(inverseFftInPlace(bins), EDGE, EDGE + HOP),
            Math.cos(phase) / factor,
            Math.sin(phase) / factor,
          );
        }),
      );
    }
  });
  return outputs;
}
