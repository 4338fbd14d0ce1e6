import type { LimitCurve } from '../../../../schemas/signal-data.js';
import { InputError } from '../../../errors.js';
import { emitWarning, type WarningHandler } from '../../../warnings.js';
import { brief, refuseUnknownKeys } from '../../../wording.js';
import { curveThrough } from '../curve.js';
import { positive } from '../settings.js';
import { MASS_UNIT, nucleiOf } from './nuclei.js';
import { LOCAL_DENSITY } from './recoil.js';
import {
  lightestMediator,
  nucleonAmplitudes,
  nucleonCrossSections,
  reducedMass,
  type Scatterer,
  type Scatterers,
  scattererList,
} from './scatterer.js';

export interface LimitComparison {
  readonly name: string;
  readonly kind: LimitCurve['kind'];
  readonly mass: number;
  /** pb: the cross section that the curve is about, times the share of the density. */
  readonly crossSection: number;
  /** pb */
  readonly limit: number;
  /** Above 1, the point is excluded. */
  readonly ratio: number;
}

/** GeV. The momentum of a typical recoil is 0.002 μ, until the form factor stops it here. */
const HARDEST_TYPICAL = 0.05;

export const coversMass = ({ masses }: LimitCurve, mass: number): boolean =>
  mass >= masses[0] && mass <= masses[masses.length - 1];

/** The limit in pb, interpolated in the logarithms. */
export function limitAt(curve: LimitCurve, mass: number): number {
  const { name, masses, limits } = curve;
  if (!coversMass(curve, mass)) {
    const message = `The limit ${name} runs from ${brief(masses[0])} to ${brief(masses[masses.length - 1])} GeV, and says nothing at ${brief(mass)} GeV.`;
    throw new InputError('OUT_OF_RANGE', message);
  }
  if (masses.length === 1) return limits[0];
  return Math.exp(
    curveThrough(
      masses.map((each, k) => [Math.log(each), Math.log(limits[k])]),
      ['limit'],
    ).at(Math.log(mass)),
  );
}

/** The cross section, equal on protons and neutrons and without a mediator, that gives the target the same rate. */
function equivalent({ kind, target, name }: LimitCurve, scatterer: Scatterer, warn: WarningHandler): number {
  const nuclei = nucleiOf(target ?? 'Xe');
  const reduced = (A: number): number => reducedMass(scatterer.mass, MASS_UNIT * A);
  const q = Math.min(HARDEST_TYPICAL, 0.002 * nuclei.reduce((sum, { A, fraction }) => sum + fraction * reduced(A), 0));
  const isLight = lightestMediator(scatterer) < 10 * q;
  if (isLight)
    warn({
      code: 'APPROXIMATE',
      message:
        'The mediator is light, and published limits are for a contact. They are compared at one typical momentum, which is rough: describe the experiment instead.',
    });
  const sigma = nucleonCrossSections(scatterer, isLight ? q : 0);
  if (kind !== 'SI') return kind === 'SDp' ? sigma.sdProton : sigma.sdNeutron;
  const { siProton, siNeutron } = nucleonAmplitudes(scatterer, isLight ? q : 0);
  if (target === undefined && Math.abs(siProton - siNeutron) > 0.1 * Math.abs(siProton))
    warn({
      code: 'APPROXIMATE',
      message: `Protons and neutrons scatter differently, and the target of the limit ${name} is not known. Xenon is assumed.`,
    });
  const [proton, neutron] = [
    Math.sign(siProton) * Math.sqrt(sigma.siProton),
    Math.sign(siNeutron) * Math.sqrt(sigma.siNeutron),
  ];
  let [sum, norm] = [0, 0];
  for (const { A, Z, fraction } of nuclei) {
    const weight = (fraction / A) * reduced(A) ** 2;
    sum += weight * (Z * proton + (A - Z) * neutron) ** 2;
    norm += weight * A * A;
  }
  return sum / norm;
}

/** The particles of each mass. A particle and its antiparticle count together. */
function byMass(scatterers: readonly Scatterer[]): Scatterer[][] {
  return Array.from(new Set(scatterers.map(({ mass }) => mass)), (mass) =>
    scatterers.filter((each) => each.mass === mass),
  );
}

/** Each mass of the dark matter against a published curve, which is taken to assume 0.3 GeV/cm³. */
export function compareWithLimit(
  curve: LimitCurve,
  darkMatter: Scatterers,
  options: { readonly density?: number; readonly onWarning?: WarningHandler } = {},
): LimitComparison[] {
  refuseUnknownKeys(options, new Set(['density', 'onWarning']), 'compareWithLimit');
  const { density = LOCAL_DENSITY, onWarning = emitWarning } = options;
  const scale = positive(density, 'density') / LOCAL_DENSITY;
  return byMass(scattererList(darkMatter)).map((group) => {
    const [{ mass }] = group;
    const limit = limitAt(curve, mass);
    const crossSection = group.reduce(
      (sum, each) => sum + scale * each.fraction * equivalent(curve, each, onWarning),
      0,
    );
    return { name: curve.name, kind: curve.kind, mass, crossSection, limit, ratio: crossSection / limit };
  });
}
