import { mod } from '../../../engine/core/collections';
import { AXIS_HEIGHT } from '../../views/canvas/axes';
import { scaleLinear } from '../../views/canvas/scale';
import type { Range } from '../../views/canvas/zoom';
import type { Props } from './view';

export const HEIGHT = 296;
export const BITMAP_LANE = { top: 20, bottom: 40 };
export const TRACE_TOP = 46;

const roundDown = (db: number) => 10 * Math.floor(db / 10);

/** A simulation keeps its top still, so that a path's gain can be dragged. */
export function levelAxis({ result, plot }: Props, chain: number): { title: string; range: Range } {
  const { levelsDb, noiseDb } = plot.chains[chain];
  const peakDb = Math.max(levelsDb[result.chains[chain].peakTap], noiseDb + 20);
  const range: Range = [roundDown(noiseDb - 8), result.log ? peakDb + 6 : Math.max(9, peakDb + 3)];
  return { title: result.log ? 'Magnitude (dB LSB)' : 'Magnitude (dB)', range };
}

export const levelScale = (range: Range) => scaleLinear(range, [HEIGHT - AXIS_HEIGHT, TRACE_TOP]);

export const repeats = ({ log }: Props['result']) => log?.isPeriodic ?? true;

/** In a CIR that repeats, the same tap within its first period. */
export const wrapped = (result: Props['result'], tap: number) =>
  repeats(result) ? mod(tap, result.tapCount) : tap;

/** The bit of the bitmap that a tap has, if it is in the window. */
export function bitAt({ config, result }: Props, tap: number): number | undefined {
  const bit = wrapped(result, Math.round(tap) - result.startTap);
  return bit >= 0 && bit < config.bitmapLength ? bit : undefined;
}
