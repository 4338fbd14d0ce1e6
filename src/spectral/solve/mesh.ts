import { HALF_LINE_MAPS } from '../../../schemas/spectral-names.js';
import { breaksOf, rootOrder } from '../equation/breaks.js';
import type { Statement } from '../equation/problem.js';
import type { CoordinateMap } from '../maps.js';
import { chebyshevPiece, type PieceSettings } from '../space.js';

export type Mesh = readonly PieceSettings[];

const DEGREES = [10, 16, 24, 34, 48];
const ENDLESS_DEGREES = [18, 28, 42, 64, 96];
/** The share of a piece that is cut off towards a singular end. */
const GRADING = 0.18;

const isEndless = ({ low, high }: PieceSettings): boolean => high - low === Infinity;

function endlessPiece(
  low: number,
  high: number,
  name: CoordinateMap['name'],
  scale: number,
  degree: number,
): PieceSettings {
  const map = { name, origin: high === Infinity ? low : high, scale: high === Infinity ? scale : -scale, power: 1 };
  return { low, high, degree, family: { basis: 'chebyshev' }, map };
}

/** The first meshes to try: the plain one, and then those that suit a root at an end or another fall towards infinity. */
export function firstMeshes(statement: Statement): Mesh[] {
  const { low, high, order, firstKind, causal } = statement;
  const breaks = breaksOf(statement);
  const edges = [low, ...(low === -Infinity && high === Infinity && breaks.length === 0 ? [0] : breaks), high];
  const degree = DEGREES[0] + (order > 2 ? order : 0);
  const cells = edges.slice(1).map((to, k) => [edges[k], to]);
  if (high - low === Infinity) {
    const [rational, exponential, logarithmic] = HALF_LINE_MAPS;
    const maps = [
      [rational, 2],
      [exponential, 4],
      [rational, 8],
      [exponential, 1],
      [logarithmic, 10],
      [rational, 100],
      [rational, 0.05],
    ] as const;
    return maps.map(([name, scale]) =>
      cells.map(([from, to]) =>
        to - from < Infinity
          ? chebyshevPiece(from, to, degree)
          : endlessPiece(from, to, name, scale, ENDLESS_DEGREES[0]),
      ),
    );
  }
  const plain = cells.map(([from, to]) => chebyshevPiece(from, to, degree));
  const q = rootOrder(statement, edges);
  if (q === 1 || order > 1) return [plain];
  // Away from 0, doubles cannot tell apart the points of a high power.
  const crowded = (from: number, to: number, end: number): PieceSettings =>
    chebyshevPiece(from, to, DEGREES[1], end === 0 || q <= 3 ? q : q % 3 === 0 ? 3 : 2, end);
  const atStarts = cells.map(([from, to]) => crowded(from, to, from));
  const meshes = [plain, atStarts];
  if (firstKind && low === 0) meshes.push(atStarts.with(0, { ...atStarts[0], envelope: [1 / q - 1, 0, 0, 0] }));
  if (!causal)
    meshes.push(
      cells.flatMap(([from, to]) => [crowded(from, (from + to) / 2, from), crowded((from + to) / 2, to, to)]),
    );
  return meshes;
}

/** Pieces that shrink towards both ends, for boundary layers that are too thin for the first polynomials to notice. */
export function layeredMesh(statement: Statement): Mesh {
  const { low, high } = statement;
  const widths = Array.from({ length: 9 }, (_, k) => (high - low) * GRADING ** (k + 1));
  const inner = [...widths.flatMap((width) => [low + width, high - width]), ...breaksOf(statement)];
  const edges = [...new Set([low, ...inner, high])].sort((a, b) => a - b);
  return edges.slice(1).map((to, k) => chebyshevPiece(edges[k], to, DEGREES[2]));
}

/** The size of the last coefficients of a piece, from `end` down. */
export function tailOf(coefficients: Float64Array, end = coefficients.length): number {
  return coefficients.subarray(Math.max(0, end - 3), end).reduce((sum, value) => sum + Math.abs(value), 0);
}

/** Two pieces in place of one, or the piece itself if doubles could not tell their points apart. */
export function split(piece: PieceSettings, at: number, degree = DEGREES[1]): PieceSettings[] {
  const { low, high, map, envelope } = piece;
  if (Math.min(at - low, high - at) < 1e-10 * Math.abs(at)) return [piece];
  return [
    [low, at],
    [at, high],
  ].map(([from, to]) => {
    if (to - from === Infinity) return endlessPiece(from, to, map.name, 2 * Math.abs(map.scale), ENDLESS_DEGREES[1]);
    if (map.name !== 'power' || (from !== map.origin && to !== map.origin)) return chebyshevPiece(from, to, degree);
    return { ...chebyshevPiece(from, to, degree, map.power, map.origin), ...(envelope && { envelope }) };
  });
}

/** The end of y, -1 or 1, at which the higher modes all add up, as they do at a singularity; 0 for neither. */
function singularEnd(coefficients: Float64Array): number {
  const upper = coefficients.subarray(coefficients.length >> 1, -2);
  const total = upper.reduce((sum, value) => sum + Math.abs(value), 0);
  return (
    [-1, 1].find((end) => Math.abs(upper.reduce((sum, value, k) => sum + value * end ** k, 0)) > 0.97 * total) ?? 0
  );
}

/** A higher degree if the fall of the coefficients promises a tail below `aim`; smaller pieces if not. */
export function refine(piece: PieceSettings, coefficients: Float64Array, aim: number): PieceSettings[] {
  const { low, high, degree, map } = piece;
  const ladder = isEndless(piece) ? ENDLESS_DEGREES : DEGREES;
  const [tail, span] = [tailOf(coefficients), Math.floor(degree / 2)];
  const rate = Math.log(tailOf(coefficients, coefficients.length - span) / tail) / span;
  const needed = rate > 0 ? degree + Math.log(tail / aim) / rate : Infinity;
  const top = ladder[ladder.length - 1];
  if (degree < top && (degree < ladder[1] || needed < 1.25 * top)) {
    const next = ladder.find((step) => step > degree + 2 && step >= Math.min(needed, 2.2 * degree)) ?? top;
    return [{ ...piece, degree: next }];
  }
  const end = singularEnd(coefficients);
  if (isEndless(piece)) return split(piece, map.origin + map.scale * (end < 0 ? GRADING : 2));
  const share = end === 0 ? 0.5 : end < 0 ? GRADING : 1 - GRADING;
  const at = map.origin + map.scale * (map.name === 'power' ? Math.min(share, 0.3) : share);
  const parts = split(piece, Math.min(high, Math.max(low, at)), DEGREES[2]);
  if (end === 0 || parts.length === 1 || map.name === 'power') return parts;
  // A singular end is approached two steps at a time.
  const near = end * map.scale < 0 ? 0 : 1;
  const { low: from, high: to } = parts[near];
  return parts.toSpliced(
    near,
    1,
    ...split(parts[near], from + (to - from) * (near === 0 ? GRADING : 1 - GRADING), DEGREES[2]),
  );
}
