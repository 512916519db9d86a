import type { Steps } from '../../../engine/wifi/labs/preamble/steps';
import type { ColorName } from '../../views/canvas/palette';
import type { Box, Point } from '../../views/canvas/pen';
import type { Frame } from '../../views/canvas/plot';
import { scaleLinear } from '../../views/canvas/scale';
import { traceOf } from '../../views/canvas/trace';
import type { Landing } from './trace';

/** The horizontal axis counts symbols, and every row gives a symbol the same width. */
export const ROWS = {
  Fields: { top: 1.5, bottom: 18.5 },
  Bits: { top: 21, bottom: 35 },
  BCC: { top: 51, bottom: 65 },
  Interleaver: { top: 91, bottom: 105 },
  Subcarriers: { top: 121, bottom: 157 },
  OFDM: { top: 176, bottom: 214 },
};
export const HEIGHT = 232;

type Row = (typeof ROWS)['Bits'];

const MARGIN = 0.012;
const DIGIT_PX = 7;
const TONE_SLOTS = 57;

/** Where a share of a symbol is on the axis. */
export const placeIn = (symbol: number, share: number) => symbol + MARGIN + (1 - 2 * MARGIN) * share;
export const shareAt = (value: number) => ((value % 1) - MARGIN) / (1 - 2 * MARGIN);

export function drawCells(
  { pen }: Frame,
  digits: string,
  at: (share: number) => number,
  row: Row,
  lit: number[],
): void {
  const cell = (n: number): Box => ({
    ...row,
    left: at(n / digits.length),
    right: at((n + 1) / digits.length) - 0.6,
  });
  const isLabelled = cell(0).right - cell(0).left >= DIGIT_PX;
  const cellsOf = (digit: string) => [...digits].flatMap((one, n) => (one === digit ? [cell(n)] : []));
  pen.fill(cellsOf('0'), 'faint', 0.15);
  pen.fill(cellsOf('1'), 'faint', isLabelled ? 0.45 : 0.8);
  pen.fill(lit.map(cell), 'accent');
  for (let n = 0; isLabelled && n < digits.length; n++)
    pen.text(digits[n], (cell(n).left + cell(n).right) / 2, (row.top + row.bottom) / 2 + 0.5, {
      size: 10,
      color: lit.includes(n) ? 'panel' : 'ink',
    });
}

function drawFields(
  { pen, box }: Frame,
  { word }: Steps,
  first: number,
  count: number,
  at: (share: number) => number,
): void {
  const padding = { lsb: word.bits.length, bits: Infinity, label: 'Padding', short: 'Pad', role: 'reserved' };
  for (const { lsb, bits, label, short, role } of [...word.fields, padding]) {
    const [from, to] = [Math.max(lsb, first), Math.min(lsb + bits, first + count)];
    if (from >= to) continue;
    const [left, right] = [from, to].map((bit) => at((bit - first) / count));
    const tile = {
      ...ROWS.Fields,
      left: Math.max(box.left - 4, left + 0.5),
      right: Math.min(box.right + 4, right - 1),
    };
    const color: ColorName = role === 'check' ? 'sensing' : role === 'value' ? 'header' : 'gap';
    pen.tile(tile, color, 0.25, { alpha: 0.7 });
    pen.label([label, short], tile, { size: 10 });
  }
}

function drawTones(
  { pen }: Frame,
  { tones, data, known, modulation }: Steps['symbols'][number],
  at: (tone: number) => number,
  lit: number[],
): void {
  const { top, bottom } = ROWS.Subcarriers;
  const y = scaleLinear([-1.05, 1.05], [bottom, top]);
  const stems = (
    points: [tone: number, value: number][],
    color: ColorName,
    { isRing = false, width = 1 } = {},
  ) => {
    const heads = points.filter(([, value]) => value).map(([tone, value]): Point => [at(tone), y(value)]);
    pen.lines(
      heads.map((head) => [[head[0], y(0)], head]),
      color,
      { width },
    );
    pen.dots(heads, isRing ? 2.2 : 1.7, color, isRing ? {} : undefined);
  };
  pen.horizontal(y(0), { left: at(-28), right: at(28) }, 'line');
  for (const isLit of [false, true]) {
    const own = (values: Float32Array) =>
      tones.flatMap((tone, k): [number, number][] =>
        lit.includes(tone) === isLit ? [[tone, values[k]]] : [],
      );
    stems(own(data.re), isLit ? 'accent' : 'faint', { width: isLit ? 2 : 1 });
    stems(own(data.im), isLit ? 'accent' : 'faint', { width: isLit ? 2 : 1, isRing: true });
  }
  for (const { tone, value, isPilot } of known) {
    const [x, head] = [at(tone), y(value)];
    const color = isPilot ? 'payload' : 'preamble';
    pen.line(
      [
        [x, y(0)],
        [x, head],
      ],
      color,
    );
    pen.polygon(
      [
        [x, head - 3.5],
        [x + 3, head],
        [x, head + 3.5],
        [x - 3, head],
      ],
      color,
    );
  }
  for (const tone of [-21, -7, 7, 21])
    pen.text(String(tone).replace('-', '−'), at(tone), bottom + 10, { size: 10 });
  pen.label(
    [modulation],
    { left: at(-6), right: at(6), top: bottom + 4, bottom: bottom + 16 },
    { size: 10, color: 'muted' },
  );
}

