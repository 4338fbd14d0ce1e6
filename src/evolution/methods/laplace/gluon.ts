/** The LO gluon from F2 alone, in v = ln(1/x). Block, Durand and McKay, arXiv:0808.0201, and Block's numerical inversion. */
import { InputError, SettingError, UnsupportedError } from '../../../errors.js';
import { Complex } from '../../../numerics/complex.js';
import { gradedRule } from '../../../numerics/graded-rule.js';
import { inversionRule } from '../../../numerics/laplace.js';
import { checkScale } from '../../../pdf/pdf.js';
import { positiveSetting, wholeSetting } from '../../../qcd/checks.js';
import { type Kernel, localPart, singularPart } from '../../../qcd/kernel.js';
import { splittingFunctions } from '../../../qcd/splitting.js';
import { refuseUnknownKeys } from '../../../wording.js';
import { centralSlope, type F2Description, type F2Source, structureFunctionOf } from './structure-function.js';

export interface LaplaceGluonSettings {
  readonly f2: F2Source;
  /** αs as a number, or as a function of Q². */
  readonly alphas: number | ((q2: number) => number);
  /** The massless flavours in F2. Default 4. */
  readonly nf?: number;
  /** The transform of z K_qg(z) in place of that at LO, for `inverted`. */
  readonly h?: (s: Complex) => Complex;
}

const KEYS = new Set(['f2', 'alphas', 'nf', 'h']);
/** Beyond this, exp(-v) no longer counts. */
const FAR = 36;
/** In v: the step of a derivative, and how near the panels close in on a break. */
const STEP = 4e-3;
const NEAREST = 1e-3;

/** The transform of z (1 - 2 z + 2 z²). */
const leadingH = (s: Complex): Complex =>
  [1, -2, 2].reduce((sum, factor, k) => sum.plus(new Complex(factor).over(s.plus(k + 1))), new Complex(0));

/**
 * Gauss panels from 0 to `high`, each no wider than `width` at its start, that close in on the rough places.
 * The rule is fixed, so that its result is smooth enough to be differentiated and transformed.
 */
function panels(
  high: number,
  rough: readonly number[],
  width: (at: number) => number,
  visit: (at: number, weight: number) => void,
): void {
  const singularities = rough.map((re) => ({ re, im: NEAREST * Math.min(1, high) }));
  const ends = [...rough.filter((at) => at > 0 && at < high), high].sort((a, b) => a - b);
  for (let from = 0, next = 0; next < ends.length; ) {
    const to = Math.min(ends[next], from + width(from));
    gradedRule(from, to, singularities, 1e-9, 12, visit);
    if (to === ends[next]) next++;
    from = to;
  }
}

export class LaplaceGluon {
  private readonly f2: Required<F2Description>;
  private readonly nf: number;
  private readonly kernels: Readonly<Record<string, Kernel>>;
  /** In v, with x = 1. */
  private readonly breaks: readonly number[];
  private readonly lastV: number;

  constructor(private readonly settings: LaplaceGluonSettings) {
    refuseUnknownKeys(settings, KEYS, 'LaplaceGluon');
    this.f2 = structureFunctionOf(settings.f2);
    this.nf = wholeSetting('nf', settings.nf ?? 4, 3, 6);
    if (typeof settings.alphas !== 'function') positiveSetting('alphas', settings.alphas);
    if (settings.h !== undefined && typeof settings.h !== 'function')
      throw new SettingError(['h'], 'must be a function of s');
    this.kernels = splittingFunctions('LO', this.nf) as Record<string, Kernel>;
    this.breaks = [0, ...this.f2.breaks.map((x) => -Math.log(x))];
    this.lastV = -Math.log(Math.max(this.f2.xMin, 1e-290)) - 3 * STEP;
  }

  /** The part of F2's slope that the gluon makes, normalised as K_qg ⊗ G: eqs. 2 and 4. */
  source(x: number, q2: number): number {
    return this.sourceAt(q2)(this.timeOf(x, q2));
  }

  /** x g by eq. 16. */
  closed(x: number, q2: number): number {
    if (this.settings.h !== undefined) throw new SettingError(['h'], 'has no closed form: call inverted');
    const [v, source] = [this.timeOf(x, q2), this.sourceAt(q2)];
    if (v === 0) return 0;
    const gap = Math.min(...this.breaks.map((at) => Math.abs(v - at)));
    let sum =
      3 * source(v) + centralSlope((offset) => source(v + offset), Math.min(STEP, v / 20, Math.max(1e-5, gap / 20)));
    const root = Math.sqrt(7);
    const visit = (w: number, weight: number): void => {
      const angle = (root / 2) * (v - w);
      sum -= weight * source(w) * Math.exp(-1.5 * (v - w)) * ((6 / root) * Math.sin(angle) + 2 * Math.cos(angle));
    };
    panels(v, this.breaks, () => 2, visit);
    return sum;
  }

