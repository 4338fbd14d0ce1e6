import type { FamilySettings, MethodSettings } from '../../../schemas/spectral.js';
import { HALF_LINE_MAPS } from '../../../schemas/spectral-names.js';
import { SettingError } from '../../errors.js';
import { gaussRule } from '../../numerics/graded-rule.js';
import type { Statement } from '../equation/problem.js';
import { checkFamily, familyOf } from '../families.js';
import { SpectralFunction } from '../function.js';
import { type CoordinateMap, mapped, unmapped } from '../maps.js';
import { nodeSystem } from '../rules.js';
import { type PieceSettings, Space } from '../space.js';
import { SingularSystem } from './adaptive.js';
import { Discretiser, type Test } from './discrete.js';
import { type Guess, solveDiscrete } from './newton.js';

function refuse(key: string, problem: string): never {
  throw new SettingError([key], problem);
}

function mapOf({ low, high }: Statement, { map, scale, power }: MethodSettings): CoordinateMap {
  const endless = high - low === Infinity;
  const name = map ?? (endless ? 'rational' : power === undefined ? 'affine' : 'power');
  if (low === -Infinity) refuse('basis', 'must be hermite on a domain that starts at -inf; or leave the method out');
  if (endless !== HALF_LINE_MAPS.some((other) => other === name))
    refuse('map', `is ${name}, which does not fit this domain`);
  if (scale !== undefined && !endless) refuse('scale', `has no meaning for the ${name} map`);
  if (power !== undefined && name !== 'power') refuse('power', `has no meaning for the ${name} map`);
  if (name !== 'log')
    return {
      name,
      origin: low,
      scale: endless ? (scale ?? 2) : high - low,
      power: name === 'power' ? (power ?? 2) : 1,
    };
  return low > 0
    ? { name, origin: 0, scale: low, power: Math.log(high / low) }
    : refuse('map', 'is log, which needs a positive domain');
}

export function pieceOf(statement: Statement, method: MethodSettings, degree: number): PieceSettings {
  const { low, high } = statement;
  const { basis = 'legendre', alpha, beta, p, scale = 1 } = method;
  const family: FamilySettings = { basis, alpha, beta, p };
  checkFamily(family, degree);
  const piece = { low, high, degree, family };
  if (['chebyshev', 'legendre', 'jacobi'].includes(basis)) return { ...piece, map: mapOf(statement, method) };
  for (const key of ['map', 'power'] as const)
    if (method[key] !== undefined) refuse(key, `has no meaning for the ${basis} basis`);
  const endless = high === Infinity;
  const map = { name: 'linear', origin: endless && low > -Infinity ? low : 0, scale: 1 / scale, power: 1 } as const;
  if (high - low < Infinity && basis !== 'inverse-gamma') return { ...piece, map };
  if (!endless || basis === 'touchard' || (basis === 'hermite') !== (low === -Infinity))
    refuse('basis', `is ${basis}, which does not fit this domain`);
  if (p === undefined) return { ...piece, map, envelope: basis === 'hermite' ? [0, 0, 0, -0.5] : [0, -0.5, 0, 0] };
  // The polynomials that vanish at 0, times the root of the weight: one degree less of the family p - 2, with its own root.
  return { ...piece, degree: degree - 1, family: { basis, p: p - 2 }, map, envelope: [1 - p / 2, 0, -0.5, 0] };
}

/** A rule for the integral over x of a product of basis functions. */
function innerProductRule({ low, high, map, degree }: PieceSettings): [x: number, weight: number][] {
  if (map.name === 'linear' && high === Infinity) {
    // The trapezoid rule, in x on the whole line and in ln x on the half-line.
    const [from, to, step] =
      low === -Infinity
        ? [-10 - Math.sqrt(2 * degree), 10 + Math.sqrt(2 * degree), 0.05]
        : [-32, 25, 1 / (32 + degree)];
    return Array.from({ length: Math.ceil((to - from) / step) }, (_, k) => {
      const [y, slope] =
        low === -Infinity ? [from + k * step, 1] : [Math.exp(from + k * step), Math.exp(from + k * step)];
      return [unmapped(map, y), step * slope * map.scale];
    });
  }
  const { nodes, weights } = gaussRule(2 * degree + 24);
  return Array.from(nodes, (node, k) => {
    if (map.name === 'linear') return [low + (high - low) * node, (high - low) * weights[k]];
    const x = unmapped(map, 2 * node - 1);
    return [x, (2 * weights[k]) / (high === Infinity ? 1 : mapped(map, x, 1))];
  });
}

