import { ascending, indices, memoize, steps } from '../../core/collections';
import { RU_PLANS } from './ru-tables';

/** The 484+242-tone MRU, which fills an 80 MHz subblock around one punctured channel. */
export const MRU_SIZE = 726;

export interface Unit {
  size: number;
  /** From 1, as in the standard. */
  index: number;
  /** Data and pilots, ascending. */
  tones: number[];
  pilots: number[];
}

export const sizeName = (size: number) => (size === MRU_SIZE ? '484+242' : String(size));

const mirrored = (tones: number[]) => tones.map((tone) => -tone).reverse();

function multipleUnits(): Unit[] {
  const quarters = regularUnits(80, 242);
  return indices(quarters.length).map((hole) => {
    const parts = quarters.filter((_, i) => i !== hole);
    return {
      size: MRU_SIZE,
      index: hole + 1,
      tones: parts.flatMap((ru) => ru.tones),
      pilots: parts.flatMap((ru) => ru.pilots),
    };
  });
}

/** The regular RUs of one size in 20, 40 or 80 MHz, from the lowest. Empty if there is no such size. */
export const regularUnits: (widthMhz: number, size: number) => Unit[] = memoize(
  (widthMhz: number, size: number) => {
    if (widthMhz === 80 && size === MRU_SIZE) return multipleUnits();
    const plan = RU_PLANS[widthMhz][size];
    if (!plan) return [];
    const upper = plan.rus.map((runs) => runs.flatMap(([first, last]) => steps(first, 1, last)));
    const centre = plan.centre && steps(plan.centre[0], 1, plan.centre[1]);
    const all = [
      ...upper.map(mirrored).reverse(),
      ...(centre ? [[...mirrored(centre), ...centre]] : []),
      ...upper,
    ];
    return all.map((tones, i) => ({
      size,
      // 802.11be dropped the 26-tone RU at the centre of 80 MHz, but kept its index free.
      index: widthMhz === 80 && size === 26 && i >= upper.length ? i + 2 : i + 1,
      tones,
      pilots: ascending(tones.filter((tone) => plan.pilots.includes(Math.abs(tone)))),
    }));
  },
);

export const regularSizes = (widthMhz: number) =>
  ascending([...Object.keys(RU_PLANS[widthMhz]).map(Number), ...(widthMhz === 80 ? [MRU_SIZE] : [])]);
