import { citation } from '../../core/source';
import { energyOf } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { withScratch } from '../../dsp/kernel';
import type { Recording } from '../../files/iq/recording';
import type { Plan } from '../ppdu/plan';
import { gridOf } from '../ppdu/tones';
import { NARROW_HZ } from '../rx/channelize';
import type { UserData } from '../rx/data';
import { conditioned } from '../rx/dc';
import { combiningOf } from '../rx/elr';
import { wordsOf } from '../rx/reading';
import type { Received } from '../rx/receive';
import { maskOfPpdu, measureFlatness } from '../rx/spectrum';
import { evmLimitFor, fieldsOf } from '../rx/summary';
import { constellationOf } from '../rx/symbols';
import { puncturedIn } from '../rx/vector-of';
import { durationOf } from '../spec/fields';
import { describeAllocation, spectrumOf, timelineOf, toneSetOf } from './waveform';

const OVERVIEW_POINTS = 8192;
/** No PPDU is drawn from more. */
const MAX_READ_SAMPLES = 2 ** 23;

const inDb = (shares: Float32Array) => shares.map((share) => dbOfPower(Math.max(1e-15, share)));

/** What the views show of one user's Data field. Null if it was not received. */
function userPictureOf(plan: Plan, { user, planned, reception }: UserData) {
  if (!planned || !reception) return null;
  const { errors, ru } = reception;
  const { levelsDb, lowerDb, upperDb } = measureFlatness(reception, plan, planned);
  return {
    /** By stream. */
    points: errors.points,
    bitsPerTone: planned.load.streamBits,
    dataTones: ru.tones.dataTones,
    toneKhz: 1e6 / gridOf(plan).fftNs,
    /** By data tone, with NaN for an IM pilot. */
    evmByToneDb: inDb(errors.byTone),
    evmBySymbolDb: inDb(errors.bySymbol),
    evmLimit: citation(evmLimitFor(plan, user).source),
    /** By data tone. */
    flatness: { levelsDb, lowerDb, upperDb },
  };
}

/** What the views show of one received PPDU. */
export function pictureOf(given: Recording, received: Received) {
  const recording = conditioned(given);
  const { sighting, reading, data } = received;
  const { rateHz } = recording;
  const fields = fieldsOf(received);
  const first = Math.round((sighting.start * rateHz) / NARROW_HZ);
  const length = Math.min(
    MAX_READ_SAMPLES,
    recording.length - first,
    Math.ceil((durationOf(fields) * rateHz) / 1e9),
  );
  const samples = recording.read(first, length);
  const isTb = data?.plan.vector.ppdu === 'tb';
  const { planned, reception } = (reading.format === 'ELR' && data?.users[0]) || {};
  return {
    timeline: timelineOf(fields, samples, rateHz),
    spectrum: spectrumOf(samples, rateHz),
    constellations: reading.modulated.map(({ name, firstSymbol, mappings }) =>
      constellationOf(name, reading.channels, firstSymbol, mappings),
    ),
    words: wordsOf(reading),
    toneSets: isTb
      ? data.users.map(({ planned }) => toneSetOf(planned?.ru))
      : reading.users.map(({ ru }) => toneSetOf(ru)),
    punctured: puncturedIn(reading),
    allocation: describeAllocation(reading.allocation),
    markCorrelations: reading.mark?.correlations,
    dataConstellations:
      data && planned && reception && combiningOf(reception, data.plan, planned).constellations,
    /** As the entry's `data`. */
    users: data?.users.map((user) => userPictureOf(data.plan, user)) ?? [],
    mask: data ? maskOfPpdu(data, recording) : null,
  };
}

export type Picture = ReturnType<typeof pictureOf>;

const overviews = new WeakMap<Recording, Float32Array>();

/** The mean power of the whole recording in equal steps, against the strongest. */
export function overviewOf(recording: Recording, onProgress?: (share: number) => void) {
  const stride = Math.max(
    Math.ceil(recording.length / OVERVIEW_POINTS),
    Math.round((16 * recording.rateHz) / NARROW_HZ),
  );
  const compute = () => {
    const powers = Float32Array.from({ length: Math.ceil(recording.length / stride) }, (_, n) => {
      onProgress?.((n * stride) / recording.length);
      return withScratch(() => energyOf(recording.read(n * stride, stride)));
    });
    const peak = Math.max(...powers) || 1;
    return powers.map((power) => dbOfPower(Math.max(power / peak, 1e-7)));
  };
  const powerDb = overviews.get(recording) ?? compute();
  overviews.set(recording, powerDb);
  return { powerDb, stepNs: (stride * 1e9) / recording.rateHz };
}
