import { HEAVY_APPROXIMATIONS } from '../../../schemas/qcd-names.js';
import { InputError, invalidArgument } from '../../errors.js';
import { Memo } from '../../memo.js';
import { integrate } from '../../numerics/quadrature.js';
import { betaCoefficients } from '../../qcd/beta.js';
import { choiceSetting } from '../../qcd/checks.js';
import { CA, CF } from '../../qcd/colour.js';
import { HEAVY_AT_HIGH_Q2 } from '../../qcd/data/dis-heavy.js';
import { KernelPoints } from '../../qcd/factors.js';
import { type HeavyStructureFunction, smallZExcess, thresholdFactor } from '../../qcd/heavy-limits.js';
import { combineKernels, type Kernel, localPart, singularPart } from '../../qcd/kernel.js';
import { kernelOf } from '../../qcd/series.js';
import { splittingFunctions } from '../../qcd/splitting.js';
import { brief } from '../../wording.js';

// F = e_h² ∫ dz [a C1 G + a² (Cg G + Cs Σ)] + a² ∫ dz D Q, from x to zmax = 1/(1 + 4/xi), where xi = Q²/m².
// G, Σ and Q = Σ e² (q + q̄) are x f at x/z. Botje, QCDNUM16, eq. 28; Riemersma, Smith and van Neerven, hep-ph/9411431.

export type HeavyApproximation = (typeof HEAVY_APPROXIMATIONS)[number];
/** C1, and Cg, Cs and D at μ = m. */
export const HEAVY_TERMS = ['born', 'gluon', 'singlet', 'light'] as const;
export type HeavyTerm = (typeof HEAVY_TERMS)[number];

/** A caller's coefficient function. Where it gives undefined, the built-in one serves. */
export type HeavyFunction = (z: number, xi: number) => number | undefined;

/** The values at some z = zmax × points.x. */
type Sampler = (points: KernelPoints) => Float64Array;

export const zMaxOf = (xi: number): number => xi / (xi + 4);

/** Photon-gluon fusion. `rest` is 1 - z/zmax. Witten, Nucl. Phys. B104 (1976) 445. */
function born(name: HeavyStructureFunction, xi: number, z: number, rest: number): number {
  const e = 1 / xi;
  const v = Math.sqrt(rest / (1 - z));
  const l = v < 0.5 ? 2 * Math.atanh(v) : Math.log(((1 + v) ** 2 * (1 - z)) / (4 * e * z));
  if (name === 'FL') return 8 * z * (v * (1 - z) - 2 * e * z * l);
  return (
    2 * ((z * z + (1 - z) ** 2 + 4 * e * z * (1 - 3 * z) - 8 * e * e * z * z) * l + ((8 - 4 * e) * z * (1 - z) - 1) * v)
  );
}

const highQ2Kernels = new Memo<Kernel[]>();

/** The share of the form for Q² ≫ m², which is the better one from xi = 100 on, as the blend is up to 20. */
function highQ2Share(approximation: HeavyApproximation, xi: number): number {
  if (choiceSetting('heavy.approximation', approximation, HEAVY_APPROXIMATIONS) !== 'combined')
    return Number(approximation === 'high-q2');
  const t = Math.min(1, Math.max(0, Math.log(xi / 20) / Math.log(10)));
  return t * t * (3 - 2 * t);
}

