import type { Surface } from '../canvas/pen';
import { baselineDrop, clipped, escaped, rounded, tag, type Attributes } from './markup';

const ANCHORS: Partial<Record<CanvasTextAlign, string>> = { center: 'middle', right: 'end', end: 'end' };

/** Slide programs blur an image that they stretch, so it is stretched here. */
const IMAGE_SCALE = 3;

/** Takes what a `Pen` draws, and gives it as SVG. */
export class SvgSurface implements Surface {
  fillStyle = '';
  strokeStyle = '';
  globalAlpha = 1;
  lineWidth = 1;
  lineJoin: CanvasLineJoin = 'round';
  font = '';
  textAlign: CanvasTextAlign = 'center';
  private dashes: number[] = [];
  private path = '';
  /** One for each `save` that is open. */
  private readonly groups = [{ content: '', clip: '', transform: '' }];

  get markup(): string {
    return this.group.content;
  }

  private get group() {
    return this.groups[this.groups.length - 1];
  }

  private add(name: string, attributes: Attributes, content?: string): void {
    this.group.content += tag(
      name,
      { ...attributes, opacity: this.globalAlpha < 1 && this.globalAlpha },
      content,
    );
  }

  private trace(command: string, ...numbers: number[]): void {
    if (numbers.every(Number.isFinite)) this.path += command + numbers.map(rounded).join(' ');
  }

  private get outline(): Attributes {
    const dashes = this.dashes.join(' ') || undefined;
    return {
      fill: 'none',
      stroke: this.strokeStyle,
      'stroke-width': this.lineWidth,
      'stroke-linejoin': this.lineJoin,
      'stroke-dasharray': dashes,
    };
  }

  private write(text: string, x: number, y: number, paint: Attributes): void {
    const [, weight, size] = /^(\d+ )?([\d.]+)px/.exec(this.font) ?? [];
    const place = { x, y: y + baselineDrop(Number(size)), 'text-anchor': ANCHORS[this.textAlign] };
    this.add('text', { ...place, 'font-size': size, 'font-weight': weight?.trim(), ...paint }, escaped(text));
  }

  setLineDash = (dashes: Iterable<number>) => void (this.dashes = [...dashes]);
  beginPath = () => void (this.path = '');
  moveTo = (x: number, y: number) => this.trace('M', x, y);
  lineTo = (x: number, y: number) => this.trace(this.path ? 'L' : 'M', x, y);
  rect = (x: number, y: number, width: number, height: number) => this.roundRect(x, y, width, height, 0);
  fill = () => void (this.path && this.add('path', { d: this.path, fill: this.fillStyle }));
  stroke = () => void (this.path && this.add('path', { d: this.path, ...this.outline }));
  clip = () => void (this.group.clip = tag('path', { d: this.path }));
  fillText = (text: string, x: number, y: number) => this.write(text, x, y, { fill: this.fillStyle });
  strokeText = (text: string, x: number, y: number) => this.write(text, x, y, this.outline);
  translate = (x: number, y: number) =>
    void (this.group.transform += `translate(${rounded(x)} ${rounded(y)})`);
  rotate = (angle: number) => void (this.group.transform += `rotate(${rounded((180 * angle) / Math.PI)})`);
  save = () => void this.groups.push({ content: '', clip: '', transform: '' });

  restore(): void {
    const { content, clip, transform } = this.groups.pop() ?? this.group;
    const moved = transform && content ? tag('g', { transform }, content) : content;
    this.group.content += clip ? clipped(clip, moved) : moved;
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    const box = {
      x: Math.min(x, x + width),
      y: Math.min(y, y + height),
      width: Math.abs(width),
      height: Math.abs(height),
    };
    if (Object.values(box).every(Number.isFinite)) this.add('rect', { ...box, fill: this.fillStyle });
  }

  roundRect(x: number, y: number, width: number, height: number, radius: number): void {
    const r = Math.min(radius, Math.abs(height) / 2);
    const corner = (dx: number, dy: number) => r && this.trace('a', r, r, 0, 0, 1, dx * r, dy * r);
    this.trace('M', x + r, y);
    this.trace('H', x + width - r);
    corner(1, 1);
    this.trace('V', y + height - r);
    corner(-1, 1);
    this.trace('H', x + r);
    corner(-1, -1);
    this.trace('V', y + r);
    corner(1, -1);
    this.trace('Z');
  }

  /** A pen draws only whole circles, from their right. */
  arc(x: number, y: number, radius: number): void {
    for (const side of [-1, 1]) this.trace('A', radius, radius, 0, 1, 0, x + side * radius, y);
  }

  drawImage(image: OffscreenCanvas, x: number, y: number, width: number, height: number): void {
    const canvas = Object.assign(document.createElement('canvas'), {
      width: IMAGE_SCALE * width,
      height: IMAGE_SCALE * height,
    });
    Object.assign(canvas.getContext('2d') as CanvasRenderingContext2D, {
      imageSmoothingEnabled: false,
    }).drawImage(image, 0, 0, canvas.width, canvas.height);
    this.add('image', { x, y, width, height, preserveAspectRatio: 'none', 'xlink:href': canvas.toDataURL() });
  }
}
