const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** XML has no way to write control characters or half a surrogate pair. */
export const escaped = (text: string) =>
  text.replace(/[&<>"]/g, (mark) => ENTITIES[mark]).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');

export const rounded = (value: number) => Math.round(value * 100) / 100;

export type Attributes = Record<string, string | number | undefined | false>;

/** `content` is markup. Attributes without a value are left out. */
export function tag(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined || value === false
      ? ''
      : ` ${key}="${typeof value === 'number' ? rounded(value) : escaped(value)}"`,
  );
  return `<${name}${written.join('')}${content ? `>${content}</${name}>` : '/>'}`;
}

/** Slide programs know no `dominant-baseline`. This is the way from the middle of a line of text down to its baseline. */
export const baselineDrop = (fontPx: number) => 0.35 * fontPx;

let clips = 0;

/** `shape` is markup too. */
export function clipped(shape: string, content: string): string {
  const id = `clip-${clips++}`;
  return content && tag('clipPath', { id }, shape) + tag('g', { 'clip-path': `url(#${id})` }, content);
}
