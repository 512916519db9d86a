// Uses `ppdu-explorer/testing` as a user would: copies a test from the installed app, and runs that text as it is.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { runnerImport } from 'vite';

const LINK = '#/edmg?v=1&stations=5&view.selected=span:Sync/1';

/** @type {{ module: { default: import('@playwright/test').PlaywrightTestConfig } }} */
const { module: own } = await runnerImport('./playwright.config.ts', { configFile: false });
const launchOptions = own.default.use?.launchOptions;

/** What the button gives. */
export async function copyTest(/** @type {string} */ appUrl) {
  const browser = await chromium.launch(launchOptions);
  try {
    const page = await browser.newPage({
      viewport: { width: 1440, height: 900 },
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await page.goto(appUrl + LINK);
    await page.locator('main[data-state=ready] .panel').first().waitFor();
    for (const name of ['More', 'Copy as a Playwright test'])
      await page.getByRole('button', { name, exact: true }).click();
    await page.getByText('The test is on the clipboard.').waitFor();
    return await page.evaluate(() => navigator.clipboard.readText());
  } finally {
    await browser.close();
  }
}

/** Runs it in a folder that has the package and Playwright, and then spoils it in three ways. */
export function tryTest(/** @type {string} */ folder, /** @type {string} */ text) {
  const config = { reporter: 'line', use: { launchOptions } };
  writeFileSync(join(folder, 'playwright.config.ts'), `export default ${JSON.stringify(config)};`);
  const run = (/** @type {string} */ source, flags = '') => {
    writeFileSync(join(folder, 'copied.spec.ts'), source);
    const { status, stdout, stderr } = spawnSync(`npx playwright test copied.spec.ts ${flags}`, {
      cwd: folder,
      shell: true,
      encoding: 'utf8',
      env: { ...process.env, FORCE_COLOR: '0' },
    });
    return `exit ${status}\n${stdout}${stderr}`;
  };
  assert.match(run(text, '--update-snapshots'), /^exit 0.*1 passed/s);
  assert.match(run(text), /^exit 0.*1 passed/s);
  assert.match(run(text.replace('stations: 5', 'stations: 6')), /^exit 1.*toEqual.*\+ +"TXTIME"/s);
  assert.match(run(text.replace('stations: 5', 'stations: 99')), /^exit 1.*says: .*stations is 99/s);

  // As if a release had changed the colours of the plots, and no figure.
  const page = join(folder, 'node_modules/ppdu-explorer/dist/app/index.html');
  const html = readFileSync(page, 'utf8');
  writeFileSync(page, html.replace('</head>', '<style>canvas { filter: hue-rotate(90deg) }</style></head>'));
  assert.match(run(text), /^exit 1.*toHaveScreenshot.*pixels .* are different/s);
  writeFileSync(page, html);
}
