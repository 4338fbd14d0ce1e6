import { gaussLegendre } from '../../numerics/gauss-legendre.js';
import { integrate } from '../../numerics/quadrature.js';
import { cellAt, cellCount, contract, powers, type SplinePatch } from './patch.js';

/** How a cell that the kinematic limit crosses is integrated in t: by so many Gauss points, or as if it were not crossed. */
export type CrossedRule = 'adaptive' | 'whole' | 2 | 3 | 4;

/** Ascending limits in y or t. Where they are equal, the spline is taken at that place and not integrated. */
export type Stretch = readonly [number, number];

/** ∫ zⁿ exp(sign z) dz from 0 to `width`. The recursion cancels for a narrow width, where the series is short. */
function exponentialMoments(sign: number, width: number): number[] {
  if (width < 2) {
    return [0, 1, 2, 3].map((n) => {
      let sum = 0;
      for (let k = 0, term = width ** (n + 1); Math.abs(term) > 1e-17 * sum; k++, term *= (sign * width) / k)
        sum += term / (n + k + 1);
      return sum;
    });
  }
  const moments = [sign * Math.expm1(sign * width)];
  for (let n = 1; n < 4; n++) moments.push(sign * (width ** n * Math.exp(sign * width) - n * moments[n - 1]));
  return moments;
}

/** ∫ (u - node)ⁿ exp(sign u) du over a stretch, which is dx for y and dμ² for t. */
function moments(sign: number, node: number, from: number, to: number): number[] {
  const [e0, e1, e2, e3] = exponentialMoments(sign, to - from).map((value) => value * Math.exp(sign * from));
  const d = from - node;
  return [e0, d * e0 + e1, d * (d * e0 + 2 * e1) + e2, d * (d * (d * e0 + 3 * e1) + 3 * e2) + e3];
}

/** The cells that a stretch meets, each with its part of it. The end cells reach beyond their nodes. */
function cellsOf(nodes: Float64Array, [from, to]: Stretch): [cell: number, from: number, to: number][] {
  const [first, last] = [cellAt(nodes, from), cellAt(nodes, to)];
  return Array.from({ length: last - first + 1 }, (_, k): [number, number, number] => {
    const cell = first + k;
    return [
      cell,
      cell === first ? from : nodes[cell],
      cell === last || cell === cellCount(nodes) - 1 ? to : nodes[cell + 1],
    ];
  }).filter(([, low, high]) => high > low || from === to);
}

/** The integral over a rectangle, where y + t <= logS. */
export function integratePatch(
  patch: SplinePatch,
  overY: Stretch,
  overT: Stretch,
  logS: number,
  rule: CrossedRule,
): number {
  const factors = (sign: number, [low, high]: Stretch, node: number, from: number, to: number): number[] =>
    low === high ? powers(from - node) : moments(sign, node, from, Math.max(from, to));
  let total = 0;
  for (const [i, y0, y1] of cellsOf(patch.y, overY)) {
    const ofY = (to: number): number[] => factors(-1, overY, patch.y[i], y0, to);
    for (const [j, t0, t1] of cellsOf(patch.t, overT)) {
      if (y0 + t0 >= logS) continue;
      const ofT = (to: number): number[] => factors(1, overT, patch.t[j], t0, to);
      if (y1 + t1 <= logS || rule === 'whole') total += contract(patch, i, j, ofY(y1), ofT(t1));
      else if (t0 === t1) total += contract(patch, i, j, ofY(logS - t0), ofT(t1));
      else {
        // The limit enters the cell at `enters`, and has passed all of it at `leaves`.
        const [enters, leaves] = [Math.max(t0, logS - y1), Math.min(t1, logS - y0)];
        total += contract(patch, i, j, ofY(y1), ofT(enters));
        const integrand = (t: number): number =>
          Math.exp(t) * contract(patch, i, j, ofY(logS - t), powers(t - patch.t[j]));
        if (leaves > enters) total += crossed(integrand, enters, leaves, rule);
      }
    }
  }
  return total;
}

function crossed(
  integrand: (t: number) => number,
  from: number,
  to: number,
  rule: Exclude<CrossedRule, 'whole'>,
): number {
  if (rule === 'adaptive')
    return integrate(integrand, from, to, { relative: 1e-10, name: 'A cell of the spline on the kinematic limit' });
  const { nodes, weights } = gaussLegendre(rule);
  return (to - from) * nodes.reduce((sum, node, k) => sum + weights[k] * integrand(from + (to - from) * node), 0);
}

/** Beyond the nodes the continuation is piecewise too, and is integrated numerically. */
export function integrateNumerically(
  patches: readonly SplinePatch[],
  at: (y: number, t: number) => number,
  overY: Stretch,
  overT: Stretch,
  logS: number,
): number {
  const over = (
    [low, high]: Stretch,
    most: number,
    sign: number,
    breaks: number[],
    f: (at: number) => number,
  ): number => {
    if (low >= most) return 0;
    return low === high
      ? f(low)
      : integrate((at) => Math.exp(sign * at) * f(at), low, Math.min(high, most), { breaks, relative: 1e-9 });
  };
  const breaks = [
    ...patches.flatMap(({ t }) => [...t]),
    ...[...patches[0].y, ...overY].map((y) => logS - y).filter(Number.isFinite),
  ];
  return over(overT, logS - overY[0], 1, breaks, (t) => over(overY, logS - t, -1, [...patches[0].y], (y) => at(y, t)));
}
