import { LAGUERRE_SOLVERS } from '../../../../schemas/qcd-names.js';
import { SettingError } from '../../../errors.js';
import { createTable, requireSettings, type Table, type TableArray } from '../../../grid/table.js';
import { Memo } from '../../../memo.js';
import { betaCoefficients } from '../../../qcd/beta.js';
import { choiceSetting, positiveSetting, wholeSetting } from '../../../qcd/checks.js';
import { VERSION } from '../../../version.js';
import { refuseUnknownKeys } from '../../../wording.js';
import { weightedSum } from '../../dglap/operator.js';
import { kernelsOf, type Sector, sectorsOf } from '../../dglap/sectors.js';
import type { Theory } from '../../dglap/theory.js';
import { announcedTheory } from '../../settings.js';
import { closedCoupling, requireScope, withoutLambda } from '../limits.js';
import { counting, recorded, SECTOR_NAMES, storedArray } from '../tables.js';
import { LaguerreExpansion, MOST_DEGREE } from './expansion.js';
import { LAGUERRE_KEYS, type LaguerreOperatorSettings } from './settings.js';
import { differences, exponentialSolver, partialSums, recursionSolver, type Solver } from './triangular.js';

export const LAGUERRE_KIND = 'laguerre-operator';
/** Beyond this the recursion of the unpolarised singlet has lost its digits for any nf. */
const MOST_RECURSIVE = 40;

/** Coefficients as [n][out][in], for the singlet with the gluon, the valence, and the differences of q + q̄ and of q - q̄. */
export type BySector = Readonly<Record<(typeof SECTOR_NAMES)[number], Float64Array>>;

const bySector = (make: (name: keyof BySector, s: number) => Float64Array): BySector =>
  Object.fromEntries(SECTOR_NAMES.map((name, s) => [name, make(name, s)])) as BySector;
export const dimensionOf = (name: keyof BySector): number => (name === 'singlet' ? 2 : 1);

/** The Laguerre coefficients of the evolution operator, which do not depend on the input. All is in powers of αs/2π. */
export class LaguerreOperator {
  readonly theory: Theory;
  readonly expansion: LaguerreExpansion;
  readonly alphasQ2: (q2: number) => number;
  /** P_n of the LO kernels. */
  readonly leading: BySector;
  /** R_n of R = P1 - β1/(2 β0) P0, at NLO. */
  readonly correction?: BySector;
  /** The settings beyond the theory. */
  private readonly own: Pick<LaguerreOperatorSettings, 'degree' | 'solver' | 'quadrature' | 'lambda'>;
  private readonly solvers: readonly Solver[];
  private readonly solved = new Memo<BySector>(256);

  constructor(settings: LaguerreOperatorSettings, table?: Table) {
    refuseUnknownKeys(settings, LAGUERRE_KEYS, 'The method laguerre');
    const types = ['unpolarised', 'helicity', 'transversity'] as const;
    requireScope(settings, { method: 'laguerre', orders: ['LO', 'NLO'], types, plain: true });
    const { method, ...rest } = withoutLambda(settings);
    const { lambda, quadrature } = settings;
    const solver = choiceSetting('solver', settings.solver ?? 'exponential', LAGUERRE_SOLVERS);
    const degree = wholeSetting('degree', settings.degree ?? (solver === 'recursion' ? 30 : 120), 4, MOST_DEGREE);
    if (solver === 'recursion' && degree > MOST_RECURSIVE) {
      const problem = `= ${degree} loses its digits in the solver recursion. Give ${MOST_RECURSIVE} at most, or take the solver exponential`;
      throw new SettingError(['degree'], problem);
    }
    this.own = { degree, solver, quadrature, lambda };
    this.theory = announcedTheory(rest);
    this.alphasQ2 = lambda === undefined ? this.theory.coupling.alphasQ2 : closedCoupling(settings);
    this.expansion = new LaguerreExpansion(degree, quadrature);

    const { nf } = this.theory.start;
    const [b0, b1] = betaCoefficients(nf);
    const coefficients = (letter: string, factors: number[]): BySector =>
      bySector((name, s) =>
        table === undefined
          ? this.expanded(sectorsOf(nf)[s], factors)
          : storedArray(table, `${name}${letter}`, (degree + 1) * dimensionOf(name) ** 2),
      );
    this.leading = coefficients('P', [1 / 2]);
    if (this.theory.loops > 1)
      this.correction = coefficients('R', [(b0 * Math.log(this.theory.ratio) - b1 / b0) / 4, 1 / 4]);
    this.solvers = SECTOR_NAMES.map((name) => {
      const d = dimensionOf(name);
      const r = this.correction && differences(this.correction[name], d);
      return (solver === 'recursion' ? recursionSolver : exponentialSolver)(
        differences(this.leading[name], d),
        r,
        d,
        b0 / 2,
      );
    });
  }

