import { clamp, indices } from '../../core/collections';
import { GAP_STEP_TAPS } from '../params';

interface Predefined {
  bitmapLength: number;
  subWindow: number;
  gapTaps: number;
}

/** Cuts a bitmap to a length, or fills it up with zeros. */
export const fitBitmap = (bitmap: string, length: number) => bitmap.padEnd(length, '0').slice(0, length);

export function predefinedBitmap({ bitmapLength, subWindow, gapTaps }: Predefined): string {
  const run = '1'.repeat(subWindow);
  return fitBitmap(run + '0'.repeat(gapTaps) + run, bitmapLength);
}

/** The closest sub-window and gap that make a predefined bitmap. */
export function nearestPredefined<C extends Predefined>(config: C) {
  const subWindow = Math.min(config.subWindow, config.bitmapLength / 2) as C['subWindow'];
  const gapTaps = Math.round(config.gapTaps / GAP_STEP_TAPS) * GAP_STEP_TAPS;
  return { subWindow, gapTaps: clamp(gapTaps, 0, config.bitmapLength - 2 * subWindow) };
}

/** The positions of the ones. */
export const onesOf = (bitmap: string) => indices(bitmap.length).filter((i) => bitmap[i] === '1');
