/** Three momentum fractions whose sum is 0. */
export type Point = readonly [number, number, number];

/** The corners of the hexagon r = 1, at the angles 0 to 5. */
const CORNERS: readonly Point[] = [
  [1, 0, -1],
  [0, 1, -1],
  [-1, 1, 0],
  [-1, 0, 1],
  [0, -1, 1],
  [1, -1, 0],
];

export const pointOf = (x1: number, x2: number): Point => [x1, x2, -x1 - x2];

export const radiusOf = (x1: number, x2: number, x3: number): number =>
  Math.max(Math.abs(x1), Math.abs(x2), Math.abs(x3));

/** The place along the hexagon through the point, from 0 to 6. Rodini, Rossi and Vladimirov (2024), eq. 57. */
export function angleOf(x1: number, x2: number, x3: number, r: number): number {
  if (x3 < 0) return x2 < 0 ? 6 + x2 / r : x1 > 0 ? x2 / r : 1 - x1 / r;
  return x1 < 0 ? 3 - x2 / r : x3 > 0 ? 4 + x1 / r : 5;
}

/** The point at a share of the way through a sector. At the share 0 one fraction is exactly 0. */
export function pointAt(r: number, sector: number, share: number): Point {
  const [from, to] = [CORNERS[sector], CORNERS[(sector + 1) % 6]];
  const [x1, x2, x3] = from.map((value, k) => r * (value + share * (to[k] - value)));
  return [x1, x2, x3];
}

/** Arguments in another order, as in `132`, and after a minus sign with all signs changed. */
export function rearranged(x: Point, order: string): Point {
  const sign = order[0] === '-' ? -1 : 1;
  const [a, b, c] = Array.from(order.slice(-3), (digit) => sign * x[Number(digit) - 1]);
  return [a, b, c];
}
