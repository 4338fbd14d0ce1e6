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
