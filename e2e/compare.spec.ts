import { readFile } from 'node:fs/promises';
import type { Locator, Page } from '@playwright/test';
import { csvParse } from 'd3-dsv';
import { LABS } from '../src/engine/labs';
import { expect, test } from './app';

/** For each lab, an A and a B whose pictures differ in extent, and the panels that may show B only. */
const PAIRS: Record<string, [a: object, b: object, bOnly?: string[]]> = {
  'uwb-packet': [{ format: 2, psr: 256, segments: 3 }, {}],
  'uwb-pulse': [{ stretch: 3 }, {}],
  'uwb-link': [{ snrDb: 25, ssr: 64, segments: 2 }, {}],
  'uwb-cir': [{ snrDb: 30, bitmapLength: 128, codeIndex: 9 }, {}],
  'uwb-room': [{ snrDb: 35, bitmapLength: 64, frameRateHz: 100, widthM: 8, depthM: 6 }, {}],
  'uwb-stitching': [{ transmissions: 3, slotRstu: 2400 }, {}],
  'uwb-session': [{ scenario: 'bi-tx', blocks: 1 }, {}],
  edmg: [{}, { stations: 8, bonding: 2 }],
  'edmg-room': [{ bonding: 2, snrDb: 30, intervalMs: 0.5, elements: 16 }, {}],
  sig: [{ input: '1'.repeat(52) }, {}],
  preamble: [{ bandwidth: 20, sigMcs: 1 }, { bandwidth: 40 }],
  dru: [{ bandwidth: 160, psdLimitDbmPerMhz: 5 }, {}],
  elr: [{ mcs: 1, payloadOctets: 90, oversampling: 1 }, {}],
  ldpc: [{ length: 1944, rate: '3/4', ebn0Db: [2, 4], maxFrames: 100 }, { maxFrames: 100 }],
  link: [
    { snrDb: [4, 12], maxPackets: 16 },
    { snrDb: [7, 8], maxPackets: 16 },
  ],
  capture: [{ filter: 'trigger' }, {}, ['Frames']],
  mac: [{ scenario: 'co-tdma', durationMs: 100, seeds: 1 }, { durationMs: 200, seeds: 1 }, ['Topology']],
};

const addressOf = (lab: string, a: object, b: object) =>
  `${lab}?${new URLSearchParams([
    ['v', '1'],
    ...Object.entries(b).map(([key, value]) => [
      key,
      typeof value === 'string' ? value : JSON.stringify(value),
    ]),
    ['view.pin', JSON.stringify(a)],
  ])}`;

type Written = HTMLCanvasElement & { written?: { text: string; x: number; y: number; align: string }[] };

/** Has each canvas keep the texts of its last drawing. */
function keepTexts() {
  const { clearRect, fillText } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.clearRect = function (...box) {
    (this.canvas as Written).written = [];
    clearRect.apply(this, box);
  };
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
    (this.canvas as Written).written?.push({ text, x, y, align: this.textAlign });
    fillText.call(this, text, x, y);
  };
}

/** Reads the scales off each pair of plots, as a user would: from the numbers along their axes and colour bars. */
function scalesOfPairs() {
  const scalesOf = (canvas: Written) => {
    const texts = canvas.written ?? [];
    const numbers = texts
      .filter(({ text }) => /^[−+]?[\d,.]+( dB)?$/.test(text))
      .map((one) => ({ ...one, value: parseFloat(one.text.replace('−', '-').replaceAll(',', '')) }));
    // The numbers of a horizontal axis stand 15 pixels over its title.
    const ticksOver = (title: { y: number }) => numbers.filter(({ y }) => y === title.y - 15);
    const title = texts.findLast((one) => /[a-z]{3}/.test(one.text) && ticksOver(one).length > 1);
    const unit = { ms: 1e6, µs: 1e3 }[/^Time \((.*)\)/.exec(title?.text ?? '')?.[1] ?? ''] ?? 1;
    const ticks = title ? ticksOver(title) : [];
    const [first, last] = [ticks[0], ticks.at(-1)];
    const perPx = last && last !== first ? (unit * (last.value - first.value)) / (last.x - first.x) : 0;
    return {
      perPx: perPx.toPrecision(4),
      ticks: ticks.map(({ text }) => text).join(' '),
      levels: numbers
        .filter(({ align }) => align === 'right')
        .map(({ text, y }) => `${text} at ${Math.round(canvas.clientHeight - y)}`),
    };
  };
  return [...document.querySelectorAll<Written>('[data-side=B] > canvas')].map((b) => ({
    panel: b.closest('.panel')?.ariaLabel,
    a: scalesOf(b.parentElement?.nextElementSibling?.querySelector('canvas') as Written),
    b: scalesOf(b),
  }));
}

/** These look closely at one thing, which each side may have at another time. */
const AT_OWN_PLACE = /^(Golay chips|Kaiser pulses|Why was it late\?)$/;

async function expectOneScale(page: Page, lab: string) {
  for (const { panel, a, b } of await page.evaluate(scalesOfPairs)) {
    const mayShift = AT_OWN_PLACE.test(String(panel)) || lab === 'mac';
    expect.soft({ ...a, ...(mayShift && { ticks: b.ticks }) }, `${lab}: ${panel}`).toEqual(b);
  }
}

