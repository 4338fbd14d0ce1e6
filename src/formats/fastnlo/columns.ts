import type { BinColumn } from '../../grid/grid.js';
import type { Lines } from './lines.js';

export const data = (name: string, values: Iterable<number>): BinColumn => ({
  name,
  role: 'data',
  values: [...values],
});

/** For each bin the `leading` numbers, and then the low and the high error from each named source. */
function withErrors(input: Lines, bins: number, name: string, leading: readonly string[]): BinColumn[] {
  const sources = [
    ...input.texts().map((source) => `${source} (uncorrelated)`),
    ...input.texts().map((source) => `${source} (correlated)`),
  ];
  const names = [...leading, ...sources.flatMap((source) => [`${name}: ${source}, low`, `${name}: ${source}, high`])];
  const rows = input.list(() => input.numbers(names.length), bins);
  return names.map((column, k) =>
    data(
      column,
      rows.map((row) => row[k]),
    ),
  );
}

export function readFactors(input: Lines, bins: number, name: string): BinColumn[] {
  const [factor, ...errors] = withErrors(input, bins, name, [name]);
  return [{ ...factor, role: 'factor' }, ...errors];
}

export function readMeasurement(input: Lines, bins: number, name: string): BinColumn[] {
  const columns = withErrors(input, bins, name, [`${name}: centre`, name]);
  const matrices = input.list((matrix) =>
    input.list((row) => data(`${name}: matrix ${matrix}, row ${row}`, input.numbers(bins)), bins),
  );
  return [...columns, ...matrices.flat()];
}

/** What follows the weights of a block from version 25000 on. */
export function readStatisticalErrors(input: Lines, bins: number, name: string): BinColumn[] {
  return input.list(() => {
    const [kind, adding] = [input.integer(), input.integer()];
    if (kind !== 0) input.unsupported(`an appendix is of kind ${kind}; only statistical errors (kind 0) can be read`);
    input.texts();
    input.expect(bins, 'the number of statistical errors');
    return data(
      `${name}: relative statistical error (adds ${adding === 0 ? 'linearly' : 'in quadrature'})`,
      input.numbers(bins),
    );
  });
}
