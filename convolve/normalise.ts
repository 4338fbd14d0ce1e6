import { InputError, UnsupportedError } from '../src/errors.js';
import type { Denominator, Grid } from '../src/grid/grid.js';

type Header = Pick<Grid, 'bins' | 'denominators'>;

function denominatorsFor({ bins, denominators }: Header, selected: readonly number[]): Denominator[] {
  const all = [...bins.keys()];
  const byBin = new Map(
    (denominators ?? [{ of: all, bins: all, factors: all.map(() => 1) }]).flatMap((denominator) =>
      denominator.of.map((bin): [number, Denominator] => [bin, denominator]),
    ),
  );
  return selected.map((bin) => {
    const denominator = byBin.get(bin);
    if (denominator !== undefined) return denominator;
    throw new UnsupportedError(
      'UNSUPPORTED',
      `Bin ${bin} cannot be normalised: its denominator lies in another table, or in bins that the grid has lost. Convolve both and divide the results.`,
    );
  });
}

/** The values of a result over their denominators. `totals` holds all bins of the grid, for the same members and points. */
export function normalise(
  grid: Header,
  result: { readonly values: Float64Array; readonly bins: readonly number[]; readonly parts: readonly unknown[] },
  totals: Float64Array,
): Float64Array {
  const denominators = denominatorsFor(grid, result.bins);
  const width = result.parts.length * result.bins.length;
  const values = new Float64Array(result.values.length);
  for (let row = 0; row < values.length / width; row++) {
    const sums = new Map<Denominator, number>();
    for (const denominator of new Set(denominators)) {
      const { of, bins, factors } = denominator;
      const sum = bins.reduce(
        (total, bin, k) => total + factors[k] * totals[row * grid.bins.length + bin] * grid.bins[bin].normalisation,
        0,
      );
      if (sum === 0)
        throw new InputError(
          'NOT_FINITE',
          `Bin ${of[0]} cannot be normalised: its denominator is zero. Select orders and channels that contribute.`,
        );
      sums.set(denominator, sum);
    }
    for (let k = 0; k < width; k++)
      values[row * width + k] =
        result.values[row * width + k] / (sums.get(denominators[k % denominators.length]) as number);
  }
  return values;
}
