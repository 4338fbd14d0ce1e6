import type { Curve } from '../../../../schemas/bbn-rates.js';
import {
  type BuiltInReaction,
  CF88,
  direct,
  held,
  joined,
  MALANEY,
  NACRE,
  plain,
  reduced,
  resonant,
  SERPICO,
  share,
  thirds,
  WAGONER,
  WAGONER_PROGRAM,
  whole,
} from './forms.js';

/** The fit of Thomas (1993) for Li7(t,n)Be9, which Serpico et al. carry over to its two mirror reactions. */
const towardsBeryllium = (scale: number, gamow: number, hot: number): Curve =>
  held(
    [
      direct(scale * 2.98e10, gamow, thirds([1, 0, -0.122])),
      { ...direct(scale * 2.98e10 * 1.32, gamow), denominator: thirds([0.0742, 0, -0.127, 0, 1]) },
    ],
    hot,
    10,
  );

/** The other reactions on lithium. */
export const ON_LITHIUM: readonly BuiltInReaction[] = [
  { number: 15, reaction: 'Li6(n,g)Li7', source: MALANEY, balance: [1.2, 84.132], rate: 5100, error: share(0.3) },
  {
    number: 18,
    reaction: 'Li6(n,t)He4',
    source: CF88,
    balance: [1.068, 55.503],
    rate: [
      resonant(2.54e9, 2.39),
      plain(1.68e8),
      { scale: -0.261 * 1.68e8, denominator: whole([1, 49.18]), degree: 1.5 },
    ],
    error: share(0.1),
  },
  {
    number: 22,
    reaction: 'Li6(p,g)Be7',
    source: NACRE,
    balance: [1.2, 65.053],
    rate: [direct(1.25e6, 8.415, whole([1, -0.252, 0.0519, -2.92e-3]))],
    error: share(0.21),
  },
  {
    number: 33,
    reaction: 'Li7(d,na)He4',
    source: SERPICO,
    balance: [9.81, 175.487],
    rate: held(
      [
        direct(1.66e11, 10.254),
        resonant(1.71e6, 3.246),
        { ...resonant(1.49e10, 4.0894, -2.5), series: thirds([0.0257, 2.6314, -4.1929, -2.1241, 4.1136]) },
      ],
      1.37518e9,
    ),
    error: share(0.5),
  },
  {
    number: 36,
    reaction: 'Li6(d,n)Be7',
    source: MALANEY,
    balance: [2.52, 39.237],
    rate: [direct(1.48e12, 10.135)],
    error: { factor: 2 },
  },
  {
    number: 37,
    reaction: 'Li6(d,p)Li7',
    source: MALANEY,
    balance: [2.52, 58.317],
    rate: [direct(1.48e12, 10.135)],
    error: { factor: 2 },
  },
  {
    number: 41,
    reaction: 'Li7(t,n)Be9',
    source: 'Thomas 1993',
    balance: [3.55, 121.136],
    rate: towardsBeryllium(1, 11.333, 1.656e7),
    error: share(0.21),
  },
  {
    number: 42,
    reaction: 'Be7(t,p)Be9',
    source: SERPICO,
    balance: [3.55, 140.215],
    rate: towardsBeryllium(1.1, 13.7307, 5.98e6),
    error: { factor: 2 },
  },
  {
    number: 43,
    reaction: 'Li7(He3,p)Be9',
    source: SERPICO,
    balance: [3.55, 129.999],
    rate: towardsBeryllium(1.6, 17.992, 1.2013e6),
    error: { factor: 2 },
  },
  {
    number: 44,
    reaction: 'Li7(n,g)Li8',
    source: WAGONER,
    balance: [1.33, 23.589],
    rate: [plain(3144), resonant(4260, 2.576)],
    error: share(0.3),
  },
  {
    number: 58,
    reaction: 'Li6(a,g)B10',
    source: CF88,
    balance: [1.6, 51.761],
    rate: [
      direct(4.06e6, 18.79, thirds([1, 0.022, 1.54, 0.239, 2.2, 0.869]), 1.326),
      resonant(1910, 3.484),
      resonant(10100, 7.269, -1),
    ],
    error: { factor: 2 },
  },
  {
    number: 59,
    reaction: 'Li7(a,g)B11',
    source: NACRE,
    balance: [4.07, 100.549],
    rate: joined(
      [direct(9.72e7, 19.163, whole([1, 2.84, -7.89]), 0.4), resonant(335, 2.959), resonant(1.04e4, 4.922, -0.023)],
      1.21,
      [resonant(1187, 2.959), { ...resonant(7945, 4.922, -0.023), series: whole([1, 0.1466, -0.01273]) }],
    ),
    error: share(
      '0.248 + 0.096575 * exp(-(T9 - 6)^2 / 2) - 0.05796 * exp(-5 * (T9 - 0.2)^2) + 0.7442 * exp(-20 * T9)',
      '0.2246 - 0.039114 * exp(-(T9 - 6)^2 / 2) - 0.0316 * exp(-5 * (T9 - 0.2)^2) + 0.50145 * exp(-20 * T9)',
    ),
  },
  {
    number: 62,
    reaction: 'Li8(a,n)B11',
    source: MALANEY,
    balance: [3.07, 76.96],
    rate: reduced(8.62e13, 19.461, 1 / 15.1),
  },
  {
    number: 69,
    reaction: 'Li8(p,na)He4',
    source: WAGONER_PROGRAM,
    balance: [3.54, 177.713],
    rate: [direct(8.65e9, 8.52, whole([1]), 2.53), resonant(2.31e9, 4.64)],
  },
];