  /** x g by the numerical inverse of f(s)/h(s), eqs. 14 and 22. `order` is 2N. */
  inverted(x: number, q2: number, order = 8): number {
    const [v, source] = [this.timeOf(x, q2), this.sourceAt(q2)];
    if (wholeSetting('order', order, 2, 200) > 16)
      throw new SettingError(
        ['order'],
        `= ${order} would amplify the error of a numerical transform beyond use. Give 16 at most`,
      );
    const { h = leadingH } = this.settings;
    const rule = inversionRule(v || 1, order).map(({ s, weight }) => ({ s, weight: weight.over(h(s)) }));
    if (!rule.every(({ weight }) => Number.isFinite(weight.re + weight.im)))
      throw new InputError('NOT_FINITE', 'h must give a Complex that is finite and not zero.');
    if (v === 0) return 0;
    // All poles share the nodes, so that their large terms cancel before the errors of F2 come in.
    const reach = FAR / rule[rule.length - 1].s.re;
    let [sum, tail] = [0, 0];
    const visit = (w: number, dw: number): void => {
      const term =
        dw * source(w) * rule.reduce((total, { s, weight }) => total + weight.times(s.times(-w).exp()).re, 0);
      sum += term;
      if (w > 0.9 * reach) tail += Math.abs(term);
    };
    panels(reach, this.breaks, (w) => Math.min((3 * v) / order, 2 + w), visit);
    if (tail > 1e-4 * (Math.abs(sum) + Math.abs(source(v)))) {
      const message = `F2 rises too fast towards small x for its Laplace transform at x = ${x}. Give f2.xMin, beyond which it is continued.`;
      throw new UnsupportedError('NO_CONVERGENCE', message);
    }
    return sum;
  }

  /** K_qg ⊗ G over the source, eq. 24: 1 for the right gluon. By default that is the closed one. */
  closure(x: number, q2: number, gluon = (at: number): number => this.closed(at, q2)): number {
    const v = this.timeOf(x, q2);
    let sum = 0;
    const visit = (w: number, weight: number): void => {
      const z = Math.exp(w - v);
      sum += (weight * z * this.kernels.qg.regular(z) * gluon(Math.exp(-w))) / (2 * this.nf);
    };
    panels(v, this.breaks, () => 2, visit);
    return sum / this.source(x, q2);
  }

  private timeOf(x: number, q2: number): number {
    checkScale('The Laplace gluon', q2);
    const least = Math.max(this.f2.xMin, 1e-15);
    if (x >= least * (1 - 1e-12) && x <= 1) return Math.abs(Math.log(x));
    throw new InputError('OUT_OF_RANGE', `x = ${x} is outside the range of F2, ${least} to 1.`);
  }

  /** As a function of v. Beyond the range of F2 it goes on as a line: the true gluon does not depend on that. */
  private sourceAt(q2: number): (v: number) => number {
    const { f2, nf, breaks, lastV } = this;
    const { alphas } = this.settings;
    const a = positiveSetting('alphas', typeof alphas === 'function' ? alphas(q2) : alphas) / (4 * Math.PI);
    const charges = (2 * (nf + 3 * Math.floor(nf / 2))) / 9;
    const quark = this.kernels['ns+'];
    const inside = (v: number): number => {
      const x = Math.exp(-v);
      if (x === 1) return 0;
      const [here, reach] = [f2.value(x, q2), Math.min(v, FAR)];
      let sum = here * localPart(quark, Math.exp(-reach));
      const visit = (d: number, weight: number): void => {
        const [z, rest] = [Math.exp(-d), -Math.expm1(-d)];
        const there = f2.value(Math.exp(d - v), q2);
        sum += weight * z * (quark.regular(z, rest) * there + singularPart(quark, rest) * (there - here));
      };
      panels(
        reach,
        breaks.map((at) => v - at),
        (d) => 2 + d,
        visit,
      );
      return (f2.slope(x, q2) / a - sum) / charges;
    };
    let line: readonly number[] | undefined;
    return (v) => {
      if (v <= lastV) return inside(v);
      line ??= [inside(lastV), centralSlope((offset) => inside(lastV + offset), STEP)];
      return line[0] + line[1] * (v - lastV);
    };
  }
}