  static fromTable(table: Table): LaguerreOperator {
    requireSettings(table, LAGUERRE_KIND, {});
    const settings = table.settings as unknown as LaguerreOperatorSettings;
    const operator = new LaguerreOperator(settings.lambda ? { ...settings, alphas: undefined } : settings, table);
    for (const [k, q2] of (table.axes.q2 ?? []).entries()) {
      const stored = bySector((name) => {
        const { length } = operator.leading[name];
        return storedArray(table, `${name}E`, table.axes.q2.length * length).subarray(k * length, (k + 1) * length);
      });
      operator.solved.get(q2, () => stored);
    }
    return operator;
  }

  /** As a table records them. */
  get settings(): Table['settings'] {
    return recorded(this.theory, this.own);
  }

  /** t = -(2/β0) ln(αs/αs0). */
  time(q2: number): number {
    const { ratio, start } = this.theory;
    return (-2 / betaCoefficients(start.nf)[0]) * Math.log(this.alphasQ2(ratio * q2) / this.alphasQ2(ratio * start.q2));
  }

  /** E_n(t), to first order in R. */
  atTime(t: number): BySector {
    if (!Number.isFinite(t)) throw new SettingError(['t'], `must be a finite number, not ${t}`);
    const coupling = this.alphasQ2(this.theory.ratio * this.theory.start.q2) / (2 * Math.PI);
    return bySector((name, s) => {
      const [leading, correction] = this.solvers[s](t);
      return partialSums(correction?.map((value, k) => leading[k] + coupling * value) ?? leading, dimensionOf(name));
    });
  }

  /** E_n from mu0 to a scale. They are shared: do not change them. */
  at(q2: number): BySector {
    return this.solved.get(q2, () => this.atTime(this.time(positiveSetting('Q2', q2))));
  }

  /** A table of the kind `laguerre-operator`, which serves any scale. It holds E_n ready for the scales μ that are listed. */
  toTable(scales: readonly number[] = []): Table {
    const q2 = Float64Array.from(scales, (mu) => positiveSetting('scales', mu) ** 2);
    const arrays: Record<string, TableArray> = {};
    for (const name of SECTOR_NAMES) {
      const axes = name === 'singlet' ? ['n', 'out', 'in'] : ['n'];
      arrays[`${name}P`] = { axes, values: this.leading[name].slice() };
      if (this.correction) arrays[`${name}R`] = { axes, values: this.correction[name].slice() };
      const values = Float64Array.from([...q2].flatMap((scale) => [...this.at(scale)[name]]));
      if (q2.length > 0) arrays[`${name}E`] = { axes: ['q2', ...axes], values };
    }
    return createTable({
      kind: LAGUERRE_KIND,
      settings: this.settings,
      axes: { n: counting(this.expansion.degree + 1), out: counting(2), in: counting(2), ...(q2.length > 0 && { q2 }) },
      arrays,
      provenance: {
        history: [`Laguerre coefficients of the ${this.theory.settings.order} operator, by gridfold ${VERSION}`],
      },
    });
  }

  /** Σ factors[k] Pk. */
  private expanded(sector: Sector, factors: readonly number[]): Float64Array {
    const d = sector.copies[0].length;
    const length = (this.expansion.degree + 1) * d * d;
    const terms = factors.flatMap((factor, k) =>
      kernelsOf(sector, this.theory.splitting(this.theory.start.nf)[k]).map((link): [number, Float64Array] => {
        const series = new Float64Array(length);
        for (const [n, value] of this.expansion.ofKernel(link.kernel).entries())
          series[(n * d + link.out) * d + link.in] = value;
        return [factor, series];
      }),
    );
    return weightedSum(length, terms);
  }
}
