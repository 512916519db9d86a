import type { Box, Surface } from './pen';

/** Makes the part of a picture between its margins taller. Text, dots and the widths of lines keep their sizes. */
export function stretchOf({ top, bottom }: Box, extraPx: number) {
  const share = (y: number, end: number) => Math.min(1, Math.max(0, (y - top) / (end - top)));
  return {
    drawn: (y: number) => y + extraPx * share(y, bottom),
    laidOut: (y: number) => y - extraPx * share(y, bottom + extraPx),
  };
}

/** For each call that takes a place: where its `y` is, and its height. */
const PLACES: Partial<Record<string | symbol, [y: number, height?: number]>> = {
  moveTo: [1],
  lineTo: [1],
  arc: [1],
  translate: [1],
  fillText: [2],
  strokeText: [2],
  rect: [1, 3],
  fillRect: [1, 3],
  roundRect: [1, 3],
  drawImage: [2, 4],
};

export const stretched = (surface: Surface, drawn: (y: number) => number): Surface =>
  new Proxy(surface, {
    set: (target, key, value) => Reflect.set(target, key, value),
    get(target, key) {
      const member: unknown = Reflect.get(target, key);
      if (typeof member !== 'function') return member;
      const [y, height] = PLACES[key] ?? [];
      return (...args: number[]) => {
        if (y && height) args[height] = drawn(args[y] + args[height]) - drawn(args[y]);
        if (y) args[y] = drawn(args[y]);
        return member.apply(target, args);
      };
    },
  });