function pointsOf(piece: PieceSettings, { points = 'gauss' }: MethodSettings, count: number): number[] {
  const { low, high, map } = piece;
  if (Array.isArray(points)) {
    if (points.length < count) refuse('points', `are too few: this degree needs ${count}`);
    return points.every((x) => x >= low && x <= high) ? points : refuse('points', 'must lie in the domain');
  }
  const family = familyOf(piece.family);
  if (points === 'uniform' || family.weight === undefined) {
    if (high - low === Infinity) refuse('points', 'cannot be uniform on an endless domain');
    return Array.from({ length: count }, (_, k) => low + ((high - low) * (k + 1)) / count);
  }
  const nodes = [...nodeSystem(family, count).nodes];
  if (map.name !== 'linear' || high === Infinity) return nodes.map((y) => unmapped(map, y));
  // The zeros of Laguerre's or Hermite's polynomial, scaled so that the last is the end of the domain.
  const [first, last] = [family.weight.start === 0 ? 0 : nodes[0] - 0.5, nodes[count - 1]];
  return nodes.map((y) => low + ((high - low) * (y - first)) / (last - first));
}

function testOf(space: Space, method: MethodSettings, conditions: number): Test {
  const [piece] = space.pieces;
  const { settings, size } = piece;
  const endless = settings.high === Infinity;
  const {
    test = method.p !== undefined
      ? 'galerkin'
      : endless && settings.map.name !== 'linear'
        ? 'least-squares'
        : 'collocation',
  } = method;
  const count = size - conditions;
  if (count < 1) refuse('degree', `is too low for ${conditions} conditions`);
  if (test === 'collocation') return { points: pointsOf(settings, method, count) };
  if (test === 'least-squares') return { points: pointsOf(settings, method, size), unscaled: true };
  if (method.points !== undefined) refuse('points', `have no meaning for the ${test} test`);
  if (test === 'galerkin') {
    const rule = innerProductRule(settings).filter(
      ([x]) => x > settings.low && piece.row(x, 0).some((value) => Math.abs(value) > 1e-150),
    );
    const rows = rule.map(([x, weight]) => piece.row(x, 0).map((value) => weight * value));
    return {
      points: rule.map(([x]) => x),
      sums: Array.from({ length: count }, (_, n) => Float64Array.from(rows, (row) => row[n])),
    };
  }
  const family = familyOf(settings.family);
  if (family.weight === undefined || method.p !== undefined)
    refuse('test', `is tau, which the ${method.basis} basis does not have`);
  const { nodes, logShares, vectors } = nodeSystem(family, 2 * size);
  const [, linear, , square] = settings.envelope ?? [0, 0, 0, 0];
  const factors = nodes.map((y, k) => Math.exp(logShares[k] / 2 - linear * y - square * y * y));
  const sums = Array.from({ length: count }, (_, n) =>
    factors.map((factor, k) => factor * vectors[k * nodes.length + n]),
  );
  return { points: Array.from(nodes, (y) => unmapped(settings.map, y)), sums };
}

/** The solution in one space of the caller's choice, with the test of the caller's choice. */
export function solveChosen(
  statement: Statement,
  method: MethodSettings,
  degree: number,
  guess?: Guess,
): SpectralFunction {
  try {
    const space = new Space([pieceOf(statement, method, degree)]);
    const discretiser = new Discretiser(statement, space);
    const conditions = statement.linear ? discretiser.linearise(space).conditionRows() : statement.conditions;
    const { coefficients } = solveDiscrete(discretiser, space, testOf(space, method, conditions.length), guess);
    if (!coefficients.every(Number.isFinite)) throw new SingularSystem();
    return new SpectralFunction(space, coefficients);
  } catch (error) {
    throw error instanceof SettingError ? error.under(['method']) : error;
  }
}
