import { rotate } from './bits.js';

function scramble(word: number): number {
  let h = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/** Seeded random numbers, the same on every machine: the xoshiro128** generator of Blackman and Vigna. */
export class Random {
  private readonly state = new Int32Array(4);

  /** Each list of whole numbers, such as a seed and the index of a shard, starts a stream of its own. */
  constructor(...seeds: number[]) {
    const words = seeds.flatMap((seed) => [seed | 0, Math.floor(seed / 2 ** 32) | 0]);
    for (let k = 0; k < 4; k++) {
      this.state[k] = words.reduce((h, word) => scramble(h + 0x9e3779b9) ^ word, scramble(k + 1));
      this.state[k] = scramble(this.state[k] + 0x9e3779b9);
    }
  }

  /** Uniform on the open interval (0, 1), with 52 random bits. */
  uniform(): number {
    return ((this.word() >>> 6) * 2 ** 26 + (this.word() >>> 6) + 0.5) / 2 ** 52;
  }

  /** Normal, with mean 0 and variance 1. */
  gaussian(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Poisson, by inversion of its sum. That takes as many steps as the result, and so serves small means. */
  poisson(mean: number): number {
    if (mean > 500) return this.poisson(500) + this.poisson(mean - 500);
    let count = 0;
    let term = Math.exp(-mean);
    for (let rest = this.uniform() - term; rest > 0 && (count < mean || term > 1e-18); rest -= term)
      term *= mean / ++count;
    return count;
  }

  private word(): number {
    const s = this.state;
    const result = Math.imul(rotate(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 11);
    return result;
  }
}
