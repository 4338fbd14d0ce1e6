import type { Product, SpectrumTable } from '../../../../schemas/signal-data.js';
import { InputError, invalidArgument } from '../../../errors.js';
import { lastAtOrBelow } from '../../../numerics/search.js';
import { createTaps, localTaps } from '../../../numerics/taps.js';
import { brief, quote } from '../../../wording.js';
import type { Field } from '../../model/fields.js';
import { positive } from '../settings.js';
import { type Spectrum, spectrumContent } from './spectrum.js';

/** The channels by PDG code. */
export const CHANNEL_NAMES: Readonly<Record<number, string>> = {
  1: 'd',
  2: 'u',
  3: 's',
  4: 'c',
  5: 'b',
  6: 't',
  11: 'e',
  12: 'nuE',
  13: 'mu',
  14: 'nuMu',
  15: 'tau',
  16: 'nuTau',
  21: 'g',
  22: 'gamma',
  23: 'Z',
  24: 'W',
  25: 'h',
};
/** GeV, by the first letter of a channel. A table has zeros below these. */
const HEAVY: Readonly<Record<string, number>> = { b: 4.18, t: 172.5, W: 80.38, Z: 91.19, h: 125.2 };
/** A model's own masses may lie this far below those. */
const LEEWAY = 0.95;
/** The channel that is a line of this product, and the particles in it. */
export const LINES: Readonly<Partial<Record<Product, readonly [string, number]>>> = {
  photons: ['gamma', 2],
  positrons: ['e', 1],
  nuE: ['nuE', 1],
  nuMu: ['nuMu', 1],
  nuTau: ['nuTau', 1],
};

export const isStandard = ({ pdg, sector }: Field): boolean => sector === 0 && Math.abs(pdg) in CHANNEL_NAMES;

export const heavyMass = (channel: string): number => HEAVY[/^([btWZh])[LT]?$/.exec(channel)?.[1] ?? ''] ?? 0;

/** The table's column for a name or a PDG code. One column `q` may stand for the light quarks. */
export function columnOf({ channels }: SpectrumTable, channel: string | number): string | undefined {
  const name = String(CHANNEL_NAMES[Math.abs(Number(channel))] ?? channel).toLowerCase();
  const wanted = [name, ...(['u', 'd', 's'].includes(name) ? ['q'] : name === 'q' ? ['u'] : [])];
  return wanted.map((each) => Object.keys(channels).find((key) => key.toLowerCase() === each)).find(Boolean);
}

export const coversEnergy = ({ masses }: SpectrumTable, mass: number): boolean =>
  mass >= masses[0] && mass <= masses[masses.length - 1];

/** dN/d log₁₀ x at the table's x, linear in ln m. Just above a threshold, that of the first mass beyond it. */
function rowAt({ masses, logX, channels }: SpectrumTable, column: string, mass: number): Float64Array {
  const row = (k: number): Float64Array => channels[column].subarray(k * logX.length, (k + 1) * logX.length);
  const last = masses.length - 1;
  let k = lastAtOrBelow(masses, mass);
  if (heavyMass(column) > 0 && row(k).every((value) => value === 0)) {
    while (k < last && row(k).every((value) => value === 0)) k++;
    return row(k);
  }
  if (k === last) return row(k);
  const share = Math.log(mass / masses[k]) / Math.log(masses[k + 1] / masses[k]);
  const next = row(k + 1);
  return row(k).map((value, j) => value + share * (next[j] - value));
}

