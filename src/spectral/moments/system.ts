import { type SystemSettings, systemSchema } from '../../../schemas/moments.js';
import { SettingError } from '../../errors.js';
import { Rational } from '../../numerics/rational.js';
import { aboutSetting, checkSettings } from '../../validate.js';
import { type Form, isConstantKey, isRestKey, NUMBER, single } from './forms.js';
import { EPSILON, ExactFormula, numberForm, X } from './formulas.js';

/** The moments of a given series, each a form over constants with coefficients in ε. */
export interface Source {
  at(n: number): Form;
  /** Those that show its lowest power of ε and its constants. */
  readonly samples: readonly Form[];
}

export interface InitialValue {
  readonly name: string;
  readonly n: number;
  readonly value: Form;
}

/** I' = A I + r, parsed. */
export interface System {
  readonly settings: SystemSettings;
  /** The right side of each unknown's equation. */
  readonly slopes: ReadonlyMap<string, Form>;
  readonly combinations: ReadonlyMap<string, Form>;
  readonly sources: ReadonlyMap<string, Source>;
  readonly initial: readonly InitialValue[];
  /** The keys of the constants that occur, with that of 1 first. */
  readonly constants: readonly string[];
}

const EQUATION =
  /^\s*(?:([A-Za-z_]\w*)\s*['\u2018\u2019\u2032]\s*(?:\(\s*x\s*\))?|d\s*([A-Za-z_]\w*)\s*\/\s*dx)\s*=(.*)$/s;
const INITIAL = /^\s*([A-Za-z_]\w*)\s*\(\s*(?:n\s*=\s*)?(\d{1,6})\s*\)\s*$/;
const SAMPLES = 12;

type Path = SettingError['path'];
const holdsX = (form: Form): boolean =>
  [...form.values()].some(({ top, bottom }) => top.length > 1 || bottom.length > 1);

function sourceOf(
  name: string,
  given: string | number | readonly (string | number)[],
  names: ReadonlyMap<string, Form>,
): Source {
  const path = ['sources', name];
  const formula =
    typeof given === 'object' ? undefined : aboutSetting(path, () => new ExactFormula(given, [...names.keys(), 'n']));
  const known: Form[] = [];
  const make = (n: number): Form => {
    if (typeof given === 'object' && n >= given.length)
      throw new SettingError(path, `has too few moments: it ends at n = ${given.length - 1}, and n = ${n} is needed`);
    const value = aboutSetting(formula ? path : [...path, n], () => {
      const one = formula ?? new ExactFormula((given as readonly string[])[n], [...names.keys()]);
      return one.value(new Map([...names, ['n', numberForm(Rational.from(n))]]), `${name}(${n})`);
    });
    if (holdsX(value)) throw new SettingError(path, 'is a moment, and so may not depend on x');
    return value;
  };
  const at = (n: number): Form => {
    known[n] ??= make(n);
    return known[n];
  };
  return { at, samples: Array.from({ length: typeof given === 'object' ? given.length : SAMPLES }, (_, n) => at(n)) };
}

function initialValues(
  { initial }: SystemSettings,
  unknowns: readonly string[],
  names: ReadonlyMap<string, Form>,
): InitialValue[] {
  const lines = typeof initial === 'string' ? initial.split(/[,;](?![^(]*\))/) : (initial ?? []);
  return lines.flatMap((line, k) => {
    const path = typeof initial === 'string' ? ['initial'] : ['initial', k];
    const sides = line.split(/=(?![^(]*\))/);
    const places = sides.slice(0, -1).map((side) => INITIAL.exec(side));
    if (places.length === 0 || places.some((place) => place === null || !unknowns.includes(place[1])))
      throw new SettingError(path, `must give a moment of an unknown, as in ${unknowns[0]}(0) = 1/eps + 2 + O(eps)`);
    return (places as RegExpExecArray[]).map(([, name, n]) => {
      const value = aboutSetting(path, () =>
        new ExactFormula(sides[sides.length - 1], [...names.keys()]).value(names, `${name}(${n})`),
      );
      if (holdsX(value)) throw new SettingError(path, 'is a moment, and so may not depend on x');
      return { name, n: Number(n), value };
    });
  });
}

export function parseSystem(given: SystemSettings): System {
  const settings = checkSettings(systemSchema, given);
  const names = new Map<string, Form>([
    ['x', X],
    ['eps', EPSILON],
  ]);
  const define = (name: string, form: Form, path: Path): void => {
    if (names.has(name) || name === 'n') throw new SettingError(path, `uses the name ${name}, which is taken`);
    names.set(name, form);
  };
  const formOf = (source: string | number, path: Path): Form => {
    const plain = String(source).replace(/\b([A-Za-z_]\w*)\s*\(\s*x\s*\)/g, (call, name) =>
      names.get(name)?.has(name) ? name : call,
    );
    const form = aboutSetting(path, () => new ExactFormula(plain, [...names.keys()]).value(names));
    if ([...form.keys()].some(isRestKey)) throw new SettingError(path, 'must be exact; only moments may end in O(...)');
    return form;
  };
  for (const [k, name] of (settings.constants ?? []).entries()) define(name, single(NUMBER + name), ['constants', k]);
  for (const [name, source] of Object.entries(settings.parameters ?? {}))
    define(name, formOf(source, ['parameters', name]), ['parameters', name]);
  const numbers = new Map(names);
  const sources = new Map(
    Object.entries(settings.sources ?? {}).map(([name, source]) => [name, sourceOf(name, source, numbers)]),
  );
  for (const name of sources.keys()) define(name, single(name), ['sources', name]);
  const equations = settings.equations.map((equation, k) => {
    const match = EQUATION.exec(equation);
    if (match === null) throw new SettingError(['equations', k], "must give one first derivative, as in I1' = I2/x");
    const name = match[1] ?? match[2];
    define(name, single(name), ['equations', k]);
    return [name, match[3]];
  });
  const slopes = new Map(equations.map(([name, right], k) => [name, formOf(right, ['equations', k])]));
  const combinations = new Map<string, Form>();
  for (const [name, source] of Object.entries(settings.combinations ?? {})) {
    combinations.set(name, formOf(source, ['combinations', name]));
    define(name, combinations.get(name) as Form, ['combinations', name]);
  }
  const initial = initialValues(settings, [...slopes.keys()], numbers);
  const forms = [
    ...slopes.values(),
    ...combinations.values(),
    ...initial.map(({ value }) => value),
    ...[...sources.values()].flatMap(({ samples }) => samples),
  ];
  const constants = [...new Set([NUMBER, ...forms.flatMap((form) => [...form.keys()].filter(isConstantKey))])].sort();
  return { settings, slopes, combinations, sources, initial, constants };
}
