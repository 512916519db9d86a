import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { By, Key, until, WebDriver } from 'selenium-webdriver';
import http from 'selenium-webdriver/http/index.js';
import remote from 'selenium-webdriver/remote/index.js';
import { findProgram, takeDownload, VIEWPORT, type Driver } from './driver';

/** WebKitGTK has no headless mode, so it gets a screen that nobody sees. */
async function startScreen() {
  const program = findProgram(['Xvfb'], 'XVFB', 'xvfb');
  const screen = spawn(program, ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1600x1200x24'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await Promise.race([once(screen.stdout, 'data'), once(screen.stdout, 'end')]);
  if (!number) throw new Error(`${program} ended before it had a screen.`);
  return { display: `:${String(number).trim()}`, stop: () => screen.kill() };
}

/** WebKitGTK's MiniBrowser, over WebDriver. It asks no host of its own accord. */
export async function startWebKit(): Promise<Driver> {
  const program = findProgram(['WebKitWebDriver'], 'WEBKIT_DRIVER', 'webkit2gtk-driver');
  const screen = await startScreen();
  const home = mkdtempSync(join(tmpdir(), 'ppdu-webkit-'));
  const downloads = mkdtempSync(join(home, 'downloads-'));
  writeFileSync(join(home, 'user-dirs.dirs'), `XDG_DOWNLOAD_DIR="${downloads}"\n`);
  const service = new remote.DriverService.Builder(program)
    .setLoopback(true)
    .setHostname('127.0.0.1')
    .setEnvironment({
      ...process.env,
      DISPLAY: screen.display,
      GDK_BACKEND: 'x11',
      XDG_CONFIG_HOME: home,
      XDG_CACHE_HOME: home,
      XDG_DATA_HOME: home,
    })
    .build();
  const stop = async () => {
    await service.kill();
    screen.stop();
    rmSync(home, { recursive: true, force: true });
  };
  const client = service.start().then((url: string) => new http.HttpClient(url));
  const browser = WebDriver.createSession(new http.Executor(client), {});
  const capabilities = await browser.getCapabilities().catch(async (thrown: Error) => {
    await stop();
    throw thrown;
  });
  await browser.manage().setTimeouts({ script: 120_000 });

  // The browser's bars take from the window, and each download adds one.
  const frame = browser.manage().window();
  const fit = async () => {
    const barsPx = (await frame.getRect()).height - (await browser.executeScript('return innerHeight'));
    await frame.setRect({ ...VIEWPORT, height: VIEWPORT.height + barsPx });
  };
  const at = (path: string) => browser.wait(until.elementLocated(By.xpath(path)), 30_000);
  const click = (path: string) => at(path).click();
  return {
    version: `WebKitGTK ${capabilities.getBrowserVersion()}`,
    goto: (url) => fit().then(() => browser.get(url)),
    evaluate: (run, argument) => browser.executeScript(run, argument),
    click,
    async type(path, text) {
      await click(path);
      await browser.executeScript('document.activeElement.select()');
      await at(path).sendKeys(text, Key.ENTER);
    },
    async upload(path, file) {
      await click(path);
      await at('//input[@type="file"]').sendKeys(file);
    },
    download: (path) => click(path).then(() => takeDownload(downloads)),
    screenshot: async () => Buffer.from(await browser.takeScreenshot(), 'base64'),
    close: () => browser.quit().finally(stop),
  };
}
