import { UnsupportedError } from '../errors.js';

/** The ascending eigenvalues of a symmetric tridiagonal matrix, by implicit QR steps with Wilkinson's shift. */
export function tridiagonalEigenvalues(diagonal: ArrayLike<number>, beside: ArrayLike<number>): Float64Array {
  const [d, e] = [Float64Array.from(diagonal), Float64Array.from(beside)];
  const isSplit = (k: number): boolean => Math.abs(e[k]) <= 1e-17 * (Math.abs(d[k]) + Math.abs(d[k + 1]));
  for (let last = d.length - 1, steps = 0; last > 0; ) {
    if (isSplit(last - 1)) {
      last--;
      continue;
    }
    if (steps++ > 60 * d.length) throw new UnsupportedError('NO_CONVERGENCE', 'Eigenvalues do not converge.');
    let first = last - 1;
    while (first > 0 && !isSplit(first - 1)) first--;
    const half = (d[last - 1] - d[last]) / 2;
    const shift = d[last] - e[last - 1] ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, e[last - 1]));
    let [lead, bulge] = [d[first] - shift, e[first]];
    for (let k = first; k < last; k++) {
      const size = Math.sqrt(lead * lead + bulge * bulge);
      const c = size === 0 ? 1 : lead / size;
      const s = size === 0 ? 0 : bulge / size;
      if (k > first) e[k - 1] = size;
      const mixed = s * (d[k + 1] - d[k]) + 2 * c * e[k];
      d[k] += s * mixed;
      d[k + 1] -= s * mixed;
      e[k] = c * mixed - e[k];
      lead = e[k];
      if (k + 1 < last) {
        bulge = s * e[k + 1];
        e[k + 1] *= c;
      }
    }
  }
  return d.sort();
}
