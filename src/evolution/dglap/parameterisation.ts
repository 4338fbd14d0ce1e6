import { INPUT_NAMES, QUARK_LETTERS } from '../../../schemas/qcd-names.js';
import { messageOf, SettingError } from '../../errors.js';
import { compileExpression } from '../../numerics/expression/compile.js';
import { quote, refuseUnknownKeys } from '../../wording.js';

type InputName = (typeof INPUT_NAMES)[number];

/**
 * x f(x) as formulas of x, of the parameters and of each other. The names are `g`, and for each quark two at most of
 * `u`, `ubar`, `u_v` = u - ū and `u_p` = u + ū. What is left open is zero: ū, or with `u_p` alone, u - ū.
 */
export type Parameterisation = Readonly<Partial<Record<InputName, string | number>>> & {
  readonly parameters?: Readonly<Record<string, number | string>>;
};

/** Writes the 13 partons at an x. */
export type PartonsAt = (x: number, out: Float64Array) => void;

const KEYS = new Set<string>([...INPUT_NAMES, 'parameters']);
/** A name's suffix, with its coefficients of the quark and of the antiquark. */
const FORMS: readonly (readonly [string, number, number])[] = [
  ['', 1, 0],
  ['bar', 0, 1],
  ['_v', 1, -1],
  ['_p', 1, 1],
];

/** The partons from the named values, as (place among the 13, name, factor). */
function partonTerms(given: readonly string[]): [number, string, number][] {
  const quarks = QUARK_LETTERS.flatMap((letter, k): [number, string, number][] => {
    const forms = FORMS.filter(([suffix]) => given.includes(letter + suffix));
    if (forms.length === 0) return [];
    if (forms.length > 2) {
      throw new SettingError(
        ['input'],
        `gives ${forms.map(([suffix]) => letter + suffix).join(', ')}: two of these fix the others`,
      );
    }
    const zero = FORMS[{ bar: 0, _p: 2 }[forms[0][0]] ?? 1];
    const [[first, a, b], [second, c, d] = zero] = forms;
    const determinant = a * d - b * c;
    const terms: [number, string, number][] = [
      [7 + k, letter + first, d / determinant],
      [5 - k, letter + first, -c / determinant],
      [7 + k, letter + second, -b / determinant],
      [5 - k, letter + second, a / determinant],
    ];
    return terms.slice(0, 2 * forms.length);
  });
  return given.includes('g') ? [...quarks, [6, 'g', 1]] : quarks;
}

/** The names of the formulas, each after those that it uses. */
function inOrder(input: Parameterisation, given: readonly InputName[], variables: readonly string[]): InputName[] {
  for (const name of given) {
    try {
      compileExpression(String(input[name]), [...variables, ...given]);
    } catch (error) {
      throw new SettingError(['input', name], `is no formula. ${messageOf(error).replace(/\.$/, '')}`);
    }
  }
  const uses = (name: InputName, other: string): boolean =>
    new RegExp(`(?<![A-Za-z_])${other}(?!\\w)`).test(String(input[name]));
  const order: InputName[] = [];
  for (let waiting = given; waiting.length > 0; ) {
    const next = waiting.find((name) => !waiting.some((other) => uses(name, other)));
    if (next === undefined)
      throw new SettingError(['input', waiting[0]], `is defined in a circle, among ${waiting.join(', ')}`);
    order.push(next);
    waiting = waiting.filter((name) => name !== next);
  }
  return order;
}

function parameterValue(name: string, given: number | string, densities: readonly string[]): number {
  const path = ['input', 'parameters', name];
  if (name === 'x' || densities.includes(name)) throw new SettingError(path, 'has the name of x or of a density');
  let value = Number.NaN;
  try {
    value = typeof given === 'number' ? given : compileExpression(given)();
  } catch {
    // Reported below, with its place.
  }
  if (Number.isFinite(value)) return value;
  throw new SettingError(path, `must be a finite number, not ${quote(given)}`);
}

/** Checked formulas. Their variables are x, the parameters, and then the formulas in `order`. */
export interface FormulaPlan {
  readonly parameters: readonly (readonly [string, number])[];
  readonly order: readonly InputName[];
  readonly variables: readonly string[];
  /** (place among the 13 partons, variable, factor). */
  readonly terms: readonly (readonly number[])[];
}

export function planFormulas(input: Parameterisation): FormulaPlan {
  refuseUnknownKeys(input, KEYS, 'input');
  const given = INPUT_NAMES.filter((name) => input[name] !== undefined);
  if (given.length === 0)
    throw new SettingError(['input'], 'has no formula: give one for g, u_v, ubar or another density');
  const parameters = Object.entries(input.parameters ?? {}).map(
    ([name, value]) => [name, parameterValue(name, value, given)] as const,
  );
  const known = ['x', ...parameters.map(([name]) => name)];
  const order = inOrder(input, given, known);
  const variables = [...known, ...order];
  return {
    parameters,
    order,
    variables,
    terms: partonTerms(given).map(([parton, name, factor]) => [parton, variables.indexOf(name), factor]),
  };
}

export function compileParameterisation(input: Parameterisation): PartonsAt {
  const { parameters, order, variables, terms } = planFormulas(input);
  const formulas = order.map((name) => compileExpression(String(input[name]), variables));
  const values = [0, ...parameters.map(([, value]) => value), ...order.map(() => 0)];
  return (x, out) => {
    values[0] = x;
    for (const [k, formula] of formulas.entries()) {
      const place = 1 + parameters.length + k;
      values[place] = formula(...values);
      if (!Number.isFinite(values[place])) {
        throw new SettingError(['input', variables[place]], `is ${values[place]} at x = ${x}, and must be finite`);
      }
    }
    out.fill(0);
    for (const [parton, place, factor] of terms) out[parton] += factor * values[place];
  };
}
