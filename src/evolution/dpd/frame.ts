import { GRID_SIZES, POLARISATIONS } from '../../../schemas/multiparton-names.js';
import { SettingError } from '../../errors.js';
import { choiceSetting, positiveSetting, wholeSetting } from '../../qcd/checks.js';
import { quote, refuseUnknownKeys } from '../../wording.js';
import { type Stop, THEORY_KEYS, type Theory, type TheorySettings, theoryOf } from '../dglap/theory.js';
import { createXGrid, type XGrid, type XGridSettings } from '../dglap/x-grid.js';
import { usualYGrid, YGrid, type YGridSettings } from './y-grid.js';

export type Polarisation = (typeof POLARISATIONS)[number];
/** One value for both partons, or one for each. */
export type OneOrTwo<T> = T | readonly [T, T];
export type Pair<T> = readonly [T, T];
type XSettings = XGridSettings | (typeof GRID_SIZES)[number];

export interface DpdGridSettings {
  /** Of both fractions. By default it has the edges 1e-5, 5e-3, 0.5 and 1, and 54 points. */
  readonly x?: XSettings;
  /** Of the second fraction, if it has its own. */
  readonly x2?: XSettings;
  /** Default `medium`. */
  readonly y?: YGridSettings;
}

/** The equations and the grids of a double parton distribution. `mu0` is the scale of the inputs that state none. */
export interface DpdTheory extends Omit<TheorySettings, 'type' | 'kernels'> {
  /** Default `unpolarised`. */
  readonly polarisations?: OneOrTwo<Polarisation>;
  readonly grid?: DpdGridSettings;
}

export const FRAME_KEYS = [
  ...THEORY_KEYS.filter((key) => key !== 'type' && key !== 'kernels'),
  'polarisations',
  'grid',
];

export function pairOf<T>(name: string, value: OneOrTwo<T>): Pair<T> {
  if (!Array.isArray(value)) return [value as T, value as T];
  if (value.length === 2) return value as unknown as Pair<T>;
  throw new SettingError([name], `must be one value, or one for each of the two partons, not ${quote(value)}`);
}

/** Eqs. 37 and 42 of Diehl, Nagar, Plößl and Tackmann, Eur. Phys. J. C83 (2023) 536. */
function xGridOf(settings: XSettings | undefined): XGrid {
  if (typeof settings === 'object') return createXGrid(settings);
  const degree = settings && { coarse: 11, medium: 15, fine: 23 }[choiceSetting('grid.x', settings, GRID_SIZES)];
  return createXGrid({ edges: [1e-5, 5e-3, 0.5, 1], degrees: degree ? [degree, degree, degree] : [15, 15, 23] });
}

/** What stays the same while a distribution evolves. */
export class Frame {
  readonly theories: Pair<Theory>;
  readonly x: Pair<XGrid>;
  readonly y: YGrid;

  constructor({ polarisations = 'unpolarised', grid = {}, ...theory }: DpdTheory) {
    refuseUnknownKeys(grid, new Set(['x', 'x2', 'y']), 'grid');
    const [first, second] = pairOf('polarisations', polarisations).map((type) =>
      theoryOf({ ...theory, type: choiceSetting('polarisations', type, POLARISATIONS) }),
    );
    this.theories = [first, second];
    this.x = [xGridOf(grid.x), xGridOf(grid.x2 ?? grid.x)];
    const { y = 'medium' } = grid;
    this.y = new YGrid(typeof y === 'string' ? usualYGrid(y, first.flavours) : y);
  }

  get polarisations(): Pair<Polarisation> {
    return [this.theories[0].type as Polarisation, this.theories[1].type as Polarisation];
  }

  /** With the defaults filled in, as plain data from which the same frame is made. */
  get settings(): DpdTheory {
    const [{ type: _, matching, ...theory }, other] = this.theories.map(({ settings }) => settings);
    // Polarised partons match at one loop, so a mixed pair keeps the default of each.
    const shared = matching?.loops === other.matching?.loops ? matching : { variant: matching?.variant };
    const grid = { x: this.x[0].settings, x2: this.x[1].settings, y: this.y.settings };
    return JSON.parse(JSON.stringify({ ...theory, matching: shared, polarisations: this.polarisations, grid }));
  }

  /** Scales with their flavours, which by default are those that are active there. */
  stops(mu: OneOrTwo<number>, flavours?: OneOrTwo<number>): Pair<Stop> {
    const [{ flavours: all }] = this.theories;
    const [first, second] = pairOf('mu', mu).map((scale, side) => {
      const q2 = positiveSetting('mu', scale) ** 2;
      return {
        q2,
        nf: wholeSetting('flavours', pairOf('flavours', flavours)[side] ?? all.at(q2), all.fewest, all.most),
      };
    });
    return [first, second];
  }
}
