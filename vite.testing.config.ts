import { readFileSync } from 'node:fs';
import typescript from 'typescript';
import { defineConfig, type Plugin } from 'vite';

const ENTRY = 'src/playwright/index.ts';

/** The entry spells out all its types but Playwright's, so its declarations need no other file. */
const declarations: Plugin = {
  name: 'declarations',
  generateBundle() {
    const { outputText, diagnostics } = typescript.transpileDeclaration(readFileSync(ENTRY, 'utf8'), {});
    if (diagnostics?.length || /from '\./.test(outputText))
      this.error(`${ENTRY} must spell out the types that it exports.`);
    this.emitFile({ type: 'asset', fileName: 'index.d.ts', source: outputText });
  },
};

// `ppdu-explorer/testing`, with its libraries. It is handed the user's Playwright, and imports none.
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  plugins: [declarations],
  ssr: { noExternal: true },
  build: { ssr: ENTRY, outDir: 'dist/testing', target: 'node20' },
});
