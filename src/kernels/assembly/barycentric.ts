// AssemblyScript. The contracts are those of ../kernels.ts.
import { addProduct, realAt, twoProducts } from './memory';

/** Writes the barycentric terms of a rule, and returns their sum. */
function terms(rule: usize, count: i32, at: f64, out: usize): f64 {
  const bytes = realAt(count + (count & 1));
  const place = f64x2.splat(at);
  const nudge = f64x2.splat(1e-60);
  let sum = f64x2.splat(0);
  for (let k: usize = 0; k < bytes; k += 16) {
    const distance = f64x2.add(f64x2.sub(place, v128.load(rule + k)), nudge);
    const term = f64x2.div(v128.load(rule + bytes + k), distance);
    v128.store(out + k, term);
    sum = f64x2.add(sum, term);
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

export function barycentric(
  innerRule: i32,
  innerCount: i32,
  inner: f64,
  outerRule: i32,
  outer: f64,
  values: i32,
  pairs: i32,
  scratch: i32,
): void {
  const outerTerms = realAt(scratch + 2 * pairs);
  const innerTerms = outerTerms + 64;
  const innerEnd = innerTerms + realAt(innerCount);
  const total =
    terms(realAt(outerRule), 8, outer, outerTerms) * terms(realAt(innerRule), innerCount, inner, innerTerms);
  const norm = f64x2.splat(1 / total);
  const w0 = v128.load64_splat(outerTerms);
  const w1 = v128.load64_splat(outerTerms, 8);
  const w2 = v128.load64_splat(outerTerms, 16);
  const w3 = v128.load64_splat(outerTerms, 24);
  const w4 = v128.load64_splat(outerTerms, 32);
  const w5 = v128.load64_splat(outerTerms, 40);
  const w6 = v128.load64_splat(outerTerms, 48);
  const w7 = v128.load64_splat(outerTerms, 56);
  let at = realAt(values);
  for (let out = realAt(scratch); out < outerTerms; out += 16) {
    let sum = f64x2.splat(0);
    for (let term = innerTerms; term < innerEnd; term += 8, at += 128) {
      const low = f64x2.add(
        twoProducts(w0, v128.load(at), w1, v128.load(at, 16)),
        twoProducts(w2, v128.load(at, 32), w3, v128.load(at, 48)),
      );
      const high = f64x2.add(
        twoProducts(w4, v128.load(at, 64), w5, v128.load(at, 80)),
        twoProducts(w6, v128.load(at, 96), w7, v128.load(at, 112)),
      );
      sum = addProduct(sum, v128.load64_splat(term), f64x2.add(low, high));
    }
    v128.store(out, f64x2.mul(norm, sum));
  }
}