async function exported(page: Page, panel: Locator, format: string) {
  await panel.getByRole('button', { name: /^Export / }).click();
  const button = panel.getByRole('button', { name: format, exact: true }).first();
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return (await readFile(await download.path(), 'utf8')).replace('\ufeff', '');
}

for (const { id } of LABS)
  test(`${id} draws A and B on one scale, also when zoomed, or says that it shows B only`, async ({
    app,
    page,
  }) => {
    const [a, b, bOnly = []] = PAIRS[id];
    await page.addInitScript(keepTexts);
    await app.goto(addressOf(id, a, b));
    await expect(app.panel('What differs')).toBeAttached();
    await expect
      .poll(() =>
        page.locator('.panel:has(.b-only:visible)').evaluateAll((all) => all.map((one) => one.ariaLabel)),
      )
      .toEqual(bOnly);
    await expectOneScale(page, id);
    await app.button('Zoom in').evaluateAll((all: HTMLElement[]) => all.forEach((button) => button.click()));
    await app.ready();
    await expectOneScale(page, id);
  });

test('the zoom reaches what only A has, and tables and their files hold both sides', async ({
  app,
  page,
}) => {
  await page.addInitScript(keepTexts);
  await app.goto(addressOf('edmg', { stations: 8 }, { bonding: 2 }));
  const timeline = app.panel('Timeline');
  await timeline.locator('canvas').first().focus();
  for (const key of ['+', '+', '+', ...Array<string>(20).fill('ArrowRight')]) await page.keyboard.press(key);
  const [{ a, b }] = await page.evaluate(scalesOfPairs);
  expect(a).toEqual(b);
  expect(parseFloat(b.ticks)).toBeGreaterThan(parseFloat(await app.figure('TXTIME').innerText()));

  const fields = csvParse(await exported(page, timeline, 'CSV')).filter(
    (row) => row.Field === 'Sync' && !row.Part,
  );
  expect(fields.map((row) => row.Config)).toEqual(['A', 'B']);
  expect(Number(fields[0]['Duration (ns)'])).toBeGreaterThan(Number(fields[1]['Duration (ns)']));

  const vectors = app.panel('Vectors');
  const stations = async () =>
    csvParse(await exported(page, vectors, 'CSV'))
      .filter((row) => row.Parameter === 'EDMG_MS_SENSING_NSTA')
      .map((row) => `${row.Config} ${row.PHYCONFIG}`);
  await expect(vectors.getByRole('table')).toHaveCount(2);
  expect(await stations()).toEqual(['A 8', 'B 3']);
  await app.expectAccessible();
  await app.button('Pin B as A').click();
  await expect(vectors).toContainText('A The same.');
  expect(await stations()).toEqual(['A 3', 'B 3']);
  await app.button('Unpin').click();
  await expect(page.locator('.side-caption, .pinned-foot')).toHaveCount(0);
});

test('an exported view has its legend, and a caption that wraps and keeps text as text', async ({
  app,
  page,
}) => {
  const message = `<script>&"${'W'.repeat(70)}`;
  await app.goto(addressOf('elr', { mcs: 1 }, { message, snrDb: 9 }));
  const read = (panel: string) =>
    exported(page, app.panel(panel), 'SVG').then((text) =>
      page.evaluate((source) => {
        const svg = new DOMParser().parseFromString(source, 'image/svg+xml').documentElement;
        const { right, bottom } = document.body.appendChild(svg).getBoundingClientRect();
        const texts = [...svg.querySelectorAll('text')];
        const boxes = texts.map((one) => one.getBoundingClientRect());
        svg.remove();
        return {
          words: texts.map((one) => one.textContent).join(' '),
          isSound: !svg.querySelector('script, parsererror'),
          fits: boxes.every((box) => box.right <= right && box.bottom <= bottom),
        };
      }, text),
    );
  const { words, isSound, fits } = await read('Spectrum');
  expect([isSound, fits]).toEqual([true, true]);
  for (const part of ['Sent Received', 'PPDU Explorer, ', 'A: MCS: ', 'SNR (dB): 9'])
    expect(words).toContain(part);
  expect(words.replaceAll(' ', '')).toContain(message);
  expect((await read('Receiver')).words).toContain('Assumed, not from the standard:');
});

test('a fix lists what it will change, and then changes just that', async ({ app, page }) => {
  await app.goto('dru?v=1&punctured=[0]');
  await app.button('Compare').click();
  const fix = app.inspector().locator('.fix', { hasText: 'Move the users' }).first();
  await expect(fix).toContainText('→');
  const promised = await fix.locator('li').allTextContents();
  expect(promised.filter((line) => /Size/.test(line)).length).toBeGreaterThan(0);
  await fix.getByRole('button').click();
  await expect(page.locator('.fix')).toHaveCount(0);
  await app.ready();
  const made = await app
    .panel('What differs')
    .locator('tbody tr')
    .evaluateAll((rows: HTMLTableRowElement[]) =>
      rows.map(({ cells: [name, a, b] }) => `${name.textContent}: ${a.textContent} → ${b.textContent}`),
    );
  expect(made).toEqual(promised);
});
