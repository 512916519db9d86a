import { defineConfig } from '@playwright/test';
import base from '../playwright.config';

// Playwright's own page is Chromium, which gives the figures that the other browsers are held to.
export default defineConfig<object, { engine: string }>({
  ...base,
  testDir: '.',
  outputDir: '../test-results/browsers',
  globalSetup: '../e2e/serve.ts',
  workers: 1,
  timeout: 300_000,
  projects: ['firefox', 'webkit'].map((name) => ({ name, use: { engine: name } })),
});
