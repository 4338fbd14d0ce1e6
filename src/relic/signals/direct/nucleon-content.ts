import { withoutUndefined } from '../../../options.js';
import { demand, knownKeys, withDefaults } from '../settings.js';

/** GeV */
export const NUCLEON_MASS = 0.939;

export interface ByQuark {
  readonly d: number;
  readonly u: number;
  readonly s: number;
}

/** The matrix elements of the light quarks. The neutron's axial and tensor charges follow by isospin. */
export interface NucleonContent {
  /** f_q = m_q ⟨q̄q⟩ / m_N */
  readonly scalarProton: ByQuark;
  readonly scalarNeutron: ByQuark;
  /** Δq of the proton. */
  readonly axial: ByQuark;
  /** δq of the proton. */
  readonly tensor: ByQuark;
}

export interface SigmaTerms {
  /** σ_πN in GeV. Default 0.034. */
  readonly pionNucleon: number;
  /** σ_s in GeV. Default 0.042. */
  readonly strange: number;
  /** Ratios of quark masses. Default 0.56 and 20.2. */
  readonly upOverDown: number;
  readonly strangeOverDown: number;
}

export interface NucleonSettings extends Partial<NucleonContent> {
  /** They set the scalar form factors. */
  readonly sigmaTerms?: Partial<SigmaTerms>;
  /** The QCD correction to the gluons that heavy quarks couple to. Default true. */
  readonly qcd?: boolean;
}

/** Table 2 of the manual of micrOMEGAs 6.2. */
const DEFAULT_CONTENT: NucleonContent = {
  scalarProton: { d: 0.0191, u: 0.0153, s: 0.0447 },
  scalarNeutron: { d: 0.0273, u: 0.011, s: 0.0447 },
  axial: { d: -0.427, u: 0.842, s: -0.085 },
  tensor: { d: -0.23, u: 0.84, s: -0.046 },
};
const DEFAULT_TERMS: SigmaTerms = { pionNucleon: 0.034, strange: 0.042, upOverDown: 0.56, strangeOverDown: 20.2 };
/** (B_u - B_s) / (B_d - B_s) of the proton, with B_q = ⟨q̄q⟩, from the masses of the baryon octet. */
const OCTET_RATIO = 1.49;
const [PROTON_MASS, NEUTRON_MASS] = [0.9383, 0.9396];

/** The scalar form factors that the sigma terms imply. Bélanger, Boudjema, Pukhov and Semenov, arXiv:0803.2360. */
export function scalarFormFactors(
  given: Partial<SigmaTerms> = {},
): Pick<NucleonContent, 'scalarProton' | 'scalarNeutron'> {
  const terms = withDefaults(given, DEFAULT_TERMS, ['nucleon', 'sigmaTerms'], ['strange']);
  demand(terms.pionNucleon < 1, ['nucleon', 'sigmaTerms', 'pionNucleon'], terms.pionNucleon, 'in GeV, and below 1');
  demand(terms.strange < 1, ['nucleon', 'sigmaTerms', 'strange'], terms.strange, 'in GeV, and below 1');
  // Each B is in units of 1/m_d.
  const strange = terms.strange / terms.strangeOverDown;
  const light = (2 * terms.pionNucleon) / (1 + terms.upOverDown);
  const rare = strange + (light - 2 * strange) / (1 + OCTET_RATIO);
  const shares = (up: number, mass: number): ByQuark => ({
    d: (light - up) / mass,
    u: (terms.upOverDown * up) / mass,
    s: terms.strange / mass,
  });
  return { scalarProton: shares(light - rare, PROTON_MASS), scalarNeutron: shares(rare, NEUTRON_MASS) };
}

export function nucleonContent(settings: NucleonSettings = {}): NucleonContent {
  knownKeys(settings, [...Object.keys(DEFAULT_CONTENT), 'sigmaTerms', 'qcd'], ['nucleon']);
  const { sigmaTerms, qcd: _, ...given } = settings;
  const content = { ...DEFAULT_CONTENT, ...(sigmaTerms && scalarFormFactors(sigmaTerms)), ...withoutUndefined(given) };
  for (const [key, values] of Object.entries(content))
    demand(
      Number.isFinite(values.d + values.u + values.s),
      ['nucleon', key],
      values,
      'a number for each of d, u and s',
    );
  return content;
}
