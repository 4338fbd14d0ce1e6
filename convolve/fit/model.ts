import { SettingError } from '../../src/errors.js';
import { type FormulaPlan, type Parameterisation, planFormulas } from '../../src/evolution/dglap/parameterisation.js';
import { compileVector, type VectorNode, VectorVariable } from '../../src/numerics/expression/vector.js';
import { LuSolver } from '../../src/numerics/linear.js';
import { choiceSetting } from '../../src/qcd/checks.js';
import { ALPHAS } from '../../src/sets/fitted-set.js';
import { brief, quote, refuseUnknownKeys } from '../../src/wording.js';
import { PRESETS } from './presets.js';

export interface ParameterSettings {
  /** Where the fit starts. */
  readonly value?: number;
  readonly min?: number;
  readonly max?: number;
  readonly fixed?: boolean;
}

/** Each rule, with the partons that it sums, from t̄ to t, and its value. */
const SUM_RULES = {
  u_v: { partons: { 8: 1, 4: -1 }, total: 2 },
  d_v: { partons: { 7: 1, 5: -1 }, total: 1 },
  s_v: { partons: { 9: 1, 3: -1 }, total: 0 },
  momentum: { partons: undefined, total: 1 },
};
type Rule = keyof typeof SUM_RULES;

export interface ModelSettings {
  /** Gives the next three, which can then be changed key by key. */
  readonly preset?: keyof typeof PRESETS;
  /** The formulas at mu0, as for `evolve`. */
  readonly input?: Omit<Parameterisation, 'parameters'>;
  readonly parameters?: Readonly<Record<string, number | ParameterSettings>>;
  /** The parameter that each sum rule fixes. They must enter linearly. */
  readonly sumRules?: Readonly<Partial<Record<Rule, string>>>;
}

export interface Parameter extends Required<Omit<ParameterSettings, 'fixed'>> {
  readonly name: string;
  readonly role: 'free' | 'fixed' | 'sum rule';
}

const PARAMETER_KEYS = new Set(['value', 'min', 'max', 'fixed']);

/** The trapezoid rule in t, with x = 1/(1 + exp(-π sinh t)). It reaches x = 1e-167, for densities as steep as x^-0.95. */
const STEP = 1 / 14;
const TIMES = Float64Array.from({ length: 120 }, (_, k) => STEP * (k - 77));
const SUM_X = TIMES.map((t) => 1 / (1 + Math.exp(-Math.PI * Math.sinh(t))));
/** dx/x. */
const SUM_WEIGHTS = TIMES.map((t, k) => STEP * Math.PI * Math.cosh(t) * (1 - SUM_X[k]));

export function checkedParameter(name: string, given: ParameterSettings, path: readonly string[]): Parameter {
  refuseUnknownKeys(given, PARAMETER_KEYS, path.join('.'));
  const { value = Number.NaN, min = -Infinity, max = Infinity, fixed } = given;
  if (Number.isFinite(value) && value >= min && value <= max && min < max)
    return { name, value, min, max, role: fixed ? 'fixed' : 'free' };
  throw new SettingError(path, `needs a finite value between its min and max, not ${quote(given)}`);
}

/** The input densities of a fit as functions of its parameters, with the sum rules imposed. */
export class InputModel {
  readonly formulas: NonNullable<ModelSettings['input']>;
  readonly parameters: readonly Parameter[];
  private readonly rules: readonly (readonly [Rule, number])[];
  private readonly plan: FormulaPlan;
  private readonly nodes = new Map<string, VectorNode>();
  private readonly variables: readonly VectorVariable[];

  /** The densities are wanted at `x`. */
  constructor(
    settings: ModelSettings,
    private readonly x: Float64Array,
  ) {
    const preset =
      settings.preset === undefined ? undefined : PRESETS[choiceSetting('preset', settings.preset, ['HERAPDF2.0'])];
    this.formulas = { ...preset?.input, ...settings.input };
    const rules = { ...preset?.sumRules, ...settings.sumRules };
    refuseUnknownKeys(rules, new Set(Object.keys(SUM_RULES)), 'sumRules');
    const derived = Object.values(rules);
    const text = Object.values(this.formulas).join(' ');
    const isUsed = (name: string): boolean => (text.match(/[A-Za-z_]\w*/g) ?? []).some((word) => word === name);
    const asObject = (given?: number | ParameterSettings): ParameterSettings =>
      typeof given === 'number' ? { value: given } : (given ?? {});
    const names = new Set([
      ...derived,
      ...Object.keys(preset?.parameters ?? {}).filter(isUsed),
      ...Object.keys(settings.parameters ?? {}),
    ]);
    this.parameters = [...names].map((name): Parameter => {
      const path = derived.includes(name) ? ['sumRules'] : ['parameters', name];
      if (name === ALPHAS) throw new SettingError(path, 'is the coupling: free it with freeAlphas');
      if (!isUsed(name)) throw new SettingError(path, `names ${quote(name)}, which no formula uses`);
      if (derived.includes(name)) return { name, value: 0, min: -Infinity, max: Infinity, role: 'sum rule' };
      return checkedParameter(
        name,
        { ...asObject(preset?.parameters[name]), ...asObject(settings.parameters?.[name]) },
        path,
      );
    });
    if (new Set(derived).size < derived.length)
      throw new SettingError(['sumRules'], 'must each have a parameter of their own');
    this.rules = Object.entries(rules).map(([rule, name]) => [rule as Rule, [...names].indexOf(name)]);
    this.plan = planFormulas({
      ...this.formulas,
      parameters: Object.fromEntries(this.parameters.map(({ name, value }) => [name, value])),
    });
    const all = Float64Array.of(...x, ...SUM_X);
    this.variables = this.parameters.map(() => new VectorVariable(new Float64Array(all.length)));
    this.nodes.set('x', new VectorVariable(all));
    for (const [k, { name }] of this.parameters.entries()) this.nodes.set(name, this.variables[k]);
    for (const name of this.plan.order) this.nodes.set(name, compileVector(String(this.formulas[name]), this.nodes));
  }

