import { LAGUERRE_FORMS } from '../../../../schemas/qcd-names.js';
import { InputError, SettingError } from '../../../errors.js';
import { Memo } from '../../../memo.js';
import { relativeDifference } from '../../../pdf/difference.js';
import { MEASURED_UP_TO } from '../../../pdf/error-measure.js';
import { checkScale } from '../../../pdf/pdf.js';
import { choiceSetting } from '../../../qcd/checks.js';
import { emitWarning, type WarningHandler } from '../../../warnings.js';
import { brief, refuseUnknownKeys } from '../../../wording.js';
import { accuracyOf } from '../../dglap/accuracy.js';
import { laneCount, partonIndex, toLanes, toPartons } from '../../dglap/basis.js';
import { EvolvedPdf, holds, outsideScales } from '../../dglap/evolution.js';
import { type EvolutionInput, Input, isPdf } from '../../dglap/input.js';
import { sectorsOf } from '../../dglap/sectors.js';
import { type Estimates, type SamplingSettings, sampleIntegrals, samplingOf } from '../sampling.js';
import { SECTOR_NAMES } from '../tables.js';
import { laguerreValues, panelRule } from './expansion.js';
import { LaguerreOperator } from './operator.js';
import type { LaguerreSettings, LaguerreUse } from './settings.js';
import { differences, seriesProduct } from './triangular.js';

const USE_KEYS = new Set(['form', 'monteCarlo', 'xMin', 'muMin', 'muMax', 'onWarning']);
/** The coefficients have errors of 1e-15, and the polynomials grow as x^(-1/2). */
const LEAST_X = 1e-9;
/** The error of a series is taken as its change from this share of the degree. */
const LOWER = 0.75;
const DOUBTFUL = 0.03;

/** All flavours as Laguerre series in ln(1/x). */
export class LaguerreEvolution extends EvolvedPdf {
  override readonly alphasQ2: (q2: number) => number;
  private readonly input: Input;
  private readonly nf: number;
  /** Each copy of each sector, by its lanes. */
  private readonly copies: readonly { name: (typeof SECTOR_NAMES)[number]; lanes: readonly number[] }[];
  /** The coefficients of the input by lane, in the form `expanded`. */
  private readonly start?: readonly Float64Array[];
  private readonly sampling?: Required<SamplingSettings>;
  private readonly evolved = new Memo<readonly Float64Array[]>(256);
  private readonly sampled = new Memo<Estimates>(256);
  private estimate?: number;
  /** Until a look-up has been doubtful. */
  private warn?: WarningHandler;

  constructor(
    readonly operator: LaguerreOperator,
    source: EvolutionInput,
    use: LaguerreUse = {},
  ) {
    refuseUnknownKeys(use, USE_KEYS, 'LaguerreEvolution');
    const { theory } = operator;
    const { monteCarlo, onWarning = emitWarning } = use;
    const { xMin, first, limits } = accuracyOf({ ...use, xMin: use.xMin ?? 1e-3 }, theory);
    if (xMin < LEAST_X)
      throw new SettingError(['xMin'], `= ${xMin} is below ${LEAST_X}, the least of the method laguerre`);
    const form = choiceSetting('form', use.form ?? (monteCarlo ? 'operator' : 'expanded'), LAGUERRE_FORMS);
    if (monteCarlo && form === 'expanded') throw new SettingError(['monteCarlo'], 'needs the form operator');
    super(theory, source, xMin, limits, first);
    this.alphasQ2 = operator.alphasQ2;
    this.nf = theory.start.nf;
    this.input = new Input(source, theory, onWarning);
    this.sampling = monteCarlo && samplingOf(monteCarlo);
    this.copies = sectorsOf(this.nf).flatMap(({ copies }, s) =>
      copies.map((lanes) => ({ name: SECTOR_NAMES[s], lanes })),
    );
    if (form === 'expanded') {
      this.start = this.expandInput();
      this.warn = onWarning;
    } else {
      const message =
        'The Laguerre form operator converges slowly: below x = 0.1 its valence quarks can be wrong by 100%.';
      onWarning({ code: 'APPROXIMATE', message });
    }
  }

