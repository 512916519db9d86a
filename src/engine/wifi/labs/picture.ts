import type { ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { spectrumDb } from '../../dsp/spectrum';
import type { Recording } from '../../files/iq/recording';
import { durationOf } from '../spec/fields';
import type { Ru } from '../spec/mru';
import { describeValue, PUNCTURED } from '../spec/sig/ru-allocation';
import { MAX_DRAWN_SAMPLES, timelineOf } from './waveform';
import { NARROW_HZ, widthFactor } from '../rx/channelize';
import type { Reading, Sighting } from '../rx/read-ppdu';
import { wordsOf } from '../rx/scan';
import { constellationOf } from '../rx/symbols';

const MAX_SPECTRUM_SAMPLES = 2 ** 16;
const OVERVIEW_POINTS = 8192;

/** Against its highest point. */
export function spectrumOf({ re, im }: ComplexBuffer, rateHz: number) {
  const part = { re: re.subarray(0, MAX_SPECTRUM_SAMPLES), im: im.subarray(0, MAX_SPECTRUM_SAMPLES) };
  const levels = spectrumDb(part, Math.min(1024, 64 * widthFactor(rateHz)));
  const peak = Math.max(...levels);
  return { levelsDb: levels.map((db) => db - peak || 0), rateMhz: rateHz / 1e6 };
}

/** What a tone map needs of a user's RU. */
export const toneSetOf = (ru?: Ru) => ({ tones: ru?.tones ?? [], pilots: ru?.pilots ?? [], ltf: null });

export const describeAllocation = (values?: (number | undefined)[]) =>
  values?.length
    ? Array.from(values, (value) => (value === undefined ? null : { value, meaning: describeValue(value) }))
    : undefined;

/** As U-SIG says, or in OFDMA the RU Allocation. */
function puncturedIn({ uSigs, allocation }: Reading): number[] {
  const isPunctured = allocation?.length
    ? Array.from(allocation, (value) => value === PUNCTURED)
    : ((uSigs[0]?.word.values.puncturingPattern ?? []) as number[]).map((isSent) => !isSent);
  return isPunctured.flatMap((is, channel) => (is ? [channel] : []));
}

/** What the views show of one received PPDU. */
export function pictureOf(recording: Recording, { start }: Sighting, reading: Reading) {
  const { rateHz } = recording;
  const first = Math.round((start * rateHz) / NARROW_HZ);
  const length = Math.min(
    MAX_DRAWN_SAMPLES,
    recording.length - first,
    Math.ceil((durationOf(reading.fields) * rateHz) / 1e9),
  );
  const samples = recording.read(first, length);
  return {
    timeline: timelineOf(reading.fields, samples, rateHz),
    spectrum: spectrumOf(samples, rateHz),
    constellations: reading.modulated.map(({ name, firstSymbol, mappings }) =>
      constellationOf(name, reading.channels, firstSymbol, mappings),
    ),
    words: wordsOf(reading),
    toneSets: reading.users.map(({ ru }) => toneSetOf(ru)),
    punctured: puncturedIn(reading),
    allocation: describeAllocation(reading.allocation),
    markCorrelations: reading.mark?.correlations,
    dataConstellations: reading.elr?.data?.constellations(),
  };
}

export type Picture = ReturnType<typeof pictureOf>;

const overviews = new WeakMap<Recording, Float32Array>();

/** The mean power of the whole recording in equal steps, against the strongest. */
export function overviewOf(recording: Recording) {
  const stride = Math.max(
    Math.ceil(recording.length / OVERVIEW_POINTS),
    Math.round((16 * recording.rateHz) / NARROW_HZ),
  );
  const compute = () => {
    const powers = Float32Array.from({ length: Math.ceil(recording.length / stride) }, (_, n) => {
      const { re, im } = recording.read(n * stride, stride);
      let energy = 0;
      for (let k = 0; k < stride; k++) energy += re[k] * re[k] + im[k] * im[k];
      return energy;
    });
    const peak = Math.max(...powers) || 1;
    return powers.map((power) => dbOfPower(Math.max(power / peak, 1e-7)));
  };
  const powerDb = overviews.get(recording) ?? compute();
  overviews.set(recording, powerDb);
  return { powerDb: powerDb.slice(), stepNs: (stride * 1e9) / recording.rateHz };
}
