import { ANGULAR_MAPS, INTERPOLANTS, RADIAL_MAPS } from '../../../schemas/multiparton-names.js';
import { InputError, SettingError } from '../../errors.js';
import { lagrangeWeights } from '../../numerics/lagrange.js';
import { choiceSetting, positiveSetting, wholeSetting } from '../../qcd/checks.js';
import { brief, quote, refuseUnknownKeys } from '../../wording.js';
import { angleOf, type Point, pointAt, radiusOf } from './hexagon.js';

export interface HexGridSettings {
  /** Of the interpolation: 5 (the default), or 1 as in the paper. It sets the defaults of the next three. */
  readonly degree?: number;
  /** Nodes on each ring, a multiple of 6. Default 72, and 120 at degree 1. */
  readonly angles?: number;
  /** Rings below r = 1, where all functions vanish. Default 20, and 25 at degree 1. */
  readonly rings?: number;
  /** Default `cosine`, and `linear` at degree 1. */
  readonly angularMap?: (typeof ANGULAR_MAPS)[number];
  /** Default `cosh`. */
  readonly radialMap?: (typeof RADIAL_MAPS)[number];
  /** Of the maps `cosh` and `power`. Default 3. */
  readonly exponent?: number;
  /** The innermost ring. Default 0.01. */
  readonly xMin?: number;
  /** At degree 1, the diagonal along which a cell is cut. Default `mean`, which alone keeps the mirror symmetries. */
  readonly interpolant?: (typeof INTERPOLANTS)[number];
  /** The terms that make the mixing kernels continuous on the lines x = 0. Default true; the printed kernels lack them. */
  readonly lineTerms?: boolean;
}

export type FullGridSettings = Required<HexGridSettings>;
const KEYS = new Set([
  'degree',
  'angles',
  'rings',
  'angularMap',
  'radialMap',
  'exponent',
  'xMin',
  'interpolant',
  'lineTerms',
]);
const MOST_NODES = 8000;

export function fullGridSettings(given: HexGridSettings = {}): FullGridSettings {
  refuseUnknownKeys(given, KEYS, 'grid');
  const { degree = 5, xMin = 0.01, lineTerms = true } = given;
  const refuse = (key: string, problem: string): never => {
    throw new SettingError(['grid', key], problem);
  };
  if (degree !== 1 && degree !== 5) refuse('degree', `must be 1 or 5, not ${quote(degree)}`);
  const isLinear = degree === 1;
  const angles = wholeSetting('grid.angles', given.angles ?? (isLinear ? 120 : 72), 6 * Math.max(2, degree), 300);
  const rings = wholeSetting('grid.rings', given.rings ?? (isLinear ? 25 : 20), Math.max(2, degree), 200);
  const interpolant = choiceSetting('grid.interpolant', given.interpolant ?? 'mean', INTERPOLANTS);
  if (angles % 6 !== 0) refuse('angles', `must be a multiple of 6, not ${angles}`);
  if (angles * rings > MOST_NODES) refuse('rings', `make ${angles * rings} nodes, and ${MOST_NODES} is the most`);
  if (!(xMin >= 1e-8 && xMin <= 0.5)) refuse('xMin', `must lie from 1e-8 to 0.5, not ${quote(xMin)}`);
  if (!isLinear && interpolant !== 'mean') refuse('interpolant', 'serves only degree 1');
  if (typeof lineTerms !== 'boolean') refuse('lineTerms', `must be true or false, not ${quote(lineTerms)}`);
  return {
    degree,
    angles,
    rings,
    angularMap: choiceSetting('grid.angularMap', given.angularMap ?? (isLinear ? 'linear' : 'cosine'), ANGULAR_MAPS),
    radialMap: choiceSetting('grid.radialMap', given.radialMap ?? 'cosh', RADIAL_MAPS),
    exponent: positiveSetting('grid.exponent', given.exponent ?? 3),
    xMin,
    interpolant,
    lineTerms,
  };
}

/** A variable in which the nodes are evenly spaced, and its inverse. */
type Spacing = readonly [to: (value: number) => number, from: (variable: number) => number];

/** Rodini, Rossi and Vladimirov (2024), eqs. 60, 81, 83 and 86. Each variable is 0 at r = 1. */
const RADIAL: Readonly<Record<FullGridSettings['radialMap'], (exponent: number) => Spacing>> = {
  cosh: (a) => [(r) => Math.acosh(r ** (-1 / a)), (u) => Math.cosh(u) ** -a],
  log: () => [Math.log, Math.exp],
  power: (a) => [(r) => r ** (1 / a) - 1, (u) => (1 + u) ** a],
  'double-log': () => [(r) => Math.log(r / (2 - r)), (u) => 2 / (1 + Math.exp(-u))],
};

