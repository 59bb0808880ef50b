// The WebAssembly built from kernels/. Pictures pass through it in bands, which fit the processor's cache and
// keep its memory small.
import built from './kernels.json' with { type: 'json' };
import { instantiate, type Memory } from './webassembly.ts';

interface Kernels {
  memory: Memory;
  halve(source: number, width: number, rows: number, target: number): void;
  smooth(source: number, width: number, rows: number, scratch: number, target: number): void;
  respond(smoothed: number, width: number, rows: number, response: number): void;
  findSaddles(smoothed: number, response: number, width: number, first: number, end: number, saddles: number): number;
  fillGram(gram: number, width: number, columns: number, starts: number, rows: number): void;
  findNearest(
    a: number,
    countA: number,
    b: number,
    countB: number,
    unmatched: number,
    found: number,
    nearestToB: number,
  ): void;
}

export const BAND_ROWS = 64;
const PAGE_BYTES = 65_536;
/** The kernels' own tables lie below this. */
const FIRST_FREE = 4096;
const SLACK_BYTES = 64;

let loaded: Kernels | undefined;

/** The kernels, and the address of an array of each of these sizes in bytes. The arrays last until the next call. */
export function kernelsWith(...sizes: number[]): { kernels: Kernels; buffer: ArrayBuffer; addresses: number[] } {
  loaded ??= instantiate(built.wasm) as Kernels;
  let end = FIRST_FREE;
  const addresses = sizes.map((size) => {
    const start = end;
    end += 16 * Math.ceil(size / 16) + SLACK_BYTES;
    return start;
  });
  const lacking = end - loaded.memory.buffer.byteLength;
  if (lacking > 0) loaded.memory.grow(Math.ceil(lacking / PAGE_BYTES));
  return { kernels: loaded, buffer: loaded.memory.buffer, addresses };
}
