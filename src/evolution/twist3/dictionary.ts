import { invalidArgument } from '../../errors.js';
import { nearestName, quote } from '../../wording.js';

/*
 * The conventions of Rodini, Rossi and Vladimirov (2024), section 3. What evolves are the functions of definite charge
 * parity, 𝔖± (here Sc±) and 𝔉± (Fc±), and the chiral-odd E and H. A quark's functions end in its letter, as in `T_u`.
 */

/** factor × function(arguments in an order, as `rearranged` reads it). */
export type Term = readonly [factor: number, name: string, order: string];

export const QUARKS = ['u', 'd', 's', 'c', 'b'] as const;

const SIGNS = [
  [1, '+'],
  [-1, '-'],
] as const;

/** Entries for each quark from those with a `?` in place of its letter. */
function forQuarks(entries: Record<string, Term[]>): [string, Term[]][] {
  return QUARKS.flatMap((quark) =>
    Object.entries(entries).map(([name, terms]): [string, Term[]] => [
      name.replace('?', quark),
      terms.map(([factor, other, order]) => [factor, other.replace('?', quark), order]),
    ]),
  );
}

const forGluons = (entries: (sign: number, c: string) => Record<string, Term[]>): [string, Term[]][] =>
  SIGNS.flatMap(([sign, c]) => Object.entries(entries(sign, c)));

const both = (name: string, straight: number, reversed: number): Term[] => [
  [straight, name, '123'],
  [reversed, name, '321'],
];

/** Each function that does not evolve itself, from others. Eqs. 9, 12, 13, 21 to 24, and footnote 4. */
const DERIVED = new Map([
  ...forQuarks({
    'T_?': [...both('Sc+_?', 1 / 4, 1 / 4), ...both('Sc-_?', 1 / 4, -1 / 4)],
    'DT_?': [...both('Sc+_?', -1 / 4, 1 / 4), ...both('Sc-_?', -1 / 4, -1 / 4)],
    'S+_?': [
      [-1 / 2, 'T_?', '123'],
      [1 / 2, 'DT_?', '123'],
    ],
    'S-_?': [
      [-1 / 2, 'T_?', '123'],
      [-1 / 2, 'DT_?', '123'],
    ],
  }),
  ...forGluons((sign, c) => ({
    [`T3F${c}`]: both(`Fc${c}`, 1 / 2, -sign / 2),
    [`DT3F${c}`]: both(`Fc${c}`, -1 / 2, -sign / 2),
    [`G${c}`]: ['123', '231', '312'].map((order): Term => [1 / 3, `T3F${c}`, order]),
    [`Y${c}`]: [
      [1, `T3F${c}`, '123'],
      [-1, `G${c}`, '123'],
    ],
    [`F2${c}`]: [[1 / 4, `G${c}`, '123']],
    [`F4${c}`]: [[1 / 2, `Y${c}`, '123']],
    [`F6${c}`]: [[-1 / 2, `DT3F${c}`, '123']],
  })),
]);

/** The functions that evolve, for so many flavours. */
export function evolvingNames(nf: number): string[] {
  return [
    'Fc+',
    'Fc-',
    ...QUARKS.slice(0, nf).flatMap((quark) => ['Sc+', 'Sc-', 'E', 'H'].map((name) => `${name}_${quark}`)),
  ];
}

export const TWIST3_NAMES: readonly string[] = Object.freeze([...DERIVED.keys(), ...evolvingNames(QUARKS.length)]);

/** What a function is made of; nothing for one that evolves itself. */
export function termsOf(name: string): readonly Term[] | undefined {
  if (TWIST3_NAMES.includes(name)) return DERIVED.get(name);
  throw invalidArgument(
    `There is no twist-3 function ${quote(name)}; the nearest is ${quote(nearestName(String(name), TWIST3_NAMES))}.`,
  );
}

/** What each function that can be an input adds to those that evolve, which the terms name. Eqs. 11 and 26. */
export const CONTRIBUTIONS: ReadonlyMap<string, readonly Term[]> = new Map([
  ...evolvingNames(QUARKS.length).map((name): [string, Term[]] => [name, [[1, name, '123']]]),
  ...forQuarks({
    'T_?': [...both('Sc+_?', 1, 1), ...both('Sc-_?', 1, -1)],
    'DT_?': [...both('Sc+_?', -1, 1), ...both('Sc-_?', -1, -1)],
    'S+_?': SIGNS.map(([, c]): Term => [-2, `Sc${c}_?`, '123']),
    'S-_?': SIGNS.map(([sign, c]): Term => [-2 * sign, `Sc${c}_?`, '321']),
  }),
  ...forGluons((sign, c) => ({
    [`T3F${c}`]: [
      [1, `Fc${c}`, '123'],
      [-sign, `Fc${c}`, '132'],
      [sign, `Fc${c}`, '213'],
    ],
  })),
]);

/** What each input must equal. Eqs. 14 to 17, 27 and 29. */
export const SYMMETRIES: ReadonlyMap<string, readonly Term[]> = new Map([
  ...forQuarks({
    'T_?': [[1, 'T_?', '-321']],
    'DT_?': [[-1, 'DT_?', '-321']],
    'E_?': [[1, 'E_?', '-321']],
    'H_?': [[-1, 'H_?', '-321']],
    'S+_?': [[1, 'S-_?', '-321']],
    'S-_?': [[1, 'S+_?', '-321']],
    'Sc+_?': [[1, 'Sc+_?', '-123']],
    'Sc-_?': [[-1, 'Sc-_?', '-123']],
  }),
  ...forGluons((sign, c) => ({
    [`T3F${c}`]: [
      [1, `T3F${c}`, '-321'],
      [-sign, `T3F${c}`, '321'],
    ],
    [`Fc${c}`]: [
      [-sign, `Fc${c}`, '-123'],
      [-sign, `Fc${c}`, '132'],
    ],
  })),
]);
