import { invalidArgument, UnsupportedError } from '../errors.js';

/** Row-major. Without `im` the matrix is real. */
export interface ComplexMatrix {
  readonly re: ArrayLike<number>;
  readonly im?: ArrayLike<number>;
}

/** Vectors of one length, one after another. `im` is zero for a real problem. */
export interface Vectors {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export interface Eigensystem<V> {
  /** Ascending. */
  readonly values: Float64Array;
  /** Row k is the unit eigenvector of value k. */
  readonly vectors: V;
}

/** A = Σ_k values[k] · left_k · right_k†, over the smaller of the two dimensions. */
export interface SingularSystem<V> {
  /** Descending. */
  readonly values: Float64Array;
  /** Orthonormal rows, each as long as a column of A. */
  readonly left: V;
  /** Orthonormal rows, each as long as a row of A. */
  readonly right: V;
}

const MOST_SWEEPS = 100;

/** The unitary map (p, q) → (c p − s q, s* p + c q) with s = sRe + i sIm. */
type Rotation = readonly [c: number, sRe: number, sIm: number];

/** The rotation of two vectors that makes their product diagonal, if it was pp, qq and p†q = re + i im. */
function jacobiRotation(pp: number, qq: number, re: number, im: number): Rotation {
  const size = Math.hypot(re, im);
  const ratio = (qq - pp) / (2 * size);
  const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.hypot(1, ratio));
  const c = 1 / Math.hypot(1, tangent);
  return [c, (c * tangent * re) / size, (-c * tangent * im) / size];
}

function rotate({ re, im }: Vectors, p: number, q: number, count: number, step: number, by: Rotation): void {
  const [c, sRe, sIm] = by;
  for (let k = 0, i = p, j = q; k < count; k++, i += step, j += step) {
    const [pRe, pIm, qRe, qIm] = [re[i], im[i], re[j], im[j]];
    re[i] = c * pRe - sRe * qRe + sIm * qIm;
    im[i] = c * pIm - sRe * qIm - sIm * qRe;
    re[j] = c * qRe + sRe * pRe + sIm * pIm;
    im[j] = c * qIm + sRe * pIm - sIm * pRe;
  }
}

function zeros(length: number): Vectors {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}

function identity(n: number): Vectors {
  const unit = zeros(n * n);
  for (let k = 0; k < n; k++) unit.re[k * n + k] = 1;
  return unit;
}

function checkedCopy({ re, im }: ComplexMatrix, rows: number, columns: number): Vectors {
  const copy = { re: Float64Array.from(re), im: im ? Float64Array.from(im) : new Float64Array(re.length) };
  if (![copy.re, copy.im].every((part) => part.length === rows * columns && part.every(Number.isFinite))) {
    throw invalidArgument(`A matrix of ${rows} rows and ${columns} columns needs ${rows * columns} finite values.`);
  }
  return copy;
}

/** Visits all pairs until `turn` finds nothing more to rotate. */
function sweep(n: number, turn: (p: number, q: number) => boolean): void {
  for (let round = 0; round < MOST_SWEEPS; round++) {
    let turned = false;
    for (let p = 0; p < n; p++) for (let q = p + 1; q < n; q++) if (turn(p, q)) turned = true;
    if (!turned) return;
  }
  throw new UnsupportedError('NO_CONVERGENCE', `A matrix was not diagonal after ${MOST_SWEEPS} Jacobi sweeps.`);
}

function reordered(vectors: Vectors, order: readonly number[], length: number): Vectors {
  const pick = (part: Float64Array): Float64Array =>
    part.map((_, k) => part[order[Math.floor(k / length)] * length + (k % length)]);
  return { re: pick(vectors.re), im: pick(vectors.im) };
}

/** By Jacobi rotations, which keep small eigenvalues of graded matrices accurate. Only the upper triangle is read. */
export function hermitianEigen(matrix: ComplexMatrix, n: number): Eigensystem<Vectors> {
  const a = checkedCopy(matrix, n, n);
  for (let i = 0; i < n; i++) {
    a.im[i * n + i] = 0;
    for (let j = 0; j < i; j++) [a.re[i * n + j], a.im[i * n + j]] = [a.re[j * n + i], -a.im[j * n + i]];
  }
  const vectors = identity(n);
  sweep(n, (p, q) => {
    const [pp, qq, re, im] = [a.re[p * n + p], a.re[q * n + q], a.re[p * n + q], a.im[p * n + q]];
    if (Math.hypot(re, im) <= 1e-17 * Math.sqrt(Math.abs(pp)) * Math.sqrt(Math.abs(qq))) return false;
    const rotation = jacobiRotation(pp, qq, re, im);
    rotate(a, p, q, n, n, rotation);
    rotate(a, p * n, q * n, n, 1, [rotation[0], rotation[1], -rotation[2]]);
    a.re[p * n + q] = a.im[p * n + q] = a.re[q * n + p] = a.im[q * n + p] = 0;
    rotate(vectors, p * n, q * n, n, 1, rotation);
    return true;
  });
  const order = Array.from({ length: n }, (_, k) => k).sort((i, j) => a.re[i * n + i] - a.re[j * n + j]);
  return { values: Float64Array.from(order, (k) => a.re[k * n + k]), vectors: reordered(vectors, order, n) };
}

