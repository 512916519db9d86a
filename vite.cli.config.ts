import { defineConfig } from 'vite';

// The command carries its libraries, so the package needs nothing installed beside it.
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: 'dist/cli',
    target: 'node20',
    rolldownOptions: { input: ['src/cli/ppdu.ts', 'src/cli/sweep.worker.ts'] },
  },
});
