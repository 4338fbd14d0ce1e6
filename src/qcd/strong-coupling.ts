import { DOWNWARD_FORMS, MASS_SCHEMES } from '../../schemas/qcd-names.js';
import { InputError, UnsupportedError } from '../errors.js';
import { ChebyshevGrid } from '../numerics/chebyshev.js';
import { brief, refuseUnknownKeys } from '../wording.js';
import { betaCoefficients } from './beta.js';
import { choiceSetting, positiveSetting, wholeSetting } from './checks.js';
import { type BetaFunction, runCoupling } from './coupling.js';
import { type DownwardForm, decouplingSeries, type MassScheme, stepDown, stepUp } from './decoupling.js';
import { type FlavourSettings, type Flavours, flavoursOf } from './flavours.js';

export interface CouplingReference {
  readonly value: number;
  readonly mu: number;
  /** The number of flavours to which `value` belongs. Default: those that are active at `mu`. */
  readonly nf?: number;
  /** 1 to 4. Decoupling has one loop fewer. */
  readonly loops?: number;
  /** How a threshold is crossed downwards. Default `series`. */
  readonly downward?: DownwardForm;
}

export interface CouplingSettings extends FlavourSettings {
  readonly alphas: CouplingReference & { readonly loops: number };
  /** MSbar masses are m(m). Default `pole`. */
  readonly massScheme?: MassScheme;
}

const FOUR_PI = 4 * Math.PI;
const REFERENCE_KEYS = new Set(['value', 'mu', 'nf', 'loops', 'downward']);
const KEYS = new Set(['alphas', 'masses', 'nf', 'matchAt', 'massScheme']);

/** On a unit step of ln μ² where αs is below MOST_TABULATED, this many nodes give 1/αs to rounding. */
const CELL = new ChebyshevGrid(0, 1, 14);
const MOST_TABULATED = 0.4;

/** αs for one number of flavours, at any scale. */
class FixedCoupling {
  private readonly cells = new Map<number, Float64Array | undefined>();
  private readonly weights = new Float64Array(CELL.nodes.length);

  constructor(
    private readonly beta: BetaFunction,
    private readonly alphas: number,
    private readonly q2: number,
  ) {}

  at(q2: number): number {
    if (q2 === this.q2) return this.alphas;
    const distance = Math.log(q2 / this.q2);
    const index = Math.floor(distance);
    if (!this.cells.has(index)) this.cells.set(index, this.tabulate(index));
    const inverses = this.cells.get(index);
    if (inverses === undefined) return runCoupling(this.beta, this.alphas, this.q2, q2);
    CELL.weights(distance - index, this.weights);
    let inverse = 0;
    for (let k = 0; k < inverses.length; k++) inverse += this.weights[k] * inverses[k];
    return 1 / inverse;
  }

  private tabulate(index: number): Float64Array | undefined {
    // One-loop running tells, without a risk of meeting the pole, whether the cell lies well above it.
    if (!(1 / this.alphas + this.beta[0] * index * (index < 0 ? 1.5 : 1) > 1 / MOST_TABULATED)) return undefined;
    let [value, q2] = [this.alphas, this.q2];
    return CELL.nodes.map((node) => {
      const next = this.q2 * Math.exp(index + node);
      value = runCoupling(this.beta, value, q2, next);
      q2 = next;
      return 1 / value;
    });
  }
}

/** The MSbar coupling: the exact solution of the truncated equation, decoupled at each threshold. */
export class StrongCoupling {
  readonly loops: number;
  private readonly downward: DownwardForm;
  private readonly referenceFlavours: number;
  private readonly byFlavours: (FixedCoupling | undefined)[] = [];

  /** `flavours` holds the thresholds in the coupling's own scale. */
  constructor(
    reference: CouplingReference & { readonly nf: number },
    readonly flavours: Flavours,
    private readonly massScheme: MassScheme,
  ) {
    this.loops = wholeSetting('alphas.loops', reference.loops, 1, 4);
    this.downward = choiceSetting('alphas.downward', reference.downward ?? 'series', DOWNWARD_FORMS);
    this.referenceFlavours = wholeSetting('alphas.nf', reference.nf, flavours.fewest, flavours.most);
    this.byFlavours[reference.nf] = this.fixed(reference.nf, reference.value, reference.mu ** 2);
  }

  /** αs(μ²) with `nf` flavours, whichever are active at that scale. */
  alphas(q2: number, nf: number): number {
    positiveSetting('Q2', q2);
    return this.running(nf).at(q2);
  }

  /** αs(μ²) with the flavours that are active there. */
  readonly alphasQ2 = (q2: number): number => this.alphas(q2, this.flavours.at(q2));

  /** Λ in GeV, where the coupling of `nf` flavours diverges. It is defined here for one and two loops. */
  lambda(nf: number): number {
    if (this.loops > 2)
      throw new UnsupportedError('UNSUPPORTED', `Lambda is given for one and two loops, not for ${this.loops}.`);
    const q2 = 1e6;
    const a = this.alphas(q2, nf) / FOUR_PI;
    const [b0, b1] = betaCoefficients(nf, this.loops);
    return Math.sqrt(q2 * Math.exp(-(1 / a + (b1 ? (b1 / b0) * Math.log((b1 * a) / (b0 + b1 * a)) : 0)) / b0));
  }

  private fixed(nf: number, alphas: number, q2: number): FixedCoupling {
    const beta = betaCoefficients(nf, this.loops).map((b, k) => b / FOUR_PI ** (k + 1));
    return new FixedCoupling(beta, alphas, q2);
  }

  private running(nf: number): FixedCoupling {
    this.byFlavours[nf] ??= this.decoupled(wholeSetting('nf', nf, this.flavours.fewest, this.flavours.most));
    return this.byFlavours[nf];
  }

  private decoupled(nf: number): FixedCoupling {
    const upwards = nf > this.referenceFlavours;
    const light = upwards ? nf - 1 : nf;
    const q2 = this.flavours.threshold(light);
    const series = decouplingSeries(this.loops, light, this.massScheme, this.flavours.logarithm(light));
    const before = this.running(upwards ? light : light + 1).at(q2) / FOUR_PI;
    const after = upwards ? stepUp(series, before) : stepDown(series, before, this.downward);
    if (after > 0) return this.fixed(nf, FOUR_PI * after, q2);
    const message = `alpha_s = ${brief(FOUR_PI * before)} is too large to cross the threshold at ${brief(Math.sqrt(q2))} GeV.`;
    throw new InputError('OUT_OF_RANGE', message);
  }
}

/** `thresholdFactor` moves the thresholds in μ², as evolution with μR² = k μF² needs; the reference keeps its flavours. */
export function createCoupling(settings: CouplingSettings, thresholdFactor = 1): StrongCoupling {
  refuseUnknownKeys(settings, KEYS, 'createCoupling');
  const { alphas } = settings;
  refuseUnknownKeys(alphas, REFERENCE_KEYS, 'alphas');
  positiveSetting('alphas.value', alphas.value);
  const flavours = flavoursOf(settings);
  const active = flavours.at(positiveSetting('alphas.mu', alphas.mu) ** 2);
  const massScheme = choiceSetting('massScheme', settings.massScheme ?? 'pole', MASS_SCHEMES);
  return new StrongCoupling({ ...alphas, nf: alphas.nf ?? active }, flavours.shifted(thresholdFactor), massScheme);
}
