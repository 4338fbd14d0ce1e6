import type { BodyModel } from '../../../../schemas/signal-data.js';
import { solveStiff } from '../../../numerics/stiff/solve.js';
import { emitWarning, type WarningHandler } from '../../../warnings.js';
import { GEV_PER_KG } from '../../units.js';
import { knownKeys, notNegative, positive } from '../settings.js';
import { BODIES, NEWTON, requireBody } from './body.js';

/** Captured dark matter of one mass. */
export interface Captured {
  /** GeV */
  readonly mass: number;
  /** Particles in 1 s; or particles, and antiparticles. */
  readonly capture: number | readonly [number, number];
  /** cm³/s. For one capture rate, as of `annihilationAtRest`. For two, that of a particle with an antiparticle. */
  readonly sigmaV: number;
  /** For two capture rates: σv of two particles, as in semi-annihilation. Default 0. */
  readonly likeSigmaV?: number;
}

/** erg/K */
const BOLTZMANN = 1.380649e-16;

/** cm³: N²/∫ n² dV of a thermal cloud in the body's core. */
export function effectiveVolume({ temperatures, densities }: BodyModel, mass: number): number {
  const grams = (1e3 * mass) / GEV_PER_KG;
  return ((3 * BOLTZMANN * temperatures[0]) / (NEWTON * densities[0] * grams)) ** 1.5;
}

/** Annihilations in 1 s today, without evaporation: (C/2) tanh²(t √(C σv/V)), or its kin for unequal captures. */
export function annihilationRateIn(
  body: BodyModel,
  captured: Captured,
  onWarning: WarningHandler = emitWarning,
): number {
  requireBody(body);
  knownKeys(captured, ['mass', 'capture', 'sigmaV', 'likeSigmaV'], ['captured']);
  const { age, lightest } = BODIES[body.name];
  const volume = effectiveVolume(body, positive(captured.mass, 'mass'));
  if (captured.mass < lightest)
    onWarning({
      code: 'APPROXIMATE',
      message: `Dark matter below ${lightest} GeV evaporates from the ${body.name}. That is left out, so the annihilation rate is too large.`,
    });
  const rates = [captured.capture].flat().map((rate) => notNegative(rate, 'capture'));
  const [unlike, like] = [
    notNegative(captured.sigmaV, 'sigmaV') / volume,
    notNegative(captured.likeSigmaV ?? 0, 'likeSigmaV') / volume,
  ];
  const total = rates.reduce((sum, rate) => sum + rate);
  if (rates.length === 1) return (total / 2) * Math.tanh(age * Math.sqrt(total * unlike)) ** 2;
  if (total === 0) return 0;
  // Numbers are in units of all that has been captured, and the time in those of the age.
  const [a, b] = [unlike * total * age * age, like * total * age * age];
  const derivative = (_: number, y: Float64Array, slope: Float64Array): void => {
    for (const k of [0, 1]) slope[k] = rates[k] / total - a * y[0] * y[1] - b * y[k] * y[k];
  };
  const { y } = solveStiff({ derivative }, [0, 0], 0, 1, { relative: 1e-8, absolute: 1e-12 / (1 + a + b) });
  return total * (a * y[0] * y[1] + (b * (y[0] ** 2 + y[1] ** 2)) / 2);
}
