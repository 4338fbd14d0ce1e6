import { refuseUnknownKeys } from '../../../wording.js';
import { requirePoint } from '../../abundance/relic.js';
import { isNeutral } from '../../abundance/sectors.js';
import { widthsAt } from '../../amplitudes/widths.js';
import type { Field } from '../../model/fields.js';
import type { ModelPoint } from '../../model/point.js';
import { GEV_FERMI } from '../../units.js';
import { isStandard } from '../indirect/tabulated.js';

/** The decays of a boson beyond the Standard Model. Widths are in GeV. */
export interface InvisibleWidth {
  /** To neutral particles that leave a detector. */
  readonly width: number;
  readonly branching: number;
  /** To any new particles, the visible ones too. */
  readonly newWidth: number;
}

/** Null if the model has no such particle. */
export interface InvisibleWidths {
  /** `ratio` is the width over LEP's limit. Above 1, the point is excluded. */
  readonly z: (InvisibleWidth & { readonly ratio: number }) | null;
  readonly higgs: InvisibleWidth | null;
}

/** GeV: what LEP leaves beyond three neutrinos, as micrOMEGAs has it. */
const LEP_LIMIT = 5e-4;
/** GeV: the width of a particle with c τ = 10 m. */
const ESCAPES = GEV_FERMI / 1e16;

/** Of the Z and of the Higgs boson, PDG codes 23 and 25. */
export function invisibleWidths(point: ModelPoint, options: { readonly offShell?: boolean } = {}): InvisibleWidths {
  requirePoint(point, 'invisibleWidths');
  refuseUnknownKeys(options, new Set(['offShell']), 'invisibleWidths');
  const widths = widthsAt(point, options.offShell);
  const escapes = (field: Field): boolean =>
    isStandard(field)
      ? [12, 14, 16].includes(Math.abs(field.pdg))
      : isNeutral(point.model, field) && widths.computed(field) < ESCAPES;
  const [z, higgs] = [23, 25].map((code): InvisibleWidth | null => {
    const parent = point.model.particles.find(({ pdg }) => pdg === code);
    if (parent === undefined) return null;
    let [width, newWidth, total] = [0, 0, 0];
    for (const { process, width: part } of widths.partials(parent)) {
      total += part;
      if (process.outgoing.every(isStandard)) continue;
      newWidth += part;
      if (process.outgoing.every(escapes)) width += part;
    }
    return { width, branching: total && width / total, newWidth };
  });
  return { z: z && { ...z, ratio: z.width / LEP_LIMIT }, higgs };
}
