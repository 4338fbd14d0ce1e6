import { InputError, invalidArgument } from '../../errors.js';
import { gaussRule } from '../../numerics/graded-rule.js';
import { emitWarning, type WarningHandler } from '../../warnings.js';
import { brief, quote } from '../../wording.js';
import { Cosmology, type CosmologyOptions } from '../abundance/cosmology.js';
import { massOf, type Sector, scaledDensity } from '../abundance/network.js';
import { type Abundance, abundanceOf, normalised } from '../abundance/result.js';
import type { Production } from './production.js';

export interface AccumulationOptions extends CosmologyOptions {
  /** GeV: where the bath starts, with no feeble particles. */
  readonly reheatingTemperature: number;
  readonly onWarning?: WarningHandler;
}

export interface Source {
  readonly channel: string;
  /** The least energy of a reaction. */
  readonly threshold: number;
  /** How many particles of each sector a reaction makes. */
  readonly made: readonly number[];
  readonly rate: Production;
}

const WIDEST = 0.7;
/** Production ends this many e-foldings of the Boltzmann factor after the lightest threshold. */
const LAST_EXPONENT = 30;

export function requireReheating({ reheatingTemperature, endTemperature = 0 }: AccumulationOptions): number {
  if (reheatingTemperature > endTemperature && reheatingTemperature < Infinity) return reheatingTemperature;
  throw invalidArgument(
    `Freeze-in needs a reheating temperature above ${endTemperature} GeV, not ${quote(reheatingTemperature)}.`,
  );
}

/** Y = ∫ dt R / s, from reheating on. */
export function accumulate(
  sectors: readonly Sector[],
  sources: readonly Source[],
  options: AccumulationOptions,
): Abundance {
  const cosmology = new Cosmology(options);
  const hot = requireReheating(options);
  const lightest = Math.min(...sources.map(({ threshold }) => threshold));
  const cold = Math.max(options.endTemperature ?? 0, 1 / (1 / hot + LAST_EXPONENT / lightest));
  const { nodes, weights } = gaussRule(4);
  const totals = sources.map(() => 0);
  const yieldsNow = (): number[] =>
    sectors.map((_, k) => sources.reduce((sum, { made }, c) => sum + made[k] * totals[c], 0));
  const rows = [{ temperature: hot, yields: yieldsNow() }];
  // The first panels are narrow, for a rate that falls exponentially from the start.
  for (let t = Math.log(hot), width = 0.02; t > Math.log(cold); t -= width, width = Math.min(WIDEST, 2 * width)) {
    const span = Math.min(width, t - Math.log(cold));
    for (let j = 0; j < nodes.length; j++) {
      const temperature = Math.exp(t - span * nodes[j]);
      const weight = (span * weights[j] * cosmology.pace(temperature)) / cosmology.entropy(temperature);
      for (const [c, { rate }] of sources.entries()) totals[c] += weight * rate(temperature);
    }
    rows.push({ temperature: Math.exp(t - span), yields: yieldsNow() });
  }
  const yields = yieldsNow();
  if (!yields.some((value) => value > 0)) {
    throw new InputError(
      'NO_DARK_MATTER',
      `Nothing is made below T = ${brief(hot)} GeV: the lightest channel needs ${brief(lightest)} GeV. Raise the reheating temperature.`,
    );
  }
  const equilibrium = (sector: Sector, temperature: number): number =>
    (scaledDensity(sector, temperature) * Math.exp(-massOf(sector) / temperature)) / cosmology.entropy(temperature);
  for (const [k, sector] of sectors.entries()) {
    // At the end equilibrium falls below any yield, so the test is where half of the yield has been made.
    const half = rows.find((row) => row.yields[k] >= yields[k] / 2) ?? rows[0];
    if (yields[k] / 2 <= 0.1 * equilibrium(sector, half.temperature)) continue;
    const message = `${sector.species[0].name} comes near equilibrium, where freeze-in lacks the inverse reactions and is too large. Start a freeze-out calculation from a yield of 0 instead.`;
    (options.onWarning ?? emitWarning)({ code: 'APPROXIMATE', message });
  }
  const massMade = ({ made }: Source): number => made.reduce((sum, count, k) => sum + count * massOf(sectors[k]), 0);
  return abundanceOf(sectors, {
    yields,
    xF: sectors.map(() => null),
    shares: () =>
      normalised(sources.map((source, c) => ({ channel: source.channel, share: totals[c] * massMade(source) }))),
    evolution: () => ({
      temperature: rows.map(({ temperature }) => temperature),
      yields: sectors.map((_, k) => rows.map((row) => row.yields[k])),
      equilibrium: sectors.map((sector) => rows.map(({ temperature }) => equilibrium(sector, temperature))),
    }),
  });
}
