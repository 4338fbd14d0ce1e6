import { THERMAL_TABLE } from '../../schemas/relic-tables.js';
import { InputError, invalidArgument } from '../../src/errors.js';
import { requireSettings, type Table } from '../../src/grid/table.js';
import { COSMOLOGY_KEYS } from '../../src/relic/abundance/cosmology.js';
import { type Rate, rateAt, scaledDensity } from '../../src/relic/abundance/network.js';
import { InterpolatedRate } from '../../src/relic/abundance/rates.js';
import { type DarkParticle, loneSector, loneSource } from '../../src/relic/abundance/relic.js';
import type { Abundance } from '../../src/relic/abundance/result.js';
import { SOLVE_KEYS, type SolveOptions, solveNetwork } from '../../src/relic/abundance/solve.js';
import { type AccumulationOptions, accumulate, requireReheating } from '../../src/relic/freeze-in/accumulate.js';
import { perObject } from '../../src/relic/memo.js';
import { PICOBARN } from '../../src/relic/units.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { brief, quote, refuseUnknownKeys } from '../../src/wording.js';
import { arrayOf, storedAxis, storedRows } from './stored-axis.js';

export interface PairCrossSection extends DarkParticle {
  /** σ of two dark particles into the bath, in pb, averaged over all `states`; √s is in GeV. */
  readonly crossSection: (sqrtS: number) => number;
}

/** No node of a resolved integrand carries more of the sum than this. */
const LARGEST_SHARE = 0.45;

const rowsOf = perObject((table: Table): [number, Float64Array][][] => {
  requireSettings(table, THERMAL_TABLE, {});
  const array = arrayOf(table, 'weight', ['x', 'energy']);
  const rows = Array.from(table.axes.x, (): [number, Float64Array][] => []);
  for (const [node, from, values] of storedRows(array, table.axes.energy.length)) rows[node].push([from, values]);
  return rows;
});

/** ⟨σv⟩ in GeV^-2 at a node in x. */
function contraction(table: Table, darkMatter: PairCrossSection, warn: WarningHandler): (node: number) => number {
  refuseUnknownKeys(darkMatter, new Set(['mass', 'states', 'crossSection']), 'The dark matter');
  const { mass } = loneSector(darkMatter).species[0];
  const rows = rowsOf(table);
  if (typeof darkMatter.crossSection !== 'function')
    throw invalidArgument(`crossSection must be a function of √s, not ${quote(darkMatter.crossSection)}.`);
  const integrand = table.axes.energy.map((energy) => {
    const sigma = darkMatter.crossSection(mass * energy);
    if (sigma >= 0 && sigma < Infinity) return (((energy - 2) * (energy + 2)) / 4) * (sigma / PICOBARN);
    throw new InputError(
      'NOT_FINITE',
      `The cross section is ${sigma} at √s = ${brief(mass * energy, 7)} GeV; it must be 0 or more.`,
    );
  });
  return (node) => {
    let sum = 0;
    let largest = 0;
    for (const [from, weights] of rows[node]) {
      for (let j = 0; j < weights.length; j++) {
        const term = weights[j] * integrand[from + j];
        sum += term;
        if (term > largest) largest = term;
      }
    }
    if (largest > LARGEST_SHARE * sum && table.axes.x[node] < 50) {
      warn({
        code: 'INTERPOLATION_ERROR',
        message: "The table's nodes do not resolve this cross section. List its resonances and thresholds in the card.",
      });
    }
    return sum;
  };
}

function rateOf(table: Table, darkMatter: PairCrossSection, warn: WarningHandler = emitWarning): Rate {
  const total = contraction(table, darkMatter, warn);
  const weighted = (weights: Float64Array): number[] => [
    weights.reduce((sum, weight, node) => (weight === 0 ? sum : sum + weight * total(node)), 0),
  ];
  return new InterpolatedRate(0, ['annihilation'], storedAxis(table, darkMatter.mass), { total, weighted });
}

/** ⟨σv⟩ in pb·c at each x of a table of thermal weights. */
export function thermalAverage(
  table: Table,
  darkMatter: PairCrossSection,
  { onWarning = emitWarning }: { readonly onWarning?: WarningHandler } = {},
): Float64Array {
  const total = contraction(table, darkMatter, onWarning);
  return table.axes.x.map((_, node) => PICOBARN * total(node));
}

/** Freeze-out with a cross section σ(√s). */
export function relicOfWeights(table: Table, darkMatter: PairCrossSection, options: SolveOptions = {}): Abundance {
  refuseUnknownKeys(options, new Set(SOLVE_KEYS), 'relicOfWeights');
  const rate = rateOf(table, darkMatter, options.onWarning);
  return solveNetwork(loneSource(loneSector(darkMatter), darkMatter.mass / table.axes.x[0], [rate]), options);
}

/** Freeze-in by the inverse of the annihilation, with Maxwell-Boltzmann statistics. */
export function freezeInOfWeights(table: Table, darkMatter: PairCrossSection, options: AccumulationOptions): Abundance {
  refuseUnknownKeys(options, new Set([...COSMOLOGY_KEYS, 'reheatingTemperature', 'onWarning']), 'freezeInOfWeights');
  const rate = rateOf(table, darkMatter, options.onWarning);
  const [{ mass }, sector] = [darkMatter, loneSector(darkMatter)];
  const x = mass / requireReheating(options);
  if (x < table.axes.x[0] * (1 - 1e-9)) {
    throw new InputError(
      'OUT_OF_RANGE',
      `The table starts at x = ${brief(table.axes.x[0])}, and reheating is at x = ${brief(x)}. Fill it with a smaller lowestX.`,
    );
  }
  const production = (temperature: number): number =>
    (rateAt(rate, temperature) * (scaledDensity(sector, temperature) * Math.exp(-mass / temperature)) ** 2) / 2;
  return accumulate(
    [sector],
    [{ channel: 'pair production', threshold: 2 * mass, made: [2], rate: production }],
    options,
  );
}
