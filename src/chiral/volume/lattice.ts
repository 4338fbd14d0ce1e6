import { UnsupportedError } from '../../errors.js';
import { Memo } from '../../memo.js';
import { besselK } from '../../numerics/bessel.js';
import { thetaSums } from '../../numerics/theta.js';

const MOST_SHELLS = 40_000;
const MOST_PERIMETER = 36;

function boxTooSmall(): UnsupportedError {
  const message =
    'The Bessel sums converge too slowly in so small a box, or so near a threshold. Use the theta method.';
  return new UnsupportedError('NO_CONVERGENCE', message);
}

/** Writes the sums of 1 and of n_x² times exp(-c n²) over the whole vectors n other than 0. */
export function wrapSums(c: number, out: Float64Array): void {
  const line = thetaSums(c, out)[0];
  out[0] = line * (3 + line * (3 + line));
  out[1] *= (1 + line) * (1 + line);
}

let shells: Float64Array = new Float64Array(0);

/** The number of whole vectors with each n², to `most` at least. */
export function shellCounts(most: number): Float64Array {
  if (most < shells.length) return shells;
  if (!(most < MOST_SHELLS)) throw boxTooSmall();
  let counts = new Float64Array(Math.ceil(2 * most) + 1).fill(1, 0, 1);
  for (let dimension = 0; dimension < 3; dimension++) {
    const next = counts.slice();
    for (let n = 1; n * n < counts.length; n++) {
      for (let k = n * n; k < counts.length; k++) next[k] += 2 * counts[k - n * n];
    }
    counts = next;
  }
  shells = counts;
  return shells;
}

/** Pairs of whole vectors with the same squared sides of the triangle 0, n, m. */
export interface Triangle {
  readonly sides2: readonly number[];
  readonly perimeter: number;
  count: number;
}

function listTriangles(most: number): Triangle[] {
  const reach = Math.floor(most / 2);
  const range = Array.from({ length: 2 * reach + 1 }, (_, k) => k - reach);
  const vectors = range
    .flatMap((x) => range.flatMap((y) => range.map((z) => ({ x, y, z, n2: x * x + y * y + z * z }))))
    .filter(({ n2 }) => n2 > 0 && 4 * n2 <= most * most);
  const found = new Map<number, Triangle>();
  for (const n of vectors.filter(({ x, y, z }) => x >= y && y >= z && z >= 0)) {
    const distinct = new Set([n.x, n.y, n.z]).size;
    const images = [0, 1, 3, 6][distinct] * 2 ** [n.x, n.y, n.z].filter(Boolean).length;
    for (const m of vectors) {
      const between = (n.x - m.x) ** 2 + (n.y - m.y) ** 2 + (n.z - m.z) ** 2;
      const perimeter = Math.sqrt(n.n2) + Math.sqrt(m.n2) + Math.sqrt(between);
      if (between === 0 || perimeter > most) continue;
      const key = (n.n2 * 1024 + m.n2) * 1024 + between;
      const known = found.get(key);
      if (known === undefined) found.set(key, { sides2: [m.n2, n.n2, between], perimeter, count: images });
      else known.count += images;
    }
  }
  return [...found.values()].sort((a, b) => a.perimeter - b.perimeter);
}

const triangleLists = new Memo<Triangle[]>(4);

/** All triangles with no side 0, by their perimeter, to `most` at least. */
export function triangles(most: number): readonly Triangle[] {
  if (!(most <= MOST_PERIMETER)) throw boxTooSmall();
  const rounded = 4 * Math.ceil(most / 4);
  return triangleLists.get(rounded, () => listTriangles(rounded));
}

/** Writes ∫ dτ τ^-(n+1) exp(-τ m² - r²/4τ) = 2 (2m/r)ⁿ K_n(m r) for n = 0 to 3. */
export function besselIntegrals(m: number, r: number, out: Float64Array): void {
  out[0] = 2 * besselK(0, m * r);
  out[1] = ((4 * m) / r) * besselK(1, m * r);
  out[2] = (4 * (m * m * out[0] + out[1])) / (r * r);
  out[3] = (4 * (m * m * out[1] + 2 * out[2])) / (r * r);
}

/** Calls `visit` for each shell that counts, with its number of vectors, its n² and its `besselIntegrals` at r = |n|. */
export function overShells(
  m: number,
  depth: number,
  visit: (count: number, n2: number, integrals: Float64Array) => void,
): void {
  const most = (1 + depth / m) ** 2;
  const counts = shellCounts(most);
  for (let n2 = 1; n2 <= most; n2++) {
    if (counts[n2] === 0) continue;
    besselIntegrals(m, Math.sqrt(n2), INTEGRALS);
    visit(counts[n2], n2, INTEGRALS);
  }
}

const INTEGRALS = new Float64Array(4);
