import type { Product } from '../../../../schemas/signal-data.js';
import { InputError, invalidArgument } from '../../../errors.js';
import { lastAtOrBelow } from '../../../numerics/search.js';
import { ELECTRON_MASS } from '../../../thermo/constants.js';
import { brief, quote } from '../../../wording.js';
import { edgesWithin, overPanels, refined } from '../curve.js';
import { demand, notNegative, positive } from '../settings.js';

export interface Line {
  readonly energy: number;
  readonly count: number;
}

/** Particles by their kinetic energy in GeV. */
export interface Spectrum {
  /** No particle is harder. */
  readonly highest: number;
  /** dN/dE, without the lines. */
  at(energy: number): number;
  readonly lines?: readonly Line[];
  /** The energies of its kinks and steps. */
  readonly breaks?: readonly number[];
}

export const PROTON_MASS = 0.938272;
export const PRODUCT_MASSES: Readonly<Record<Product, number>> = {
  photons: 0,
  positrons: ELECTRON_MASS,
  antiprotons: PROTON_MASS,
  antideuterons: 1.875613,
  nuE: 0,
  nuMu: 0,
  nuTau: 0,
};
export const NO_PARTICLES: Spectrum = { highest: 0, at: () => 0 };
/** Over the highest energy: where the public tables end, and so every integral. */
export const SOFTEST = 1e-9;
/** The widest panel in ln E of an integral, and the widest cell of a boost. */
const [PANEL, CELL] = [0.25, 0.06];
/** A slower boost changes nothing that a table resolves. */
const LEAST_BOOST = 1e-4;

export function requireSpectrum(spectrum: Spectrum): void {
  if (typeof spectrum?.at !== 'function' || !(spectrum.highest >= 0 && spectrum.highest < Infinity))
    throw invalidArgument(`A spectrum has a function "at" and its "highest" energy; this is ${quote(spectrum)}.`);
}

export function checkedAt(spectrum: Spectrum, energy: number): number {
  const value = energy <= spectrum.highest ? spectrum.at(energy) : 0;
  if (value >= 0 && value < Infinity) return value;
  throw new InputError('NOT_FINITE', `The spectrum is ${value} at ${brief(energy)} GeV; it must be 0 or more.`);
}

export const lineAt = (energy: number, count: number): Spectrum => ({
  highest: energy,
  at: () => 0,
  lines: [{ energy, count }],
});

/** Visits energies with numbers of particles, lines too, so that their sum is an integral over the spectrum. */
export function overSpectrum(
  spectrum: Spectrum,
  low: number,
  high: number,
  visit: (energy: number, count: number) => void,
  breaks: Iterable<number> = [],
): void {
  requireSpectrum(spectrum);
  for (const { energy, count } of spectrum.lines ?? []) if (energy > low && energy <= high) visit(energy, count);
  const [from, to] = [Math.max(low, SOFTEST * spectrum.highest), Math.min(high, spectrum.highest)];
  if (!(to > from)) return;
  const edges = refined(edgesWithin(from, to, [...(spectrum.breaks ?? []), ...breaks]), PANEL);
  overPanels(edges, 4, (energy, weight) => visit(energy, weight * checkedAt(spectrum, energy)));
}

/** The number of particles above `low` and up to `high`, and their kinetic energy. */
export function spectrumContent(spectrum: Spectrum, low = 0, high = Infinity): { count: number; energy: number } {
  demand(high >= notNegative(low, 'low'), ['high'], high, `at least ${low}`);
  const content = { count: 0, energy: 0 };
  overSpectrum(spectrum, low, high, (energy, count) => {
    content.count += count;
    content.energy += count * energy;
  });
  return content;
}

/** Σ weight × spectrum */
export function sumOfSpectra(terms: readonly (readonly [number, Spectrum])[]): Spectrum {
  for (const [weight, spectrum] of terms) {
    notNegative(weight, 'weight');
    requireSpectrum(spectrum);
  }
  const kept = terms.filter(([weight, { highest }]) => weight > 0 && highest > 0);
  const lines = new Map<number, number>();
  for (const [weight, spectrum] of kept)
    for (const { energy, count } of spectrum.lines ?? []) lines.set(energy, (lines.get(energy) ?? 0) + weight * count);
  return {
    highest: kept.reduce((most, [, { highest }]) => Math.max(most, highest), 0),
    lines: Array.from(lines, ([energy, count]) => ({ energy, count })),
    breaks: [...new Set(kept.flatMap(([, { breaks = [], highest }]) => [...breaks, highest]))],
    at(energy) {
      let sum = 0;
      for (const term of kept) if (energy <= term[1].highest) sum += term[0] * term[1].at(energy);
      return sum;
    },
  };
}

/** ∫ (dN/dE)/p dE from an energy up, with the integrand taken as linear in each cell. */
function tailOf(spectrum: Spectrum, momentum: (energy: number) => number): (energy: number) => number {
  const { highest, breaks = [] } = spectrum;
  const edges = Float64Array.from(refined(edgesWithin(SOFTEST * highest, highest, breaks), CELL));
  const samples: number[] = [];
  overPanels(edges, 2, (energy, weight) => samples.push((weight * checkedAt(spectrum, energy)) / momentum(energy)));
  const above = new Float64Array(edges.length);
  for (let k = edges.length - 2; k >= 0; k--) above[k] = above[k + 1] + samples[2 * k] + samples[2 * k + 1];
  return (energy) => {
    if (energy >= highest || energy <= edges[0]) return energy >= highest ? 0 : above[0];
    const k = lastAtOrBelow(edges, energy);
    const t = (edges[k + 1] - energy) / (edges[k + 1] - edges[k]);
    const [lower, upper] = [samples[2 * k], samples[2 * k + 1]];
    return above[k + 1] + t * (lower + upper + Math.sqrt(3) * (upper - lower) * (1 - t));
  };
}

/** The spectrum of particles of this mass that are isotropic in a frame with the Lorentz factor `gamma`. A line becomes a box. */
export function boostSpectrum(spectrum: Spectrum, gamma: number, mass = 0): Spectrum {
  requireSpectrum(spectrum);
  demand(positive(gamma, 'gamma') >= 1, ['gamma'], gamma, 'at least 1');
  notNegative(mass, 'mass');
  const speed = Math.sqrt((gamma - 1) * (gamma + 1));
  if (speed < LEAST_BOOST || spectrum.highest === 0) return spectrum;
  const momentum = (energy: number): number => Math.sqrt(energy * (energy + 2 * mass));
  const hardest = (energy: number): number => gamma * energy + (gamma - 1) * mass + speed * momentum(energy);
  // The product of the two ends has no cancellation.
  const softest = (energy: number): number => (energy - (gamma - 1) * mass) ** 2 / hardest(energy);
  const tail = tailOf(spectrum, momentum);
  const { lines = [], highest } = spectrum;
  return {
    highest: hardest(highest),
    breaks: [highest, ...lines.map(({ energy }) => energy)].flatMap((energy) => [softest(energy), hardest(energy)]),
    at(energy) {
      if (!(energy > 0)) return 0;
      const [low, high] = [softest(energy), hardest(energy)];
      let sum = Math.max(0, tail(low) - tail(high));
      for (const line of lines)
        if (line.energy >= low && line.energy <= high) sum += line.count / momentum(line.energy);
      return sum / (2 * speed);
    },
  };
}
