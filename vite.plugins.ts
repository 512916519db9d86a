import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

/** The entry spells out the types of the project that it exports, so its declarations need no other file. */
export async function declarations(entry: string): Promise<Plugin> {
  const { default: typescript } = await import('typescript');
  const { outputText, diagnostics } = typescript.transpileDeclaration(readFileSync(entry, 'utf8'), {});
  if (diagnostics?.length || /^import(?!.* from '@playwright\/test')/m.test(outputText))
    throw new Error(`${entry} must spell out the types that it exports.`);
  return {
    name: 'declarations',
    generateBundle() {
      this.emitFile({ type: 'asset', fileName: 'index.d.ts', source: outputText });
    },
  };
}

/** The licence of the HDF5 library asks that its notice go with every copy. */
export const hdf5Notice: Plugin = {
  name: 'notice',
  generateBundle() {
    this.emitFile({
      type: 'asset',
      fileName: 'h5wasm-LICENSE.txt',
      source: readFileSync('node_modules/h5wasm/LICENSE.txt'),
    });
  },
};

/**
 * The app finds a lab's `run.ts` by its path, and never calls `load`. Left in, that would add a copy of every run to the
 * page's files, and cut the code that they share into many small ones, which compress badly.
 */
export const withoutLoaders: Plugin = {
  name: 'without-loaders',
  apply: 'build',
  enforce: 'pre',
  transform: {
    filter: { id: /\/src\/engine\/.*\/lab\.ts$/ },
    handler: (code) => code.replace("load: () => import('./run'),", ''),
  },
};

/** For the page, which codes a few words at most. The TypeScript gives the same bits, and saves it 8 kB before it draws. */
export const withoutLdpcKernel: Plugin = {
  name: 'without-ldpc-kernel',
  apply: 'build',
  enforce: 'pre',
  load: {
    filter: { id: /\/src\/engine\/coding\/ldpc\/kernel\.ts$/ },
    handler: () => 'export const kernelFor = () => undefined;',
  },
};
