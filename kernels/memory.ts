/** The kernels' own tables lie below this address. */
export function firstFree(): usize {
  return (__heap_base + 15) & ~15;
}
