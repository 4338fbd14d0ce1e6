import { BBN_TABLE } from '../../schemas/bbn-table.js';
import { parseEquation } from '../../src/bbn/nuclear/equation.js';
import { parameterValue, RATE_PREFIX } from '../../src/bbn/parameters.js';
import { recordOf } from '../../src/bbn/record.js';
import type { BbnSettings } from '../../src/bbn/settings.js';
import { SettingError } from '../../src/errors.js';
import type { Json } from '../../src/grid/grid.js';
import { requireSettings } from '../../src/grid/table.js';
import { withoutUndefined } from '../../src/options.js';
import type { BbnTable, TablePoint } from './table.js';

/** Where the table's record holds a setting under other keys than its own. */
const RECORDED_AS: Readonly<Record<string, readonly string[]>> = {
  omegaB: ['eta'],
  xi: ['xiE', 'xiMu', 'xiTau'],
  network: ['network', 'rates'],
  tolerance: [],
  rateScale: [],
};

/**
 * The point of a table that some settings ask for, and the factors on rates beyond those that it was filled with.
 * Every other setting that is given must be the table's; one that is left out is taken from it.
 */
export function pointOfSettings(
  table: BbnTable,
  asked: BbnSettings,
): { point: TablePoint; rateScale: Record<string, number> } {
  const stored = table.table.settings;
  const given = withoutUndefined(asked);
  const settings = { preset: table.record.preset, ...given };
  const isGiven = (name: string): boolean => {
    if (name === 'omegaB' || name === 'eta') return 'omegaB' in given || 'eta' in given;
    if (name.startsWith('xi')) return name in given || 'xi' in given;
    if (name.startsWith(RATE_PREFIX)) return false;
    return name.includes('.') ? 'components' in given : name in given;
  };
  const flavour = (['xiE', 'xiMu', 'xiTau'] as const).find((name) => name in given && given[name] !== given.xi);
  if (flavour !== undefined && table.parameters.some(({ name }) => name === 'xi')) {
    throw new SettingError([flavour], `cannot be set alone, for ${table.source} has one xi for all flavours`);
  }
  const asks = table.parameters.filter(({ name }) => isGiven(name));
  const point = Object.fromEntries(asks.map(({ name }) => [name, parameterValue(settings, name)]));
  const record = recordOf(settings, asks);
  const wanted = Object.keys(given).flatMap((key) =>
    (RECORDED_AS[key] ?? [key]).map((at): [string, Json] => [at, record[at]]),
  );
  const switches = { ...(stored.corrections as object), ...withoutUndefined(given.corrections ?? {}) };
  requireSettings(table.table, BBN_TABLE, { ...Object.fromEntries(wanted), corrections: switches }, table.source);
  const keyOf = (rate: string): string => parseEquation(rate).key;
  const filledWith = new Map(
    Object.entries(stored.rateScale ?? {}).map(([rate, factor]) => [keyOf(rate), Number(factor)]),
  );
  const rateScale: Record<string, number> = {};
  for (const [rate, factor] of Object.entries(given.rateScale ?? {})) {
    const axis = table.parameters.find(
      ({ name }) => name.startsWith(RATE_PREFIX) && keyOf(name.slice(RATE_PREFIX.length)) === keyOf(rate),
    );
    if (axis === undefined) rateScale[rate] = factor / (filledWith.get(keyOf(rate)) ?? 1);
    else point[axis.name] = factor;
  }
  return { point, rateScale };
}
