import { defineConfig } from 'vite';

// The command carries its libraries, so the package needs nothing installed beside it.
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  ssr: { noExternal: true },
  build: { ssr: 'src/cli/ppdu.ts', outDir: 'dist/cli', target: 'node20' },
});
