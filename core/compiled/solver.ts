// Runs the solver's loops as WebAssembly, compiled from the same TypeScript. docs/architecture.md says why, and
// what such code may use.
import { Optics } from '../models/optics.ts';
import built from './solver.json' with { type: 'json' };
import { instantiate, type Memory } from './webassembly.ts';

type Argument = number | Optics | Int32Array | Float64Array | Float64Array[];

type Exports = Record<string, (...numbers: number[]) => number> & { memory: Memory };

/** An array's length lies in the first of these bytes, and its items follow them. */
const HEADER_BYTES = 8;

class Solver {
  private readonly exports = instantiate(built.wasm) as Exports;
  private words = new Int32Array();
  private floats = new Float64Array();

  call(name: string, inputs: Argument[]): Float64Array[] {
    this.exports.release();
    return this.read(this.exports[name](...inputs.map((input) => this.write(input))));
  }

  private write(input: Argument): number {
    if (typeof input === 'number') return input;
    if (input instanceof Optics)
      return this.exports.opticsOf(built.models.indexOf(input.name), this.write(input.lower), this.write(input.upper));
    const { exports } = this;
    if (Array.isArray(input)) {
      const list = exports.newList();
      for (const array of input) exports.append(list, this.write(array));
      return list;
    }
    const address = exports.allocate(input.length, input.BYTES_PER_ELEMENT);
    this.followMemory();
    (input instanceof Int32Array ? this.words : this.floats).set(
      input,
      (address + HEADER_BYTES) / input.BYTES_PER_ELEMENT,
    );
    return address;
  }

  /** The arrays share one buffer, since each buffer costs more than copying a view's worth of numbers. */
  private read(list: number): Float64Array[] {
    const joined = this.exports.join(list);
    this.followMemory();
    const first = (joined + HEADER_BYTES) / 8;
    const numbers = this.floats.slice(first, first + this.words[joined / 4]);
    const arrays = [];
    for (let at = 0; at < numbers.length; at += 1 + numbers[at])
      arrays.push(numbers.subarray(at + 1, at + 1 + numbers[at]));
    return arrays;
  }

  /** Growing the memory empties every view of it. */
  private followMemory(): void {
    if (this.words.length > 0) return;
    this.words = new Int32Array(this.exports.memory.buffer);
    this.floats = new Float64Array(this.exports.memory.buffer);
  }
}

let solver: Solver | null | undefined;

function load(): Solver | null {
  try {
    return new Solver();
  } catch {
    // A page's content policy may forbid WebAssembly, as our own does.
    return null;
  }
}

function isCompiled(input: Argument): boolean {
  return !(input instanceof Optics) || built.models.includes(input.name);
}

/**
 * The function that kernels/solver.ts exports under `name`, whose source is `source`. It must leave its inputs alone.
 * Where WebAssembly is forbidden, or lacks the camera model, the source runs instead.
 */
export function compiled<Inputs extends Argument[]>(
  name: string,
  source: (...inputs: Inputs) => Float64Array[],
): (...inputs: Inputs) => Float64Array[] {
  return (...inputs) => {
    if (solver === undefined) solver = load();
    return solver && inputs.every(isCompiled) ? solver.call(name, inputs) : source(...inputs);
  };
}
