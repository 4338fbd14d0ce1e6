// AssemblyScript. The contracts are those of ../kernels.ts.
import { addProduct, addressAt, integerAt, realAt } from './memory';
import { storeEight } from './products';

export function wideOuter(stripList: i32, count: i32, factorList: i32, rank: i32, out: i32, lane: i32): void {
  const base = realAt(lane);
  const factors = integerAt(factorList);
  const lastFactor = factors + integerAt(2 * rank);
  let at = base + realAt(out);
  for (let strip = integerAt(stripList), left = count; left > 0; left--, strip += 12) {
    const row = base + addressAt(strip);
    let column = base + addressAt(strip + 4);
    const end = at + addressAt(strip + 8);
    for (; at + 64 < end; at += 128, column += 128) {
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      let t0 = s0;
      let t1 = s0;
      let t2 = s0;
      let t3 = s0;
      for (let factor = factors; factor < lastFactor; factor += 8) {
        const a = row + addressAt(factor);
        const b = column + addressAt(factor + 4);
        let pair = v128.load(a);
        s0 = addProduct(s0, pair, v128.load(b));
        t0 = addProduct(t0, pair, v128.load(b, 64));
        pair = v128.load(a, 16);
        s1 = addProduct(s1, pair, v128.load(b, 16));
        t1 = addProduct(t1, pair, v128.load(b, 80));
        pair = v128.load(a, 32);
        s2 = addProduct(s2, pair, v128.load(b, 32));
        t2 = addProduct(t2, pair, v128.load(b, 96));
        pair = v128.load(a, 48);
        s3 = addProduct(s3, pair, v128.load(b, 48));
        t3 = addProduct(t3, pair, v128.load(b, 112));
      }
      storeEight(at, s0, s1, s2, s3);
      storeEight(at + 64, t0, t1, t2, t3);
    }
    if (at === end) continue;
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let factor = factors; factor < lastFactor; factor += 8) {
      const a = row + addressAt(factor);
      const b = column + addressAt(factor + 4);
      s0 = addProduct(s0, v128.load(a), v128.load(b));
      s1 = addProduct(s1, v128.load(a, 16), v128.load(b, 16));
      s2 = addProduct(s2, v128.load(a, 32), v128.load(b, 32));
      s3 = addProduct(s3, v128.load(a, 48), v128.load(b, 48));
    }
    storeEight(at, s0, s1, s2, s3);
    at = end;
  }
}

function addCell(out: usize, factor: usize, s0: v128, s1: v128, s2: v128, s3: v128): void {
  v128.store(out, addProduct(v128.load(out), s0, v128.load(factor)));
  v128.store(out, addProduct(v128.load(out, 16), s1, v128.load(factor, 16)), 16);
  v128.store(out, addProduct(v128.load(out, 32), s2, v128.load(factor, 32)), 32);
  v128.store(out, addProduct(v128.load(out, 48), s3, v128.load(factor, 48)), 48);
}

/** Two rows at a time, which is all that sixteen registers hold. */
export function panels(panelList: i32, count: i32, cells: i32, factorCells: i32, weights: i32, lane: i32): void {
  const base = realAt(lane);
  const factors = base + realAt(factorCells);
  let first = realAt(weights);
  for (let panel = integerAt(panelList), left = count; left > 0; left--) {
    const step = addressAt(panel);
    const start = base + realAt(cells) + addressAt(panel + 4);
    const end = start + (addressAt(panel + 8) << 3);
    for (let row: usize = 0; row < step; row += 16) {
      const entry = panel + 12 + row;
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      if (row + 8 < step) {
        let t0 = s0;
        let t1 = s0;
        let t2 = s0;
        let t3 = s0;
        for (let at = start, w = first + row; at < end; at += 64, w += step) {
          const upper = v128.load64_splat(w);
          const lower = v128.load64_splat(w, 8);
          let pair = v128.load(at);
          s0 = addProduct(s0, upper, pair);
          t0 = addProduct(t0, lower, pair);
          pair = v128.load(at, 16);
          s1 = addProduct(s1, upper, pair);
          t1 = addProduct(t1, lower, pair);
          pair = v128.load(at, 32);
          s2 = addProduct(s2, upper, pair);
          t2 = addProduct(t2, lower, pair);
          pair = v128.load(at, 48);
          s3 = addProduct(s3, upper, pair);
          t3 = addProduct(t3, lower, pair);
        }
        addCell(base + addressAt(entry), factors + addressAt(entry + 4), s0, s1, s2, s3);
        addCell(base + addressAt(entry + 8), factors + addressAt(entry + 12), t0, t1, t2, t3);
      } else {
        for (let at = start, w = first + row; at < end; at += 64, w += step) {
          const weight = v128.load64_splat(w);
          s0 = addProduct(s0, weight, v128.load(at));
          s1 = addProduct(s1, weight, v128.load(at, 16));
          s2 = addProduct(s2, weight, v128.load(at, 32));
          s3 = addProduct(s3, weight, v128.load(at, 48));
        }
        addCell(base + addressAt(entry), factors + addressAt(entry + 4), s0, s1, s2, s3);
      }
    }
    first += step * <usize>load<i32>(panel, 8);
    panel += 12 + step;
  }
}
