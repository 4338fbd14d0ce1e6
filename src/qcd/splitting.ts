import { DENSITY_TYPES, ORDERS } from '../../schemas/qcd-names.js';
import { UnsupportedError } from '../errors.js';
import { Memo } from '../memo.js';
import { choiceSetting, wholeSetting } from './checks.js';
import { HELICITY_P0, HELICITY_P1 } from './data/helicity-nlo.js';
import { HELICITY_P2 } from './data/helicity-nnlo.js';
import { TIME_LIKE_P0, TIME_LIKE_P1 } from './data/time-like-nlo.js';
import { TIME_LIKE_P2 } from './data/time-like-nnlo.js';
import { LINEAR_GLUON_P0, LINEAR_GLUON_P1, TRANSVERSITY_P0, TRANSVERSITY_P1 } from './data/transverse.js';
import { P3_GLUON } from './data/unpolarised-n3lo-gluon.js';
import { P3_MINUS } from './data/unpolarised-n3lo-minus.js';
import { P3_PLUS } from './data/unpolarised-n3lo-plus.js';
import { P3_QUARK } from './data/unpolarised-n3lo-quark.js';
import { P0, P1 } from './data/unpolarised-nlo.js';
import { P2 } from './data/unpolarised-nnlo.js';
import type { Kernel } from './kernel.js';
import { kernelOf, SPLITTING_PARTS, type SplittingData, type SplittingPart } from './series.js';

export type PerturbativeOrder = (typeof ORDERS)[number];
export type DensityType = (typeof DENSITY_TYPES)[number];

/**
 * One term Pn of df/d ln μ² = Σ aⁿ⁺¹ Pn ⊗ f; a part that is zero is absent. Differences of q + q̄ take ns+, and those
 * of q - q̄ take ns-. The total valence takes ns- + nss, and the singlet ns+ + ps. qg and ps hold all 2 nf flavours.
 */
export type SplittingFunctions = Readonly<Partial<Record<SplittingPart, Kernel>>>;

const DATA: Readonly<Record<DensityType, readonly SplittingData[]>> = {
  unpolarised: [P0, P1, P2, { ...P3_PLUS, ...P3_MINUS, ...P3_QUARK, ...P3_GLUON }],
  helicity: [HELICITY_P0, HELICITY_P1, HELICITY_P2],
  transversity: [TRANSVERSITY_P0, TRANSVERSITY_P1],
  'time-like': [TIME_LIKE_P0, TIME_LIKE_P1, TIME_LIKE_P2],
  'linear-gluon': [LINEAR_GLUON_P0, LINEAR_GLUON_P1],
};

const made = new Memo<SplittingFunctions>();

/** The number of loops of an order: 1 at LO. An order that is absent for the type is an error. */
export function loopsOf(order: PerturbativeOrder, type: DensityType = 'unpolarised'): number {
  const loops = ORDERS.indexOf(choiceSetting('order', order, ORDERS)) + 1;
  const most = DATA[choiceSetting('type', type, DENSITY_TYPES)].length;
  if (loops <= most) return loops;
  const message = `gridfold has no ${type} splitting functions at ${order}. The highest order is ${ORDERS[most - 1]}.`;
  throw new UnsupportedError('UNSUPPORTED', message);
}

export function functionsOf(data: SplittingData, nf: number): SplittingFunctions {
  const kernels: Partial<Record<SplittingPart, Kernel>> = {};
  for (const part of SPLITTING_PARTS) if (data[part] !== undefined) kernels[part] = kernelOf(data[part], nf);
  if (kernels['ns+'] !== undefined) kernels['ns-'] ??= kernels['ns+'];
  return Object.freeze(kernels);
}

/** The term that `order` adds. NNLO is the published parameterisation, and aN3LO the published approximation. */
export function splittingFunctions(
  order: PerturbativeOrder,
  nf: number,
  type: DensityType = 'unpolarised',
): SplittingFunctions {
  const loops = loopsOf(order, type);
  wholeSetting('nf', nf, order === 'aN3LO' ? 3 : 0, 6);
  return made.get(`${type} ${order} ${nf}`, () => functionsOf(DATA[type][loops - 1], nf));
}
