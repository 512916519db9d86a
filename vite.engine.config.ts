import { readFileSync } from 'node:fs';
import typescript from 'typescript';
import { defineConfig, type Plugin } from 'vite';

const ENTRY = 'src/engine/public.ts';

/** The entry spells out all its types, so its declarations need no other file. */
const declarations: Plugin = {
  name: 'declarations',
  generateBundle() {
    const { outputText, diagnostics } = typescript.transpileDeclaration(readFileSync(ENTRY, 'utf8'), {});
    if (diagnostics?.length || /^import/m.test(outputText))
      this.error(`${ENTRY} must spell out the types that it exports.`);
    this.emitFile({ type: 'asset', fileName: 'index.d.ts', source: outputText });
  },
};

// `ppdu-explorer/engine`, with its libraries, for Node and for browsers.
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  plugins: [declarations],
  build: { outDir: 'dist/engine', minify: false, lib: { entry: ENTRY, formats: ['es'], fileName: 'index' } },
});
