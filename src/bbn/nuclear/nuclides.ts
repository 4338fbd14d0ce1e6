import { ELECTRON_MASS } from '../../thermo/constants.js';
import { ATOMIC_MASS, MEV } from '../constants.js';

export interface Nuclide {
  /** `n`, `p`, or the element and the mass number, as in `H2` and `He4`. */
  readonly name: string;
  readonly A: number;
  readonly Z: number;
}

const ELEMENTS =
  'H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr'.split(' ');
const CHARGES: ReadonlyMap<string, number> = new Map(ELEMENTS.map((element, k) => [element.toLowerCase(), k + 1]));
const SHORT_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({ p: 'H1', h: 'H1', d: 'H2', t: 'H3', a: 'He4', alpha: 'He4', α: 'He4' }),
);

/** The atomic mass excess in MeV, from table 1 of Arbey, Auffinger, Hickerson and Jenssen (2020), and the spin. */
const GROUND_STATES: Readonly<Record<string, readonly [number, number]>> = {
  n: [8.071388, 0.5],
  p: [7.289028, 0.5],
  H2: [13.135825, 1],
  H3: [14.949915, 0.5],
  He3: [14.931325, 0.5],
  He4: [2.424931, 0],
  Li6: [14.0864, 1],
  Li7: [14.9078, 1.5],
  Be7: [15.7696, 1.5],
  Li8: [20.9464, 2],
  B8: [22.9212, 2],
  Be9: [11.34758, 1.5],
  B10: [12.05086, 3],
  B11: [8.668, 1.5],
  C11: [10.6506, 1.5],
  B12: [13.369, 1],
  C12: [0, 0],
  N12: [17.3382, 1],
  C13: [3.125036, 0.5],
  N13: [5.3455, 0.5],
  C14: [3.019916, 0],
  N14: [2.86344, 1],
  O14: [8.006521, 0],
  N15: [0.101439, 0.5],
  O15: [2.8554, 0.5],
  O16: [-4.737036, 0],
};

/** From `He4`, `4He`, `he-4` or a short name such as `d`. Undefined if the text is none of these. */
export function nuclideNamed(text: string): Nuclide | undefined {
  const lower = text.toLowerCase();
  if (lower === 'n') return { name: 'n', A: 1, Z: 0 };
  const match = /^(?:([a-z]{1,2})-?(\d{1,3})|(\d{1,3})([a-z]{1,2}))$/.exec(
    SHORT_NAMES.get(lower)?.toLowerCase() ?? lower,
  );
  const Z = match === null ? undefined : CHARGES.get(match[1] ?? match[4]);
  const A = Number(match?.[2] ?? match?.[3]);
  if (Z === undefined || A < Z) return undefined;
  return { name: A === 1 ? 'p' : `${ELEMENTS[Z - 1]}${A}`, A, Z };
}

export function heavierFirst(a: Nuclide, b: Nuclide): number {
  return b.A - a.A || b.Z - a.Z;
}

/** The mass of the bare nucleus in GeV and its number of spin states, for the 26 nuclides of the built-in network. */
export function groundState({ name, A, Z }: Nuclide): { mass: number; states: number } | undefined {
  if (!Object.hasOwn(GROUND_STATES, name)) return undefined;
  const [excess, spin] = GROUND_STATES[name];
  return { mass: A * ATOMIC_MASS + excess * MEV - Z * ELECTRON_MASS, states: 2 * spin + 1 };
}