  /** Whether the formulas give a quark beyond `nf` flavours. */
  exceeds(nf: number): boolean {
    return this.plan.terms.some(([parton]) => Math.abs(parton - 6) > nf);
  }

  private refresh(values: ArrayLike<number>): VectorNode[] {
    for (const [k, variable] of this.variables.entries()) variable.set(values[k]);
    const nodes = [...this.nodes.values()];
    for (const node of nodes) node.refresh();
    return nodes;
  }

  /** What each rule sums, less its value. With `only`, just the term of that point. */
  private misses(values: ArrayLike<number>, only?: number): Float64Array {
    const nodes = this.refresh(values);
    return Float64Array.from(this.rules, ([rule]) => {
      const { partons, total } = SUM_RULES[rule];
      const factors = new Map<number, number>();
      for (const [parton, variable, factor] of this.plan.terms) {
        factors.set(
          variable,
          (factors.get(variable) ?? 0) + factor * (partons === undefined ? 1 : (Reflect.get(partons, parton) ?? 0)),
        );
      }
      let sum = only === undefined ? -total : 0;
      for (const [variable, factor] of factors) {
        const own = nodes[variable].values;
        for (let k = only ?? 0, end = only === undefined ? SUM_X.length : only + 1; factor !== 0 && k < end; k++) {
          sum += factor * own[this.x.length + k] * SUM_WEIGHTS[k] * (partons === undefined ? SUM_X[k] : 1);
        }
      }
      return sum;
    });
  }

  /**
   * Sets the parameters that the sum rules fix, in place, and gives x f as [parton][x].
   * Where the densities or their sums do not exist, it gives the reason.
   */
  densities(values: Float64Array): Float64Array | string {
    const problem = this.imposeRules(values);
    if (problem !== undefined) return problem;
    const [nodes, count] = [this.refresh(values), this.x.length];
    const out = new Float64Array(13 * count);
    for (const [parton, variable, factor] of this.plan.terms) {
      const own = nodes[variable].values;
      for (let i = 0; i < count; i++) {
        if (!Number.isFinite(own[i])) return `${this.plan.variables[variable]} is ${own[i]} at x = ${brief(this.x[i])}`;
        out[parton * count + i] += factor * own[i];
      }
    }
    return out;
  }

  private imposeRules(values: Float64Array): string | undefined {
    const { rules } = this;
    const n = rules.length;
    if (n === 0) return undefined;
    for (const [, place] of rules) values[place] = 0;
    const atZero = this.misses(values);
    const matrix = new Float64Array(n * n);
    for (const [column, [, place]] of rules.entries()) {
      values[place] = 1;
      for (const [row, miss] of this.misses(values).entries()) matrix[row * n + column] = miss - atZero[row];
      values[place] = 0;
    }
    const infinite = rules.find((_, row) => !Number.isFinite(atZero[row] + matrix[row * (n + 1)]));
    if (infinite !== undefined) return `the sum of ${infinite[0]} is not finite`;
    const solver = new LuSolver(n);
    if (!solver.factor(matrix)) return 'the sum rules do not fix their parameters';
    const solution = atZero.map((miss) => -miss);
    solver.solve(solution);
    for (const [k, [, place]] of rules.entries()) values[place] = solution[k];
    const diverging = this.misses(values, 0).findIndex((term) => !(Math.abs(term) < 1e-7));
    if (diverging >= 0) return `the sum of ${rules[diverging][0]} does not converge at small x`;
    return this.misses(values).every((miss) => Math.abs(miss) < 1e-8)
      ? undefined
      : 'the parameters of the sum rules do not enter linearly';
  }
}
