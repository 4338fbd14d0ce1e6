import { DPD_TABLE } from '../../../schemas/multiparton-names.js';
import { requireSettings } from '../../grid/table.js';
import { type Dpd, type Estimate, estimateOf } from './dpd.js';
import type { Pair } from './frame.js';
import type { Partons } from './partons.js';

/** The two partons that one hadron gives to the two scatterings. */
export interface Beam {
  readonly dpd: Dpd;
  readonly partons: Partons;
  readonly x: Pair<number>;
}

/**
 * ∫ d²y F F over y > yMin, in GeV². The cutoff is by default 1/min(μ₁, μ₂). For transversity and linear gluons this is
 * the integral of the two scalar distributions, without the tensors in y that a cross section adds.
 */
export function doublePartonLuminosity(
  first: Beam,
  second: Beam,
  yMin: number = 1 / Math.min(...first.dpd.mu),
): Estimate {
  const [wanted, made] = [first, second].map(({ dpd }) => ({
    mu: dpd.mu,
    flavours: dpd.flavours,
    grid: { y: JSON.parse(JSON.stringify(dpd.frame.y.settings)) },
  }));
  requireSettings({ kind: DPD_TABLE, settings: made }, DPD_TABLE, wanted, 'The second distribution');
  return estimateOf((withEnds) => {
    const profiles = [first, second].map(({ dpd, partons, x }) => dpd.profile(partons, ...x, withEnds));
    return (
      first.dpd.frame.y.integrate(profiles, yMin, withEnds) / (first.x[0] * first.x[1] * second.x[0] * second.x[1])
    );
  });
}
