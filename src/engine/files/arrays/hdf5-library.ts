import type { ready } from 'h5wasm';
// The package's entry shares one instance, which a damaged file can leave unfit for the next. This is the maker behind it.
// @ts-expect-error It has no declaration at that path.
import makeInstance from '../../../../node_modules/h5wasm/dist/esm/hdf5_util.js';

export type Library = Awaited<typeof ready>;

export async function freshLibrary(): Promise<Library> {
  const library: Library = await makeInstance({ noInitialRun: true, printErr: () => undefined });
  library.activate_throwing_error_handler();
  return library;
}