/** From the share of a sector, both from 0 to 1. */
const ANGULAR: Readonly<Record<FullGridSettings['angularMap'], Spacing>> = {
  linear: [(share) => share, (u) => u],
  cosine: [(share) => (2 / Math.PI) * Math.asin(Math.sqrt(share)), (u) => Math.sin((Math.PI * u) / 2) ** 2],
};

/** Nodes on nested hexagons. Node `ring × angles + angle`; half a turn further on a ring lies the point -x. */
export class HexGrid {
  readonly settings: FullGridSettings;
  readonly size: number;
  /** From xMin up to 1. */
  readonly radii: Float64Array;
  /** The points of the angles at r = 1. */
  readonly directions: readonly Point[];
  /** What `stencil` found: that many nodes, with their weights. */
  readonly nodes = new Int32Array(36);
  readonly weights = new Float64Array(36);
  /** What `locate` found: the angle and the ring, counted in nodes. */
  readonly place = new Float64Array(2);
  private readonly radial: Spacing;
  private readonly angular: Spacing;
  private readonly innermost: number;
  private readonly factors = [new Float64Array(6), new Float64Array(6)];

  constructor(given?: HexGridSettings) {
    this.settings = Object.freeze(fullGridSettings(given));
    const { angles, rings, xMin, radialMap, exponent, angularMap } = this.settings;
    this.size = angles * rings;
    this.radial = RADIAL[radialMap](exponent);
    this.angular = ANGULAR[angularMap];
    this.innermost = this.radial[0](xMin);
    this.radii = Float64Array.from({ length: rings + 1 }, (_, j) =>
      j === 0 ? xMin : this.radial[1](this.innermost * (1 - j / rings)),
    );
    const n = angles / 6;
    this.directions = Array.from({ length: angles }, (_, i) =>
      pointAt(1, Math.floor(i / n), this.angular[1]((i % n) / n)),
    );
  }

  /** The nodes of the ring r = 1 follow those of the grid. */
  point(node: number): Point {
    const { angles } = this.settings;
    const [r, [x1, x2, x3]] = [this.radii[Math.floor(node / angles)], this.directions[node % angles]];
    return [r * x1, r * x2, r * x3];
  }

  locate(x1: number, x2: number, x3: number): Float64Array {
    const { angles, rings } = this.settings;
    const r = radiusOf(x1, x2, x3);
    const angle = angleOf(x1, x2, x3, r);
    const sector = Math.min(5, Math.floor(angle));
    this.place[0] = (angles / 6) * (sector + this.angular[0](Math.min(1, angle - sector)));
    this.place[1] = r < 1 ? Math.max(0, rings * (1 - this.radial[0](r) / this.innermost)) : rings;
    return this.place;
  }

  /** Finds the nodes that interpolate at a point, and gives their number. */
  stencil(x1: number, x2: number, x3: number): number {
    const { angles, rings, degree, interpolant } = this.settings;
    const { nodes, weights, factors } = this;
    const place = this.locate(x1, x2, x3);
    const n = angles / 6;
    const edge = n * Math.min(5, Math.floor(place[0] / n));
    const first = Math.max(edge, Math.min(edge + n - degree, Math.floor(place[0]) - (degree >> 1)));
    const lowest = Math.max(0, Math.min(rings - degree, Math.floor(place[1]) - (degree >> 1)));
    const along = place[0] - first;
    const out = place[1] - lowest;
    lagrangeWeights(degree, along, factors[0]);
    lagrangeWeights(degree, out, factors[1]);
    // The interpolants on triangles (eq. 68 of the paper) differ from the bilinear one in the weight of the far corner.
    let twist = 0;
    if (degree === 1) {
      const [plus, minus] = [Math.max(0, along + out - 1), Math.min(along, out)];
      twist = (interpolant === 'mean' ? (plus + minus) / 2 : interpolant === 'plus' ? plus : minus) - along * out;
    }
    let count = 0;
    for (let j = 0; j <= degree && lowest + j < rings; j++) {
      for (let i = 0; i <= degree; i++, count++) {
        nodes[count] = (lowest + j) * angles + (first + i === angles ? 0 : first + i);
        weights[count] = factors[0][i] * factors[1][j] + (i === j ? twist : -twist);
      }
    }
    return count;
  }

  /** The interpolant of values on the nodes. It is 0 outside the hexagon, and an error inside the innermost ring. */
  interpolate(values: Float64Array, [x1, x2, x3]: Point): number {
    const r = radiusOf(x1, x2, x3);
    if (r >= 1) return 0;
    if (!(r >= this.settings.xMin * (1 - 1e-9))) {
      const message = `The point (${brief(x1)}, ${brief(x2)}, ${brief(x3)}) has max|x| = ${brief(r)}, below grid.xMin = ${this.settings.xMin}. Take a grid with a smaller xMin.`;
      throw new InputError('OUT_OF_RANGE', message);
    }
    let sum = 0;
    for (let k = this.stencil(x1, x2, x3) - 1; k >= 0; k--) sum += this.weights[k] * values[this.nodes[k]];
    return sum;
  }
}
