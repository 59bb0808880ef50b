// The WebAssembly built from kernels/. Pictures pass through it in bands, which fit the processor's cache and
// keep its memory small.
import built from './kernels.json' with { type: 'json' };
import type { Kernels } from './signatures.ts';
import { compile, instantiate } from './webassembly.ts';

export const BAND_ROWS = 64;
const PAGE_BYTES = 65_536;
const SLACK_BYTES = 64;

let compiled: object | undefined;

interface Layout {
  buffer: ArrayBuffer;
  addresses: number[];
}

/** The kernels, with a memory of their own. */
export class KernelMemory {
  readonly kernels = instantiate((compiled ??= compile(built.wasm))) as Kernels;
  private readonly firstFree = this.kernels.firstFree();

  /** The address of an array of each of these sizes in bytes. The arrays last until the next call. */
  layOut(sizes: readonly number[]): Layout {
    const { memory } = this.kernels;
    let end = this.firstFree;
    const addresses = sizes.map((size) => {
      const start = end;
      end += 16 * Math.ceil(size / 16) + SLACK_BYTES;
      return start;
    });
    const lacking = end - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    return { buffer: memory.buffer, addresses };
  }
}

let scratch: KernelMemory | undefined;

/** For work that keeps nothing in the kernels' memory between calls. */
export function kernelsWith(...sizes: number[]): Layout & { kernels: Kernels } {
  scratch ??= new KernelMemory();
  const { buffer, addresses } = scratch.layOut(sizes);
  return { kernels: scratch.kernels, buffer, addresses };
}
