import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

declare const axe: typeof import('axe-core');
const AXE_SOURCE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** The app, in the words of someone who uses it. */
export class App {
  constructor(readonly page: Page) {}

  async goto(address: string, ready: () => Promise<void> = this.ready) {
    await this.page.goto(`${process.env.APP_URL}#/${address}`);
    await ready();
  }

  ready = () => expect(this.page.locator('main')).toHaveAttribute('data-state', 'ready', { timeout: 60_000 });
  refused = () => expect(this.page.locator('main')).toHaveAttribute('data-state', 'error');
  figure = (label: string) => this.page.locator(`[data-figure="${label}"] .value`);
  panel = (name: string) => this.page.getByRole('region', { name, exact: true });
  canvas = (panel: string) => this.panel(panel).locator('canvas');
  button = (name: string, within: Locator | Page = this.page) =>
    within.getByRole('button', { name, exact: true });
  box = (name: string) => this.page.getByRole('textbox', { name, exact: true });
  inspector = () => this.page.getByRole('complementary');
  alert = () => this.page.getByRole('alert');

  /** Like `ready`, but it cancels any Monte Carlo trials instead of waiting for them. */
  async readyEarly() {
    await expect(async () => {
      await this.page
        .locator('.sweep button:text("Cancel")')
        .evaluateAll((all: HTMLElement[]) => all[0]?.click());
      expect(await this.page.locator('main').getAttribute('data-state')).toBe('ready');
    }).toPass({ intervals: [100] });
  }

  async choose(control: string, option: string) {
    await this.page
      .getByRole('radiogroup', { name: control, exact: true })
      .getByText(option, { exact: true })
      .click();
    await this.ready();
  }

  /** Picks a line of the toolbar's menu. */
  async more(item: string) {
    await this.button('More').click();
    await this.button(item).click();
  }

  /** Takes the first thing that the palette finds. */
  async find(words: string) {
    await this.page.keyboard.press('Control+k');
    const box = this.page.getByRole('combobox', { name: 'What to find' });
    await box.fill(words);
    await this.ready();
    await box.press('Enter');
    await expect(box).toBeHidden();
  }

  /** By every rule of axe, or by some. */
  async expectAccessible(rules?: string[]) {
    // Injecting takes as long as a small check, so a page keeps its copy.
    if (await this.page.evaluate(() => !('axe' in window))) await this.page.evaluate(AXE_SOURCE);
    const violations = await this.page.evaluate(async (runOnly) => {
      const { style } = document.documentElement;
      // It cannot tell the contrast of text over a gradient, and would pass it unchecked.
      style.setProperty('--scroll-marks', 'none');
      const results = await axe.run({ resultTypes: ['violations'], ...(runOnly && { runOnly }) });
      style.removeProperty('--scroll-marks');
      return results.violations;
    }, rules);
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual(
      [],
    );
  }

  async type(name: string, text: string) {
    await this.box(name).fill(text);
    await this.box(name).press('Enter');
  }

  async openFile(name: string, text: string | Uint8Array) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.button('Open').click();
    await (await chooser).setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  }

  /** Drags between two points of an element, in its own pixels. */
  async drag(target: Locator, [fromX, fromY]: number[], [toX, toY]: number[], steps = 8) {
    const { x, y } = (await target.boundingBox()) ?? { x: NaN, y: NaN };
    await this.page.mouse.move(x + fromX, y + fromY);
    await this.page.mouse.down();
    await this.page.mouse.move(x + toX, y + toY, { steps });
    await this.page.mouse.up();
    await this.ready();
  }

  /** A value in the address. Read it with `expect.poll`, since the address trails a drag. */
  inAddress = (key: string) => new URLSearchParams(this.page.url().split('?')[1]).get(key);
}

/** A test also fails if the page throws, or writes an error to the console. */
export const test = base.extend<{ app: App }>({
  app: async ({ page }, use) => {
    const errors: unknown[] = [];
    page.on('pageerror', (error) => errors.push(error));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await use(new App(page));
    expect(errors).toEqual([]);
  },
});

export { expect };
