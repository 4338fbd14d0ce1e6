import { DPD_FORMS } from '../../../schemas/multiparton-names.js';
import { SettingError } from '../../errors.js';
import { EULER_GAMMA } from '../../numerics/bessel.js';
import { Definitions, type Formula } from '../../numerics/expression/definitions.js';
import { PARTONS } from '../../pdf/error-measure.js';
import { choiceSetting, positiveSetting } from '../../qcd/checks.js';
import { aboutSetting } from '../../validate.js';
import type { WarningHandler } from '../../warnings.js';
import { quote, refuseUnknownKeys } from '../../wording.js';
import type { EvolutionInput } from '../dglap/input.js';
import { type Stop, theoryOf } from '../dglap/theory.js';
import { densitiesAt } from './densities.js';
import type { Frame } from './frame.js';
import { placesOf } from './partons.js';
import { splittingKernels } from './splitting.js';

interface Common {
  /** The scale of the input in GeV: a number, a function of y, or a formula in `y`, `b0` and `mu0`. */
  readonly scale?: Formula | ((y: number) => number);
  /** Default: on each subgrid in y, those that are active at the scale of its largest y. */
  readonly flavours?: number;
  readonly factor?: number;
}

/** h in exp(-y²/4h), in 1/GeV²: for all pairs, or by the kinds of the partons. */
export type Width = number | Readonly<Record<'gg' | 'qg' | 'qq', number>>;

/** ρ f(x₁) f(x₂) exp(-y²/4h)/(4πh), with ρ = [(1 - x₁ - x₂)/((1 - x₁)(1 - x₂))]^power. Its default scale is mu0. */
export interface ProductTerm extends Common {
  readonly form: 'product';
  readonly pdf: EvolutionInput;
  /** Of the second parton, if it differs. */
  readonly pdf2?: EvolutionInput;
  /** Default 2. */
  readonly power?: number;
  /** Without it, which only a finite range of y allows, there is no factor in y. */
  readonly width?: Width;
  /** With false there is no ρ, and the product fills the whole square. */
  readonly cut?: boolean;
}

/** The LO splitting of an unpolarised parton, times exp(-y²/4h). Its default scale is √(b0²/y² + mu0²). */
export interface SplittingTerm extends Common {
  readonly form: 'splitting';
  readonly pdf: EvolutionInput;
  readonly width?: Width;
}

/** x₁ x₂ F as a function, or as formulas in x1, x2 and y for pairs such as `u dbar`. It is asked only at x₁ + x₂ < 1. */
export interface UserTerm extends Common {
  readonly form: 'user';
  readonly pairs:
    | ((pid1: number, pid2: number, x1: number, x2: number, y: number) => number)
    | Readonly<Record<string, Formula>>;
  readonly definitions?: Readonly<Record<string, Formula>>;
}

export type DpdTerm = ProductTerm | SplittingTerm | UserTerm;

/** Writes x₁ x₂ F of all pairs at two nodes, as [parton 1][parton 2] over the 13 partons. `out` starts as 0. */
export type PairsAt = (node1: number, node2: number, out: Float64Array) => void;
/** A term at one y and its scale. */
export type TermAt = (y: number, stop: Stop) => PairsAt;

export const B0 = 2 * Math.exp(-EULER_GAMMA);
const GLUON = 6;
const KEYS = {
  product: ['pdf', 'pdf2', 'power', 'width', 'cut'],
  splitting: ['pdf', 'width'],
  user: ['pairs', 'definitions'],
};

interface Context {
  readonly frame: Frame;
  readonly place: SettingError['path'];
  readonly onWarning: WarningHandler;
}

/** A function of h for each pair of partons; 1 without a width. */
function profileOf(width: Width | undefined, { frame, place }: Context): (f: (h: number) => number) => Float64Array {
  if (width === undefined && frame.y.ends.includes(Infinity)) {
    throw new SettingError(
      [...place, 'width'],
      'is missing: give h of exp(-y²/4h), in 1/GeV², since the grid reaches y = ∞',
    );
  }
  if (width === undefined) return () => new Float64Array(169).fill(1);
  const widths = (['qq', 'qg', 'gg'] as const).map((kind) =>
    aboutSetting([...place, 'width'], () => positiveSetting(kind, typeof width === 'object' ? width[kind] : width)),
  );
  return (f) =>
    Float64Array.from({ length: 169 }, (_, k) =>
      f(widths[Number(k % 13 === GLUON) + Number(Math.floor(k / 13) === GLUON)]),
    );
}

function product({ pdf, pdf2 = pdf, power = 2, width, cut = true }: ProductTerm, context: Context): TermAt {
  const { frame, place, onWarning } = context;
  if (!(power >= 0 && power < Infinity))
    throw new SettingError([...place, 'power'], `must be a number from 0 up, not ${quote(power)}`);
  const profile = profileOf(width, context);
  const [x1, x2] = frame.x.map(({ x }) => x);
  let last: { stop: Stop; values: Float64Array[][] } | undefined;
  return (y, stop) => {
    if (last?.stop.q2 !== stop.q2 || last.stop.nf !== stop.nf) {
      const values = [pdf, pdf2].map((source, side) => {
        const at = densitiesAt(source, frame.theories[side], stop, frame.x[side].edges[0], onWarning);
        return Array.from(frame.x[side].x, (x) => {
          const partons = new Float64Array(13);
          at(x, partons);
          return partons;
        });
      });
      last = { stop, values };
    }
    const [first, second] = last.values;
    const factors = profile((h) => Math.exp((-y * y) / (4 * h)) / (4 * Math.PI * h));
    return (i, j, out) => {
      const rho = cut ? ((1 - x1[i] - x2[j]) / ((1 - x1[i]) * (1 - x2[j]))) ** power : 1;
      for (let a = 0, k = 0; a < 13; a++)
        for (let b = 0; b < 13; b++, k++) out[k] = rho * factors[k] * first[i][a] * second[j][b];
    };
  };
}

