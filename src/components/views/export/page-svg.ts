import { memoize } from '../../../engine/core/collections';
import { baselineDrop, clipped, escaped, tag, type Attributes } from './markup';
import { EXPORTABLES } from './registry';
import { SvgSurface } from './svg-surface';

// Draws a part of the page as plain SVG shapes and text, since slide programs know neither CSS nor foreignObject.

export const FONTS = { text: 'Inter, Arial, sans-serif', mono: "'JetBrains Mono', Consolas, monospace" };

/** What only serves the hand. */
const LEFT_OUT = '.button, .readout, .cursor, [popover], progress, .number, .hoverlayer, .draglayer, title';

// prettier-ignore
const SVG_STYLES = [
  'fill', 'fill-opacity', 'stroke', 'stroke-opacity', 'stroke-width', 'stroke-dasharray', 'stroke-linecap', 'stroke-linejoin', 'paint-order',
  'opacity', 'font-size', 'font-weight', 'text-anchor', 'dominant-baseline', 'marker-end', 'vector-effect',
];

const pixel = new OffscreenCanvas(1, 1).getContext('2d', {
  willReadFrequently: true,
}) as OffscreenCanvasRenderingContext2D;

/** Any CSS colour as hex and its opacity. */
const colorOf = memoize((css: string): [hex: string, alpha: number] => {
  pixel.clearRect(0, 0, 1, 1);
  Object.assign(pixel, { fillStyle: css }).fillRect(0, 0, 1, 1);
  const [red, green, blue, alpha] = pixel.getImageData(0, 0, 1, 1).data;
  return [`#${((1 << 24) | (red << 16) | (green << 8) | blue).toString(16).slice(1)}`, alpha / 255];
});

function paint(property: 'fill' | 'stroke', css: string): Attributes {
  const [hex, alpha] = colorOf(css);
  return { [property]: alpha ? hex : 'none', [`${property}-opacity`]: alpha > 0 && alpha < 1 && alpha };
}

const boxOf = ({ x, y, width, height }: DOMRect, inset = 0) => ({
  x: x + inset,
  y: y + inset,
  width: Math.max(0, width - 2 * inset),
  height: Math.max(0, height - 2 * inset),
});

/** The marks that the page draws with gradients and turns. */
function marksOf(element: Element, style: CSSStyleDeclaration, box: DOMRect): string {
  const { left, right, top, bottom, width, height } = box;
  const color = style.backgroundImage.match(/(rgba?|color)\([^)]*\)/g)?.find((css) => colorOf(css)[1]);
  if (!color || element.matches('select')) return '';
  if (element.matches('.cross'))
    return tag('path', {
      d: `M${left} ${top}L${right} ${bottom}M${right} ${top}L${left} ${bottom}`,
      'stroke-width': 1.5,
      ...paint('stroke', color),
    });
  if (!style.backgroundImage.startsWith('repeating'))
    return tag('path', { d: `M${right - 7} ${top}h7v7z`, ...paint('fill', color) });
  const lines = Array.from(
    { length: (width + height) / 4 },
    (_, n) => `M${left + 4 * n} ${top}l${-height} ${height}`,
  );
  return clipped(tag('rect', boxOf(box)), tag('path', { d: lines.join(''), ...paint('stroke', color) }));
}

function boxMarkup(element: Element, style: CSSStyleDeclaration, box: DOMRect): string {
  const { left, right, top, bottom, width, height } = box;
  if (element.matches('.diamond'))
    return tag('path', {
      d: `M${left} ${top + height / 2}L${left + width / 2} ${top}L${right} ${top + height / 2}L${left + width / 2} ${bottom}z`,
      ...paint('fill', style.backgroundColor),
    });
  const rx = Math.min(parseFloat(style.borderTopLeftRadius), width / 2, height / 2) || undefined;
  const sides = {
    top: `M${left} ${top}H${right}`,
    right: `M${right} ${top}V${bottom}`,
    bottom: `M${left} ${bottom}H${right}`,
    left: `M${left} ${top}V${bottom}`,
  };
  const borders = Object.entries(sides).flatMap(([side, d]) => {
    const [size, kind, color] = ['width', 'style', 'color'].map((part) =>
      style.getPropertyValue(`border-${side}-${part}`),
    );
    const stroke = {
      fill: 'none',
      'stroke-width': parseFloat(size),
      'stroke-dasharray': kind === 'dashed' && '4 3',
      ...paint('stroke', color),
    };
    return parseFloat(size) && colorOf(color)[1] ? [{ d, stroke }] : [];
  });
  return [
    colorOf(style.backgroundColor)[1]
      ? tag('rect', { ...boxOf(box), rx, ...paint('fill', style.backgroundColor) })
      : '',
    marksOf(element, style, box),
    ...(borders.length === 4
      ? [tag('rect', { ...boxOf(box, 0.5), rx, ...borders[0].stroke })]
      : borders.map(({ d, stroke }) => tag('path', { d, ...stroke }))),
  ].join('');
}

