// AssemblyScript. The contracts are those of ../kernels.ts.
import { addProduct, integerAt, realAt } from './memory';

function storePair(out: usize, sum: v128, factor: v128, keep: i32): void {
  const scaled = f64x2.mul(sum, factor);
  v128.store(out, keep ? f64x2.add(v128.load(out), scaled) : scaled);
}

function storeStrip(out: usize, s0: v128, s1: v128, s2: v128, s3: v128, factor: v128, keep: i32): void {
  storePair(out, s0, factor, keep);
  storePair(out + 16, s1, factor, keep);
  storePair(out + 32, s2, factor, keep);
  storePair(out + 48, s3, factor, keep);
}

export function multiply(
  out: i32,
  outStride: i32,
  a: i32,
  aStride: i32,
  b: i32,
  bStride: i32,
  rows: i32,
  depth: i32,
  columns: i32,
  startList: i32,
  scale: f64,
  keep: i32,
): void {
  const factor = f64x2.splat(scale);
  const down = realAt(bStride);
  const nextRow = realAt(aStride);
  for (let column = 0; column < columns; column += 8) {
    const start = startList < 0 ? 0 : load<i32>(integerAt(startList + (column >> 3)));
    const strip = realAt(b + start * bStride + column);
    for (let row = 0; row < rows; row += 2) {
      const target = realAt(out + row * outStride + column);
      const end = realAt(a + row * aStride + depth);
      let left = realAt(a + row * aStride + start);
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      if (row + 1 < rows) {
        let t0 = s0;
        let t1 = s0;
        let t2 = s0;
        let t3 = s0;
        for (let right = strip; left < end; left += 8, right += down) {
          const upper = v128.load64_splat(left);
          const lower = v128.load64_splat(left + nextRow);
          let pair = v128.load(right);
          s0 = addProduct(s0, upper, pair);
          t0 = addProduct(t0, lower, pair);
          pair = v128.load(right, 16);
          s1 = addProduct(s1, upper, pair);
          t1 = addProduct(t1, lower, pair);
          pair = v128.load(right, 32);
          s2 = addProduct(s2, upper, pair);
          t2 = addProduct(t2, lower, pair);
          pair = v128.load(right, 48);
          s3 = addProduct(s3, upper, pair);
          t3 = addProduct(t3, lower, pair);
        }
        storeStrip(target + realAt(outStride), t0, t1, t2, t3, factor, keep);
      } else {
        for (let right = strip; left < end; left += 8, right += down) {
          const value = v128.load64_splat(left);
          s0 = addProduct(s0, value, v128.load(right));
          s1 = addProduct(s1, value, v128.load(right, 16));
          s2 = addProduct(s2, value, v128.load(right, 32));
          s3 = addProduct(s3, value, v128.load(right, 48));
        }
      }
      storeStrip(target, s0, s1, s2, s3, factor, keep);
    }
  }
}
