import { phaseAt, type Path } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { workStage } from '../../core/stage';
import { summarizeFields, totalTicks, visitChips, type Timeline } from '../../core/timeline';
import { eachOf, mapInTurn, within } from '../../core/work';
import { complexBuffer, copyOf, rotate, type ComplexBuffer } from '../../dsp/complex';
import { amplitudeOfDb, powerOfDb } from '../../dsp/decibel';
import { addNoise, seededRandom } from '../../dsp/random';
import type { Waveform } from '../../files/iq/sigmf-write';
import { sensingPulse } from '../pulse';
import { CARRIER_MHZ, CHIP_RATE_MHZ, OSR, TAP_NS } from '../units';
import type { LinkConfig } from './lab';

/** Silence after the packet, for its echoes. */
const TAIL_SAMPLES = 2048;
const PHASES = 128;
const PULSE_SAMPLES = 7;

/** The carrier's turn in one sample, for each ppm of clock offset. */
export const RADIANS_PER_PPM = 2 * Math.PI * CARRIER_MHZ * TAP_NS * 1e-9;

/** The pulse's samples around its peak, for each of the positions that the peak can have between two samples. */
function pulseTable(beta: number): Float32Array {
  const pulse = sensingPulse(beta);
  return Float32Array.from(
    indices(PHASES).flatMap((phase) =>
      indices(PULSE_SAMPLES).map((n) => pulse.at((n - 3 - phase / PHASES) * TAP_NS)),
    ),
  );
}

function addEchoes(
  samples: ComplexBuffer,
  pulses: { at: number[]; sign: number[] },
  table: Float32Array,
  path: Path,
  antenna: number,
): void {
  const { re, im } = samples;
  const gainRe = amplitudeOfDb(path.gainDb) * Math.cos(phaseAt(path, antenna));
  const gainIm = amplitudeOfDb(path.gainDb) * Math.sin(phaseAt(path, antenna));
  const delay = path.delayNs / TAP_NS;
  for (let p = 0; p < pulses.at.length; p++) {
    const fine = Math.round((pulses.at[p] + delay) * PHASES);
    const first = (Math.floor(fine / PHASES) - 3) | 0;
    // PHASES is a power of two, and the remainder of a double takes long.
    const row = (fine & (PHASES - 1)) * PULSE_SAMPLES;
    for (let n = 0, sign = pulses.sign[p]; n < PULSE_SAMPLES; n++) {
      const amplitude = sign * table[row + n];
      re[first + n] += amplitude * gainRe;
      im[first + n] += amplitude * gainIm;
    }
  }
}

function pulsesOf(packet: Timeline, start: number, samplesPerChip: number) {
  const pulses = { at: [] as number[], sign: [] as number[] };
  visitChips(packet, 0, Infinity, (chip, tick) => {
    if (!chip) return true;
    pulses.at.push(start + tick * samplesPerChip);
    pulses.sign.push(chip);
    return true;
  });
  return pulses;
}

/** The packet as it is sent, at two samples a chip. It starts and ends with room for the skirts of a pulse. */
export function waveformOf(packet: Timeline, kaiserBeta: number, description: string): Waveform {
  const margin = PULSE_SAMPLES >> 1;
  const samples = complexBuffer(totalTicks(packet.spans) * OSR + 2 * margin);
  const direct = { delayNs: 0, gainDb: 0, phaseDeg: 0, angleDeg: 0 };
  addEchoes(samples, pulsesOf(packet, margin, OSR), pulseTable(kaiserBeta), direct, 0);
  const labels = summarizeFields(packet).map(({ name, startNs, chips }) => ({
    name,
    startSample: margin + Math.round(startNs / TAP_NS),
    sampleCount: chips * OSR,
  }));
  return { samples, rateHz: OSR * CHIP_RATE_MHZ * 1e6, labels, description };
}

type Way = Pick<LinkConfig, 'offsetPpm' | 'startNs' | 'kaiserBeta' | 'antennas' | 'paths'>;

/** Every pulse of the packet over every path, on the transmitter's clock. */
const signalsOf = workStage((way: Way, packet: Timeline) => {
  const samplesPerChip = OSR / (1 + way.offsetPpm * 1e-6);
  const start = way.startNs / TAP_NS;
  const pulses = pulsesOf(packet, start, samplesPerChip);
  const table = pulseTable(way.kaiserBeta);
  const length = Math.ceil(start + totalTicks(packet.spans) * samplesPerChip) + TAIL_SAMPLES;
  return eachOf(indices(way.antennas), function* (antenna) {
    const samples = complexBuffer(length);
    yield* mapInTurn(way.paths, (path) => addEchoes(samples, pulses, table, path, antenna));
    return rotate(samples, 0, way.offsetPpm * RADIANS_PER_PPM);
  });
});

/** What each antenna samples: its signal, in noise. */
export function* receiveSamples(config: LinkConfig, packet: Timeline) {
  const { offsetPpm, startNs, kaiserBeta, antennas, paths } = config;
  const signals = yield* within(
    0,
    0.6,
    signalsOf({ offsetPpm, startNs, kaiserBeta, antennas, paths }, packet),
  );
  const random = seededRandom(config.seed);
  const noisy = mapInTurn(signals, (signal) => {
    const samples = copyOf(signal);
    addNoise(samples, powerOfDb(-config.snrDb), random);
    return samples;
  });
  return yield* within(0.6, 1, noisy);
}
