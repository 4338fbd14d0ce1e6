// AssemblyScript. The contracts are those of ../kernels.ts.
import { addProduct, realAt } from './memory';

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Writes the barycentric terms of a rule, and returns their sum. */
function terms(rule: usize, bytes: usize, at: f64, out: usize): f64 {
  const place = f64x2.splat(at);
  const nudge = f64x2.splat(1e-60);
  let sum = f64x2.splat(0);
  for (let k: usize = 0; k < bytes; k += 16) {
    const distance = f64x2.add(f64x2.sub(place, v128.load(rule + k)), nudge);
    const term = f64x2.div(v128.load(rule + bytes + k), distance);
    v128.store(out + k, term);
    sum = f64x2.add(sum, term);
  }
  return total(sum);
}

export function barycentric(
  innerRule: i32,
  innerCount: i32,
  inner: f64,
  outerRule: i32,
  outerCount: i32,
  outer: f64,
  values: i32,
  laneStride: i32,
  lanes: i32,
  scratch: i32,
): void {
  const bytes = realAt(innerCount);
  const innerTerms = realAt(scratch + 16);
  const outerTerms = innerTerms + bytes;
  const outerEnd = outerTerms + realAt(outerCount);
  const norm =
    1 /
    (terms(realAt(innerRule), bytes, inner, innerTerms) *
      terms(realAt(outerRule), realAt(outerCount), outer, outerTerms));
  const lane = realAt(laneStride);
  const nextRow = lane * lanes - bytes;
  for (let first = 0; first < lanes; first += 7) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let at = realAt(values) + lane * first;
    for (let row = outerTerms; row < outerEnd; row += 8, at += nextRow) {
      const factor = v128.load64_splat(row);
      for (let term = innerTerms; term < outerTerms; term += 16, at += 16) {
        const weight = f64x2.mul(factor, v128.load(term));
        s0 = addProduct(s0, weight, v128.load(at));
        s1 = addProduct(s1, weight, v128.load(at + lane));
        s2 = addProduct(s2, weight, v128.load(at + 2 * lane));
        s3 = addProduct(s3, weight, v128.load(at + 3 * lane));
        s4 = addProduct(s4, weight, v128.load(at + 4 * lane));
        s5 = addProduct(s5, weight, v128.load(at + 5 * lane));
        s6 = addProduct(s6, weight, v128.load(at + 6 * lane));
      }
    }
    const out = realAt(scratch + first);
    store<f64>(out, norm * total(s0));
    store<f64>(out, norm * total(s1), 8);
    store<f64>(out, norm * total(s2), 16);
    store<f64>(out, norm * total(s3), 24);
    store<f64>(out, norm * total(s4), 32);
    store<f64>(out, norm * total(s5), 40);
    store<f64>(out, norm * total(s6), 48);
  }
}
