import { bitText } from '../../../bits/bits';
import { GENERATORS, TAIL_BITS } from '../../../coding/convolutional';
import { indices } from '../../../core/collections';
import { modulationName } from '../../spec/mcs';
import { interleaved } from '../../spec/ofdm/mapping';
import type { SentWord } from '../../spec/sig/sent';
import { LEGACY_FFT_NS, LEGACY_GI_NS, LEGACY_SYMBOL_NS } from '../../spec/timing';
import { sigTones } from '../../tx/preamble';
import { ofdmSymbol } from '../../tx/writer';

/** The coded bits that input bit 0 changes. Those of bit n are 2n further on. */
const REACH = indices(TAIL_BITS + 1).flatMap((delay) =>
  GENERATORS.flatMap((generator, output) =>
    (generator >> (TAIL_BITS - delay)) & 1 ? [2 * delay + output] : [],
  ),
);

const SHAPE = {
  fftNs: LEGACY_FFT_NS,
  giNs: LEGACY_GI_NS,
  durationNs: LEGACY_SYMBOL_NS,
  amplitude: 1 / Math.sqrt(56),
};

/** A word at each step from its bits to the samples of one 20 MHz channel. */
export function stepsOf({ name, word, bits, coded, mappings, firstSymbol, channels }: SentWord) {
  const symbols = mappings.map((mapping, n) => {
    const parts = sigTones(firstSymbol + n, mapping, coded);
    const isDcm = mapping.tones.length * mapping.bitsPerTone > mapping.destinations.length;
    return {
      ...mapping,
      modulation: mapping.isQuadrature
        ? 'QBPSK'
        : modulationName(mapping.bitsPerTone) + (isDcm ? ' DCM' : ''),
      interleaved: bitText(interleaved(mapping, coded)),
      data: parts[0].values,
      known: parts
        .slice(1)
        .flatMap(({ tones, values }, part) =>
          tones.map((tone, k) => ({ tone, value: values.re[k], isPilot: !part })),
        ),
      samples: ofdmSymbol(parts, SHAPE, 40),
    };
  });
  return {
    name,
    word,
    bits: bitText(bits),
    coded: bitText(coded),
    reach: REACH,
    firstSymbol,
    channels,
    symbols,
  };
}

export type Steps = ReturnType<typeof stepsOf>;
