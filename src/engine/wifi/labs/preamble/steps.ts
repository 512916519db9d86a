import { bitText } from '../../../bits/bits';
import { REACH } from '../../../coding/convolutional';
import { modulationName } from '../../spec/mcs';
import { interleaved } from '../../spec/ofdm/mapping';
import type { SentWord } from '../../spec/sig/sent';
import { LEGACY_FFT_NS, LEGACY_GI_NS, LEGACY_SYMBOL_NS } from '../../spec/timing';
import { sigTones } from '../../tx/preamble';
import { ofdmSymbol } from '../../tx/writer';

const SHAPE = {
  fftNs: LEGACY_FFT_NS,
  giNs: LEGACY_GI_NS,
  durationNs: LEGACY_SYMBOL_NS,
  amplitude: 1 / Math.sqrt(56),
};

/** A word at each step from its bits to the samples of one 20 MHz channel. */
export function stepsOf(
  { name, word, bits, coded, mappings, firstSymbol, channels }: SentWord,
  hasEdgeTones = true,
) {
  const symbols = mappings.map((mapping, n) => {
    const parts = sigTones(firstSymbol + n, mapping, coded, hasEdgeTones);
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