function textMarkup(text: string, box: DOMRect, style: CSSStyleDeclaration, x = box.left): string {
  const size = parseFloat(style.fontSize);
  const font = {
    'font-size': size,
    'font-weight': style.fontWeight !== '400' && style.fontWeight,
    'font-family': style.fontFamily.includes('Mono') && FONTS.mono,
  };
  return tag(
    'text',
    { x, y: box.top + box.height / 2 + baselineDrop(size), ...font, ...paint('fill', style.color) },
    escaped(text),
  );
}

/** One element a line, so that the text can still be edited. */
function linesMarkup(node: Text, style: CSSStyleDeclaration): string {
  const range = new Range();
  const lines: { text: string; box: DOMRect }[] = [];
  const boxesOf = (start: number, text: string) => {
    range.setStart(node, start);
    range.setEnd(node, start + text.length);
    return range.getClientRects();
  };
  const add = (text: string, box: DOMRect | undefined, space: string) => {
    const line = lines.at(-1);
    if (line && box && Math.abs(line.box.top - box.top) < 2) line.text += space + text;
    else if (box) lines.push({ text, box });
  };
  for (const { 0: word, index } of node.data.matchAll(/\S+/g)) {
    const boxes = boxesOf(index, word);
    if (boxes.length < 2) add(word, boxes[0], ' ');
    // A word that the page broke is followed letter by letter.
    else
      for (const { 0: letter, index: at } of word.matchAll(/./gu))
        add(letter, [...boxesOf(index + at, letter)].at(-1), at ? '' : ' ');
  }
  return lines.map(({ text, box }) => textMarkup(text, box, style)).join('');
}

/** A copy of inline SVG, with its styles as attributes. */
function svgMarkup(element: Element, inherited: Record<string, string> = {}): string {
  const style = getComputedStyle(element);
  if (
    element.matches(LEFT_OUT) ||
    (style.display === 'none' && !element.closest('defs')) ||
    style.visibility === 'hidden'
  )
    return '';
  const styles = Object.fromEntries(
    SVG_STYLES.map((name) => [name, style.getPropertyValue(name).replaceAll('px', '')]),
  );
  const own: Attributes = Object.fromEntries(
    [...element.attributes].flatMap(({ name, value }) =>
      /^(class|style|role|tabindex|aria-|data-|xmlns)/.test(name) ? [] : [[name, value]],
    ),
  );
  for (const name of SVG_STYLES)
    own[name] = (styles[name] !== inherited[name] || name === 'opacity') && styles[name];
  for (const name of ['fill', 'stroke'] as const) {
    if (!/^(rgb|color)/.test(styles[name])) continue;
    const [hex, alpha] = colorOf(styles[name]);
    Object.assign(own, { [name]: hex, [`${name}-opacity`]: alpha * Number(styles[`${name}-opacity`]) });
  }
  const content = [...element.childNodes].map((node) =>
    node instanceof Element ? svgMarkup(node, styles) : escaped(node.textContent ?? ''),
  );
  const isOutermost = element instanceof SVGSVGElement && !element.ownerSVGElement;
  return tag(
    element.localName,
    { ...own, ...(isOutermost && boxOf(element.getBoundingClientRect())) },
    content.join(''),
  );
}

const isOutside = (box: DOMRect, view: DOMRect) =>
  box.top >= view.bottom || box.bottom < view.top || box.left >= view.right || box.right < view.left;

/** The children of an element, in the coordinates of the window. What is scrolled out of `view` is left out. */
export function contentMarkup(parent: Element, view: DOMRect): string {
  const parts = [...parent.childNodes].map((node) => {
    if (node instanceof Text) return linesMarkup(node, getComputedStyle(parent));
    if (!(node instanceof Element) || node.matches(LEFT_OUT)) return '';
    const [style, box] = [getComputedStyle(node), node.getBoundingClientRect()];
    if (style.display === 'contents') return contentMarkup(node, view);
    if (!node.checkVisibility({ visibilityProperty: true }) || isOutside(box, view)) return '';
    if (node instanceof SVGElement) return svgMarkup(node);
    if (node instanceof HTMLCanvasElement) {
      const surface = new SvgSurface();
      EXPORTABLES.get(node)?.paint?.(surface);
      return tag('svg', boxOf(box), surface.markup);
    }
    const isBox = node instanceof HTMLSelectElement || node instanceof HTMLInputElement;
    if (isBox && (node.type === 'radio' || node.type === 'checkbox')) return '';
    const clips = style.overflowX !== 'visible';
    const content = isBox
      ? textMarkup(shownValue(node), box, style, box.left + 8)
      : contentMarkup(node, clips ? box : view);
    const overflows =
      clips && (node.scrollHeight > node.clientHeight + 1 || node.scrollWidth > node.clientWidth + 1);
    const markup =
      boxMarkup(node, style, box) + (overflows ? clipped(tag('rect', boxOf(box)), content) : content);
    return style.opacity === '1' ? markup : tag('g', { opacity: style.opacity }, markup);
  });
  return parts.join('');
}

export const shownValue = (box: HTMLSelectElement | HTMLInputElement) =>
  box instanceof HTMLSelectElement ? (box.selectedOptions[0]?.text ?? '') : box.value;
