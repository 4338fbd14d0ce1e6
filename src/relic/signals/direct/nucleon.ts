import { UnsupportedError } from '../../../errors.js';
import { emitWarning } from '../../../warnings.js';
import { refuseUnknownKeys } from '../../../wording.js';
import { requirePoint } from '../../abundance/relic.js';
import { remembered } from '../../memo.js';
import type { Field } from '../../model/fields.js';
import type { ModelPoint } from '../../model/point.js';
import { MIXTURE_KEYS, type MixtureOptions, type Species, speciesOf } from '../components.js';
import { elastic, forwardAmplitudes, hasPartner, isAlive } from './forward.js';
import {
  type ByQuark,
  NUCLEON_MASS,
  type NucleonContent,
  type NucleonSettings,
  nucleonContent,
} from './nucleon-content.js';
import { type ByNucleon, byNucleon, type Exchange, NUCLEON_KEYS, type Scatterer } from './scatterer.js';

export interface ScatteringOptions extends MixtureOptions {
  readonly nucleon?: NucleonSettings;
}

/** What a unit amplitude on a coloured particle gives the nucleons, if it is even and if it is odd under q → q̄. */
interface Weights {
  readonly even: ByNucleon;
  readonly odd: ByNucleon;
}

const LIGHT_QUARKS = ['d', 'u', 's'] as const;
const MIRROR = { d: 'u', u: 'd', s: 's' } as const;
const VALENCE: ByQuark = { d: 1, u: 2, s: 0 };
/** αs at the masses of charm and bottom, by PDG code, as micrOMEGAs has it. */
const ALPHAS_AT: Readonly<Record<number, number>> = { 4: 0.39, 5: 0.22 };
const NOTHING = byNucleon(() => 0);
/** GeV. Couplings and running masses are taken at twice the dark mass, but not below this. */
const LEAST_SCALE = 2;
/** Over the terms of a sum: what is left below this is rounding. */
const NOISE = 1e-13;

const isQuark = ({ pdg, sector }: Field): boolean => sector === 0 && Math.abs(pdg) >= 1 && Math.abs(pdg) <= 6;

function lightWeights(content: NucleonContent, quark: keyof ByQuark, mass: number): Weights {
  const { scalarProton, scalarNeutron, axial, tensor } = content;
  const mirror = MIRROR[quark];
  const toScalar = mass > 0 ? NUCLEON_MASS / mass : 0;
  return {
    even: {
      siProton: toScalar * scalarProton[quark],
      siNeutron: toScalar * scalarNeutron[quark],
      sdProton: axial[quark],
      sdNeutron: axial[mirror],
    },
    odd: { siProton: VALENCE[quark], siNeutron: VALENCE[mirror], sdProton: tensor[quark], sdNeutron: tensor[mirror] },
  };
}

/** A heavy coloured particle couples to the nucleon's gluons in proportion to its part in the running of αs. */
function heavyWeights(point: ModelPoint, content: NucleonContent, field: Field, mass: number, qcd: boolean): Weights {
  if (mass === 0) return { even: NOTHING, odd: NOTHING };
  const isFermion = field.spin2 === 1;
  const running = (isFermion ? 1 : 1 / 4) * (field.colour === 8 ? 6 : 1) * (field.anti === field ? 1 / 2 : 1);
  const alphas = qcd && field.colour !== 8 ? (ALPHAS_AT[Math.abs(field.pdg)] ?? point.alphas(point.mass(field))) : 0;
  const correction = 1 + (((isFermion ? 11 / 4 : 25 / 6) - 16 / 9) * alphas) / Math.PI;
  const gluons = ({ d, u, s }: ByQuark): number =>
    ((2 / 27) * (1 - d - u - s) * running * correction * NUCLEON_MASS) / mass;
  return {
    even: { ...NOTHING, siProton: gluons(content.scalarProton), siNeutron: gluons(content.scalarNeutron) },
    odd: NOTHING,
  };
}