/** Only the upper triangle is read. */
export function symmetricEigen(matrix: ArrayLike<number>, n: number): Eigensystem<Float64Array> {
  const { values, vectors } = hermitianEigen({ re: matrix }, n);
  return { values, vectors: vectors.re };
}

/** p†q of two rows. */
function product({ re, im }: Vectors, p: number, q: number, length: number): [number, number] {
  let [sumRe, sumIm] = [0, 0];
  for (let i = p * length, j = q * length; i < (p + 1) * length; i++, j++) {
    sumRe += re[i] * re[j] + im[i] * im[j];
    sumIm += re[i] * im[j] - im[i] * re[j];
  }
  return [sumRe, sumIm];
}

/** Makes row k a unit vector orthogonal to those before it. A row of no length starts from the best unit vector. */
function orthonormalise(rows: Vectors, k: number, length: number, lost: boolean): void {
  const { re, im } = rows;
  const start = k * length;
  if (lost) {
    const taken = Array.from({ length }, (_, i) => {
      let sum = 0;
      for (let p = 0; p < k; p++) sum += re[p * length + i] ** 2 + im[p * length + i] ** 2;
      return sum;
    });
    re.fill(0, start, start + length);
    im.fill(0, start, start + length);
    re[start + taken.indexOf(Math.min(...taken))] = 1;
    for (let p = 0; p < k; p++) {
      const [alongRe, alongIm] = product(rows, p, k, length);
      for (let i = 0, j = p * length; i < length; i++, j++) {
        re[start + i] -= alongRe * re[j] - alongIm * im[j];
        im[start + i] -= alongRe * im[j] + alongIm * re[j];
      }
    }
  }
  const norm = Math.sqrt(product(rows, k, k, length)[0]);
  for (let i = start; i < start + length; i++) [re[i], im[i]] = [re[i] / norm, im[i] / norm];
}

/** The singular value decomposition by one-sided Jacobi rotations (Hestenes 1958). */
export function complexSvd(matrix: ComplexMatrix, rows: number, columns: number): SingularSystem<Vectors> {
  const a = checkedCopy(matrix, rows, columns);
  const [count, length] = [Math.min(rows, columns), Math.max(rows, columns)];
  const scale = a.re.reduce((most, re, k) => Math.max(most, Math.abs(re), Math.abs(a.im[k])), 0) || 1;
  // The vectors to make orthogonal are the columns of A, or those of A† if it is wide.
  const work = zeros(count * length);
  for (let k = 0; k < count * length; k++) {
    const from = rows < columns ? k : (k % rows) * columns + Math.floor(k / rows);
    [work.re[k], work.im[k]] = [a.re[from] / scale, (rows < columns ? -a.im[from] : a.im[from]) / scale];
  }
  const turns = identity(count);
  const squared = (k: number): number => product(work, k, k, length)[0];
  const nothing = 1e-140;
  sweep(count, (p, q) => {
    const [pp, qq, [re, im]] = [squared(p), squared(q), product(work, p, q, length)];
    if (Math.min(pp, qq) < nothing || Math.hypot(re, im) <= 4e-16 * Math.sqrt(length * pp * qq)) return false;
    const rotation = jacobiRotation(pp, qq, re, im);
    rotate(work, p * length, q * length, length, 1, rotation);
    rotate(turns, p * count, q * count, count, 1, rotation);
    return true;
  });
  const squares = Array.from({ length: count }, (_, k) => squared(k));
  const order = squares.map((_, k) => k).sort((i, j) => squares[j] - squares[i]);
  const [long, short] = [reordered(work, order, length), reordered(turns, order, count)];
  for (let k = 0; k < count; k++) orthonormalise(long, k, length, squares[order[k]] < nothing);
  const values = Float64Array.from(order, (k) => scale * Math.sqrt(squares[k]));
  return rows < columns ? { values, left: short, right: long } : { values, left: long, right: short };
}

/** The singular value decomposition of a real row-major matrix. */
export function svd(matrix: ArrayLike<number>, rows: number, columns: number): SingularSystem<Float64Array> {
  const { values, left, right } = complexSvd({ re: matrix }, rows, columns);
  return { values, left: left.re, right: right.re };
}
