// Compiles kernels/ into modules that hold the bytes, so that Node and workers load them without a fetch.
import asc from 'assemblyscript/asc';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

/** By entry. */
const TARGETS = {
  'kernels/ldpc/index.ts': 'src/engine/coding/ldpc/kernel.generated.ts',
  'kernels/dsp/index.ts': 'src/engine/dsp/kernel.generated.ts',
};
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='];
// Vectors pass only between the kernels' own functions, so the warning about exporting them does not apply.
FLAGS.push('--disableWarning', '112');

/** TypeScript's tools refuse a decorator on a function, so the sources spell `@inline` as a comment. */
const readFile = (/** @type {string} */ path) =>
  existsSync(path) ? readFileSync(path, 'utf8').replace(/^\/\/ @inline$/gm, '@inline') : null;

for (const [source, target] of Object.entries(TARGETS)) {
  const { error } = await asc.main([source, '--outFile', 'kernel.wasm', ...FLAGS], {
    stderr: process.stderr,
    readFile,
    writeFile(name, bytes) {
      if (typeof bytes === 'string') return;
      const header = `// Generated from ${source} by scripts/kernels.js.`;
      writeFileSync(target, `${header}\nexport const KERNEL_BYTES = new Uint8Array([${bytes.join()}]);\n`);
    },
  });
  if (error) throw error;
}
