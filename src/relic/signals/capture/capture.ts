import type { BodyModel } from '../../../../schemas/signal-data.js';
import { emitWarning, type WarningHandler } from '../../../warnings.js';
import { refuseUnknownKeys } from '../../../wording.js';
import { CM2_PER_PB, GEV_FERMI, GEV_PER_KG, LIGHT, PICOBARN } from '../../units.js';
import { edgesWithin, overPanels, refined } from '../curve.js';
import { MASS_UNIT } from '../direct/nuclei.js';
import { LOCAL_DENSITY, type LocalHalo } from '../direct/recoil.js';
import {
  lightestMediator,
  nucleonAmplitudes,
  reducedMass,
  type Scatterer,
  type Scatterers,
  scattererList,
} from '../direct/scatterer.js';
import { type Velocities, velocitiesOrStandard } from '../direct/velocities.js';
import { positive } from '../settings.js';
import { BODIES, type Layers, layersOf, requireBody } from './body.js';

export interface Capture {
  /** Particles in 1 s. */
  readonly rate: number;
  /** The largest first. */
  readonly elements: readonly { readonly element: string; readonly share: number }[];
  /** The rate over that of all particles that hit the body. Single scattering holds while this is small. */
  readonly opacity: number;
}

/** The form factor is followed to this exponent. */
const LAST_EXPONENT = 25;
const THIN = 0.1;

/** ∫ dV n ∫ dE σ(q)/μ² ∫ du f(u)/u over the speeds u at infinity for which the recoil E is possible and binds. */
function captureOn({ A, Z, grams, escape2 }: Layers, scatterer: Scatterer, velocities: Velocities): number {
  const { mass } = scatterer;
  const nucleus = MASS_UNIT * A;
  const radius = A === 1 ? 0 : (0.91 * Math.cbrt(nucleus) + 0.3) / GEV_FERMI;
  // The speed of an impact that can give the momentum q, and the fastest u that q binds, both over q.
  const [impact, binding] = [LIGHT / (2 * reducedMass(mass, nucleus)), LIGHT / Math.sqrt(mass * nucleus)];
  const strengthAt = (q: number): number => {
    const { siProton, siNeutron, sdProton } = nucleonAmplitudes(scatterer, q);
    return (4 / Math.PI) * ((Z * siProton + (A - Z) * siNeutron) ** 2 + (A === 1 ? 3 * sdProton ** 2 : 0));
  };
  const mediator = lightestMediator(scatterer);
  const marks = [0.15, 0.3, 0.5, 0.75, 1].map((share) => share * velocities.fastest);
  let sum = 0;
  for (const [k, well] of escape2.entries()) {
    const end = Math.min(
      Math.sqrt(well + velocities.fastest ** 2) / impact,
      Math.sqrt(well / Math.max(0, impact * impact - binding * binding)),
      Math.sqrt(3 * LAST_EXPONENT) / radius,
    );
    const breaks = [Math.sqrt(well) / impact, 2 / radius, 4 / radius, ...marks.map((speed) => speed / binding)];
    if (mediator < end) breaks.push(...refined([mediator / 3, end], 1));
    overPanels(edgesWithin(0, end, breaks), 5, (q, weight) => {
      const slowest = Math.sqrt(Math.max(0, (impact * q) ** 2 - well));
      const flux = velocities.meanInverse(slowest) - velocities.meanInverse(binding * q);
      sum += grams[k] * weight * q * strengthAt(q) * Math.exp(-((q * radius) ** 2) / 3) * Math.max(0, flux);
    });
  }
  // With n dV = grams/M and dE = q dq/M, times the M/2 of dσ/dE.
  return (sum * GEV_PER_KG * 1e-3 * PICOBARN * CM2_PER_PB * LIGHT * LIGHT * 1e5) / (2 * nucleus);
}

/** cm³/s: the particles of unit density that hit the body, with its focusing. */
function hits(body: BodyModel, velocities: Velocities): number {
  const surface = Math.min(...layersOf(body).flatMap(({ escape2 }) => escape2));
  let mean = 0;
  overPanels(edgesWithin(0, velocities.fastest, [velocities.kink]), 16, (u, weight) => {
    mean += weight * velocities.density(u) * (u + surface / u);
  });
  return Math.PI * BODIES[body.name].radius ** 2 * mean * 1e5;
}

/** Capture by one scattering on nuclei at rest; by spin only on hydrogen. Gould (1987). */
export function captureRate(
  darkMatter: Scatterers,
  body: BodyModel,
  options: LocalHalo & { readonly onWarning?: WarningHandler } = {},
): Capture {
  refuseUnknownKeys(options, new Set(['density', 'velocities', 'onWarning']), 'captureRate');
  requireBody(body);
  const density = positive(options.density ?? LOCAL_DENSITY, 'density');
  const velocities = velocitiesOrStandard(options.velocities);
  const overParticles = (each: (scatterer: Scatterer) => number): number =>
    scattererList(darkMatter).reduce(
      (sum, scatterer) => sum + (density * scatterer.fraction * each(scatterer)) / scatterer.mass,
      0,
    );
  const parts = layersOf(body).map((layers) => ({
    element: layers.name,
    rate: overParticles((each) => captureOn(layers, each, velocities)),
  }));
  const rate = parts.reduce((sum, part) => sum + part.rate, 0);
  const elements = parts
    .filter((part) => part.rate > 0)
    .map((part) => ({ element: part.element, share: part.rate / rate }));
  const opacity = rate / overParticles(() => hits(body, velocities)) || 0;
  if (opacity > THIN)
    (options.onWarning ?? emitWarning)({
      code: 'APPROXIMATE',
      message: `The ${body.name} is not thin at this cross section. The capture rate counts single scatterings, and is too large.`,
    });
  return { rate, elements: elements.sort((a, b) => b.share - a.share), opacity };
}
