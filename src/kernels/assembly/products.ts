// AssemblyScript. The contracts are those of ../kernels.ts.
import { addProduct, addressAt, integerAt, realAt } from './memory';

export function storeEight(out: usize, s0: v128, s1: v128, s2: v128, s3: v128): void {
  v128.store(out, s0);
  v128.store(out, s1, 16);
  v128.store(out, s2, 32);
  v128.store(out, s3, 48);
}

export function combine(entryList: i32, count: i32, lane: i32): void {
  const base = realAt(lane);
  for (let entry = integerAt(entryList), left = count; left > 0; left--) {
    const out = addressAt(entry);
    const next = entry + 16 + integerAt(load<i32>(entry, 8));
    for (let at = base, end = base + addressAt(entry + 4); at < end; at += 64) {
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      for (let term = entry + 16, constant = addressAt(entry + 12); term < next; term += 4, constant += 8) {
        const c = v128.load64_splat(constant);
        const source = at + addressAt(term);
        s0 = addProduct(s0, c, v128.load(source));
        s1 = addProduct(s1, c, v128.load(source, 16));
        s2 = addProduct(s2, c, v128.load(source, 32));
        s3 = addProduct(s3, c, v128.load(source, 48));
      }
      storeEight(at + out, s0, s1, s2, s3);
    }
    entry = next;
  }
}

export function outer(stripList: i32, count: i32, factorList: i32, rank: i32, out: i32, lane: i32): void {
  const base = realAt(lane);
  const factors = integerAt(factorList);
  const lastFactor = factors + integerAt(2 * rank);
  const firstLeft = addressAt(factors);
  const firstRight = addressAt(factors + 4);
  let end = base + realAt(out);
  for (let strip = integerAt(stripList), left = count; left > 0; left--, strip += 12) {
    const row = base + addressAt(strip);
    const first = v128.load64_splat(row + firstLeft);
    let column = base + addressAt(strip + 4);
    let at = end;
    end += addressAt(strip + 8);
    for (; at < end; at += 64, column += 64) {
      let b = column + firstRight;
      let s0 = f64x2.mul(first, v128.load(b));
      let s1 = f64x2.mul(first, v128.load(b, 16));
      let s2 = f64x2.mul(first, v128.load(b, 32));
      let s3 = f64x2.mul(first, v128.load(b, 48));
      for (let factor = factors + 8; factor < lastFactor; factor += 8) {
        const a = v128.load64_splat(row + addressAt(factor));
        b = column + addressAt(factor + 4);
        s0 = addProduct(s0, a, v128.load(b));
        s1 = addProduct(s1, a, v128.load(b, 16));
        s2 = addProduct(s2, a, v128.load(b, 32));
        s3 = addProduct(s3, a, v128.load(b, 48));
      }
      storeEight(at, s0, s1, s2, s3);
    }
  }
}
