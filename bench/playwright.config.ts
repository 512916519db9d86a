import { defineConfig } from '@playwright/test';
import base from '../playwright.config';

export default defineConfig({
  ...base,
  use: { ...base.use, reuseContext: false, actionTimeout: 60_000 },
  workers: 1,
  fullyParallel: false,
  testDir: '.',
  testMatch: '*.bench.ts',
  testIgnore: '**/.cache/**',
  globalSetup: '../e2e/serve.ts',
  timeout: 900_000,
});
