import { indices } from '../../core/collections';
import type { PlannedUser } from '../ppdu/loads';
import type { Plan } from '../ppdu/plan';
import type { RuTones } from '../ppdu/tones';
import { globalShiftOf } from '../spec/dru/plan';
import { STREAM_SHIFTS_NS } from '../spec/ofdm/shifts';
import { ltfGain, ltfPhase, stfSequence } from '../spec/ofdm/training';
import { DATA_FFT_NS, stfNs } from '../spec/timing';
import { trainingOn } from './preamble';
import { Chain, type ToneValues } from './writer';

/** What one chain sends on one RU, from the STF on. */
export interface Lane {
  user: PlannedUser;
  tones: RuTones;
  /** Of the RU's streams, from 0. */
  stream: number;
  /** Of a data tone. */
  amplitude: number;
}

/** Each RU has as much power in the STF as in the data. */
export function writeStf(chain: Chain, { vector }: Plan, lanes: Lane[], boost: number): void {
  const isTriggerBased = vector.ppdu === 'tb';
  const sequence = stfSequence(vector.bandwidth, isTriggerBased ? 8 : 16);
  const parts = lanes.map(({ user: { ru }, tones: { tones, stfTones }, stream, amplitude }) => {
    const used = stfTones.filter(sequence);
    return {
      ...trainingOn(used, sequence),
      phase: Math.PI / 4,
      gain: amplitude * Math.sqrt(tones.length / (used.length || 1)),
      // Motion #238: the STF alone has a DRU's global shifts.
      shiftNs: STREAM_SHIFTS_NS[ru.dru ? globalShiftOf(ru.dru.csdStart, stream) : stream],
    };
  });
  chain.write(parts, { fftNs: DATA_FFT_NS, giNs: 0, durationNs: stfNs(isTriggerBased), amplitude: boost });
}

/** The tones of each LTF symbol. Pilots take the first row of the P matrix on every stream. */
export function ltfParts({ ltfCount, giLtf }: Plan, lanes: Lane[]): ToneValues[][] {
  const rows = lanes.flatMap(({ tones: { dataTones, pilots, ltf }, stream, amplitude }) => {
    const gain = amplitude * ltfGain(giLtf.size);
    return [
      { ...trainingOn(dataTones, ltf), gain, stream },
      { ...trainingOn(pilots, ltf), gain, stream: 0 },
    ];
  });
  return indices(ltfCount).map((n) =>
    rows.map((row) => ({ ...row, phase: ltfPhase(row.stream, n, ltfCount) })),
  );
}
