// AssemblyScript. The contracts are those of ../kernels.ts.
import { addressAt, integerAt, realAt, twoProducts } from './memory';

function addWindow(sum: v128, w0: v128, w1: v128, w2: v128, w3: v128, at: usize): v128 {
  const low = twoProducts(w0, v128.load(at), w1, v128.load(at, 16));
  const high = twoProducts(w2, v128.load(at, 32), w3, v128.load(at, 48));
  return f64x2.add(sum, f64x2.add(low, high));
}

function addLanes(out: usize, sum: v128): void {
  store<f64>(out, load<f64>(out) + (f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)));
}

export function dot(rowList: i32, count: i32, windowList: i32, weights: i32, skip: i32, lane: i32): void {
  const base = realAt(lane);
  let window = integerAt(windowList);
  let w = realAt(weights);
  for (let row = integerAt(rowList), left = count; left > 0; left--, row += 12) {
    const end = window + integerAt(load<i32>(row, 4));
    if ((load<i32>(row, 8) & skip) !== 0) {
      w += (end - window) << 4;
      window = end;
      continue;
    }
    let sum = f64x2.splat(0);
    for (; window < end; window += 4, w += 64) {
      sum = addWindow(
        sum,
        v128.load(w),
        v128.load(w, 16),
        v128.load(w, 32),
        v128.load(w, 48),
        base + addressAt(window),
      );
    }
    addLanes(base + addressAt(row), sum);
  }
}

export function dotBatch(
  rowList: i32,
  count: i32,
  windowList: i32,
  weights: i32,
  skip: i32,
  lane: i32,
  stride: i32,
): void {
  const base = realAt(lane);
  const step = realAt(stride);
  let window = integerAt(windowList);
  let w = realAt(weights);
  for (let row = integerAt(rowList), left = count; left > 0; left--, row += 12) {
    const end = window + integerAt(load<i32>(row, 4));
    if ((load<i32>(row, 8) & skip) !== 0) {
      w += (end - window) << 4;
      window = end;
      continue;
    }
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (; window < end; window += 4, w += 64) {
      const w0 = v128.load(w);
      const w1 = v128.load(w, 16);
      const w2 = v128.load(w, 32);
      const w3 = v128.load(w, 48);
      const at = base + addressAt(window);
      s0 = addWindow(s0, w0, w1, w2, w3, at);
      s1 = addWindow(s1, w0, w1, w2, w3, at + step);
      s2 = addWindow(s2, w0, w1, w2, w3, at + 2 * step);
      s3 = addWindow(s3, w0, w1, w2, w3, at + 3 * step);
    }
    const out = base + addressAt(row);
    addLanes(out, s0);
    addLanes(out + step, s1);
    addLanes(out + 2 * step, s2);
    addLanes(out + 3 * step, s3);
  }
}
