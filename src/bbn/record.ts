import type { Json } from '../grid/grid.js';
import { isData } from './cosmology/build.js';
import { Heat } from './nuclear/curve.js';
import { networkOf } from './nuclear/network.js';
import { withParameters } from './parameters.js';
import { type BbnSettings, resolveSettings } from './settings.js';

/** The temperatures in 10⁹ K at which a rate is recorded. */
export const RECORDED_T9 = [0.1, 0.3, 1, 3];

export interface RateRecord {
  readonly name: string;
  readonly source: string;
  /** At `RECORDED_T9`. */
  readonly rate: readonly number[];
  /** The factor of one standard deviation upwards, at T9 = 1. */
  readonly error: number;
}

/** The reactions that the settings choose, with their sources and enough of their values to tell them from others. */
export function listRates(settings: BbnSettings = {}): RateRecord[] {
  const rounded = (value: number): number => Number(value.toPrecision(9));
  return networkOf(resolveSettings(settings)).reactions.map((reaction) => ({
    name: reaction.equation.name,
    source: reaction.data.source,
    rate: RECORDED_T9.map((t9) => rounded(reaction.rate(new Heat().set(t9)))),
    error: rounded(reaction.bound(new Heat().set(1), 1)),
  }));
}

/** The physics of a table as it is stored and compared. Its parameters are put at the start of their ranges. */
export function recordOf(
  settings: BbnSettings,
  parameters: readonly { name: string; from: number }[],
): Record<string, Json> {
  const fixed = withParameters(
    settings,
    parameters.map(({ name }) => name),
    parameters.map(({ from }) => from),
  );
  const { components, rates: _, primat, tolerance: __, massCut = null, ...plain } = resolveSettings(fixed);
  const record = {
    ...plain,
    massCut,
    primat: primat !== undefined,
    components: components.map((component) => (isData(component) ? component : { type: 'own', name: component.name })),
    rates: listRates(fixed),
  };
  return JSON.parse(JSON.stringify(record));
}
