import { defineConfig } from 'vite';
import { declarations } from './vite.plugins.ts';

const ENTRY = 'src/playwright/index.ts';

// `ppdu-explorer/testing`, with its libraries. It is handed the user's Playwright, and imports none.
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  plugins: [declarations(ENTRY)],
  ssr: { noExternal: true },
  build: { ssr: ENTRY, outDir: 'dist/testing', target: 'node20' },
});