/** The amplitudes of one particle or antiparticle, by mediator. */
function exchangesOf(point: ModelPoint, dark: Field, options: ScatteringOptions): Exchange[] {
  const { nucleon = {}, onWarning = emitWarning } = options;
  const warn = (message: string): void => onWarning({ code: 'APPROXIMATE', message });
  const name = (dark.isAnti ? dark.anti : dark).name;
  const content = nucleonContent(nucleon);
  const scaled = point.atScale(Math.max(LEAST_SCALE, 2 * point.mass(dark)));
  const terms = new Map<Field | undefined, ByNucleon[]>();
  for (const field of point.model.particles) {
    if (field.colour === 1 || field.spin2 === 2 || (isQuark(field) ? field.pdg < 0 : field.isAnti)) continue;
    const alive = elastic(point, dark, field).diagrams.filter((diagram) => isAlive(scaled, diagram));
    if (alive.length === 0) continue;
    const mass = (field.sector > 0 ? point : scaled).mass(field);
    const light = isQuark(field) ? LIGHT_QUARKS[field.pdg - 1] : undefined;
    if (isQuark(field) && alive.some(hasPartner))
      warn(
        `${name} scatters through a coloured partner. The twist-2 and box terms are left out, which can change the spin-independent cross section by a large factor.`,
      );
    if (isQuark(field) && mass === 0 && alive.some(({ exchanged }) => exchanged?.spin2 !== 2))
      warn(
        `The quark ${field.name} is massless, so only its vector and axial couplings to ${name} count. Give it a mass.`,
      );
    const { even, odd } = light
      ? lightWeights(content, light, mass)
      : heavyWeights(point, content, field, mass, nucleon.qcd ?? true);
    for (const [k, target] of [field, field.anti].entries()) {
      for (const { mediator, scalar, spin } of forwardAmplitudes(
        point,
        scaled,
        elastic(point, dark, target),
        isQuark(field),
      )) {
        const term = byNucleon(
          (key) => ((key.startsWith('si') ? scalar : spin) * (even[key] + (1 - 2 * k) * odd[key])) / 2,
        );
        remembered(terms, mediator, () => []).push(term);
      }
    }
  }
  return [...terms].flatMap(([mediator, list]): Exchange[] => {
    const sums = byNucleon((key) => {
      const sum = list.reduce((total, term) => total + term[key], 0);
      return Math.abs(sum) > NOISE * list.reduce((total, term) => total + Math.abs(term[key]), 0) ? sum : 0;
    });
    const vanishes = NUCLEON_KEYS.every((key) => sums[key] === 0);
    if (mediator === undefined) return vanishes ? [] : [sums];
    const mediatorMass = scaled.mass(mediator);
    if (mediatorMass > 0) return vanishes ? [] : [{ ...sums, mediator: mediator.name, mediatorMass }];
    if (!vanishes) {
      const message = `${name} scatters through the massless ${mediator.name}, so its cross section at rest is infinite. Give ${mediator.name} a mass far below 1 MeV.`;
      throw new UnsupportedError('UNSUPPORTED', message);
    }
    warn(
      `${name} couples to the massless ${mediator.name} through a moment that vanishes at rest. That scattering is left out.`,
    );
    return [];
  });
}

export function scatterersOfSpecies(
  point: ModelPoint,
  species: readonly Species[],
  options: ScatteringOptions,
): Scatterer[] {
  return species.map(({ field, mass, fraction }) => ({
    particle: field.name,
    mass,
    fraction,
    exchanges: exchangesOf(point, field, options),
  }));
}

/** The nucleon amplitudes of each particle and antiparticle of the dark matter. The common sign is a convention. */
export function scatterersOf(point: ModelPoint, options: ScatteringOptions = {}): Scatterer[] {
  requirePoint(point, 'scatterersOf');
  refuseUnknownKeys(options, new Set([...MIXTURE_KEYS, 'nucleon']), 'scatterersOf');
  return scatterersOfSpecies(point, speciesOf(point, options), options);
}
