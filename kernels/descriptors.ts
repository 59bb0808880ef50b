// The search among binary descriptors of 64 bytes, in AssemblyScript, for WebAssembly's count of set bits. Arguments
// that are `usize` are addresses.

const DESCRIPTOR_BYTES = 64;

/** In 16 bytes of each. */
function differingBits(a: usize, b: usize): i32 {
  return i32(popcnt(load<u64>(a) ^ load<u64>(b)) + popcnt(load<u64>(a, 8) ^ load<u64>(b, 8)));
}

/**
 * For each of `a`, writes three 32-bit numbers to `found`: the index of its nearest in `b` or −1, that one's differing
 * bits, and the runner-up's. `nearestToB` gets the fewest bits that each of `b` showed. No count exceeds `unmatched`.
 */
export function findNearest(
  a: usize,
  countA: i32,
  b: usize,
  countB: i32,
  unmatched: i32,
  found: usize,
  nearestToB: usize,
): void {
  for (let j = 0; j < countB; j++) store<i32>(nearestToB + 4 * j, unmatched);
  for (let i = 0; i < countA; i++, a += DESCRIPTOR_BYTES, found += 12) {
    let nearest = -1,
      best = unmatched,
      runnerUp = unmatched;
    for (let j = 0, other = b; j < countB; j++, other += DESCRIPTOR_BYTES) {
      // Most candidates are plainly too far after a quarter of their bits.
      let bits = differingBits(a, other);
      if (bits > 8 + (runnerUp >> 2)) continue;
      bits += differingBits(a + 16, other + 16) + differingBits(a + 32, other + 32) + differingBits(a + 48, other + 48);
      if (bits >= runnerUp) continue;
      if (bits < load<i32>(nearestToB + 4 * j)) store<i32>(nearestToB + 4 * j, bits);
      runnerUp = max(bits, best);
      if (bits >= best) continue;
      best = bits;
      nearest = j;
    }
    store<i32>(found, nearest);
    store<i32>(found, best, 4);
    store<i32>(found, runnerUp, 8);
  }
}
