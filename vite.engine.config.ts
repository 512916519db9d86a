import { defineConfig } from 'vite';
import { declarations, hdf5Notice } from './vite.plugins.ts';

const ENTRY = 'src/engine/public.ts';

// `ppdu-explorer/engine`, with its libraries, for Node and for browsers.
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  plugins: [declarations(ENTRY), hdf5Notice],
  build: { outDir: 'dist/engine', minify: false, lib: { entry: ENTRY, formats: ['es'], fileName: 'index' } },
});
