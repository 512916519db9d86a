import react from '@vitejs/plugin-react';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig } from 'vitest/config';
import { POLICY } from './src/cli/policy.ts';
import { hdf5Notice, withoutLdpcKernel, withoutLoaders } from './vite.plugins.ts';

export default defineConfig({
  base: './',
  plugins: [
    react(),
    // Only in a build, since reloading in development needs inline scripts.
    {
      name: 'policy',
      apply: 'build',
      transformIndexHtml: () => [
        {
          tag: 'meta',
          attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY },
          injectTo: 'head-prepend',
        },
      ],
    },
    hdf5Notice,
    withoutLoaders,
    withoutLdpcKernel,
    VitePWA({
      injectRegister: false,
      manifest: {
        name: 'PPDU Explorer',
        short_name: 'PPDU',
        theme_color: '#1f5fd1',
        icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
      },
      strategies: 'injectManifest',
      srcDir: 'src/offline',
      filename: 'sw.ts',
      integration: { configureCustomSWViteBuild: (config) => void (config.logLevel = 'warn') },
      injectManifest: {
        globPatterns: ['**/*.{html,js,css,svg,wasm,woff2}'],
        globIgnores: ['**/hdf5-*.js'],
        rollupFormat: 'iife',
      },
    }),
  ],
  // Plotly expects Node's name for the global object, and is one large chunk that loads on demand.
  define: { global: 'globalThis' },
  build: {
    outDir: 'dist/app',
    chunkSizeWarningLimit: 1300,
    // What every lab needs compresses better as one file.
    rolldownOptions: { output: { codeSplitting: { groups: [{ name: 'app', tags: ['$initial'] }] } } },
  },
  worker: { format: 'es', plugins: () => [withoutLoaders] },
  test: {
    include: ['src/**/*.test.ts'],
    setupFiles: ['src/testing/setup.ts'],
    testTimeout: 120_000,
    maxWorkers: '100%',
    // The engine is pure, and loading it for each file would take a third of the time.
    isolate: false,
  },
});
