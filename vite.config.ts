import react from '@vitejs/plugin-react';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  base: './',
  plugins: [react()],
  // Plotly expects Node's name for the global object, and is one large chunk that loads on demand.
  define: { global: 'globalThis' },
  build: {
    outDir: 'dist/app',
    chunkSizeWarningLimit: 1300,
    // What every lab needs compresses better as one file.
    rolldownOptions: { output: { codeSplitting: { groups: [{ name: 'app', tags: ['$initial'] }] } } },
  },
  worker: { format: 'es' },
  test: { include: ['src/**/*.test.ts'], setupFiles: ['src/testing/setup.ts'], testTimeout: 60_000 },
});
