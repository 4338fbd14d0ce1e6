import { dilog, ZETA2 } from '../numerics/polylogarithm.js';
import { CA, CF } from './colour.js';

// Limits of the O(a²) coefficient functions of a heavy quark at μ = m. Throughout, xi is Q²/m².

export type HeavyStructureFunction = 'F2' | 'FL';

const { LN2, PI } = Math;

/** Kawamura, Lo Presti, Moch and Vogt, arXiv:1205.5727, eqs. 3.10 and 3.17. */
function transverseConstant(xi: number): number {
  const y = Math.sqrt(1 + 4 / xi);
  const [l1, l2, l3] = [Math.log1p(xi / 2), Math.log(2 + xi / 2), Math.log((Math.sqrt(xi) * (y - 1)) / 2)];
  const li = dilog(-2 / (2 + xi));
  const [u, v] = [1 / (2 + xi), 1 / (4 + xi)];
  // Each function, with its coefficients in the parts of CA and of CF.
  const terms = [
    [
      1,
      50 + 48 * u - 48 * v - 160 * u * v + 64 * v * v + 128 * u * v * v,
      -18 - 48 * u + 44 * v + 360 * u * v - 272 * v * v - 544 * u * v * v,
    ],
    [ZETA2, -6 - 12 * v, -4 + 40 * v],
    [l3 / y, 12, -24],
    [l3 * l3, 4 - 8 * v, -8 + 48 * v],
    [l1 * l1, 1, 2 - 8 * v],
    [
      l2,
      6 - 4 * u + 64 * u * u - 64 * u * v - 128 * u * u * v,
      -6 + 8 * u - 120 * u * u + 128 * u * v + 256 * u * u * v,
    ],
    [l2 * l2, -4, 0],
    [li, 2, 4 - 16 * v],
    [LN2, 36 * LN2 - 60, 0],
  ];
  return terms.reduce((sum, [value, ofCa, ofCf]) => sum + value * (CA * ofCa + CF * ofCf), 0);
}

/** Hekhorn and Stratmann, arXiv:1805.09026, eqs. 80 to 82 and appendix B. */
function longitudinalConstant(xi: number): number {
  const rho = -4 / xi;
  const beta = Math.sqrt(1 - rho);
  const chi = Math.log((beta - 1) / (beta + 1));
  const [one, two] = [rho - 1, rho - 2];
  const logarithm = Math.log(rho / (2 * one));
  const g1 = (dilog(-rho / two) - PI ** 2 / 2 - 2 * beta * chi - 1.5 * chi * chi + Math.log(rho / two) ** 2 / 2) / 8;
  const g2 = (12.5 - 15 * LN2 + 9 * LN2 * LN2 + chi * chi - logarithm * logarithm) / 4;
  const squares = PI ** 2 / 24 + (chi * chi) / 8;
  const terms = [
    [1, 49 / 72 + g2 - LN2, (3 - 2 * rho) / (8 * two)],
    [g1 / one ** 2, 1 + 2 * rho, 1 - 6 * rho],
    [squares / one ** 2, rho * (4 - rho), 1 - 6 * rho],
    [chi / (8 * beta), 0, rho + 3],
    [
      logarithm / (4 * one * two),
      (-1 - 3 * rho + 6 * rho ** 2 - 2 * rho ** 3) / one,
      (3 + 10 * rho - 10 * rho ** 2 + 2 * rho ** 3) / two,
    ],
  ];
  return 16 * terms.reduce((sum, [value, ofCa, ofCf]) => sum + value * (CA * ofCa + 2 * CF * ofCf), 0);
}

/** The gluon's function over its lowest order, as the velocity β of the heavy quarks vanishes. arXiv:1205.5727, eq. 3.16. */
export function thresholdFactor(name: HeavyStructureFunction, xi: number): (beta: number) => number {
  const constant = name === 'F2' ? transverseConstant(xi) : longitudinalConstant(xi);
  const single = 3 * LN2 - 2.5 - (name === 'FL' ? 2 / 3 : 0);
  return (beta) => 16 * CA * Math.log(beta) * (Math.log(beta) + single) + ((2 * CF - CA) * PI * PI) / beta + constant;
}

/**
 * z times the gluon's function as z vanishes, less the limit of that for Q² ≫ m². The singlet has CF/CA of it.
 * Catani, Ciafaloni and Hautmann (1991), as in arXiv:1205.5727, eqs. 3.38 and 3.40, and hep-ph/9411431, eqs. 16 and 21.
 */
export function smallZExcess(name: HeavyStructureFunction, xi: number): number {
  const e = 1 / xi;
  const t = 1 / Math.sqrt(1 + 4 * e);
  const l = Math.log((1 + t) / (1 - t));
  const j = 4 * t * l;
  // The integral of 2 atanh(s) 2s/(1-s²) from 0 to t.
  const i = 4 * t * ((l * l) / 2 + 2 * l * Math.log1p(Math.exp(-l)) - 2 * dilog(-Math.exp(-l)) - ZETA2);
  const log = Math.log(e);
  const excess =
    name === 'F2'
      ? ((1 - e) * i) / 2 + ((13 - 10 * e) * j) / 12 - (log * log - (13 / 3) * log - 2 * ZETA2)
      : (8 * e - 2 / 3 - 2 * e * (1 + 3 * e) * i + (1 / 2 + (2 * e) / 3 - 4 * e * e) * j) / (1 + 4 * e) +
        2 / 3 +
        2 * log;
  return ((8 * CA) / 3) * excess;
}
