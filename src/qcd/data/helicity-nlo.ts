import type { SplittingData } from '../series.js';
import { P0, P1 } from './unpolarised-nlo.js';

/** Altarelli and Parisi, Nucl. Phys. B126 (1977) 298. */
export const HELICITY_P0: SplittingData = {
  'ns+': P0['ns+'],
  qg: {
    regular: {
      nf: [0, -2, 4],
    },
  },
  gq: {
    regular: {
      '1': [0, 16 / 3, -8 / 3],
    },
  },
  gg: {
    regular: {
      '1': [0, 12, -24],
    },
    plus: [{ '1': 12 }],
    delta: { '1': 11, nf: -2 / 3 },
  },
};

/** Mertig and van Neerven, hep-ph/9506451; Vogelsang, hep-ph/9603366. The unpolarised non-singlets change places. */
export const HELICITY_P1: SplittingData = {
  'ns+': P1['ns-'],
  'ns-': P1['ns+'],
  ps: {
    regular: {
      nf: [0, 16 / 3, -16 / 3],
      'nf ln(x)': [0, -16 / 3, 16],
      'nf ln(x)^2': [0, -16 / 3, -16 / 3],
    },
  },
  qg: {
    regular: {
      nf: [0, 256 / 3, -60],
      'nf z2': [0, -40 / 3, -64 / 3],
      'nf ln(x)': [0, -12, 96],
      'nf ln(1-x)': [0, -80 / 3, 80 / 3],
      'nf Li2(-x)': [0, -24, -48],
      'nf ln(x)^2': [0, -44 / 3, -56 / 3],
      'nf ln(x) ln(1-x)': [0, 32 / 3, -64 / 3],
      'nf ln(x) ln(1+x)': [0, -24, -48],
      'nf ln(1-x)^2': [0, 20 / 3, -40 / 3],
    },
  },
  gq: {
    regular: {
      '1': [0, 112 / 9, 272 / 3],
      z2: [0, 0, 32],
      'ln(x)': [0, 448 / 9, -1840 / 9],
      'ln(1-x)': [0, 352 / 9, -16 / 9],
      'Li2(-x)': [0, 64, 32],
      'ln(x)^2': [0, 352 / 9, 112 / 9],
      'ln(x) ln(1-x)': [0, -64, 32],
      'ln(x) ln(1+x)': [0, 64, 32],
      'ln(1-x)^2': [0, 160 / 9, -80 / 9],
      nf: [0, -128 / 27, -32 / 27],
      'nf ln(1-x)': [0, -64 / 9, 32 / 9],
    },
  },
  gg: {
    regular: {
      '1': [0, -74, -194],
      z2: [0, 0, 288],
      'ln(x)': [0, 348, -804],
      'Li2(-x)': [0, 144, 288],
      'z2 1/(1+x)': [0, 72],
      '1/(1+x) Li2(-x)': [0, 144],
      'ln(x)^2': [0, 144],
      'ln(x) ln(1-x)': [0, -144, 288],
      'ln(x) ln(1+x)': [0, 144, 288],
      '1/(1-x) ln(x)^2': [0, 36],
      '1/(1-x) ln(x) ln(1-x)': [0, -144],
      '1/(1+x) ln(x)^2': [0, -36],
      '1/(1+x) ln(x) ln(1+x)': [0, 144],
      nf: [0, -64, 232 / 3],
      'nf ln(x)': [0, -104 / 3, -8 / 3],
      'nf ln(x)^2': [0, -16 / 3, -16 / 3],
    },
    plus: [{ '1': 268, z2: -72, nf: -40 / 3 }],
    delta: { '1': 96, z3: 108, nf: -32 / 3 },
  },
};
