import { memoize } from '../../../engine/core/collections';
import { colorValue, type ColorName } from './palette';

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export type Point = [x: number, y: number];

interface Stroke {
  width?: number;
  dashed?: boolean;
  alpha?: number;
}

interface TextStyle {
  color?: ColorName;
  align?: CanvasTextAlign;
  bold?: boolean;
  size?: number;
  /** A margin in the panel's colour, for text over lines. */
  halo?: boolean;
}

const HATCH_PX = 6;

const fontOf = ({ bold, size = 11 }: TextStyle) => `${bold ? '600 ' : ''}${size}px Inter`;

const ruler = new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
const widthIn = memoize(
  (font: string, text: string) => Object.assign(ruler, { font }).measureText(text).width,
);

/** All digits count as equally wide, so that a row of numbers does not keep only its narrow ones. */
export const textWidth = (text: string, style: TextStyle) => widthIn(fontOf(style), text.replace(/\d/g, '0'));

/** The part of a canvas that a pen uses, so that it can also draw into SVG. */
// prettier-ignore
export interface Surface extends Pick<CanvasRenderingContext2D,
  | 'fillStyle' | 'strokeStyle' | 'globalAlpha' | 'lineWidth' | 'lineJoin' | 'font' | 'textAlign' | 'setLineDash'
  | 'beginPath' | 'moveTo' | 'lineTo' | 'rect' | 'arc' | 'fillRect' | 'fillText' | 'strokeText'
  | 'save' | 'restore' | 'translate' | 'rotate'
> {
  roundRect(x: number, y: number, width: number, height: number, radius: number): void;
  fill(): void;
  stroke(): void;
  clip(): void;
  drawImage(image: OffscreenCanvas, x: number, y: number, width: number, height: number): void;
}

/** Draws in CSS pixels, with the theme's colours. */
export class Pen {
  constructor(
    private readonly context: Surface,
    private readonly strength = 1,
  ) {}

  /** A pen on the same surface that draws paler. */
  paler(share: number): Pen {
    return new Pen(this.context, this.strength * share);
  }

  private use(color: ColorName, { width = 1, dashed = false, alpha = 1 }: Stroke = {}) {
    const { context } = this;
    context.fillStyle = context.strokeStyle = colorValue(color);
    context.globalAlpha = alpha * this.strength;
    context.lineWidth = width;
    context.lineJoin = 'round';
    context.setLineDash(dashed ? [4, 3] : []);
    context.beginPath();
    return context;
  }

  fill(boxes: Box | Box[], color: ColorName, alpha = 1): void {
    const context = this.use(color, { alpha });
    for (const { left, top, right, bottom } of [boxes].flat())
      context.fillRect(left, top, right - left, bottom - top);
  }

  /** A rounded box with a tint inside and the full colour around it. */
  tile({ left, top, right, bottom }: Box, color: ColorName, alpha: number, edge: Stroke = {}): void {
    const context = this.use(color, { ...edge, alpha });
    context.roundRect(left, top, right - left, bottom - top, Math.min(3, Math.max(0, right - left) / 3));
    context.fill();
    context.globalAlpha = (edge.alpha ?? 1) * this.strength;
    context.stroke();
  }

  hatch(box: Box, color: ColorName, alpha = 0.6): void {
    const height = box.bottom - box.top;
    this.within(box, () => {
      const context = this.use(color, { alpha });
      for (let x = box.left - height; x < box.right; x += HATCH_PX) {
        context.moveTo(x, box.bottom);
        context.lineTo(x + height, box.top);
      }
      context.stroke();
    });
  }

  line(points: Point[], color: ColorName, stroke?: Stroke): void {
    this.lines([points], color, stroke);
  }

  lines(lines: Point[][], color: ColorName, stroke?: Stroke): void {
    const context = this.use(color, stroke);
    for (const points of lines)
      points.forEach(([x, y], i) => (i ? context.lineTo(x, y) : context.moveTo(x, y)));
    context.stroke();
  }

