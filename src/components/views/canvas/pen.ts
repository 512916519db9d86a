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

const [DASHED, SOLID] = [[4, 3], []];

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

type Settings = Partial<
  Pick<Surface, 'fillStyle' | 'strokeStyle' | 'globalAlpha' | 'lineWidth' | 'font' | 'textAlign'> & {
    dashed: boolean;
  }
>;

/** Draws in CSS pixels, with the theme's colours. */
export class Pen {
  constructor(
    private readonly context: Surface,
    private readonly strength = 1,
    /** What the surface is known to be set to. A canvas parses each colour and font that it is given, and is slow to tell them. */
    private readonly known: { settings: Settings } = { settings: {} },
  ) {
    Object.assign(context, { lineJoin: 'round', textBaseline: 'middle' });
  }

  /** A pen on the same surface that draws paler. */
  paler(share: number): Pen {
    return new Pen(this.context, this.strength * share, this.known);
  }

  private set<Key extends Exclude<keyof Settings, 'dashed'>>(
    key: Key,
    value: Surface[Key] & Settings[Key],
  ): void {
    const { settings } = this.known;
    if (settings[key] !== value) this.context[key] = settings[key] = value;
  }

  private toFill(color: ColorName, alpha = 1): Surface {
    this.set('fillStyle', colorValue(color));
    this.set('globalAlpha', alpha * this.strength);
    return this.context;
  }

  private toStroke(color: ColorName, { width = 1, dashed = false, alpha = 1 }: Stroke = {}): Surface {
    const { context, known } = this;
    this.set('strokeStyle', colorValue(color));
    this.set('globalAlpha', alpha * this.strength);
    this.set('lineWidth', width);
    if (known.settings.dashed !== dashed) context.setLineDash(dashed ? DASHED : SOLID);
    known.settings.dashed = dashed;
    return context;
  }

  /** Draws between a `save` and its `restore`. */
  private apart(draw: () => void): void {
    const before = { ...this.known.settings };
    this.context.save();
    draw();
    this.context.restore();
    // Not every surface restores its settings, so only those that stayed are still known.
    const { settings } = this.known;
    for (const key of Object.keys(settings) as (keyof Settings)[])
      if (settings[key] !== before[key]) settings[key] = undefined;
  }

  fill(boxes: Box | Box[], color: ColorName, alpha = 1): void {
    const context = this.toFill(color, alpha);
    for (const { left, top, right, bottom } of Array.isArray(boxes) ? boxes : [boxes])
      context.fillRect(left, top, right - left, bottom - top);
  }

  /** A rounded box with a tint inside and the full colour around it. */
  tile({ left, top, right, bottom }: Box, color: ColorName, alpha: number, edge: Stroke = {}): void {
    const context = this.toFill(color, alpha);
    context.beginPath();
    context.roundRect(left, top, right - left, bottom - top, Math.min(3, Math.max(0, right - left) / 3));
    context.fill();
    this.toStroke(color, edge).stroke();
  }

  hatch(box: Box, color: ColorName, alpha = 0.6): void {
    const height = box.bottom - box.top;
    this.within(box, () => {
      const context = this.toStroke(color, { alpha });
      context.beginPath();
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
    const context = this.toStroke(color, stroke);
    context.beginPath();
    for (const points of lines) {
      if (points.length) context.moveTo(points[0][0], points[0][1]);
      for (let n = 1; n < points.length; n++) context.lineTo(points[n][0], points[n][1]);
    }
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
    const context = this.toFill(color, alpha);
    context.beginPath();
    for (const point of points) context.lineTo(point[0], point[1]);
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
    const { data } = image;
    for (let n = 0; n < columns * rows; n++) {
      data[4 * n] = rgb >> 16;
      data[4 * n + 1] = (rgb >> 8) & 0xff;
      data[4 * n + 2] = rgb & 0xff;
      data[4 * n + 3] = 255 * shareAt(n % columns, Math.floor(n / columns));
    }
    const cells = new OffscreenCanvas(columns, rows);
    cells.getContext('2d')?.putImageData(image, 0, 0);
    this.set('globalAlpha', 1);
    Object.assign(this.context, { imageSmoothingEnabled: false }).drawImage(
      cells,
      left,
      top,
      right - left,
      bottom - top,
    );
  }

  /** Filled, or rings if `stroke` is given. */
  dots(points: Point[], radius: number, color: ColorName, stroke?: Stroke): void {
    const context = stroke ? this.toStroke(color, stroke) : this.toFill(color);
    context.beginPath();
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
    this.set('font', fontOf(style));
    this.set('textAlign', style.align ?? 'center');
    if (style.halo) this.toStroke('panel', { width: 4 }).strokeText(text, x, y);
    this.toFill(style.color ?? 'muted').fillText(text, x, y);
  }

  /** Text that reads from the bottom up. */
  upright(text: string, x: number, y: number): void {
    this.apart(() => {
      this.context.translate(x, y);
      this.context.rotate(-Math.PI / 2);
      this.text(text, 0, 0);
    });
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
    this.apart(() => {
      this.context.beginPath();
      this.context.rect(left, top, right - left, bottom - top);
      this.context.clip();
      draw();
    });
  }
}
