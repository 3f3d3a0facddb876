import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import { type NumberRule, wholeNumber } from '../input/fields.js';

export const SEED: NumberRule = wholeNumber(0);

/** A seeded source of random numbers. */
export interface Random {
  /** Uniform on [0, 1). */
  uniform(): number;
  /** Uniform on 0 … count − 1. */
  index(count: number): number;
  /** Standard normal. */
  normal(): number;
}

/** Spreads every bit of a 32-bit word over all the others. */
function scramble(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** A generator fixed by its whole-number keys: a seed, then any labels that pick an independent stream. */
export function createRandom(...keys: number[]): Random {
  // xoroshiro's first draws are poor from a state with few bits set, so the keys are hashed into it.
  const state = [1, 2, 3, 4].map(scramble);
  for (let i = 0; i < 2 * keys.length; i++) {
    const word = (i % 2 ? keys[i >> 1] / 2 ** 32 : keys[i >> 1]) | 0;
    for (let lane = 0; lane < 4; lane++) state[lane] = scramble((state[lane] ^ word) + 0x9e3779b9);
  }
  const generator = xoroshiro128plusFromState(state);
  const uniform = (): number => uniformFloat64(generator);
  return {
    uniform,
    index: (count) => Math.floor(count * uniform()),
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}
