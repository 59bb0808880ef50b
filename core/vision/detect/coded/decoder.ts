import type { Dictionary } from '../../../targets/common/dictionaries.ts';

/** One of the eight ways to lay a square on itself. Half of them are seen only through a mirror. */
export interface Turn {
  mirrored: boolean;
  /** Takes an offset on the lattice to one on the upright print. */
  apply(s: number, t: number): [x: number, y: number];
}

export const TURNS: Turn[] = [false, true].flatMap((swapped) =>
  [1, -1].flatMap((signX) =>
    [1, -1].map((signY): Turn => ({
      mirrored: swapped === signX * signY > 0,
      apply: (s, t) => (swapped ? [signX * t, signY * s] : [signX * s, signY * t]),
    })),
  ),
);

export interface Reading {
  id: number;
  turn: Turn;
  wrongBits: number;
}

function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function pack(bits: Uint8Array): [low: number, high: number] {
  const words: [number, number] = [0, 0];
  bits.forEach((bit, i) => (words[i >> 5] |= bit << (i & 31)));
  return words;
}

/** Looks bits up in a dictionary. A mirrored marker may equal another one, so every reading that fits is given. */
export class Decoder {
  readonly maxWrongBits: number;
  private readonly bitsAcross: number;
  private readonly words: Int32Array;

  constructor({ bitsAcross, markers }: Dictionary) {
    this.bitsAcross = bitsAcross;
    this.maxWrongBits = Math.floor(bitsAcross ** 2 / 9);
    this.words = Int32Array.from(markers.flatMap(pack));
  }

  decode(bits: Uint8Array): Reading[] {
    const { words, maxWrongBits } = this;
    const readings: Reading[] = [];
    for (const turn of TURNS) {
      const [low, high] = this.packUpright(bits, turn);
      for (let at = 0; at < words.length; at += 2) {
        const wrongBits = countOnes(low ^ words[at]) + countOnes(high ^ words[at + 1]);
        if (wrongBits <= maxWrongBits) readings.push({ id: at / 2, turn, wrongBits });
      }
    }
    return readings;
  }

  /** Against one marker, turned one way. */
  wrongBits(bits: Uint8Array, id: number, turn: Turn): number {
    const [low, high] = this.packUpright(bits, turn);
    return countOnes(low ^ this.words[2 * id]) + countOnes(high ^ this.words[2 * id + 1]);
  }

  private packUpright(bits: Uint8Array, turn: Turn): [low: number, high: number] {
    const { bitsAcross } = this;
    const middle = (bitsAcross - 1) / 2;
    const upright = new Uint8Array(bits.length);
    bits.forEach((bit, i) => {
      const [x, y] = turn.apply((i % bitsAcross) - middle, Math.floor(i / bitsAcross) - middle);
      upright[(y + middle) * bitsAcross + x + middle] = bit;
    });
    return pack(upright);
  }
}
