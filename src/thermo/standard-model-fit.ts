import { type DegreesOfFreedom, requireTemperature } from './degrees-of-freedom.js';

// Saikawa and Shirai, JCAP 05 (2018) 035, arXiv:1803.01038, appendix C.

/** GeV. The two branches differ by 4e-4 here, so each has its own slope. */
const JOIN = 0.12;
/** GeV. The fit ends here, and is held constant above. */
const HIGHEST = 1e16;

/** Polynomials in ln(T / GeV): g = A / B and g / h = 1 + C / D. */
const A = [
  1, 1.11724, 0.312672, -0.0468049, -0.0265004, -0.0011976, 0.000182812, 0.000136436, 8.55051e-5, 1.2284e-5, 3.82259e-7,
  -6.87035e-9,
];
const B = [
  0.0143382, 0.0137559, 0.00292108, -0.000538533, -0.000162496, -2.87906e-5, -3.84278e-6, 2.78776e-6, 7.40342e-7,
  1.1721e-7, 3.72499e-9, -6.74107e-11,
];
const C = [
  1, 0.607869, -0.154485, -0.224034, -0.0282147, 0.029062, 0.00686778, -0.00100005, -0.000169104, 1.06301e-5,
  1.69528e-6, -9.33311e-8,
];
const D = [
  70.7388, 91.8011, 33.1892, -1.39779, -1.52558, -0.0197857, -0.160146, 8.22615e-5, 0.0202651, -1.82134e-5, 7.83943e-5,
  7.13518e-5,
];

/** exp(-k0 x) (1 + k1 x + k2 x² + k3 x³), with x = m / T. */
type Kernel = readonly [number, number, number, number];
const FERMION_ENERGY: Kernel = [1.04855, 1.03757, 0.50863, 0.0893988];
const BOSON_ENERGY: Kernel = [1.03149, 1.03317, 0.398264, 0.0648056];
const FERMION_ENTROPY: Kernel = [1.0419, 1.034, 0.456426, 0.0595248];
const BOSON_ENTROPY: Kernel = [1.03365, 1.03397, 0.342548, 0.0506182];
const NEUTRINO_COOLING: Kernel = [1.0419, 1.034, 0.456426, 0.0595249];

/** The electron, the muon, the pions and four heavier hadronic terms. */
const MASSES = [0.000511, 0.1056, 0.135, 0.14, 0.5, 0.77, 1.2, 2];
const FERMIONS = 2;
const ENERGY_WEIGHTS = [3.495, 3.446, 1.05, 2.08, 4.165, 30.55, 89.4, 8209];
const ENTROPY_WEIGHTS = [3.442, 3.468, 1.034, 2.068, 4.16, 30.55, 90, 6209];

function polynomial(coefficients: readonly number[], t: number): number {
  let sum = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) sum = sum * t + coefficients[k];
  return sum;
}

function polynomialSlope(coefficients: readonly number[], t: number): number {
  let sum = 0;
  for (let k = coefficients.length - 1; k > 0; k--) sum = sum * t + k * coefficients[k];
  return sum;
}

type Term = (k: Kernel, x: number) => number;
const NEGLIGIBLE = 60;
const kernel: Term = (k, x) => (x > NEGLIGIBLE ? 0 : Math.exp(-k[0] * x) * (1 + x * (k[1] + x * (k[2] + x * k[3]))));
/** With respect to ln T. */
const kernelSlope: Term = (k, x) =>
  x > NEGLIGIBLE ? 0 : x * (k[0] * kernel(k, x) - Math.exp(-k[0] * x) * (k[1] + x * (2 * k[2] + 3 * x * k[3])));

function massive(term: Term, weights: readonly number[], fermion: Kernel, boson: Kernel, T: number): number {
  let sum = 0;
  for (let j = 0; j < MASSES.length; j++) sum += weights[j] * term(j < FERMIONS ? fermion : boson, MASSES[j] / T);
  return sum;
}

const entropyTerms = (term: Term, T: number): number =>
  1.923 * 1.75 * term(NEUTRINO_COOLING, MASSES[0] / T) +
  massive(term, ENTROPY_WEIGHTS, FERMION_ENTROPY, BOSON_ENTROPY, T);

function gEff(T: number): number {
  requireTemperature(T);
  if (T < JOIN) {
    const neutrinos = 1.353 * (1 + 1.75 * kernel(NEUTRINO_COOLING, MASSES[0] / T)) ** (4 / 3);
    return 2.03 + neutrinos + massive(kernel, ENERGY_WEIGHTS, FERMION_ENERGY, BOSON_ENERGY, T);
  }
  const t = Math.log(Math.min(T, HIGHEST));
  return polynomial(A, t) / polynomial(B, t);
}

function hEff(T: number): number {
  requireTemperature(T);
  if (T < JOIN) return 2.008 + 1.923 + entropyTerms(kernel, T);
  const t = Math.log(Math.min(T, HIGHEST));
  return polynomial(A, t) / polynomial(B, t) / (1 + polynomial(C, t) / polynomial(D, t));
}

function hSlope(T: number): number {
  requireTemperature(T);
  if (T < JOIN) return entropyTerms(kernelSlope, T) / hEff(T);
  if (T > HIGHEST) return 0;
  const t = Math.log(T);
  const d = polynomial(D, t);
  const dSlope = polynomialSlope(D, t);
  const gSlope = polynomialSlope(A, t) / polynomial(A, t) - polynomialSlope(B, t) / polynomial(B, t);
  return gSlope + dSlope / d - (polynomialSlope(C, t) + dSlope) / (polynomial(C, t) + d);
}

/** The Standard Model's degrees of freedom from the fit of Saikawa and Shirai (2018). */
export const STANDARD_MODEL_DOF: DegreesOfFreedom = { name: 'Saikawa and Shirai 2018', gEff, hEff, hSlope };
