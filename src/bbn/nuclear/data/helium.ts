import type { Curve } from '../../../../schemas/bbn-rates.js';
import {
  ANDO,
  type BuiltInReaction,
  CF88,
  direct,
  halves,
  joined,
  NACRE,
  plain,
  reduced,
  resonant,
  share,
  thirds,
  WAGONER,
  whole,
} from './forms.js';

/** The S factor of Cyburt et al. (2008) is a ratio of two quadratics in T9^⅔. */
const cyburt = (logScale: number, [a, b]: number[], [c, d]: number[]): Curve =>
  joined(
    [{ ...direct(Math.exp(logScale), 12.82707707, thirds([1, 0, a, 0, b])), denominator: thirds([1, 0, c, 0, d]) }],
    100,
    0,
  );

/** The other reactions among hydrogen and helium. */
export const UP_TO_HELIUM: readonly BuiltInReaction[] = [
  {
    number: 12,
    reaction: 'p(n,g)d',
    source: ANDO,
    balance: [0.477, 25.815],
    rate: joined(
      [
        {
          ...plain(44216, whole([1, 3.75191, 1.92934, 0.746503, 0.0197023, 3.00491e-6])),
          denominator: whole([1, 5.4678, 5.62395, 0.489312, 0.00747806]),
        },
      ],
      1.5,
      [plain(47420, halves([1, -0.8504, 0.4895, -0.09623, 0.008471, -2.8e-4]))],
    ),
    error: share(
      joined(
        [
          {
            ...plain(0.00449213, whole([1, 3.08947, 0.13277, 1.66472])),
            denominator: whole([1, 2.75245, 1.40958, 0.8791]),
          },
        ],
        1.5,
        0.078,
      ),
    ),
  },
  {
    number: 13,
    reaction: 'd(n,g)t',
    source: WAGONER,
    balance: [1.65, 72.612],
    rate: [plain(66.2, whole([1, 18.9]))],
    error: share(0.3),
  },
  {
    number: 14,
    reaction: 'He3(n,g)He4',
    source: WAGONER,
    balance: [2.63, 238.794],
    rate: [plain(6.62, whole([1, 905]))],
    error: { factor: 2 },
  },
  {
    number: 21,
    reaction: 't(p,g)He4',
    source: CF88,
    balance: [2.63, 229.931],
    rate: [direct(2.2e4, 3.869, thirds([1, 0.108, 1.68, 1.26, 0.551, 1.06]))],
    error: share(0.2),
  },
  {
    number: 25,
    reaction: 'He4(d,g)Li6',
    source: NACRE,
    balance: [1.55, 17.109],
    rate: [direct(14.82, 7.435, whole([1, 6.572, 0.076, 0.0248])), resonant(82.8, 7.904)],
    error: share(
      [plain(0.289), { scale: 0.773, linear: 1 }, { scale: -2.63, linear: 2 }, { scale: 5.612, linear: 3 }],
      [plain(1, halves([0.9813, -0.355, 0.0411]))],
    ),
  },
  {
    number: 27,
    reaction: 'He3(a,g)Be7',
    source: 'Cyburt et al. 2008',
    balance: [1.13, 18.412],
    rate: cyburt(15.609867, [-0.020478, 0.211995], [0.255059, 0.338573]),
    error: {
      normalisation: 0,
      inflation: 1,
      upper: cyburt(15.679639, [0.037757, 0.196645], [0.35305, 0.316019]),
      lower: cyburt(15.531721, [-0.100208, 0.235187], [0.114322, 0.373802]),
    },
  },
  {
    number: 32,
    reaction: 'He3(He3,2p)He4',
    source: NACRE,
    balance: [3.35, 149.229],
    rate: [direct(5.59e10, 12.277, whole([1, -0.135, 0.0254, -1.29e-3]))],
    error: share([plain(1, whole([0.0834, -3.23e-4])), { scale: 0.102, linear: 1 }]),
  },
  {
    number: 35,
    reaction: 'He3(t,g)Li6',
    source: 'Fukugita and Kajino 1990',
    balance: [2.47, 183.29],
    rate: {
      product: [
        [direct(1.2201e6, 7.73436, thirds([1, 0.0538722, -0.214, -0.080678, 0.2733, 0.2620947, -0.0153, -0.0146727]))],
        [plain(1, thirds([1, 0, -0.213646, 0, 0.136643, 0, -7.65244e-3]))],
      ],
    },
    error: { factor: 5 },
  },
  {
    number: 38,
    reaction: 'He3(t,d)He4',
    source: CF88,
    balance: [1.59, 166.181],
    rate: reduced(5.46e9, 7.733, 0.128, 0, 0.333333),
    error: { factor: 2 },
  },
  {
    number: 39,
    reaction: 't(t,2n)He4',
    source: CF88,
    balance: [3.34, 131.503],
    rate: [direct(1.67e9, 4.872, thirds([1, 0.086, -0.455, -0.272, 0.148, 0.225]))],
    error: { factor: 2 },
  },
  {
    number: 40,
    reaction: 'He3(t,np)He4',
    source: CF88,
    balance: [3.34, 140.366],
    rate: reduced(7.71e9, 7.733, 0.115, 0, 0.333333),
    error: { factor: 2 },
  },
  {
    number: 67,
    reaction: 'He4(an,g)Be9',
    source: CF88,
    balance: [0.6, 18.262],
    rate: [{ ...resonant(2.59e-6, 1.062, -2), denominator: whole([1, 0.344]) }],
  },
  {
    number: 68,
    reaction: 'He4(2a,g)C12',
    source: CF88,
    balance: [2.06, 84.42],
    rate: [resonant(2.79e-8, 4.4027, -3), resonant(1.35e-8, 24.811)],
  },
];
