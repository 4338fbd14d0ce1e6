import { STRUCTURE_FUNCTIONS } from '../../schemas/qcd-names.js';
import { UnsupportedError } from '../errors.js';
import { Memo } from '../memo.js';
import { choiceSetting, wholeSetting } from './checks.js';
import { CF } from './colour.js';
import { G1_SINGLET_TWO_LOOPS } from './data/dis-helicity.js';
import { C2_TWO_LOOPS, C3_TWO_LOOPS, CL_TWO_LOOPS } from './data/dis-nnlo.js';
import type { KernelData, SplittingData } from './series.js';
import { functionsOf, loopsOf, type PerturbativeOrder, type SplittingFunctions } from './splitting.js';

export type StructureFunction = (typeof STRUCTURE_FUNCTIONS)[number];

const BORN: SplittingData = { 'ns+': { delta: { 1: 1 } } };

/** The one-loop quark functions of F2 and of xF3 differ only in a term linear in x. Bardeen, Buras, Duke and Muta (1978). */
function quark(constant: number, linear: number): KernelData {
  return {
    regular: {
      1: [0, 2 * CF * constant, 2 * CF * linear],
      'ln(1-x)': [0, -2 * CF, -2 * CF],
      'ln(x) 1/(1-x)': [0, -2 * CF, 0, -2 * CF],
    },
    plus: [{ 1: -3 * CF }, { 1: 4 * CF }],
    delta: { 1: -9 * CF, z2: -4 * CF },
  };
}

const DATA: Readonly<Record<StructureFunction, readonly SplittingData[]>> = {
  F2: [
    BORN,
    {
      'ns+': quark(3, 2),
      qg: { regular: { nf: [0, -2, 16, -16], 'nf ln(1-x)': [0, 2, -4, 4], 'nf ln(x)': [0, -2, 4, -4] } },
    },
    C2_TWO_LOOPS,
  ],
  FL: [{}, { 'ns+': { regular: { 1: [0, 0, 4 * CF] } }, qg: { regular: { nf: [0, 0, 8, -8] } } }, CL_TWO_LOOPS],
  xF3: [BORN, { 'ns+': quark(2, 1) }, C3_TWO_LOOPS],
  // The non-singlet functions are those of xF3, with the sums and the differences of quarks exchanged.
  xg1: [
    BORN,
    { 'ns+': quark(2, 1), qg: { regular: { nf: [0, 6, -8], 'nf ln(1-x)': [0, -2, 4], 'nf ln(x)': [0, 2, -4] } } },
    { 'ns+': C3_TWO_LOOPS['ns-'], 'ns-': C3_TWO_LOOPS['ns+'], ...G1_SINGLET_TWO_LOOPS },
  ],
};

const made = new Memo<SplittingFunctions>();

/**
 * The term that `order` adds to a massless structure function at μ = Q; NNLO is the published parameterisation.
 * ns+ acts on q + q̄ and ns- on q - q̄. ps and qg hold nf, and act on Σ and g with the mean coupling. xg1 has a further 1/2.
 */
export function coefficientFunctions(
  name: StructureFunction,
  order: PerturbativeOrder,
  nf: number,
): SplittingFunctions {
  const data = DATA[choiceSetting('structure function', name, STRUCTURE_FUNCTIONS)][loopsOf(order) - 1];
  if (data === undefined)
    throw new UnsupportedError(
      'UNSUPPORTED',
      `gridfold has no coefficient functions at ${order}. The highest order is NNLO.`,
    );
  return made.get(`${name} ${order} ${wholeSetting('nf', nf, 1, 6)}`, () => functionsOf(data, nf));
}