  get errorEstimate(): number {
    this.estimate ??= this.errorUpTo(MEASURED_UP_TO);
    return this.estimate;
  }

  /** The error of the series from xMin up to some x, at some Q². It grows fast towards x = 1. */
  errorUpTo(xMax: number, scales = [this.theory.scales.q2Min, this.theory.scales.q2Max]): number {
    const { xMin } = this.range;
    const { degree } = this.operator.expansion;
    const logit = (x: number): number => Math.log(x / (1 - x));
    const x = Array.from({ length: 40 }, (_, k) => logit(xMin) + (k / 39) * (logit(xMax) - logit(xMin))).map((u) =>
      Math.min(xMax, Math.max(xMin, 1 / (1 + Math.exp(-u)))),
    );
    const [lower, whole] = [Math.floor(LOWER * degree), degree].map((last) => {
      const points = new Memo<Float64Array>(1);
      const xfxQ2 = (pid: number, at: number, q2: number): number =>
        points.get(`${at} ${q2}`, () => this.summed(at, q2, last))[partonIndex(pid)];
      return { xfxQ2, alphasQ2: this.alphasQ2, errorMeasure: this.errorMeasure };
    });
    // At mu0 the operator is a delta function, which the form operator need not expand.
    const moved = scales.filter((q2) => this.start !== undefined || q2 !== this.operator.theory.start.q2);
    return relativeDifference(lower, whole, x, moved);
  }

  partons(x: number, q2: number, out: Float64Array = new Float64Array(13)): Float64Array {
    this.require(x, q2);
    const { degree } = this.operator.expansion;
    out.set(this.sampling ? this.sample(x, q2).values : this.summed(x, q2, degree));
    if (this.warn !== undefined) {
      const lower = this.summed(x, q2, Math.floor(LOWER * degree));
      const floor = 1e-3 * lower.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      if (lower.some((value, k) => Math.abs(value - out[k]) > DOUBTFUL * Math.max(Math.abs(out[k]), floor))) {
        const message = `The Laguerre series of degree ${degree} has not converged to ${100 * DOUBTFUL}% at x = ${brief(x)}, and perhaps elsewhere. Raise the degree, or take another method.`;
        this.warn({ code: 'APPROXIMATE', message });
        this.warn = undefined;
      }
    }
    return out;
  }

  /** One standard deviation of each of the 13 partons, if they come from Monte Carlo. */
  statisticalErrors(x: number, q2: number): Float64Array | undefined {
    this.require(x, q2);
    return this.sampling && this.sample(x, q2).errors.slice();
  }

  private require(x: number, q2: number): void {
    checkScale(this.name, q2);
    if (!holds(this.range, q2)) throw outsideScales(q2, this.range);
    if (x >= this.range.xMin * (1 - 1e-12) && x <= 1) return;
    const remedy = x > 0 && x < 1 ? ' Evolve with a smaller xMin.' : '';
    throw new InputError(
      'OUT_OF_RANGE',
      `x = ${brief(x)} is outside the range of the evolution, ${this.range.xMin} to 1.${remedy}`,
    );
  }

  private inputLanes(x: number): Float64Array {
    const [partons, lanes] = [new Float64Array(13), new Float64Array(laneCount(this.nf))];
    if (x < 1) this.input.partons(x, partons);
    toLanes(partons, this.nf, lanes, 0, 1);
    return lanes;
  }

  /** No result depends on the input at smaller x. So a PDF is continued below its range, as a line in ln x. */
  private expandInput(): Float64Array[] {
    const { expansion } = this.operator;
    const { source } = this.input;
    const least = isPdf(source) ? (source.range?.xMin ?? 0) : 0;
    const [edge, inside] = least > 0 ? [least, 1.1 * least].map((x) => this.inputLanes(x)) : [];
    const values = Array.from(expansion.points.x, (x) =>
      x >= least
        ? this.inputLanes(x)
        : edge.map((value, lane) => value + ((inside[lane] - value) * Math.log(x / least)) / Math.log(1.1)),
    );
    return Array.from(values[0], (_, lane) => expansion.of(Float64Array.from(values, (lanes) => lanes[lane])));
  }

