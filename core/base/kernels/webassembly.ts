/** TypeScript declares it only with the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

export interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): void;
}

/** A module whose bytes are given as JSON. Base 64 would need a loop here, which costs more than a solve. */
export function compile(encoded: string): object {
  return new WebAssembly.Module(new Uint8Array(JSON.parse(encoded) as number[]));
}

export function instantiate(module: object): unknown {
  return new WebAssembly.Instance(module).exports;
}
