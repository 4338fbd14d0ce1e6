import type { FamilySettings } from '../../schemas/spectral.js';
import { Memo } from '../memo.js';
import { lastAtOrBelow } from '../numerics/search.js';
import { familyOf, normalised, Polynomials } from './families.js';
import { bellPolynomials, type CoordinateMap, mapped, powerDerivative, unmapped } from './maps.js';

/** Polynomials in a mapped variable, on one stretch of x. */
export interface PieceSettings {
  readonly low: number;
  readonly high: number;
  readonly degree: number;
  readonly family: FamilySettings;
  readonly map: CoordinateMap;
  /** The factor ξ^p exp(a ξ + b/ξ + c ξ²) of every polynomial. */
  readonly envelope?: readonly [p: number, a: number, b: number, c: number];
}

/** Chebyshev polynomials on an interval. With `power` they crowd to the end that is `towards`. */
export function chebyshevPiece(low: number, high: number, degree: number, power = 1, towards = low): PieceSettings {
  const scale = towards === low ? high - low : low - high;
  const map = { name: power === 1 ? 'affine' : 'power', origin: towards, scale, power } as const;
  return { low, high, degree, family: { basis: 'chebyshev' }, map };
}

/** The zeros of a Chebyshev polynomial, ascending. */
export function chebyshevZeros(count: number): number[] {
  return Array.from({ length: count }, (_, k) => Math.sin((Math.PI * (2 * k + 1 - count)) / (2 * count)));
}

/** The envelope and its derivatives in x. */
function envelopeAt(
  [p, a, b, c]: readonly number[],
  { origin, scale }: CoordinateMap,
  x: number,
  order: number,
): number[] {
  const xi = (x - origin) / scale;
  const vanishes = Math.abs(xi) === Infinity || (b < 0 && xi <= 0);
  const value = vanishes ? 0 : Math.exp((p && p * Math.log(xi)) + a * xi + (b && b / xi) + c * xi * xi);
  if (value === 0 || order === 0) return new Array<number>(order + 1).fill(value);
  const slopes = Array.from({ length: order }, (_, j) => {
    const singular = (p && p * powerDerivative(xi, -1, j)) + (b && b * powerDerivative(xi, -1, j + 1));
    return (singular + a * powerDerivative(xi, 1, j + 1) + c * powerDerivative(xi, 2, j + 1)) / scale ** (j + 1);
  });
  return bellPolynomials(slopes).map((row) => value * row.reduce((sum, term) => sum + term));
}

const polynomialsMade = new Memo<Polynomials>(64);

export class Piece {
  readonly size: number;
  private readonly polynomials: Polynomials;
  private readonly out: Float64Array;
  private lastX = Number.NaN;
  private lastOrder = 0;

  constructor(
    readonly settings: PieceSettings,
    /** The index of its first coefficient in the space. */
    readonly start: number,
  ) {
    const { family, degree } = settings;
    const overflows = family.basis === 'hermite' || family.basis === 'inverse-gamma';
    this.polynomials = polynomialsMade.get(
      `${degree} ${JSON.stringify(family)}`,
      () => new Polynomials(overflows ? normalised(familyOf(family)) : familyOf(family), degree),
    );
    this.size = degree + 1;
    this.out = new Float64Array(this.size);
  }

  /** The k-th derivatives of all basis functions at x. The next call overwrites them. */
  row(x: number, k: number): Float64Array {
    const { out, size } = this;
    if (x === this.lastX && k === this.lastOrder) return out;
    this.lastX = x;
    this.lastOrder = k;
    const { map, envelope } = this.settings;
    const rows = this.polynomials.at(mapped(map, x), k);
    if (envelope === undefined && (k === 0 || map.name === 'affine')) {
      const factor = k === 0 ? 1 : (2 / map.scale) ** k;
      const row = rows[k];
      for (let n = 0; n < size; n++) out[n] = factor * row[n];
      return out;
    }
    const bell = bellPolynomials(Array.from({ length: k }, (_, j) => mapped(map, x, j + 1)));
    const outer = envelope === undefined ? [1] : envelopeAt(envelope, map, x, k);
    out.fill(0);
    for (let j = 0, binomial = 1; j < outer.length; binomial = (binomial * (k - j)) / (j + 1), j++) {
      for (let m = 0; m <= k - j && outer[j] !== 0; m++) {
        const factor = binomial * outer[j] * bell[k - j][m];
        for (let n = 0; n < size; n++) out[n] += factor * rows[m][n];
      }
    }
    return out;
  }

  /** `count` points within the piece that crowd as its polynomials do. */
  points(count: number): number[] {
    const { map, low, high, degree } = this.settings;
    if (map.name !== 'linear') return chebyshevZeros(count).map((y) => unmapped(map, y));
    const reach = map.scale * (low === -Infinity ? Math.sqrt(2 * degree) + 6 : 4 * degree + 40);
    const [from, to] = [low === -Infinity ? -reach : low, high === Infinity ? map.origin + reach : high];
    return chebyshevZeros(count).map((y) => from + ((to - from) * (1 + y)) / 2);
  }
}

/** Pieces side by side. A function of the space need not be continuous; a solver adds the rows that join it. */
export class Space {
  readonly pieces: readonly Piece[];
  readonly size: number;
  /** With both ends of the domain. */
  readonly edges: Float64Array;

  constructor(readonly settings: readonly PieceSettings[]) {
    let size = 0;
    this.pieces = settings.map((piece) => {
      size += piece.degree + 1;
      return new Piece(piece, size - piece.degree - 1);
    });
    this.size = size;
    this.edges = Float64Array.of(settings[0].low, ...settings.map(({ high }) => high));
  }

  /** Beyond the domain, the nearest piece. */
  pieceAt(x: number): Piece {
    const { pieces } = this;
    return pieces[pieces.length === 1 ? 0 : lastAtOrBelow(this.edges, x, 0, pieces.length - 1)];
  }

  value(coefficients: Float64Array, x: number, k = 0): number {
    const piece = this.pieceAt(x);
    const row = piece.row(x, k);
    let sum = 0;
    for (let n = 0; n < row.length; n++) sum += row[n] * coefficients[piece.start + n];
    return sum;
  }

  /** Adds a multiple of the row of the k-th derivative at x. */
  addRow(out: Float64Array, weight: number, x: number, k: number, piece = this.pieceAt(x)): void {
    const row = piece.row(x, k);
    for (let n = 0; n < row.length; n++) out[piece.start + n] += weight * row[n];
  }

  /** Ascending points within the domain, `density` for each coefficient. */
  samples(density: number): number[] {
    return this.pieces.flatMap((piece) => piece.points(Math.ceil(density * piece.size))).sort((a, b) => a - b);
  }
}
