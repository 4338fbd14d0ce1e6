// AssemblyScript. The kernels take indices of doubles and of 32-bit integers; these helpers turn them into bytes.

export function realAt(index: i32): usize {
  return (<usize>index) << 3;
}

export function integerAt(index: i32): usize {
  return (<usize>index) << 2;
}

/** The byte address of the double whose index is stored at `pointer`. */
export function addressAt(pointer: usize): usize {
  return realAt(load<i32>(pointer));
}

/** a b + c d, in both lanes. */
export function twoProducts(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** sum + a b, in both lanes. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}
