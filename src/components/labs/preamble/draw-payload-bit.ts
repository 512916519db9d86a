import { count } from '../../../engine/core/words';
import type { Simulated } from '../../../engine/wifi/labs/preamble/run';
import { drawXAxis } from '../../views/canvas/axes';
import type { ColorName } from '../../views/canvas/palette';
import type { Point } from '../../views/canvas/pen';
import type { Frame } from '../../views/canvas/plot';
import { scaleLinear } from '../../views/canvas/scale';
import type { Range } from '../../views/canvas/zoom';
import { fixed } from '../../views/units';
import { drawCells } from './draw-steps';

export type Trace = NonNullable<Simulated['plot']['trace']>;

/** Each row has a scale of its own, over the whole width. */
export const ROWS = {
  PSDU: { top: 2.5, bottom: 18.5 },
  Bits: { top: 34, bottom: 50 },
  Scrambled: { top: 60, bottom: 76 },
  Code: { top: 92.5, bottom: 108.5 },
  Symbols: { top: 124.5, bottom: 140.5 },
  Subcarriers: { top: 156, bottom: 174 },
};
export const HEIGHT = 212;

type Row = (typeof ROWS)['Bits'];

const MAX_SYMBOL_TILES = 150;

export const toneRangeOf = ({ dataTones }: Trace): Range => [
  Math.min(...dataTones) - 1,
  Math.max(...dataTones) + 1,
];

/** Each of these draws a row, and gives the places in it that the bit reaches, in pixels. */
function drawPsdu({ pen, x }: Frame, { bit, psduBits }: Trace): number[] {
  const whole = { ...ROWS.PSDU, left: x(0), right: x(1) };
  pen.tile(whole, 'payload', 0.2, { alpha: 0.7 });
  pen.label([count(psduBits / 8, 'octet')], whole, { size: 10 });
  return [x((bit + 0.5) / psduBits)];
}

function drawBits(frame: Frame, { bit, firstOctet }: Trace, digits: string, row: Row): number[] {
  const lit = bit - 8 * firstOctet;
  drawCells(frame, digits, frame.x, row, [lit]);
  for (let at = 8; at < digits.length; at += 8)
    frame.pen.vertical(
      frame.x(at / digits.length) - 0.5,
      { top: row.top - 2, bottom: row.bottom + 2 },
      'muted',
    );
  return [frame.x((lit + 0.5) / digits.length)];
}

function drawCode({ pen, x }: Frame, { codeword, landings }: Trace): number[] {
  const part = (from: number, to: number, color: ColorName, labels: string[]) => {
    const tile = { ...ROWS.Code, left: x(from), right: x(to) - 1 };
    pen.tile(tile, color, 0.2, { alpha: 0.7 });
    pen.label(labels, tile, { size: 10 });
  };
  if (codeword) {
    const { index, length, info, at } = codeword;
    const name = `LDPC codeword ${fixed(index + 1)} of ${fixed(codeword.count)}`;
    part(0, info / length, 'payload', [`${name}: ${count(info, 'bit')}`, name, fixed(index + 1)]);
    part(info / length, 1, 'sensing', ['Parity, and shortened bits', 'Parity']);
    return [x((at + 0.5) / length)];
  }
  return landings.map(({ coded, value }, n, { length }) => {
    part(n / length, (n + 1) / length, 'accent', [
      `BCC bit ${fixed(coded)}: ${value}`,
      `${fixed(coded)}: ${value}`,
      `${value}`,
    ]);
    return x((n + 0.5) / length);
  });
}

function drawSymbols({ pen, x }: Frame, { symbols, landings, codedBitsPerSymbol }: Trace): number[] {
  const tiles = symbols > MAX_SYMBOL_TILES ? 1 : symbols;
  for (let n = 0; n < tiles; n++) {
    const tile = { ...ROWS.Symbols, left: x(n / tiles), right: x((n + 1) / tiles) - 1 };
    pen.tile(tile, 'gap', 0.15, { alpha: 0.5 });
    pen.label(tiles < symbols ? [count(symbols, 'symbol')] : [`Symbol ${n + 1}`, `${n + 1}`], tile, {
      size: 10,
    });
  }
  return landings.map(({ symbol, inSymbol }) =>
    x((symbol + (inSymbol + 0.5) / codedBitsPerSymbol) / symbols),
  );
}

function drawSubcarriers({ pen, box }: Frame, trace: Trace, toneRange: Range): number[][] {
  const x = scaleLinear(toneRange, [box.left, box.right]);
  const columns = new Set(trace.dataTones.map((tone) => Math.floor(x(tone))));
  pen.fill(
    [...columns].map((left) => ({ ...ROWS.Subcarriers, left, right: left + 1 })),
    'faint',
    0.5,
  );
  drawXAxis(pen, x, { ...box, bottom: ROWS.Subcarriers.bottom }, 'Subcarrier index', { integers: true });
  return trace.landings.map(({ tones }) => tones.map((tone) => x(tone)));
}

export function drawPayloadBit(frame: Frame, trace: Trace, toneRange: Range): void {
  const { pen, box } = frame;
  for (const [name, { top, bottom }] of Object.entries(ROWS))
    pen.text(name, box.left - 6, (top + bottom) / 2, { align: 'right' });
  const mark = (places: number[], row: Row) =>
    pen.fill(
      places.map((at) => ({ ...row, left: at - 1.5, right: at + 1.5 })),
      'accent',
    );
  const link = (from: number, upper: Row, to: number[], lower: Row) =>
    pen.lines(
      to.map((at): Point[] => [
        [from, upper.bottom],
        [at, lower.top],
      ]),
      'accent',
      { alpha: 0.7 },
    );

  const inPsdu = drawPsdu(frame, trace);
  const plain = drawBits(frame, trace, trace.plain, ROWS.Bits);
  const [scrambled] = drawBits(frame, trace, trace.scrambled, ROWS.Scrambled);
  const coded = drawCode(frame, trace);
  const inSymbols = drawSymbols(frame, trace);
  const tones = drawSubcarriers(frame, trace, toneRange);
  mark(inPsdu, ROWS.PSDU);
  if (trace.codeword) mark(coded, ROWS.Code);
  mark(inSymbols, ROWS.Symbols);
  mark(tones.flat(), ROWS.Subcarriers);
  link(inPsdu[0], ROWS.PSDU, plain, ROWS.Bits);
  link(plain[0], ROWS.Bits, [scrambled], ROWS.Scrambled);
  link(scrambled, ROWS.Scrambled, coded, ROWS.Code);
  inSymbols.forEach((at, n) => {
    link(coded[n] ?? coded[0], ROWS.Code, [at], ROWS.Symbols);
    link(at, ROWS.Symbols, tones[n], ROWS.Subcarriers);
  });
}
