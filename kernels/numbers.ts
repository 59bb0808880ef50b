// Stands in for the typed arrays in compiled code. AssemblyScript's own keep their items behind a second pointer.

/** As in core/compiled/solver.ts. */
const HEADER_BYTES = 8;

export function allocate(length: i32, itemBytes: i32): usize {
  const address = heap.alloc(HEADER_BYTES + length * itemBytes);
  store<i32>(address, length);
  return address;
}

@unmanaged
@final
export class Numbers<T> {
  readonly length: i32;

  constructor(length: i32) {
    const address = allocate(length, sizeof<T>());
    memory.fill(address + HEADER_BYTES, 0, length * sizeof<T>());
    return changetype<Numbers<T>>(address);
  }

  @inline
  addressOf(index: i32): usize {
    return changetype<usize>(this) + HEADER_BYTES + (index << alignof<T>());
  }

  @inline
  @operator('[]')
  read(index: i32): T {
    return load<T>(changetype<usize>(this) + (index << alignof<T>()), HEADER_BYTES);
  }

  @inline
  @operator('[]=')
  write(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + (index << alignof<T>()), value, HEADER_BYTES);
  }

  fill(value: T): Numbers<T> {
    for (let i = 0; i < this.length; i++) this.write(i, value);
    return this;
  }

  set(source: Numbers<T>, offset: i32 = 0): void {
    memory.copy(this.addressOf(offset), source.addressOf(0), source.length * sizeof<T>());
  }

  slice(): Numbers<T> {
    const copy = new Numbers<T>(this.length);
    copy.set(this);
    return copy;
  }
}
