import { imaginaryPart, realPart } from '../../core/chips';
import { indices, sum } from '../../core/collections';
import { totalTicks, type Span, type Timeline } from '../../core/timeline';
import { complexBuffer, partOf, turnByQuarters, type ComplexBuffer } from '../../dsp/complex';
import { resample } from '../../dsp/resample';
import { CHANNEL_MHZ, TC_NS } from '../units';
import { DUPLICATED_FIELDS } from './structure';

/** Writes one sample for each chip, and returns where they end. */
function writeChips(spans: readonly Span[], patterns: Timeline['patterns'], into: ComplexBuffer, at: number) {
  for (const { chips, children = [], repeat = 1 } of spans) {
    const start = at;
    if (!chips) at = writeChips(children, patterns, into, at);
    else
      for (const chip of patterns[chips.pattern]) {
        into.re[at] = realPart(chips.sign * chip);
        into.im[at++] = imaginaryPart(chips.sign * chip);
      }
    const end = at;
    for (let copy = 1; copy < repeat; copy++, at += end - start) {
      into.re.copyWithin(at, start, end);
      into.im.copyWithin(at, start, end);
    }
  }
  return at;
}

const isDuplicated = ({ name }: Span) => DUPLICATED_FIELDS.includes(name);

/** The fields up to EDMG-Header-A, as each channel carries them. */
export function legacySamples({ spans, patterns, tickNs }: Timeline): ComplexBuffer {
  const fields = spans.filter(isDuplicated);
  const samples = complexBuffer(Math.round((totalTicks(fields) * tickNs) / TC_NS));
  writeChips(fields, patterns, samples, 0);
  turnByQuarters(samples);
  return samples;
}

/** The sum of equal signals on all the channels, at the bonded chip rate. */
function onEveryChannel(samples: ComplexBuffer, bonding: number): ComplexBuffer {
  const { re, im } = resample(samples, 0, 1 / bonding, samples.re.length * bonding);
  const turns = indices(bonding).map(
    (k) => (2 * Math.PI * (k - (bonding - 1) / 2) * CHANNEL_MHZ * TC_NS) / 1000 / bonding,
  );
  for (let n = 0; n < re.length; n++) {
    // The channels lie evenly around the centre, so their carriers add up to a real number.
    const carriers = sum(turns.map((turn) => Math.cos(turn * n))) / Math.sqrt(bonding);
    re[n] *= carriers;
    im[n] *= carriers;
  }
  return { re, im };
}

/** The whole PPDU, one sample for each chip of the bonded channel. Every field is a multiple of four chips long, so each starts unturned. */
export function samplesOf(timeline: Timeline): ComplexBuffer {
  const { spans, patterns, tickNs } = timeline;
  const bonding = Math.round(TC_NS / tickNs);
  const legacy = bonding > 1 ? onEveryChannel(legacySamples(timeline), bonding) : legacySamples(timeline);
  const samples = complexBuffer(totalTicks(spans));
  samples.re.set(legacy.re);
  samples.im.set(legacy.im);
  const others = spans.filter((span) => !isDuplicated(span));
  turnByQuarters(partOf(samples, legacy.re.length, writeChips(others, patterns, samples, legacy.re.length)));
  return samples;
}