/** Diehl, Nagar, Plößl and Tackmann, Eur. Phys. J. C83 (2023) 536, eq. 7. */
function splitting({ pdf, width }: SplittingTerm, context: Context): TermAt {
  const { frame, place, onWarning } = context;
  const { qq, qg, gq, gg } = splittingKernels(frame.polarisations, place);
  const profile = profileOf(width, context);
  const { matching, ...settings } = frame.theories[0].settings;
  const parent =
    frame.theories.find(({ type }) => type === 'unpolarised') ??
    theoryOf({ ...settings, type: 'unpolarised', matching: { variant: matching?.variant } });
  const [x1, x2] = frame.x.map(({ x }) => x);
  const partons = new Float64Array(13);
  return (y, stop) => {
    const at = densitiesAt(pdf, parent, stop, x1[0] + x2[0], onWarning);
    const factors = profile((h) => Math.exp((-y * y) / (4 * h)));
    const strength = (2 * parent.a(stop)) / (Math.PI * y * y);
    return (i, j, out) => {
      const sum = x1[i] + x2[j];
      const [z, rest] = [x1[i] / sum, x2[j] / sum];
      at(sum, partons);
      const set = (a: number, b: number, kernel: typeof qq, from: number): void => {
        if (kernel !== undefined)
          out[13 * a + b] = strength * factors[13 * a + b] * z * rest * kernel(z, rest) * partons[from];
      };
      for (let quark = GLUON - stop.nf; quark <= GLUON + stop.nf; quark++) {
        if (quark === GLUON) continue;
        set(quark, 2 * GLUON - quark, qq, GLUON);
        set(quark, GLUON, qg, quark);
        set(GLUON, quark, gq, quark);
      }
      set(GLUON, GLUON, gg, GLUON);
    };
  };
}

function user({ pairs, definitions }: UserTerm, { frame, place }: Context): TermAt {
  const [x1, x2] = frame.x.map(({ x }) => x);
  if (typeof pairs === 'function') {
    return (y) => (i, j, out) => {
      for (let k = 0; k < 169; k++) out[k] = pairs(PARTONS[Math.floor(k / 13)], PARTONS[k % 13], x1[i], x2[j], y);
    };
  }
  if (typeof pairs !== 'object' || pairs === null)
    throw new SettingError([...place, 'pairs'], 'must be a function, or formulas by pair');
  const scope = new Definitions(['x1', 'x2', 'y'], definitions, [...place, 'definitions']);
  const formulas = Object.entries(pairs).map(([name, formula]) => {
    const [a, b] = aboutSetting([...place, 'pairs', name], () => placesOf(name));
    return [13 * a + b, scope.compile(formula, [...place, 'pairs', name])] as const;
  });
  return (y) => (i, j, out) => {
    const values = scope.valuesAt(x1[i], x2[j], y);
    for (const [k, formula] of formulas) out[k] += formula(values);
  };
}

export function compileTerm(term: DpdTerm, context: Context): TermAt {
  const form = choiceSetting('input.form', term?.form, DPD_FORMS);
  refuseUnknownKeys(
    term,
    new Set(['form', 'scale', 'flavours', 'factor', ...KEYS[form]]),
    `An input of the form ${form}`,
  );
  if (term.form === 'user') return user(term, context);
  if (term.pdf === undefined) throw new SettingError([...context.place, 'pdf'], 'is missing: give formulas, or a PDF');
  return term.form === 'product' ? product(term, context) : splitting(term, context);
}

/** The scale and the flavours of a term at each node in y. */
export function stopsOf(term: DpdTerm, { frame, place }: Context): Stop[] {
  const [{ settings, start }] = frame.theories;
  const { scale = term.form === 'splitting' ? 'sqrt(b0^2/y^2 + mu0^2)' : settings.mu0 } = term;
  const formula =
    typeof scale === 'function' ? undefined : new Definitions(['y', 'b0', 'mu0']).compile(scale, [...place, 'scale']);
  const stopAt = (y: number, flavours?: number): Stop => {
    const mu = formula?.([y, B0, settings.mu0]) ?? (scale as (y: number) => number)(y);
    return aboutSetting([...place, 'scale'], () => frame.stops(mu, flavours)[0]);
  };
  return Array.from(frame.y.y, (y, node) => {
    const far = stopAt(Math.min(frame.y.ends[node] * (frame.y.isSingle ? 1 : 1 - 1e-8), 1e12));
    return stopAt(y, term.flavours ?? (Math.abs(far.q2 / start.q2 - 1) < 1e-12 ? start.nf : far.nf));
  });
}
