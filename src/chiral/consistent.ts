import { CHIRAL_ORDERS, CHIRAL_PARTS, type ChiralOrder, type ChiralPart } from '../../schemas/chiral-names.js';
import { GridfoldError, invalidArgument, UnsupportedError } from '../errors.js';
import { Memo } from '../memo.js';
import { brief, quote, refuseUnknownKeys } from '../wording.js';
import { Layout } from './expansion.js';
import { expansionOf } from './infinite-volume.js';
import { type MesonInputs, mesonInputs } from './inputs.js';
import type { Lecs } from './lecs/lecs.js';

export interface NewMasses {
  /** Default: those of the reference. */
  readonly mpi?: number;
  readonly mk?: number;
  /** Default `p6`. */
  readonly order?: ChiralOrder;
}

const QUANTITIES = ['mpi', 'mk', 'meta', 'fpi'] as const;
const layouts = new Memo<Layout<(typeof QUANTITIES)[number], ChiralPart>>();
const MOST_STEPS = 400;
/** The shares of a step that are taken. The full one overshoots where the corrections are large. */
const DAMPING = [1, 0.3];

/**
 * The m_η and Fπ that go with new masses of pion and kaon, for constants that were fitted at the reference inputs.
 * F₀ comes from the reference, and m_η from the Gell-Mann-Okubo relation of the lowest-order masses, so the reference's
 * own masses do not give back its m_η exactly.
 */
export function consistentInputs(reference: Partial<MesonInputs>, lecs: Lecs, masses: NewMasses = {}): MesonInputs {
  refuseUnknownKeys(masses, new Set(['mpi', 'mk', 'order']), 'consistentInputs');
  const known = mesonInputs(reference);
  const { mpi = known.mpi, mk = known.mk, order = 'p6' } = masses;
  if (!CHIRAL_ORDERS.includes(order)) throw invalidArgument(`The order is ${quote(order)}; it must be p4 or p6.`);
  const start = mesonInputs({ ...known, mpi, mk });
  const layout = layouts.get(
    order,
    () =>
      new Layout(
        QUANTITIES,
        CHIRAL_PARTS.filter((part) => part[0] <= order[1]),
      ),
  );
  const f0 = known.fpi / (1 + expansionOf(layout, known).fold(lecs).fpi.total);
  let reason = 'the iteration does not settle';
  for (const share of DAMPING) {
    let [eta2, fpi] = [(4 * mk * mk - mpi * mpi) / 3, known.fpi];
    try {
      for (let step = 0; step < MOST_STEPS && eta2 > 0 && fpi > 0; step++) {
        const inputs = { ...start, meta: Math.sqrt(eta2), fpi };
        const parts = expansionOf(layout, inputs).fold(lecs);
        const lowest = (4 * (mk * mk - parts.mk.total) - (mpi * mpi - parts.mpi.total)) / 3;
        const [etaStep, fpiStep] = [lowest + parts.meta.total - eta2, f0 * (1 + parts.fpi.total) - fpi];
        if (Math.abs(etaStep / eta2) + Math.abs(fpiStep / fpi) < 1e-11) return mesonInputs(inputs);
        eta2 += share * etaStep;
        fpi += share * fpiStep;
      }
    } catch (error) {
      if (!(error instanceof GridfoldError)) throw error;
      reason = 'the iteration leaves the masses at which the formulas hold';
    }
  }
  const message = `No consistent meta and fpi were found at mpi = ${brief(mpi)}, mk = ${brief(mk)}: ${reason}. The corrections are too large with these masses and constants.`;
  throw new UnsupportedError('NO_CONVERGENCE', message);
}
