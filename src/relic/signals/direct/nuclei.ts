import { SettingError } from '../../../errors.js';
import { quote } from '../../../wording.js';
import { demand, knownKeys, positive } from '../settings.js';

export interface Nucleus {
  readonly A: number;
  readonly Z: number;
  /** The spin, and the mean spins of the protons and of the neutrons. Default 0. */
  readonly J?: number;
  readonly Sp?: number;
  readonly Sn?: number;
  /** Its share of the target's mass. The shares are scaled to a sum of 1. Default 1. */
  readonly fraction?: number;
}

/** An element as in nature (`Xe`), a compound (`C3F8`), an isotope (`Xe131`), or nuclei of your own. */
export type DetectorTarget = string | Nucleus | readonly Nucleus[];

/** GeV for each nucleon, as in micrOMEGAs. */
export const MASS_UNIT = 0.94;

/** The charge, and the natural isotopes with their per cent of the atoms. */
const ELEMENTS: Readonly<Record<string, readonly [number, Readonly<Record<number, number>>]>> = {
  H: [1, { 1: 100 }],
  He: [2, { 4: 100 }],
  C: [6, { 12: 98.93, 13: 1.07 }],
  N: [7, { 14: 99.64, 15: 0.36 }],
  O: [8, { 16: 99.76, 17: 0.04, 18: 0.2 }],
  F: [9, { 19: 100 }],
  Ne: [10, { 20: 90.48, 21: 0.27, 22: 9.25 }],
  Na: [11, { 23: 100 }],
  Mg: [12, { 24: 78.99, 25: 10, 26: 11.01 }],
  Al: [13, { 27: 100 }],
  Si: [14, { 28: 92.22, 29: 4.69, 30: 3.09 }],
  P: [15, { 31: 100 }],
  S: [16, { 32: 94.99, 33: 0.75, 34: 4.25 }],
  Cl: [17, { 35: 75.76, 37: 24.24 }],
  Ar: [18, { 36: 0.33, 38: 0.06, 40: 99.6 }],
  K: [19, { 39: 93.26, 41: 6.73 }],
  Ca: [20, { 40: 96.94, 42: 0.65, 43: 0.135, 44: 2.09, 48: 0.19 }],
  Cr: [24, { 50: 4.35, 52: 83.79, 53: 9.5, 54: 2.36 }],
  Fe: [26, { 54: 5.85, 56: 91.75, 57: 2.12, 58: 0.28 }],
  Ni: [28, { 58: 68.08, 60: 26.22, 61: 1.14, 62: 3.63, 64: 0.93 }],
  Ge: [32, { 70: 20.57, 72: 27.45, 73: 7.75, 74: 36.5, 76: 7.73 }],
  Nb: [41, { 93: 100 }],
  Te: [52, { 122: 2.55, 123: 0.89, 124: 4.74, 125: 7.07, 126: 18.84, 128: 31.74, 130: 34.08 }],
  I: [53, { 127: 100 }],
  Xe: [54, { 124: 0.095, 126: 0.089, 128: 1.91, 129: 26.4, 130: 4.07, 131: 21.23, 132: 26.91, 134: 10.44, 136: 8.86 }],
  Cs: [55, { 133: 100 }],
  W: [74, { 180: 0.12, 182: 26.5, 183: 14.31, 184: 30.64, 186: 28.43 }],
  Pb: [82, { 204: 1.4, 206: 24.1, 207: 22.1, 208: 52.4 }],
};

/** J, S_p and S_n, as micrOMEGAs 6.0 has them. Other isotopes scatter without spin. */
const SPINS: Readonly<Record<string, readonly [number, number, number]>> = {
  H1: [0.5, 0.5, 0],
  He3: [0.5, -0.081, 0.552],
  O17: [2.5, 0, 0.5],
  F19: [0.5, 0.4751, -0.0087],
  Na23: [1.5, 0.2477, 0.0198],
  Al27: [2.5, 0.343, 0.0296],
  Si29: [0.5, -0.0019, 0.1334],
  K39: [1.5, -0.184, 0.054],
  Ge73: [4.5, 0.03, 0.378],
  Nb93: [4.5, 0.46, 0.08],
  Te125: [0.5, 0.001, 0.287],
  I127: [2.5, 0.309, 0.075],
  Xe129: [0.5, 0.028, 0.359],
  Xe131: [1.5, -0.009, -0.227],
  Cs133: [3.5, -0.37, 0.003],
  Pb207: [0.5, -0.01, -0.149],
};

