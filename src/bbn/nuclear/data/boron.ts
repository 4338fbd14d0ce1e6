import {
  type BuiltInReaction,
  CF88,
  direct,
  IOCCO,
  joined,
  MALANEY,
  NACRE,
  plain,
  resonant,
  share,
  thirds,
  WAGONER,
  WAGONER_PROGRAM,
  whole,
} from './forms.js';

/** The denominator of a resonance below threshold, (T9^⅔ - centre)² + width. */
const lorentzian = (centre: number, width: number): ReturnType<typeof thirds> =>
  thirds([centre ** 2 + width, 0, -2 * centre, 0, 1]);

/** Reactions on boron. */
export const ON_BORON: readonly BuiltInReaction[] = [
  { number: 45, reaction: 'B10(n,g)B11', source: WAGONER, balance: [3.07, 132.92], rate: 6.62e4 },
  {
    number: 46,
    reaction: 'B11(n,g)B12',
    source: MALANEY,
    balance: [2.37, 39.111],
    rate: [plain(729), resonant(2400, 0.223)],
  },
  {
    number: 48,
    reaction: 'B10(n,a)Li7',
    source: NACRE,
    balance: [0.755, 32.371],
    rate: [plain(2.2e7, whole([1, 1.064]))],
    error: share([plain(1, whole([0.10794, -0.022003, 3.51236e-3]))]),
  },
  {
    number: 51,
    reaction: 'B10(p,g)C11',
    source: NACRE,
    balance: [3.07, 100.834],
    rate: [
      { ...direct(1.68e6, 12.064, whole([1, 0.977, 1.87, -0.272, 0.013])), denominator: lorentzian(0.0273, 4.69e-4) },
    ],
  },
  {
    number: 52,
    reaction: 'B11(p,g)C12',
    source: NACRE,
    balance: [7.1, 185.173],
    rate: [
      direct(4.58e7, 12.097, whole([1, 0.353, -0.842]), 0.6),
      resonant(6820, 1.738),
      resonant(2.8e4, 3.892, 0.104),
    ],
  },
  {
    number: 54,
    reaction: 'B12(p,n)C12',
    source: WAGONER,
    balance: [3.0, 146.061],
    rate: [direct(4.02e11, 12.12)],
    error: share(0.3),
  },
  {
    number: 56,
    reaction: 'B10(p,a)Be7',
    source: NACRE,
    balance: [0.754, 13.291],
    rate: joined(
      [
        {
          ...direct(2.56e10, 12.064, whole([1, 5.95, 29.2, -316, 914, -1085, 465])),
          denominator: lorentzian(0.026, 4.7e-4),
        },
      ],
      0.8,
      [direct(1.01e10, 12.064, whole([-1, 15.8, -2.6, 0.125]))],
    ),
    error: share([plain(1, whole([0.101, 0.1234, -0.01418, 5.79e-4]))]),
  },
  {
    number: 57,
    reaction: 'B12(p,a)Be9',
    source: WAGONER,
    balance: [0.291, 79.903],
    rate: [direct(2.01e11, 12.12)],
    error: share(0.3),
  },
  { number: 61, reaction: 'B8(a,p)C11', source: WAGONER, balance: [3.07, 85.948], rate: [direct(1.08e15, 27.36)] },
  {
    number: 65,
    reaction: 'B10(d,p)B11',
    source: WAGONER_PROGRAM,
    balance: [6.42, 107.105],
    rate: [direct(9.53e8 * Math.exp(7.3), 14.8)],
  },
  {
    number: 66,
    reaction: 'B11(d,n)C12',
    source: WAGONER_PROGRAM,
    balance: [14.85, 159.357],
    rate: [direct(1.41e9 * Math.exp(7.4), 14.8)],
  },
  { number: 70, reaction: 'B8(n,pa)He4', source: WAGONER_PROGRAM, balance: [3.55, 218.787], rate: 4.02e8 },
  {
    number: 72,
    reaction: 'B11(p,2a)He4',
    source: CF88,
    balance: [3.45, 100.753],
    rate: [
      direct(2.2e12, 12.095, thirds([1, 0.034, 0.14, 0.034, 0.19, 0.116]), 1.644),
      resonant(4.03e6, 1.734),
      resonant(6.73e9, 6.262),
      resonant(3.88e9, 14.154, -1),
    ],
  },
  { number: 89, reaction: 'B10(a,p)C13', source: WAGONER, balance: [9.35, 47.134], rate: [direct(9.6e14, 27.99)] },
  {
    number: 90,
    reaction: 'B11(a,p)C14',
    source: CF88,
    balance: [11.03, 9.098],
    rate: [
      direct(5.37e11, 28.234, thirds([1, 0.015, 5.575, 0.576, 15.888, 4.174]), 0.347),
      resonant(5.44e-3, 2.827),
      resonant(336, 5.178),
      resonant(5.32e6, 11.617, -0.375),
    ],
  },
  {
    number: 94,
    reaction: 'B10(a,n)N13',
    source: CF88,
    balance: [9.34, 12.288],
    rate: [direct(1.2e13, 27.989, whole([1]), 9.589)],
  },
  {
    number: 95,
    reaction: 'B11(a,n)N14',
    source: CF88,
    balance: [3.67, 1.835],
    rate: [
      direct(6.97e12, 28.234, thirds([1, 0.015, 8.115, 0.838, 39.804, 10.456]), 0.14),
      resonant(1.79, 2.827),
      resonant(1710, 5.178),
      resonant(4.49e6, 8.596, 0.6),
    ],
  },
  { number: 96, reaction: 'B12(a,n)N15', source: WAGONER, balance: [4.25, 88.439], rate: [direct(3.04e15, 28.45)] },
  {
    number: 98,
    reaction: 'B11(d,p)B12',
    source: IOCCO,
    balance: [4.96, 13.296],
    rate: {
      product: [
        0.60221,
        '4.97838e13 * (0.0215424 + 1 / T9)^(1/6) * exp(-14.8348 * (0.0215424 + 1 / T9)^(1/3)) / (sqrt(T9) * (46.42 + T9)) + (1.56921e11 + T13 * (-4.074e9 + T13 * (6.52581e9 + 1.28302e9 * T13))) * exp(-14.835 / T13) / T13^2',
      ],
    },
  },
];
