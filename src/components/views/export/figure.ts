import interGreek from '@fontsource-variable/inter/files/inter-greek-wght-normal.woff2?url';
import inter from '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?url';
import mono from '@fontsource-variable/jetbrains-mono/files/jetbrains-mono-latin-wght-normal.woff2?url';
import { colorValue } from '../canvas/palette';
import { captionOf, type Line } from './caption';
import { escaped, tag } from './markup';
import './figure.css';
import { contentMarkup, FONTS } from './page-svg';

/** A PNG is at least this wide, which fills a slide. */
const PNG_WIDTH = 2400;

async function fontFace(family: string, url: string, range = ''): Promise<string> {
  const bytes = new Uint8Array(await (await fetch(url)).arrayBuffer());
  const data = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return `@font-face{font-family:'${family}';font-weight:100 900;src:url(data:font/woff2;base64,${data});${range}}`;
}

/** The page lays the caption out, unseen, under the panel. */
function drawCaption(lines: Line[], { left, bottom, width }: DOMRect) {
  const caption = Object.assign(document.createElement('div'), { className: 'figure-caption' });
  Object.assign(caption.style, { left: `${left}px`, top: `${bottom}px`, width: `${width}px` });
  for (const [lead, text] of lines) {
    const bold = Object.assign(document.createElement('b'), { textContent: lead });
    caption.appendChild(document.createElement('p')).append(bold, ` ${text}`);
  }
  document.body.append(caption);
  try {
    const box = caption.getBoundingClientRect();
    return { height: box.height, content: contentMarkup(caption, box) };
  } finally {
    caption.remove();
  }
}

/** For a moment, and before the next paint, the panel shows all that it scrolls and none of its buttons. */
function drawWhole(panel: HTMLElement) {
  const scrolled = [panel.closest('.stage'), ...panel.querySelectorAll('.scrolls')].map((element) => ({
    element,
    top: element?.scrollTop,
  }));
  panel.classList.add('exporting');
  try {
    const box = panel.getBoundingClientRect();
    return { box, content: contentMarkup(panel, box) };
  } finally {
    panel.classList.remove('exporting');
    for (const { element, top } of scrolled) element?.scrollTo({ top });
  }
}

/** A panel with its title, legend and caption, but without its controls. The fonts are embedded. */
export async function svgOf(panel: HTMLElement): Promise<Blob> {
  const lines = captionOf(panel);
  const { box, ...figure } = drawWhole(panel);
  const caption = drawCaption(lines, box);
  const content = figure.content + caption.content;
  const fonts = await Promise.all([
    fontFace('Inter', inter),
    /[\u0370-\u03ff]/.test(content) ? fontFace('Inter', interGreek, 'unicode-range:U+0370-03FF') : '',
    content.includes('Mono') ? fontFace('JetBrains Mono', mono) : '',
  ]);
  const size = { width: Math.ceil(box.width), height: Math.ceil(box.height + caption.height) };
  const svg = tag(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      'xmlns:xlink': 'http://www.w3.org/1999/xlink',
      ...size,
      viewBox: `0 0 ${size.width} ${size.height}`,
      'font-family': FONTS.text,
    },
    [
      tag('title', {}, escaped(panel.ariaLabel ?? '')),
      tag('desc', {}, escaped(lines.flat().join(' '))),
      tag('style', {}, fonts.join('')),
      tag('rect', { ...size, fill: colorValue('panel') }),
      tag('g', { transform: `translate(${-box.left} ${-box.top})` }, content),
    ].join(''),
  );
  return new Blob([svg], { type: 'image/svg+xml' });
}

export async function pngOf(panel: HTMLElement): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(await svgOf(panel)) });
  await image.decode();
  const scale = Math.max(2, Math.min(4, Math.ceil(PNG_WIDTH / image.width)));
  const canvas = new OffscreenCanvas(scale * image.width, scale * image.height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}