  /** Sits on the pixel grid, so it is sharp. */
  horizontal(
    y: number,
    { left, right }: Pick<Box, 'left' | 'right'>,
    color: ColorName,
    stroke?: Stroke,
  ): void {
    const at = Math.floor(y) + 0.5;
    this.line(
      [
        [left, at],
        [right, at],
      ],
      color,
      stroke,
    );
  }

  vertical(x: number, { top, bottom }: Pick<Box, 'top' | 'bottom'>, color: ColorName, stroke?: Stroke): void {
    const at = Math.floor(x) + 0.5;
    this.line(
      [
        [at, top],
        [at, bottom],
      ],
      color,
      stroke,
    );
  }

  polygon(points: Point[], color: ColorName, alpha = 1): void {
    const context = this.use(color, { alpha });
    for (const [x, y] of points) context.lineTo(x, y);
    context.fill();
  }

  /** Fills a box with cells, each as strong as `shareAt` says, from 0 to 1. Row 0 is at the top. */
  shades(
    { left, top, right, bottom }: Box,
    columns: number,
    rows: number,
    color: ColorName,
    shareAt: (column: number, row: number) => number,
  ): void {
    const image = new ImageData(columns, rows);
    const rgb = parseInt(colorValue(color).slice(1), 16);
    for (let n = 0; n < columns * rows; n++) {
      image.data[4 * n] = rgb >> 16;
      image.data[4 * n + 1] = (rgb >> 8) & 0xff;
      image.data[4 * n + 2] = rgb & 0xff;
      image.data[4 * n + 3] = 255 * shareAt(n % columns, Math.floor(n / columns));
    }
    const cells = new OffscreenCanvas(columns, rows);
    cells.getContext('2d')?.putImageData(image, 0, 0);
    Object.assign(this.context, { globalAlpha: 1, imageSmoothingEnabled: false }).drawImage(
      cells,
      left,
      top,
      right - left,
      bottom - top,
    );
  }

  /** Filled, or rings if `stroke` is given. */
  dots(points: Point[], radius: number, color: ColorName, stroke?: Stroke): void {
    const context = this.use(color, stroke);
    for (const [x, y] of points) {
      context.moveTo(x + radius, y);
      context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    if (stroke) context.stroke();
    else context.fill();
  }

  widthOf(text: string, style: TextStyle = {}): number {
    return textWidth(text, style);
  }

  /** `y` is the middle of the text. */
  text(text: string, x: number, y: number, style: TextStyle = {}): void {
    if (this.context.font !== fontOf(style)) this.context.font = fontOf(style);
    Object.assign(this.context, { textAlign: style.align ?? 'center', textBaseline: 'middle' });
    if (style.halo) this.use('panel', { width: 4 }).strokeText(text, x, y);
    this.use(style.color ?? 'muted').fillText(text, x, y);
  }

  /** Text that reads from the bottom up. */
  upright(text: string, x: number, y: number): void {
    this.context.save();
    this.context.translate(x, y);
    this.context.rotate(-Math.PI / 2);
    this.text(text, 0, 0);
    this.context.restore();
  }

  /** Centres the first of the texts that fits the box. If none does, it writes nothing. */
  label(texts: (string | undefined)[], box: Box, style: TextStyle = {}): void {
    const room = box.right - box.left - 2;
    const fits = (text?: string) => text && this.widthOf(text, style) <= room;
    const text = room > 4 && texts.find(fits);
    if (text)
      this.text(text, (box.left + box.right) / 2, (box.top + box.bottom) / 2 + 0.5, {
        color: 'ink',
        ...style,
      });
  }

  within({ left, top, right, bottom }: Box, draw: () => void): void {
    this.context.save();
    this.context.beginPath();
    this.context.rect(left, top, right - left, bottom - top);
    this.context.clip();
    draw();
    this.context.restore();
  }
}
