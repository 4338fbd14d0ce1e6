import { LARGE_NC_RULES, type LargeNcRule, LEC_NAMES } from '../../../schemas/chiral-names.js';
import { invalidArgument } from '../../errors.js';
import { Random } from '../../numerics/random.js';
import { withoutUndefined } from '../../options.js';
import { quote, refuseUnknownKeys } from '../../wording.js';
import be14 from '../coefficients/be14.json' with { type: 'json' };
import resonances from '../coefficients/resonances.json' with { type: 'json' };
import { type FormulaData, Formulas, termsOf } from '../formula.js';
import { DEFAULT_SCALE } from '../inputs.js';
import { LOOP_FACTOR, requirePositive } from '../loops/arguments.js';
import { Lecs } from './lecs.js';

/** The main fit of Bijnens and Ecker, arXiv:1405.6488, at 0.77 GeV. */
export const BE14: Lecs = Lecs.of(be14);

export interface RandomLecOptions {
  /** Default 1. */
  readonly seed?: number;
  /** The range of the constants that large N_c suppresses: the full one (the default), none, or a third of it. */
  readonly largeNc?: LargeNcRule;
  readonly mu?: number;
}

const LEADING_C = [
  1, 3, 4, 5, 8, 10, 12, 14, 17, 19, 22, 25, 26, 29, 31, 34, 38, 40, 42, 44, 46, 47, 48, 50, 51, 52, 53, 55, 56, 57, 59,
  61, 63, 65, 66, 69, 70, 72, 73, 74, 76, 78, 79, 80, 82, 83, 85, 87, 88, 89, 90, 91, 92, 93,
];

const isSuppressed = (name: string): boolean =>
  name[0] === 'C' ? !LEADING_C.includes(Number(name.slice(1))) : ['L4', 'L6', 'L7'].includes(name);

/** Each L_i and H_i is uniform within ±1/(16π²), and each C_i within the square of that. */
export function randomLecs(options: RandomLecOptions = {}): Lecs {
  refuseUnknownKeys(options, new Set(['seed', 'largeNc', 'mu']), 'randomLecs');
  const { seed = 1, largeNc = 'ignore', mu } = options;
  if (!Number.isSafeInteger(seed)) throw invalidArgument(`The seed must be a whole number, not ${quote(seed)}.`);
  if (!LARGE_NC_RULES.includes(largeNc)) {
    throw invalidArgument(`largeNc is ${quote(largeNc)}; it must be one of ${LARGE_NC_RULES.join(', ')}.`);
  }
  const random = new Random(seed);
  const values = LEC_NAMES.map((name) => {
    const share = isSuppressed(name) ? { ignore: 1, zero: 0, third: 1 / 3 }[largeNc] : 1;
    return share * (2 * random.uniform() - 1) * LOOP_FACTOR ** (name[0] === 'C' ? 2 : 1) || 0;
  });
  return Lecs.fromValues(values, mu, `random ${seed}`);
}

type Vectors = 'MV' | 'fV' | 'gV' | 'fChi' | 'aV';
type Scalars = 'MS' | 'cd' | 'cm' | 'l3ss';
/** In GeV. `MEP` and `dmt` are the mass and the coupling of the η′, and `MP` and `dm` those of the heavy pseudoscalars. */
export type ResonanceModel = Readonly<Record<'fpi' | 'mu' | Vectors | Scalars | 'MEP' | 'dmt' | 'MP' | 'dm', number>>;

/** Typical values, without the scalar self-coupling and the heavy pseudoscalars. */
export const DEFAULT_RESONANCES: ResonanceModel = Object.freeze({
  fpi: 0.0922,
  mu: DEFAULT_SCALE,
  MV: 0.77,
  fV: 0.2,
  gV: 0.09,
  fChi: -0.025,
  aV: -0.014,
  MS: 0.98,
  cd: 0.032,
  cm: 0.042,
  l3ss: 0,
  MEP: 0.958,
  dmt: 0.02,
  MP: 1.4,
  dm: 0,
});

/** C_i/Fπ². */
const EXCHANGES: Readonly<Record<string, FormulaData>> = resonances;

/** The C_i from the exchange of resonances, with the L_i at 0. Amorós, Bijnens and Talavera, hep-ph/0003258, section 5. */
export function resonanceLecs(model: Partial<ResonanceModel> = {}): Lecs {
  refuseUnknownKeys(model, new Set(Object.keys(DEFAULT_RESONANCES)), 'The resonance model');
  const values: Readonly<Record<string, number>> = {
    ...DEFAULT_RESONANCES,
    ...withoutUndefined(model),
    sqrt2: Math.SQRT2,
  };
  const { fpi, mu, MV, MS, MEP, MP } = values;
  requirePositive({ fpi, MV, MS, MEP, MP });
  const formulas = new Formulas(LEC_NAMES.map((name) => termsOf(EXCHANGES[name] ?? {})));
  const constants = formulas.evaluate(formulas.symbols.map((name) => values[name])).map((value) => value * fpi * fpi);
  return Lecs.fromValues(constants, mu, 'resonances');
}
