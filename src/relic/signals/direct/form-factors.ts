import type { ShellModel } from '../../../../schemas/signal-data.js';
import { polynomial } from '../../../numerics/polynomial.js';
import { GEV_FERMI } from '../../units.js';
import { demand, knownKeys, notNegative, positive } from '../settings.js';
import type { Nucleus } from './nuclei.js';
import type { ByNucleon } from './scatterer.js';

/** The density 1 / (1 + exp((r - R)/a)) with R = c A^⅓ + b, in fm. */
export interface FermiShape {
  /** Default 0.52. */
  readonly a?: number;
  /** Default -0.6. */
  readonly b?: number;
  /** Default 1.23. */
  readonly c?: number;
}

export interface FormFactorOptions {
  readonly fermi?: FermiShape;
  /** Spin structure functions, as from `readShellModel`. Other nuclei get Gaussians. */
  readonly shellModels?: readonly ShellModel[];
}

/** F², S₀₀, S₀₁ and S₁₁, each with its factor in the cross section. */
export const STRUCTURES = 4;
/** Below this q R, the closed form cancels, and F is a parabola. */
const SMALL = 1e-2;

/** F(q) with q in GeV: the Fourier transform of the Fermi density, in closed form. */
function fermiTransform(A: number, shape: FermiShape): (q: number) => number {
  knownKeys(shape, ['a', 'b', 'c'], ['fermi']);
  const { a = 0.52, b = -0.6, c = 1.23 } = shape;
  if (A === 1) return () => 1;
  const radius = c * Math.cbrt(A) + b;
  demand(
    radius > positive(a, 'fermi', 'a') && radius < Infinity,
    ['fermi'],
    shape,
    'a shape whose radius exceeds its skin',
  );
  const tail = Array.from(
    { length: Math.ceil((36 * a) / radius) },
    (_, k) => (k % 2 === 0 ? 2 : -2) * a ** 3 * Math.exp((-(k + 1) * radius) / a),
  );
  const volume = tail.reduce(
    (sum, term, k) => sum + term / (k + 1) ** 3,
    (radius * (radius ** 2 + (Math.PI * a) ** 2)) / 3,
  );
  const transform = (k: number): number => {
    const skin = Math.PI * a * k;
    let sum =
      (Math.PI * a * ((Math.PI * a * Math.sin(k * radius)) / Math.tanh(skin) - radius * Math.cos(k * radius))) /
      (k * Math.sinh(skin));
    for (let n = 1; n <= tail.length; n++) sum += (tail[n - 1] * n) / (n * n + (k * a) ** 2) ** 2;
    return sum / volume;
  };
  const fall = 1 - transform(SMALL / radius);
  return (q) => {
    const k = q / GEV_FERMI;
    return k * radius < SMALL ? 1 - fall * ((k * radius) / SMALL) ** 2 : transform(k);
  };
}

/** The spin-independent form factor of a nucleus at the momentum transfer q, in GeV. */
export function fermiFormFactor(A: number, q: number, shape: FermiShape = {}): number {
  return fermiTransform(positive(A, 'A'), shape)(notNegative(q, 'q'));
}

type Structure = (q: number, out: Float64Array) => void;

/** Bélanger, Boudjema, Pukhov and Semenov, arXiv:0803.2360. */
function gaussianSpin({ A, J, Sp, Sn }: Required<Nucleus>): Structure {
  const size = Math.cbrt(A);
  const radius = A === 1 ? 0 : 1.7 * size - 0.28 - 0.78 * (size - 3.8 + Math.sqrt((size - 3.8) ** 2 + 0.2));
  const norm = J === 0 ? 0 : (4 * (J + 1)) / (Math.PI * J);
  return (q, out) => {
    const fall = norm * Math.exp(-(((q * radius) / GEV_FERMI) ** 2) / 4);
    out[1] = fall * (Sp + Sn) ** 2;
    out[2] = fall * 2 * (Sp + Sn) * (Sp - Sn);
    out[3] = fall * (Sp - Sn) ** 2;
  };
}

/** Klos, Menéndez, Gazit and Schwenk, arXiv:1304.7684. */
function shellModelSpin({ A, J }: Required<Nucleus>, { s00, s01, s11 }: ShellModel): Structure {
  demand(J > 0, ['target'], { A, J }, 'a nucleus with a spin J, since a shell model is given for it');
  const length2 = 41.467 / (45 / Math.cbrt(A) - 25 / Math.cbrt(A) ** 2);
  return (q, out) => {
    const u = (length2 * (q / GEV_FERMI) ** 2) / 2;
    const fall = (16 * Math.exp(-u)) / (2 * J + 1);
    out[1] = fall * polynomial(s00, u);
    out[2] = fall * polynomial(s01, u);
    out[3] = fall * polynomial(s11, u);
  };
}

export const shellModelOf = ({ A, Z }: Nucleus, { shellModels = [] }: FormFactorOptions): ShellModel | undefined =>
  shellModels.find((model) => model.A === A && model.Z === Z);

/** Writes the four functions of q whose sum with `couplingsOf` is σ(q)/μ², in GeV⁻⁴. */
export function structureOf(nucleus: Required<Nucleus>, options: FormFactorOptions): Structure {
  const fermi = fermiTransform(nucleus.A, options.fermi ?? {});
  const shell = shellModelOf(nucleus, options);
  const spin = shell ? shellModelSpin(nucleus, shell) : gaussianSpin(nucleus);
  return (q, out) => {
    out[0] = (4 / Math.PI) * fermi(q) ** 2;
    spin(q, out);
  };
}

export function couplingsOf({ A, Z }: Nucleus, amplitudes: ByNucleon, out: Float64Array): void {
  const isoscalar = amplitudes.sdProton + amplitudes.sdNeutron;
  const isovector = amplitudes.sdProton - amplitudes.sdNeutron;
  out[0] = (Z * amplitudes.siProton + (A - Z) * amplitudes.siNeutron) ** 2;
  out[1] = isoscalar * isoscalar;
  out[2] = isoscalar * isovector;
  out[3] = isovector * isovector;
}
