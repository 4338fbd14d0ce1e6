import type { Bin, Denominator, Label, Labels } from '../../grid/grid.js';
import type { Lines } from './lines.js';

const [OLDEST, NEWEST] = [20000, 26000];
const BARNS: Record<number, string> = { 0: 'b', 3: 'mb', 6: 'ub', 9: 'nb', 12: 'pb', 15: 'fb', 18: 'ab' };
const POINT = 1;

/** What a table says before its blocks. */
export interface Scenario {
  readonly version: number;
  readonly name: string;
  readonly blocks: number;
  /** Results are in 10^-units barn. */
  readonly units: number;
  readonly description: readonly string[];
  readonly energy: number;
  /** The power of αs at leading order. */
  readonly leadingPower: number;
  readonly bins: readonly Bin[];
  readonly labels: Labels;
  readonly denominators?: readonly Denominator[];
  readonly denominatorTable?: string;
}

/** `pT_[GeV]` is pT in GeV. */
function labelOf(text: string): Label {
  const match = /^(.+?)[_ ]*\[(.*)\]\W*$/.exec(text);
  return match === null ? { name: text, unit: '' } : { name: match[1], unit: match[2] };
}

/** By custom the description opens with the quantity, as in `d2sigma_dpTdy_[pb_GeV]`. Only the power of ten is binding. */
function valueLabel(description: readonly string[], units: number, bins: readonly Bin[]): Label {
  const barn = BARNS[units] ?? `1e${-units} b`;
  const { name, unit } = labelOf(description[0] ?? '');
  const plain = bins.every(({ normalisation }) => normalisation === 1) ? barn : `${barn} per bin size`;
  return {
    name: unit === '' ? 'sigma' : name,
    unit: unit.split(/[_/]/)[0] === barn ? unit.replaceAll('_', '/') : plain,
  };
}

function readDenominators(input: Lines, flag: number, bins: readonly Bin[]): Denominator[] {
  const dimension = Math.abs(flag) - 1;
  const byRange = new Map<string, { of: number[]; first: number; last: number }>();
  for (const bin of bins.keys()) {
    const [first, last] = [input.integer() - 1, input.integer() - 1];
    const range = byRange.get(`${first} ${last}`) ?? { of: [], first, last };
    byRange.set(`${first} ${last}`, range);
    range.of.push(bin);
  }
  if (flag < 0) return [];
  if (dimension >= bins[0].limits.length) input.fail(`the table is normalised in dimension ${flag}, which it lacks`);
  return [...byRange.values()].flatMap(({ of, first, last }) => {
    // A range outside the table marks bins that have no denominator.
    if (!(first >= 0 && first <= last && last < bins.length)) return [];
    const summed = Array.from({ length: last + 1 - first }, (_, k) => first + k);
    const factors = summed.map(
      (bin) => (bins[bin].limits[dimension][1] - bins[bin].limits[dimension][0]) / bins[bin].normalisation,
    );
    return [{ of, bins: summed, factors }];
  });
}

export function readScenario(input: Lines): Scenario {
  input.mark();
  const version = input.number();
  if (!(version >= OLDEST && version <= NEWEST))
    input.unsupported(
      `the table version is ${version}. Versions ${OLDEST} to ${NEWEST} can be read; tables of fastNLO 1.4 cannot`,
    );
  const name = input.text();
  const [contributions, , data] = [input.count(), input.count(), input.count()];
  input.list(() => input.texts(), 4);

  input.place = 'the scenario';
  input.mark();
  const units = input.integer();
  const description = input.texts();
  const [energy, leadingPower, count, dimensions] = [input.number(), input.integer(), input.count(), input.count()];
  if (count === 0 || dimensions === 0) input.fail(`there are ${count} bins of ${dimensions} dimensions`);
  // The table lists the innermost dimension first.
  const names = input.texts(dimensions).reverse();
  const flags = [...input.numbers(dimensions)];
  if (!flags.every((flag) => [0, POINT, 2].includes(flag)))
    input.fail(`the dimensions are of the kinds ${flags.join(', ')}, not 0, 1 or 2`);
  const limitsOf = (flag: number): [number, number] => {
    const low = input.number();
    return [low, flag === POINT ? low : input.number()];
  };
  const bins = input
    .list(() => flags.map(limitsOf).reverse(), count)
    .map((limits) => ({ limits, normalisation: input.number() }));
  const normalisation = input.integer();
  const denominatorTable = normalisation < 0 ? input.text() : undefined;
  const denominators = normalisation === 0 ? undefined : readDenominators(input, normalisation, bins);
  const labels = { dimensions: names.map(labelOf), value: valueLabel(description, units, bins) };
  return {
    version,
    name,
    blocks: contributions + data,
    units,
    description,
    energy,
    leadingPower,
    bins,
    labels,
    denominators,
    denominatorTable,
  };
}
