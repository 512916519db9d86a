import { defineConfig } from '@playwright/test';
import { launchOptions } from './e2e/browser';

export default defineConfig({
  testDir: 'e2e',
  snapshotPathTemplate: '{testDir}/baselines/{arg}{ext}',
  forbidOnly: true,
  // A test often waits for a frame or a poll, so two would leave two cores partly idle.
  workers: 3,
  fullyParallel: true,
  reporter: 'list',
  timeout: 90_000,
  expect: { timeout: 15_000, toHaveScreenshot: { maxDiffPixels: 60 } },
  use: {
    viewport: { width: 1440, height: 900 },
    serviceWorkers: 'block',
    // Starting a renderer for each test takes a tenth longer. Storage and routes are cleared between tests.
    reuseContext: true,
    launchOptions: await launchOptions(),
  },
  globalSetup: './e2e/serve.ts',
});
