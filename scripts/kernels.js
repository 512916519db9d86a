// Compiles kernels/ into a module that holds the bytes, so that Node and workers load them without a fetch.
import asc from 'assemblyscript/asc';
import { writeFileSync } from 'node:fs';

const source = 'kernels/ldpc.ts';
const target = 'src/engine/coding/ldpc/kernel.generated.ts';
const flags = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='];

const { error } = await asc.main([source, '--outFile', 'kernel.wasm', ...flags], {
  stderr: process.stderr,
  writeFile(name, bytes) {
    if (typeof bytes === 'string') return;
    const header = `// Generated from ${source} by scripts/kernels.js.`;
    writeFileSync(target, `${header}\nexport const KERNEL_BYTES = new Uint8Array([${bytes.join()}]);\n`);
  },
});
if (error) throw error;