  private coefficients(start: readonly Float64Array[], q2: number): readonly Float64Array[] {
    return this.evolved.get(q2, () => {
      const result: Float64Array[] = [];
      for (const { name, lanes } of this.copies) {
        const d = lanes.length;
        const before = Float64Array.from(
          { length: d * start[0].length },
          (_, k) => start[lanes[k % d]][Math.floor(k / d)],
        );
        const after = seriesProduct(differences(this.operator.at(q2)[name], d), before, d, 1);
        for (const [row, lane] of lanes.entries()) result[lane] = start[lane].map((_, n) => after[n * d + row]);
      }
      return result;
    });
  }

  /** Writes the partons of E(x/x0) ⊗ f(x0), at the share u of the way from x0 = 1 to x. Its integral over u is the result. */
  private integrand(x: number, q2: number, degree: number): (u: number, out: Float64Array) => void {
    const [operator, y, polynomials] = [this.operator.at(q2), -Math.log(x), new Float64Array(degree + 1)];
    return (u, out) => {
      laguerreValues(y * (1 - u), polynomials);
      const before = this.inputLanes(Math.exp(-y * u));
      const after = new Float64Array(before.length);
      for (const { name, lanes } of this.copies) {
        const [d, series] = [lanes.length, operator[name]];
        for (let k = 0; k < d * d; k++) {
          let sum = 0;
          for (let n = 0; n <= degree; n++) sum += series[n * d * d + k] * polynomials[n];
          after[lanes[Math.floor(k / d)]] += y * sum * before[lanes[k % d]];
        }
      }
      toPartons(after, 0, 1, this.nf, out, 6);
    };
  }

  private sample(x: number, q2: number): Estimates {
    const { degree } = this.operator.expansion;
    return this.sampled.get(`${x} ${q2}`, () =>
      this.isStart(q2) || x === 1
        ? { values: this.summed(x, q2, degree), errors: new Float64Array(13) }
        : sampleIntegrals(this.integrand(x, q2, degree), 13, this.sampling as Required<SamplingSettings>),
    );
  }

  private isStart(q2: number): boolean {
    const start = this.operator.theory.start.q2;
    return holds({ q2Min: start, q2Max: start }, q2);
  }

  private summed(x: number, q2: number, degree: number): Float64Array {
    const partons = new Float64Array(13);
    if (x === 1) return partons;
    const y = -Math.log(x);
    if (this.start !== undefined) {
      const polynomials = laguerreValues(y, new Float64Array(degree + 1));
      const lanes = Float64Array.from(this.coefficients(this.start, q2), (series) =>
        polynomials.reduce((sum, value, n) => sum + value * series[n], 0),
      );
      toPartons(lanes, 0, 1, this.nf, partons, 6);
    } else if (this.isStart(q2)) this.input.partons(x, partons);
    else {
      const [integrand, values] = [this.integrand(x, q2, degree), new Float64Array(13)];
      const { nodes, weights } = panelRule(degree, y);
      for (const [p, node] of nodes.entries()) {
        // From both ends to the middle: the operator oscillates at one, and the input has a power at the other.
        for (const u of [node / (2 * y), 1 - node / (2 * y)]) {
          integrand(u, values);
          for (let k = 0; k < 13; k++) partons[k] += (weights[p] / (2 * y)) * values[k];
        }
      }
    }
    return partons;
  }
}

export function byLaguerre(settings: LaguerreSettings, operator = new LaguerreOperator(settings)): LaguerreEvolution {
  const { input, form, monteCarlo, xMin, muMin, muMax, onWarning } = settings;
  return new LaguerreEvolution(operator, input, { form, monteCarlo, xMin, muMin, muMax, onWarning });
}