function drawSamples(
  { pen, x }: Frame,
  { re }: Steps['symbols'][number]['samples'],
  symbol: number,
  name: string,
): void {
  const { top, bottom } = ROWS.OFDM;
  const [left, guard, right] = [0, 0.2, 1].map((share) => x(placeIn(symbol, share)));
  pen.fill({ left, right: guard, top, bottom }, 'faint', 0.18);
  const y = scaleLinear([-2.4, 2.4], [bottom, top], { isClamped: true });
  pen.line(traceOf(re, x, y, placeIn(symbol, 0), (placeIn(0, 1) - placeIn(0, 0)) / re.length), 'header', {
    width: 1.2,
  });
  const under = { top: bottom + 3, bottom: bottom + 15 };
  pen.label(['GI, 0.8 µs', 'GI'], { ...under, left, right: guard }, { size: 10, color: 'muted' });
  pen.label([`${name}, 3.2 µs`, name], { ...under, left: guard, right }, { size: 10, color: 'muted' });
}

/** The place on the axis of a bit, in the first symbol that carries it. */
export function placeOfBit({ symbols }: Steps, bit: number): number {
  const symbol = Math.max(
    0,
    symbols.findIndex(({ firstCoded, destinations }) => 2 * bit < firstCoded + destinations.length),
  );
  const { firstCoded, destinations } = symbols[symbol];
  return placeIn(symbol, (2 * bit + 1 - firstCoded) / destinations.length);
}

export function drawSteps(frame: Frame, steps: Steps, bit: number, landings: Landing[]): void {
  const { pen, x, box } = frame;
  for (const [name, { top, bottom }] of Object.entries(ROWS))
    pen.text(name, box.left - 6, (top + bottom) / 2, { align: 'right' });
  pen.within({ ...box, top: 0, bottom: HEIGHT }, () => {
    const [from, to] = x.domain();
    steps.symbols.forEach((symbol, n) => {
      const { firstCoded, destinations, interleaved } = symbol;
      const at = (share: number) => x(placeIn(n, share));
      const cellAt = (position: number) => at((position + 0.5) / destinations.length);
      const toneAt = (tone: number) => at((tone + 28.5) / TONE_SLOTS);
      const own = landings.filter((landing) => landing.symbol === n);
      if (n + 1 <= from || n >= to) return;
      const wires = own.flatMap((landing): Point[][] => [
        [
          [x(placeOfBit(steps, bit)), ROWS.Bits.bottom],
          [cellAt(landing.from), ROWS.BCC.top],
        ],
        [
          [cellAt(landing.from), ROWS.BCC.bottom],
          [cellAt(landing.to), ROWS.Interleaver.top],
        ],
        ...landing.tones.map((tone): Point[] => [
          [cellAt(landing.to), ROWS.Interleaver.bottom],
          [toneAt(tone), ROWS.Subcarriers.top - 3],
        ]),
      ]);
      pen.lines(wires, 'accent', { alpha: 0.55 });

      const [first, count] = [firstCoded / 2, destinations.length / 2];
      if (n && steps.symbols[n - 1].firstCoded === firstCoded) {
        pen.label(
          ['The same coded bits once more', 'Repeat'],
          { left: at(0), right: at(1), top: ROWS.Fields.top, bottom: ROWS.Bits.bottom },
          { color: 'muted' },
        );
      } else {
        drawFields(frame, steps, first, count, at);
        drawCells(
          frame,
          steps.bits.slice(first, first + count),
          at,
          ROWS.Bits,
          bit >= first && bit < first + count ? [bit - first] : [],
        );
      }
      drawCells(
        frame,
        steps.coded.slice(firstCoded, firstCoded + destinations.length),
        at,
        ROWS.BCC,
        own.map((landing) => landing.from),
      );
      drawCells(
        frame,
        interleaved,
        at,
        ROWS.Interleaver,
        own.map((landing) => landing.to),
      );
      drawTones(
        frame,
        symbol,
        toneAt,
        own.flatMap(({ tones }) => tones),
      );
      drawSamples(
        frame,
        symbol.samples,
        n,
        steps.name === 'L-SIG' ? ['L-SIG', 'RL-SIG'][n] : `Symbol ${n + 1}`,
      );
    });
  });
}
