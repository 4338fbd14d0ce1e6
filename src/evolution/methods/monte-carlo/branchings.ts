/** LO evolution as a chain of emissions, in the time τ = ln(αs0/αs). Jadach and Skrzypek's constrained Monte Carlo. */
import { SettingError } from '../../../errors.js';
import { solveLinear } from '../../../numerics/linear.js';
import { betaCoefficients } from '../../../qcd/beta.js';
import { positiveSetting, wholeSetting } from '../../../qcd/checks.js';
import type { Kernel } from '../../../qcd/kernel.js';
import type { Theory } from '../../dglap/theory.js';
import { announcedTheory, type EvolveSettings } from '../../settings.js';
import { type LambdaSetting, requireScope, withoutLambda } from '../limits.js';

/** The two kinds of parton. */
export const QUARK_KIND = 0;
export const GLUON_KIND = 1;

export interface ChainSettings
  extends Omit<EvolveSettings, 'method' | 'input' | 'grid' | 'tolerance' | 'muMin' | 'muMax' | 'xMin'>,
    LambdaSetting {
  /** The most quark-gluon transitions in a chain. Default 4; 0 is pure bremsstrahlung. */
  readonly transitions?: number;
  /** Emissions have 1 - z above this. Default 1e-5. */
  readonly epsilon?: number;
  /** Default 1. */
  readonly seed?: number;
}

export const CHAIN_KEYS = ['lambda', 'transitions', 'epsilon', 'seed', 'onWarning'] as const;

/** The coefficients of a polynomial of degree four at most. The kernels' own evaluator is too slow for each emission. */
function quartic(f: (z: number) => number): Float64Array {
  const z = [0.1, 0.3, 0.5, 0.7, 0.9];
  return solveLinear(Float64Array.from(z.flatMap((at) => z.map((_, k) => at ** k))), z.map(f));
}

/** The kernels per unit of τ, by the kind of the parton that emits. */
export class Branchings {
  readonly theory: Theory;
  readonly transitions: number;
  readonly epsilon: number;
  readonly seed: number;
  /** The coefficients b of 1/(1-z) and a of δ(1-z). */
  readonly soft: readonly number[];
  readonly virtual: readonly number[];
  /** (1-z) P/b for a quark, and z (1-z) P/b for a gluon: polynomials between 0 and 1. */
  readonly shapes: readonly Float64Array[];
  /** z P of the transition to the other kind, summed over flavours. */
  readonly changes: readonly Float64Array[];
  private readonly b0: number;

  constructor(settings: ChainSettings) {
    requireScope(settings, { method: 'constrained-mc', orders: ['LO'], types: ['unpolarised'], plain: true });
    if (settings.kernels !== undefined)
      throw new SettingError(['kernels'], 'cannot be served by the method constrained-mc');
    this.theory = announcedTheory(withoutLambda(settings));
    this.transitions = wholeSetting('transitions', settings.transitions ?? 4, 0, 12);
    this.seed = wholeSetting('seed', settings.seed ?? 1, 0, Number.MAX_SAFE_INTEGER);
    this.epsilon = positiveSetting('epsilon', settings.epsilon ?? 1e-5);
    if (this.epsilon < 1e-10 || this.epsilon > 1e-3)
      throw new SettingError(['epsilon'], `= ${this.epsilon} must be from 1e-10 to 1e-3`);
    const { nf } = this.theory.start;
    const [b0] = betaCoefficients(nf);
    const kernels = this.theory.splitting(nf)[0] as Record<string, Kernel>;
    const diagonal = [kernels['ns+'], kernels.gg];
    this.b0 = b0;
    this.soft = diagonal.map(({ plus }) => plus[0] / b0);
    this.virtual = diagonal.map(({ delta }) => delta / b0);
    this.shapes = diagonal.map((kernel, kind) =>
      quartic((z) => z ** kind * (1 + ((1 - z) * kernel.regular(z)) / kernel.plus[0])),
    );
    this.changes = [kernels.gq, kernels.qg].map((kernel) => quartic((z) => (z * kernel.regular(z)) / b0));
  }

  /** τ at a scale, which emissions can only reach upwards. */
  span(mu: number): number {
    const { theory } = this;
    const { q2, nf } = theory.start;
    if (positiveSetting('mu', mu) ** 2 < q2 * (1 - 1e-10))
      throw new SettingError(['mu'], `= ${mu} is below mu0, but the method constrained-mc only evolves upwards`);
    return Math.max(0, Math.log(theory.a(theory.start) / theory.a({ q2: mu * mu, nf })));
  }

  /** t = ln(μ/GeV) as a function of τ. */
  clock(): (tau: number) => number {
    const { start } = this.theory;
    const [first, rate] = [0.5 * Math.log(start.q2), 0.5 / (this.b0 * this.theory.a(start))];
    return (tau) => first + rate * Math.expm1(tau);
  }
}

/** More than a chain can have: its mean is below 1000 at the least epsilon and any finite scale. */
export const MOST_EMISSIONS = 4096;

/** One chain, which each draw overwrites. */
export class Chain {
  weight = 0;
  x = 0;
  x0 = 0;
  bin = 0;
  transitions = 0;
  /** The PDG id at mu0. */
  initial = 0;
  count = 0;
  /** Of each emission, by rising time: the share that the parton keeps, τ, and the PDG id after it. */
  readonly z = new Float64Array(MOST_EMISSIONS);
  readonly tau = new Float64Array(MOST_EMISSIONS);
  readonly pid = new Int32Array(MOST_EMISSIONS);
}

/** Where chains end: at one x, or within bins. */
export type Target = number | readonly number[];

/** Makes chains of one class. */
export interface Generator {
  /** Sets all but the emissions, or only a weight of zero. */
  draw(chain: Chain): void;
  /** Completes the emissions of the last draw. */
  unfold(chain: Chain): void;
}

/** The PDG id of the k-th of the 2 nf quarks and antiquarks. */
export const quarkAt = (k: number, nf: number): number => (k < nf ? k - nf : k - nf + 1);

export function checkedEdges(edges: readonly number[]): readonly number[] {
  const rises = Array.isArray(edges) && edges.length > 1 && edges.every((edge, k) => edge > (edges[k - 1] ?? 0));
  if (rises && edges[0] >= 1e-9 && edges[edges.length - 1] <= 1) return [...edges];
  throw new SettingError(['edges'], 'must be at least two rising values of x from 1e-9 to 1');
}

export function checkedX(x: number): number {
  if (positiveSetting('x', x) >= 1e-9 && x < 1) return x;
  throw new SettingError(['x'], `= ${x} must be at least 1e-9, and below 1`);
}