function spectrumOfRow(logX: Float64Array, row: Float64Array, mass: number): Spectrum {
  const last = row.length - 1;
  const logs = row.map(Math.log);
  // A table spreads a line over its last cells, and only a linear rule keeps its area.
  const smoothEnd = row[last] > row[last - 3] ? logX[last - 4] : Infinity;
  const taps = createTaps();
  const { weights } = taps;
  const weighted = (values: Float64Array): number =>
    weights[0] * values[taps.first] +
    weights[1] * values[taps.first + 1] +
    weights[2] * values[taps.first + 2] +
    weights[3] * values[taps.first + 3];
  return {
    highest: mass,
    breaks: Array.from(logX, (each) => mass * 10 ** each),
    at(energy) {
      // The last bin of a histogram reaches to x = 1.
      const at = Math.min(Math.log10(energy / mass), logX[last]);
      if (!(at >= logX[0] && energy <= mass)) return 0;
      localTaps(logX, 0, last, at, true, taps);
      const logarithm = at < smoothEnd ? weighted(logs) : Number.NaN;
      if (Number.isFinite(logarithm)) return Math.exp(logarithm) / (Math.LN10 * energy);
      localTaps(logX, 0, last, at, false, taps);
      return weighted(row) / (Math.LN10 * energy);
    },
  };
}

export function requireTable(table: SpectrumTable): void {
  if (!(table?.masses instanceof Float64Array))
    throw invalidArgument(`A table from readSpectra is needed, not ${quote(table)}.`);
}

function lookUp(table: SpectrumTable, channel: string | number, mass: number, asked: string): Spectrum {
  requireTable(table);
  const { name, masses, channels, product } = table;
  const column = columnOf(table, channel);
  if (column === undefined) {
    // A channel that other tables have is no slip of the pen.
    const pair = String(CHANNEL_NAMES[Math.abs(Number(channel))] ?? channel)
      .replace(/(?<=.)[LRT]$/, '')
      .toLowerCase();
    const isKnown = Object.values(CHANNEL_NAMES).some((each) => each.toLowerCase() === pair);
    const message = `${name} has no channel ${quote(channel)}. It has ${Object.keys(channels).join(', ')}.`;
    throw new InputError(isKnown ? 'OUT_OF_RANGE' : 'INVALID_ARGUMENT', message);
  }
  if (!coversEnergy(table, mass))
    throw new InputError(
      'OUT_OF_RANGE',
      `${name} holds annihilations of ${masses[0]} to ${masses[masses.length - 1]} GeV, and ${asked} lies outside.`,
    );
  if (mass < LEEWAY * heavyMass(column))
    throw new InputError(
      'OUT_OF_RANGE',
      `The channel ${column} opens at a mass of ${heavyMass(column)} GeV, and ${asked} lies below.`,
    );
  const spectrum = spectrumOfRow(table.logX, rowAt(table, column, mass), mass);
  const [lineChannel, count = 0] = LINES[product] ?? [];
  const hard = column === lineChannel ? spectrumContent(spectrum, mass / 2).count : count;
  // Tables made with Pythia 8 hold only what such a channel radiates.
  return hard < count / 4 ? { ...spectrum, lines: [{ energy: mass, count: count - hard }] } : spectrum;
}

/** dN/dE for each annihilation of two particles of this mass to a pair, which is named as in `b` or `WT`, or by its PDG code. */
export function annihilationSpectrum(table: SpectrumTable, channel: string | number, mass: number): Spectrum {
  return lookUp(table, channel, positive(mass, 'mass'), `${brief(mass)} GeV`);
}

/** dN/dE for each decay to a pair: that of an annihilation at half the mass. */
export function decaySpectrum(table: SpectrumTable, channel: string | number, mass: number): Spectrum {
  return lookUp(table, channel, positive(mass, 'mass') / 2, `half of ${brief(mass)} GeV`);
}

/** The weighted sum of some columns, as one spectrum. None of them may be a line or below its threshold. */
export function mixedSpectrum(table: SpectrumTable, weights: ReadonlyMap<string, number>, mass: number): Spectrum {
  const sum = new Float64Array(table.logX.length);
  for (const [column, weight] of weights) {
    const row = rowAt(table, column, mass);
    for (let j = 0; j < sum.length; j++) sum[j] += weight * row[j];
  }
  return spectrumOfRow(table.logX, sum, mass);
}
