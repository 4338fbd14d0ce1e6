import type { SplittingData } from '../series.js';

/** As in Vogelsang, hep-ph/9706511. */
export const TRANSVERSITY_P0: SplittingData = {
  'ns+': {
    regular: {
      '1': [0, -16 / 3],
    },
    plus: [{ '1': 16 / 3 }],
    delta: { '1': 4 },
  },
};

/** Vogelsang, hep-ph/9706511. The δ term is the unpolarised one. */
export const TRANSVERSITY_P1: SplittingData = {
  'ns+': {
    regular: {
      '1': [0, -1072 / 9],
      z2: [0, 256 / 9],
      'ln(x)': [0, -112 / 3],
      'Li2(-x)': [0, -64 / 9],
      'z2 1/(1+x)': [0, 32 / 9],
      '1/(1-x) ln(x)': [0, 112 / 3],
      '1/(1+x) Li2(-x)': [0, 64 / 9],
      'ln(x)^2': [0, -128 / 9],
      'ln(x) ln(1-x)': [0, 256 / 9],
      'ln(x) ln(1+x)': [0, -64 / 9],
      '1/(1-x) ln(x)^2': [0, 16],
      '1/(1-x) ln(x) ln(1-x)': [0, -256 / 9],
      '1/(1+x) ln(x)^2': [0, -16 / 9],
      '1/(1+x) ln(x) ln(1+x)': [0, 64 / 9],
      nf: [0, 160 / 27],
      'nf ln(x)': [0, 32 / 9],
      'nf 1/(1-x) ln(x)': [0, -32 / 9],
    },
    plus: [{ '1': 1072 / 9, z2: -32, nf: -160 / 27 }],
    delta: { '1': 14, z2: 112 / 3, z3: -16 / 3, nf: -4 / 9, 'nf z2': -32 / 9 },
  },
  'ns-': {
    regular: {
      '1': [0, -1088 / 9, 16 / 9],
      z2: [0, 320 / 9],
      'ln(x)': [0, -112 / 3],
      'Li2(-x)': [0, 64 / 9],
      'z2 1/(1+x)': [0, -32 / 9],
      '1/(1-x) ln(x)': [0, 112 / 3],
      '1/(1+x) Li2(-x)': [0, -64 / 9],
      'ln(x)^2': [0, -160 / 9],
      'ln(x) ln(1-x)': [0, 256 / 9],
      'ln(x) ln(1+x)': [0, 64 / 9],
      '1/(1-x) ln(x)^2': [0, 16],
      '1/(1-x) ln(x) ln(1-x)': [0, -256 / 9],
      '1/(1+x) ln(x)^2': [0, 16 / 9],
      '1/(1+x) ln(x) ln(1+x)': [0, -64 / 9],
      nf: [0, 160 / 27],
      'nf ln(x)': [0, 32 / 9],
      'nf 1/(1-x) ln(x)': [0, -32 / 9],
    },
    plus: [{ '1': 1072 / 9, z2: -32, nf: -160 / 27 }],
    delta: { '1': 14, z2: 112 / 3, z3: -16 / 3, nf: -4 / 9, 'nf z2': -32 / 9 },
  },
};

/** 4 CA x/(1-x)₊ + β0 δ(1-x), as in Vogelsang, hep-ph/9805295. */
export const LINEAR_GLUON_P0: SplittingData = {
  gg: {
    regular: {
      '1': [0, -12],
    },
    plus: [{ '1': 12 }],
    delta: { '1': 11, nf: -2 / 3 },
  },
};

/** Vogelsang, hep-ph/9805295, with the coefficients as APFEL++ states them. The plus and δ terms are the unpolarised ones. */
export const LINEAR_GLUON_P1: SplittingData = {
  gg: {
    regular: {
      '1': [6, -268, 0, -6],
      z2: [0, 144],
      'Li2(-x)': [0, 144],
      'z2 1/(1+x)': [0, -72],
      '1/(1+x) Li2(-x)': [0, -144],
      'ln(x)^2': [0, -72],
      'ln(x) ln(1-x)': [0, 144],
      'ln(x) ln(1+x)': [0, 144],
      '1/(1-x) ln(x)^2': [0, 36],
      '1/(1-x) ln(x) ln(1-x)': [0, -144],
      '1/(1+x) ln(x)^2': [0, 36],
      '1/(1+x) ln(x) ln(1+x)': [0, -144],
      nf: [2 / 9, 40 / 3, 0, -2 / 9],
    },
    plus: [{ '1': 268, z2: -72, nf: -40 / 3 }],
    delta: { '1': 96, z3: 108, nf: -32 / 3 },
  },
};
