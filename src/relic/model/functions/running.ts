import { polynomial } from '../../../numerics/polynomial.js';
import { bracketRoot, findRoot } from '../../../numerics/root.js';
import { betaCoefficients } from '../../../qcd/beta.js';
import { type BetaFunction, couplingFromLambda } from '../../../qcd/coupling.js';
import { ArgumentError } from '../formulas.js';

// The conventions of CalcHEP, with which model files are written: αs is the five-loop expansion in Λ, continuous at
// the MSbar masses and frozen below 1 GeV. Tables are in powers of nf and of a = αs/π.

const Z_MASS = 91.1876;
const FROZEN_BELOW = 1;
/** Baikov, Chetyrkin and Kühn, arXiv:1606.08659. */
const FIFTH_LOOP = [524.56, -181.8, 17.16, -0.22586, -0.0017993];
/** m ∝ a^(12/(33 - 2 nf)) times these series, for nf = 3 to 6. Vermaseren, Larin and van Ritbergen, hep-ph/9703284. */
const MASS_SERIES = [
  [1, 0.895062, 1.37143, 1.9517],
  [1, 1.01413, 1.38921, 1.09055],
  [1, 1.17549, 1.50071, 0.172486],
  [1, 1.39796, 1.79348, -0.683429],
];
/** The width of a scalar into massless quarks. Baikov, Chetyrkin and Kühn, hep-ph/0511063. */
const SCALAR_WIDTH = [[1], [5.67], [35.94, -1.36], [164.14, -25.77, 0.259], [39.34, -220.9, 9.685, -0.0205]];
/** The pole mass over m(m), in powers of the number of lighter quarks. Melnikov and van Ritbergen, hep-ph/9912391. */
const POLE_MASS = [[1], [4 / 3], [13.4434, -1.0414], [190.595, -26.655, 0.6527]];
/** What the masses of the lighter quarks add to its second order, for bottom and top. */
const LIGHT_MASS_TERMS = [0.573, 0.0585];

const BETAS: readonly BetaFunction[] = [3, 4, 5, 6].map((nf) => [
  ...betaCoefficients(nf, 4).map((b, k) => b / (4 * Math.PI) ** (k + 1)),
  polynomial(FIFTH_LOOP, nf) / Math.PI ** 5,
]);

function series(table: readonly number[][], nf: number, a: number): number {
  return table.reduceRight((sum, row) => polynomial(row, nf) + a * sum, 0);
}

function lambdaOf(nf: number, alphas: number, scale: number): number {
  const beta = BETAS[nf - 3];
  const miss = (logarithm: number): number => couplingFromLambda(beta, 1, Math.exp(logarithm)) - alphas;
  const start = 1 / (beta[0] * alphas);
  const bracket = bracketRoot(miss, start, 0.1, miss(start) < 0 ? 0.5 : 600);
  if (bracket === undefined) throw new ArgumentError(`QCD is not perturbative at ${scale} GeV with these inputs`);
  return scale * Math.exp(-findRoot(miss, ...bracket) / 2);
}

/** The strong coupling and the quark masses of a model. */
export class Running {
  /** By nf - 3. */
  readonly lambdas: number[] = [];
  /** m(m) of charm, bottom and top. */
  readonly thresholds: number[];
  readonly bottomPole: number;

  constructor(
    alphasAtZ: number,
    charm: number,
    bottom: number,
    readonly topPole: number,
    private readonly mostFlavours: number,
  ) {
    if (!(alphasAtZ > 0.01 && alphasAtZ < 0.2 && charm > 0.5 && bottom > charm && topPole > 100)) {
      throw new ArgumentError(
        'initQCD needs αs(MZ) from 0.01 to 0.2, 0.5 < mc(mc) < mb(mb), and a top mass above 100 GeV',
      );
    }
    const five = lambdaOf(5, alphasAtZ, Z_MASS);
    const alphas = (scale: number): number => couplingFromLambda(BETAS[2], five, scale * scale);
    const pole = (mass: number, nf: number): number => {
      const a = alphas(mass) / Math.PI;
      return mass * (series(POLE_MASS, nf - 1, a) + LIGHT_MASS_TERMS[nf - 5] * a * a);
    };
    const top = findRoot((mass) => pole(mass, 6) - topPole, topPole / 2, topPole);
    const four = lambdaOf(4, alphas(bottom), bottom);
    const three = lambdaOf(3, couplingFromLambda(BETAS[1], four, charm * charm), charm);
    this.lambdas = [three, four, five, lambdaOf(6, alphas(top), top)];
    this.thresholds = [charm, bottom, top];
    this.bottomPole = pole(bottom, 5);
  }

  flavours(scale: number): number {
    return Math.min(this.mostFlavours, this.quarksBelow(scale));
  }

  alphas(scale: number): number {
    const at = Math.max(scale, FROZEN_BELOW);
    const k = this.flavours(at) - 3;
    return couplingFromLambda(BETAS[k], this.lambdas[k], at * at);
  }

  /** The MSbar mass at `scale`, from its value at `from`. */
  mass(value: number, from: number, scale: number): number {
    const [low, high] = [Math.min(from, scale), Math.max(from, scale)];
    let ratio = 1;
    for (let nf = this.quarksBelow(low), start = low; start < high; nf++) {
      const end = nf < 6 ? Math.min(high, this.thresholds[nf - 3]) : high;
      const [a, b] = [this.alphas(start) / Math.PI, this.alphas(end) / Math.PI];
      ratio *=
        ((b / a) ** (12 / (33 - 2 * nf)) * polynomial(MASS_SERIES[nf - 3], b)) / polynomial(MASS_SERIES[nf - 3], a);
      start = end;
    }
    return scale > from ? value * ratio : value / ratio;
  }

  /** Charm and bottom do not run below their own mass. */
  quarkMass(flavour: 4 | 5 | 6, scale: number): number {
    const own = this.thresholds[flavour - 4];
    return flavour < 6 && scale <= own ? own : this.mass(own, own, scale);
  }

  /** A running mass times this gives, at tree level, the QCD-corrected width of a scalar of mass `scale`. */
  widthFactor(scale: number): number {
    return Math.sqrt(series(SCALAR_WIDTH, this.flavours(scale), this.alphas(scale) / Math.PI));
  }

  /** Bottom and top never exceed their pole mass, from which top departs smoothly above the pair threshold. */
  effectiveMass(flavour: 4 | 5 | 6, scale: number): number {
    const { topPole } = this;
    if (flavour === 6 && scale <= 2 * topPole) return topPole;
    const mass = this.quarkMass(flavour, scale) * this.widthFactor(scale);
    if (flavour < 6) return flavour === 4 ? mass : Math.min(mass, this.bottomPole);
    return Math.min(topPole, mass + (topPole - mass) * ((2 * topPole) / scale) ** 15);
  }

  private quarksBelow(scale: number): number {
    const { thresholds } = this;
    return scale < thresholds[0] ? 3 : scale < thresholds[1] ? 4 : scale < thresholds[2] ? 5 : 6;
  }
}
