import { InputError, SettingError } from '../../../errors.js';
import { Memo } from '../../../memo.js';
import { solveOde } from '../../../numerics/ode.js';
import { integrate } from '../../../numerics/quadrature.js';
import { positiveSetting, wholeSetting } from '../../../qcd/checks.js';
import type { Kernel } from '../../../qcd/kernel.js';
import { splittingFunctions } from '../../../qcd/splitting.js';
import { refuseUnknownKeys } from '../../../wording.js';
import { Convolver } from '../../dglap/convolution.js';
import type { NodeGrid } from '../../dglap/x-grid.js';
import { timesPower } from './closed-equation.js';
import { type Density, densityOf, evolutionTime, RUNNING_KEYS, type RunningSettings } from './time.js';
import type { TruncatedMoments } from './truncated.js';

export interface ChebyshevSolverSettings extends RunningSettings {
  readonly input: Density;
  /** Default 20, which gives moments to 3e-3. 40 give 4e-6. */
  readonly nodes?: number;
  /** Default 1e-6. */
  readonly xMin?: number;
}

const KEYS = new Set([...RUNNING_KEYS, 'input', 'nodes', 'xMin']);

/** One polynomial in ln x, on the zeros of T_N: eqs. A.2-A.7. */
function zerosGrid(xMin: number, size: number): NodeGrid {
  const low = Math.log(xMin);
  const angles = Array.from({ length: size }, (_, k) => (Math.PI * (2 * k + 1)) / (2 * size));
  const nodes = angles.map((angle) => 0.5 * low * (1 + Math.cos(angle)));
  const signs = angles.map((angle, k) => (k % 2 === 0 ? 1 : -1) * Math.sin(angle));
  const weights = (at: number, out: Float64Array): void => {
    const terms = nodes.includes(at)
      ? nodes.map((node) => Number(node === at))
      : nodes.map((node, k) => signs[k] / (at - node));
    const total = terms.reduce((sum, term) => sum + term, 0);
    for (const [k, term] of terms.entries()) out[k] = term / total;
  };
  return {
    edges: [xMin, 1],
    logEdges: Float64Array.of(low, 0),
    degrees: [size - 1],
    firsts: [0, size],
    subgrids: [{ weights }],
    x: Float64Array.from(nodes, Math.exp),
    size,
    stride: size + 1,
    weights(x) {
      const out = new Float64Array(size + 1);
      weights(Math.log(x), out);
      return out;
    },
  };
}

/** The LO non-singlet equation for q(x) as N differential equations. Kotlorz and Kotlorz, appendix A. */
export class ChebyshevSolver {
  private readonly grid: NodeGrid;
  private readonly matrix: Float64Array;
  private readonly start: Float64Array;
  private readonly time: (q2: number) => number;
  private readonly solved = new Memo<Float64Array>(64);

  constructor(settings: ChebyshevSolverSettings) {
    refuseUnknownKeys(settings, KEYS, 'ChebyshevSolver');
    const xMin = positiveSetting('xMin', settings.xMin ?? 1e-6);
    if (xMin < 1e-15 || xMin > 0.9) throw new SettingError(['xMin'], `= ${xMin} must be from 1e-15 to 0.9`);
    this.time = evolutionTime(settings);
    this.grid = zerosGrid(xMin, wholeSetting('nodes', settings.nodes ?? 20, 4, 120));
    this.start = this.grid.x.map(densityOf(settings.input));
    // Convolutions act on x f, and these nodes hold f. The fixed rules do not reach such degrees.
    const kernel = { ...timesPower(splittingFunctions('LO', 3)['ns+'] as Kernel, -1), sample: undefined };
    this.matrix = new Convolver(this.grid, this.grid.x).weights(kernel).map((weight) => weight / 2);
  }

  /** q(x, Q²). */
  value(x: number, q2: number): number {
    const weights = this.grid.weights(this.inside('x', x));
    return this.at(q2).reduce((sum, value, k) => sum + value * weights[k], 0);
  }

  /** ∫ dx x^(n-1) q from x0, by default xMin, to 1. */
  moment(n: number, q2: number, x0 = this.grid.edges[0]): number {
    positiveSetting('n', n);
    const integrand = (u: number): number => Math.exp(n * u) * this.value(Math.exp(u), q2);
    return integrate(integrand, Math.log(this.inside('x0', x0)), 0, { ofSize: true, name: `Moment ${n}` });
  }

  /** R of eq. 3.6, in per cent: how far each of the moments of a system is from ours. */
  errorsOf(system: TruncatedMoments, q2: number): Float64Array {
    return system.at(q2).map((value, k) => 100 * Math.abs(value / this.moment(system.indices[k], q2, system.x0) - 1));
  }

  private inside(name: string, x: number): number {
    const [xMin] = this.grid.edges;
    if (x >= xMin * (1 - 1e-12) && x <= 1) return x;
    throw new InputError(
      'OUT_OF_RANGE',
      `${name} = ${x} is outside the range of the Chebyshev solver, xMin = ${xMin} to 1.`,
    );
  }

  private at(q2: number): Float64Array {
    const { matrix, start, grid } = this;
    const slope = (_: number, y: Float64Array, out: Float64Array): void => {
      for (let i = 0; i < grid.size; i++)
        out[i] = y.reduce((sum, value, j) => sum + matrix[i * grid.stride + j] * value, 0);
    };
    const absolute = 1e-14 * Math.max(...start.map(Math.abs)) || 1;
    return this.solved.get(q2, () => solveOde(slope, start, 0, this.time(q2), { relative: 1e-11, absolute }));
  }
}