/** A blend of the limits at the threshold, at small z and at high Q², after arXiv:1205.5727. */
function approximate(
  name: HeavyStructureFunction,
  term: 'gluon' | 'singlet',
  xi: number,
  approximation: HeavyApproximation,
): Sampler {
  const powers = highQ2Kernels.get(`${name} ${term}`, () =>
    HEAVY_AT_HIGH_Q2[name][term].map((data) => kernelOf(data, 0)),
  );
  const highQ2 = combineKernels(powers.map((kernel, power) => [Math.log(xi) ** power, kernel]));
  const [share, zMax, nearThreshold] = [highQ2Share(approximation, xi), zMaxOf(xi), thresholdFactor(name, xi)];
  const excess = (term === 'gluon' ? 1 : CF / CA) * smallZExcess(name, xi);
  return ({ x, rest }) => {
    const z = x.map((value) => zMax * value);
    const values = highQ2.sample?.(
      new KernelPoints(
        z,
        rest.map((value) => 4 / (xi + 4) + zMax * value),
      ),
    ) as Float64Array;
    return values.map((high, p) => {
      const eta = (xi * rest[p]) / (4 * z[p]);
      const f = 1 / (1 + (eta / 2) ** 1.3);
      const threshold =
        term === 'gluon' && rest[p] > 0
          ? born(name, xi, z[p], rest[p]) * nearThreshold(Math.sqrt(rest[p] / (1 - z[p])))
          : 0;
      return share * high + (1 - share) * (f * threshold + (1 - f) * (high + excess / z[p]));
    });
  };
}

export interface HeavyChoice {
  readonly approximation?: HeavyApproximation;
  readonly own?: HeavyFunction;
}

/** A term as a kernel in z/zmax, which is convolved at x/zmax. There is no built-in `light`. */
export function heavyKernel(
  name: HeavyStructureFunction,
  term: HeavyTerm,
  xi: number,
  { approximation = 'combined', own }: HeavyChoice = {},
): Kernel {
  const zMax = zMaxOf(xi);
  const exact: Sampler = ({ x, rest }) =>
    x.map((value, p) => (term === 'born' ? born(name, xi, zMax * value, rest[p]) : 0));
  const builtIn = term === 'gluon' || term === 'singlet' ? approximate(name, term, xi, approximation) : exact;
  const sample: Sampler = (points) =>
    builtIn(points).map((value, p) => {
      // So near the threshold a caller's formula would see it as passed.
      const given = points.rest[p] < 1e-13 ? undefined : own?.(zMax * points.x[p], xi);
      if (given === undefined || Number.isFinite(given)) return zMax * (given ?? value);
      throw new InputError(
        'NOT_FINITE',
        `The ${term} coefficient function of ${name} is ${given} at z = ${zMax * points.x[p]}, Q2/m2 = ${brief(xi)}.`,
      );
    });
  return {
    regular: (z, rest = 1 - z) => sample(new KernelPoints(Float64Array.of(z), Float64Array.of(rest)))[0],
    plus: [],
    delta: 0,
    sample,
  };
}

/** The coefficient functions at one z. The last two stand with ln(μ²/m²) and are exact, as `born` is. */
export function heavyCoefficients(
  name: HeavyStructureFunction,
  z: number,
  xi: number,
  { nf = 3, approximation }: { readonly nf?: number; readonly approximation?: HeavyApproximation } = {},
): Record<'born' | 'gluon' | 'singlet' | 'gluonLogarithm' | 'singletLogarithm', number> {
  choiceSetting('structure function', name, ['F2', 'FL']);
  const zMax = zMaxOf(xi);
  if (!(z > 0 && z < zMax && xi < Infinity))
    throw invalidArgument(`z = ${z} must be between 0 and the threshold, ${brief(zMax)} at Q2/m2 = ${xi}.`);
  const at = (term: HeavyTerm): number => heavyKernel(name, term, xi, { approximation }).regular(z / zMax) / zMax;
  const here = at('born');
  const convolved = (kernel: Kernel): number => {
    const integrand = (y: number, rest: number): number => {
      const there = born(name, xi, z / y, Math.max(0, 1 - z / y / zMax)) / y;
      return kernel.regular(y, rest) * there + (rest > 1e-12 ? singularPart(kernel, rest) * (there - here) : 0);
    };
    return here * localPart(kernel, z / zMax) + integrate(integrand, z / zMax, 1, { singular: true, relative: 1e-8 });
  };
  const { gg, gq } = splittingFunctions('LO', nf) as Record<'gg' | 'gq', Kernel>;
  const gluonLogarithm = betaCoefficients(nf)[0] * here - convolved(gg);
  return { born: here, gluon: at('gluon'), singlet: at('singlet'), gluonLogarithm, singletLogarithm: -convolved(gq) };
}
