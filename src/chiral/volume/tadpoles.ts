import { VOLUME_METHODS, type VolumeMethod } from '../../../schemas/chiral-names.js';
import { invalidArgument } from '../../errors.js';
import { quote } from '../../wording.js';
import { LOOP_FACTOR, requirePositive } from '../loops/arguments.js';
import { overShells, wrapSums } from './lattice.js';

/** The finite-volume parts of the tadpoles, in the Minkowski signs of Bijnens and Rössler, arXiv:1411.6384. */
export type VolumeTadpoles = Readonly<Record<'A' | 'B' | 'A22' | 'A23', number>>;

/** The sums and integrals end where their terms have fallen by this much in the exponent. */
const DEPTH = 38;

export function requireMethod(method: VolumeMethod): void {
  if (!VOLUME_METHODS.includes(method))
    throw invalidArgument(`The method is ${quote(method)}; it must be theta or bessel.`);
}

/** The integrand is a peak in ln τ, of the width 1/√m, for which the trapezoid rule converges exponentially. */
function byTheta(m: number): number[] {
  const step = Math.min(0.22, 0.65 / Math.sqrt(m));
  const steps = Math.ceil(Math.acosh(1 + (DEPTH + 8) / m) / step);
  const wraps = new Float64Array(3);
  const sums = [0, 0, 0, 0];
  for (let k = -steps; k <= steps; k++) {
    const tau = Math.exp(k * step) / (2 * m);
    wrapSums(1 / (4 * tau), wraps);
    const weight = step * Math.exp(-tau * m * m);
    sums[0] += weight * wraps[0];
    sums[1] += (weight * wraps[0]) / tau;
    sums[2] += (weight * wraps[0]) / (tau * tau);
    sums[3] += (weight * wraps[1]) / (4 * tau * tau * tau);
  }
  return sums;
}

function byBessel(m: number): number[] {
  const sums = [0, 0, 0, 0];
  overShells(m, DEPTH, (count, n2, integrals) => {
    for (let n = 0; n < 4; n++) sums[n] += count * integrals[n] * (n === 3 ? n2 / 12 : 1);
  });
  return sums;
}

/** For a periodic box of the side L, in 1/GeV, and of infinite extent in time. Both methods reach about 1e-13. */
export function volumeTadpoles(m2: number, L: number, method: VolumeMethod = 'theta'): VolumeTadpoles {
  requirePositive({ m2, L });
  requireMethod(method);
  const sums = (method === 'theta' ? byTheta : byBessel)(Math.sqrt(m2) * L);
  const [k, L2] = [LOOP_FACTOR, L * L];
  return {
    A: (-k * sums[1]) / L2,
    B: k * sums[0],
    A22: (k * sums[2]) / (2 * L2 * L2),
    A23: (-k * sums[3]) / (L2 * L2),
  };
}
