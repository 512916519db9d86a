import { textOf } from '../engine/core/changes';

export interface Seen {
  lab: { id: string; title: string };
  /** The keys that differ from the defaults. */
  config: object;
  view: object;
  files: string[];
  read?: object;
  viewport: { width: number; height: number };
  colorScheme: string;
  figures: Record<string, string>;
  views: string[];
}

const LINE_CHARACTERS = 70;

const stringOf = (text: string) =>
  `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (found) => ({ '\\"': '"', "'": "\\'" })[found] ?? found)}'`;

const keyOf = (key: string) =>
  key === '__proto__' ? `[${stringOf(key)}]` : /^[a-z]\w*$/i.test(key) ? key : stringOf(key);

/** JSON as source. All that comes from the page goes through this, so none of it can become code. */
export function literal(value: unknown, indent = '  '): string {
  if (typeof value === 'string') return stringOf(value);
  if (typeof value !== 'object' || !value) return String(value);
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const members = isList
    ? value.map((one) => literal(one, inner))
    : Object.entries(value).flatMap(([key, one]) =>
        one === undefined ? [] : `${keyOf(key)}: ${literal(one, inner)}`,
      );
  const line = members.join(', ');
  const body =
    line.length <= LINE_CHARACTERS || (isList && value.every((one) => typeof one === 'number'))
      ? isList || !line
        ? line
        : ` ${line} `
      : `\n${members.map((member) => `${inner}${member},\n`).join('')}${indent}`;
  return isList ? `[${body}]` : `{${body}}`;
}

const unlessEmpty = (value = {}) => (Object.keys(value).length ? value : undefined);

/** The source of a test that opens the same place, and expects the same figures and pictures. */
export function writeTest({
  lab,
  config,
  view,
  files,
  read,
  viewport,
  colorScheme,
  figures,
  views,
}: Seen): string {
  const title = [lab.title, files[0], unlessEmpty(config) && textOf(config)].filter(Boolean).join(', ');
  const place = { lab: lab.id, config: unlessEmpty(config), view: unlessEmpty(view) };
  const options = { file: files.length > 1 ? files : files[0], read: unlessEmpty(read) };
  const lines = [
    'test.setTimeout(180_000);',
    `await page.setViewportSize(${literal(viewport)});`,
    `await page.emulateMedia(${literal({ colorScheme })});`,
    files.length && '// Paths start from the folder in which Playwright is run.',
    `const app = await open(page, ${literal(place)}${files.length ? `, ${literal(options)}` : ''});`,
    `expect(await app.figures()).toEqual(${literal(figures)});`,
    '// `npx playwright test --update-snapshots` takes the first pictures.',
    ...views.map((name) => `await expect(await app.view(${literal(name)})).toHaveScreenshot();`),
  ];
  return `import { expect, test } from '@playwright/test';
import { open } from 'ppdu-explorer/testing';

test(${literal(title)}, async ({ page }) => {
  ${lines.filter(Boolean).join('\n  ')}
});
`;
}
