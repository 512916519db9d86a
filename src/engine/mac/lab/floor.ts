/** In metres. */
export const FLOOR = { x: 100, y: 40 };
