import { SettingError } from '../../errors.js';
import { betaCoefficients } from '../../qcd/beta.js';
import { positiveSetting } from '../../qcd/checks.js';
import type { HeavyStructureFunction } from '../../qcd/heavy-limits.js';
import { splittingFunctions } from '../../qcd/splitting.js';
import { refuseUnknownKeys } from '../../wording.js';
import { Convolver } from '../dglap/convolution.js';
import type { NodeGrid } from '../dglap/x-grid.js';
import {
  HEAVY_TERMS,
  type HeavyApproximation,
  type HeavyFunction,
  type HeavyTerm,
  heavyKernel,
  zMaxOf,
} from './heavy-kernels.js';
import { type HeavyTable, tabulatedFunction } from './heavy-table.js';
import { sumRows, type Term, timesSplitting } from './rows.js';
import { type ScaleForms, scaleForms } from './scales.js';

/** Massive quarks, made by photon-gluon fusion beside a fixed number of light flavours. */
export interface HeavySettings extends ScaleForms {
  /** Pole masses. */
  readonly c?: number;
  readonly b?: number;
  /** Leaves out the light quarks' own structure function. */
  readonly only?: boolean;
  /** For the O(αs²) terms at μ = m. Default `combined`: the blend up to Q² = 20 m², and the high-Q² form from 200 m². */
  readonly approximation?: HeavyApproximation;
  /** In place of the built-in functions. */
  readonly coefficients?: Readonly<
    Partial<Record<HeavyStructureFunction, Readonly<Partial<Record<HeavyTerm, HeavyFunction | HeavyTable>>>>>
  >;
  /** A lower Q² is refused. Default 1.5 GeV², below which the expansion fails. */
  readonly q2Min?: number;
}

const KEYS = new Set(['c', 'b', 'only', 'approximation', 'coefficients', 'q2Min', 'muF2', 'muR2']);
export const HEAVY_QUARKS = { c: { pid: 4, charge2: 4 / 9 }, b: { pid: 5, charge2: 1 / 9 } };
export type HeavyQuark = keyof typeof HEAVY_QUARKS;

/** The weights of the terms at μ = m, as [x][node]. */
export type HeavyWeights = Readonly<Partial<Record<HeavyTerm, Float64Array>>>;

export class Heavy {
  readonly quarks: readonly { readonly quark: HeavyQuark; readonly mass: number }[];
  readonly scales: ReturnType<typeof scaleForms>;
  readonly q2Min: number;
  private readonly own: Record<HeavyStructureFunction, Partial<Record<HeavyTerm, HeavyFunction>>> = { F2: {}, FL: {} };

  /** `power` is the highest of αs. */
  constructor(
    readonly settings: HeavySettings,
    private readonly power: number,
  ) {
    refuseUnknownKeys(settings, KEYS, 'heavy');
    const { coefficients = {}, q2Min = 1.5 } = settings;
    this.quarks = (['c', 'b'] as const).flatMap((quark) =>
      settings[quark] === undefined ? [] : [{ quark, mass: positiveSetting(`heavy.${quark}`, settings[quark]) }],
    );
    if (this.quarks.length === 0) throw new SettingError(['heavy'], 'needs the mass of c, of b or of both');
    this.scales = scaleForms(settings, ['heavy']);
    this.q2Min = q2Min === 0 ? 0 : positiveSetting('heavy.q2Min', q2Min);
    refuseUnknownKeys(coefficients, new Set(['F2', 'FL']), 'heavy.coefficients');
    for (const name of ['F2', 'FL'] as const) {
      refuseUnknownKeys(coefficients[name] ?? {}, new Set(HEAVY_TERMS), `heavy.coefficients.${name}`);
      for (const term of HEAVY_TERMS) {
        const given = coefficients[name]?.[term];
        this.own[name][term] =
          typeof given === 'object' ? tabulatedFunction(given, ['heavy', 'coefficients', name, term]) : given;
      }
    }
  }

  /** Whether a term of this structure function is the built-in approximation. */
  isApproximate(name: HeavyStructureFunction): boolean {
    return this.power >= 2 && !(this.own[name].gluon && this.own[name].singlet);
  }

  weights(names: readonly HeavyStructureFunction[], grid: NodeGrid, x: Float64Array, xi: number): HeavyWeights[] {
    const convolver = new Convolver(
      grid,
      x.map((value) => Math.min(1, value / zMaxOf(xi))),
    );
    const { approximation } = this.settings;
    return names.map((name) => {
      const terms = HEAVY_TERMS.filter(
        (term) => this.power >= (term === 'born' ? 1 : 2) && (term !== 'light' || this.own[name].light),
      );
      return Object.fromEntries(
        terms.map((term) => [
          term,
          convolver.weights(heavyKernel(name, term, xi, { approximation, own: this.own[name][term] })),
        ]),
      );
    });
  }
}

/** With the logarithms of μR²/m² and μF²/m². The slots `singlet` and `gluon` go with e_h², and `plus` with the light charges. */
export function heavyTerms(grid: NodeGrid, nf: number, { born, gluon, singlet, light }: HeavyWeights): Term[] {
  if (born === undefined) return [];
  const first = { gluon: born };
  const terms = [{ power: 1, logR: 0, logF: 0, rows: first }];
  if (gluon === undefined) return terms;
  return [
    ...terms,
    { power: 2, logR: 0, logF: 0, rows: { gluon, singlet, plus: light } },
    { power: 2, logR: 1, logF: 0, rows: sumRows([betaCoefficients(nf)[0], first]) },
    { power: 2, logR: 0, logF: 1, rows: sumRows([-1, timesSplitting(grid, first, splittingFunctions('LO', nf))]) },
  ];
}
