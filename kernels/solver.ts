// What core/compiled/solver.ts calls: the functions of core that are compiled, and the means to pass them arrays.
import { Optics } from '../core/models/optics.ts';
import { opticsAt } from './models.ts';

export { judgeBoards, linearizeBoards, solveBoards } from '../core/calibrate/solve-boards.ts';
export { castRays, solveDirectLinear, solveRadialCamera, solveShift } from '../core/calibrate/point-loops.ts';
export { solveRadial } from '../core/calibrate/solve-radial.ts';
export { solveRays } from '../core/calibrate/solve-rays.ts';
export { allocate } from './numbers.ts';

let lastingBytes: usize = 0;

/** Frees everything but what the modules made as they loaded. */
export function release(): void {
  if (lastingBytes === 0) lastingBytes = heap.alloc(0) - __heap_base;
  heap.reset();
  heap.alloc(lastingBytes);
}

export function opticsOf(model: i32, lower: Float64Array, upper: Float64Array): Optics {
  return opticsAt(model, lower, upper);
}

export function newList(): Float64Array[] {
  return [];
}

export function append(list: Float64Array[], array: Float64Array): void {
  list.push(array);
}

/** Each array's length, then its items. */
export function join(list: Float64Array[]): Float64Array {
  let total = 0;
  for (let i = 0; i < list.length; i++) total += 1 + list[i].length;
  const joined = new Float64Array(total);
  for (let i = 0, at = 0; i < list.length; at += 1 + list[i++].length) {
    joined[at] = list[i].length;
    joined.set(list[i], at + 1);
  }
  return joined;
}
