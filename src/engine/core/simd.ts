// The language's own library does not declare it, and a browser in lockdown has none.
declare const WebAssembly:
  | undefined
  | {
      validate(bytes: Uint8Array): boolean;
      Module: new (bytes: Uint8Array) => object;
      Instance: new (module: object) => { exports: unknown };
    };

/** What a kernel exports. Undefined where there is no WebAssembly SIMD, or no memory for it. */
export function instantiate<Exports>(bytes: Uint8Array): Exports | undefined {
  if (typeof WebAssembly === 'undefined' || !WebAssembly.validate(bytes)) return undefined;
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Exports;
  } catch {
    return undefined;
  }
}
