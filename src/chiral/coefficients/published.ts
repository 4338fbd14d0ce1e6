import type { ChiralQuantity } from '../../../schemas/chiral-names.js';
import type { FormulaData } from '../formula.js';
import feta from './feta.json' with { type: 'json' };
import fk from './fk.json' with { type: 'json' };
import fpi from './fpi.json' with { type: 'json' };
import meta from './meta.json' with { type: 'json' };
import mk from './mk.json' with { type: 'json' };
import mpi from './mpi.json' with { type: 'json' };
import qqstrange from './qqstrange.json' with { type: 'json' };
import qqup from './qqup.json' with { type: 'json' };

/**
 * For each quantity its parts, without their powers of Fπ. Masses and decay constants: Amorós, Bijnens and Talavera,
 * hep-ph/9907264, as corrected later. Condensates: the same authors, hep-ph/0003258. Finite volume: Bijnens and Rössler,
 * arXiv:1411.6384. The coefficients are those of CHIRON (Bijnens), which states them in full. The Gell-Mann-Okubo
 * relation allows other forms at p⁴, each with another p⁶ part, so parts from different sources must not be mixed.
 *
 * P, K and E are the squared masses of pion, kaon and eta, and k is 1/(16π²). `A(P)` and `B(P)` are the tadpoles with
 * one and two propagators. `H1(PKE;K)` is a sunset of three masses at p² = K; a prime is the derivative in p², and
 * a V marks the finite-volume part.
 */
export const PUBLISHED_PARTS: Readonly<Record<ChiralQuantity, Readonly<Record<string, FormulaData>>>> = {
  mpi,
  mk,
  meta,
  fpi,
  fk,
  feta,
  qqup,
  qqstrange,
};