/** The charge of an element, and the mass number of its commonest isotope; or undefined. */
export function elementOf(symbol: string): { Z: number; A: number } | undefined {
  if (!Object.hasOwn(ELEMENTS, symbol)) return undefined;
  const [Z, isotopes] = ELEMENTS[symbol];
  return { Z, A: Number(Object.entries(isotopes).sort((a, b) => b[1] - a[1])[0][0]) };
}

function isotope(symbol: string, A: number, fraction: number): Nucleus {
  const [J, Sp, Sn] = SPINS[`${symbol}${A}`] ?? [];
  return { A, Z: ELEMENTS[symbol][0], J, Sp, Sn, fraction };
}

function parseTarget(given: string): Nucleus[] {
  const refuse = (problem: string): SettingError => new SettingError(['target'], `is ${quote(given)}; ${problem}`);
  const known = Object.keys(ELEMENTS);
  const typed = given
    .normalize('NFKC')
    .replace(/[\s-]/g, '')
    .replace(/^(\d+)([A-Za-z]+)$/, '$2$1');
  // A lone symbol may come in any case; in a compound the case tells the symbols apart.
  const text = typed.replace(
    /^[a-z]{1,2}(?=\d*$)/i,
    (symbol) => known.find((each) => each.toLowerCase() === symbol.toLowerCase()) ?? symbol,
  );
  const parts = Array.from(text.matchAll(/([A-Z][a-z]?)([1-9]\d*)?/g));
  if (
    text === '' ||
    parts.map(([whole]) => whole).join('') !== text ||
    parts.some(([, symbol]) => !known.includes(symbol))
  )
    throw refuse(`write it as Xe, Xe131 or C3F8, from the elements ${known.join(', ')}`);
  const [[, first, number]] = parts;
  if (parts.length === 1 && number !== undefined) {
    if (number in ELEMENTS[first][1] || text in SPINS) return [isotope(first, Number(number), 1)];
    throw refuse(
      `the known isotopes of ${first} are ${Object.keys(ELEMENTS[first][1]).join(', ')}. Give another by its A, Z and spins`,
    );
  }
  return parts.flatMap(([, symbol, atoms = '1']) =>
    Object.entries(ELEMENTS[symbol][1]).map(([A, share]) =>
      isotope(symbol, Number(A), Number(atoms) * share * Number(A)),
    ),
  );
}

/** The nuclei of a target, with their shares of its mass. */
export function nucleiOf(target: DetectorTarget): Required<Nucleus>[] {
  const list: readonly Nucleus[] =
    typeof target === 'string' ? parseTarget(target) : Array.isArray(target) ? target : [target];
  demand(list.length > 0 && target !== undefined, ['target'], target, 'an element, a compound or a list of nuclei');
  const nuclei = list.map((nucleus, k) => {
    const path = ['target', k];
    knownKeys(nucleus, ['A', 'Z', 'J', 'Sp', 'Sn', 'fraction'], path);
    const { A, Z, J = 0, Sp = 0, Sn = 0, fraction = 1 } = nucleus;
    demand(
      Number.isInteger(A) && Number.isInteger(Z) && Z >= 1 && A >= Z,
      path,
      nucleus,
      'a nucleus with whole numbers A ≥ Z ≥ 1',
    );
    demand(Number.isInteger(2 * J) && J >= 0, [...path, 'J'], J, 'a multiple of 1/2');
    demand(
      Number.isFinite(Sp + Sn) && (J > 0 || (Sp === 0 && Sn === 0)),
      path,
      nucleus,
      'a nucleus with a spin J if it has Sp or Sn',
    );
    return { A, Z, J, Sp, Sn, fraction: positive(fraction, ...path, 'fraction') };
  });
  const total = nuclei.reduce((sum, { fraction }) => sum + fraction, 0);
  return nuclei.map((nucleus) => ({ ...nucleus, fraction: nucleus.fraction / total }));
}
