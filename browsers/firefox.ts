import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import puppeteer from 'puppeteer-core';
import { findProgram, takeDownload, VIEWPORT, type Driver } from './driver';

/** Beyond what Puppeteer turns off. The app is at a numeric address, so no name need be looked up. */
const NO_BACKGROUND_NETWORK = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'dom.push.connection.enabled': false,
  'app.normandy.enabled': false,
  'browser.region.network.url': '',
};

/** An installed Firefox, over WebDriver BiDi. */
export async function startFirefox(): Promise<Driver> {
  const executablePath = findProgram(['firefox-esr', 'firefox'], 'FIREFOX', 'firefox-esr');
  const downloads = mkdtempSync(join(tmpdir(), 'ppdu-firefox-'));
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath,
    defaultViewport: VIEWPORT,
    timeout: 100_000,
    extraPrefsFirefox: {
      ...NO_BACKGROUND_NETWORK,
      'browser.download.folderList': 2,
      'browser.download.dir': downloads,
      'browser.download.alwaysOpenPanel': false,
    },
  });
  const page = await browser.newPage();
  const click = (path: string) => page.locator(`xpath/${path}`).click();
  return {
    version: await browser.version(),
    goto: (url) => page.goto(url),
    evaluate: (run, argument) => page.evaluate(run as never, argument),
    click,
    async type(path, text) {
      await page.locator(`xpath/${path}`).click({ count: 3 });
      await page.keyboard.type(text);
      await page.keyboard.press('Enter');
    },
    async upload(path, file) {
      const [chooser] = await Promise.all([page.waitForFileChooser(), click(path)]);
      await chooser.accept([file]);
    },
    download: (path) => click(path).then(() => takeDownload(downloads)),
    screenshot: async () => Buffer.from(await page.screenshot()),
    close: () => browser.close().finally(() => rmSync(downloads, { recursive: true })),
  };
}
