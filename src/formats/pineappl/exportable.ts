import { UnsupportedError } from '../../errors.js';
import { createGrid } from '../../grid/create-grid.js';
import { reordered } from '../../grid/edit/orders.js';
import type { Grid, Order } from '../../grid/grid.js';
import { withExplicitLogarithms } from '../../grid/logarithms.js';
import { countsAt, describeOrder, sameTerm } from '../../grid/orders.js';
import { describeScaleForm, type ScaleForm } from '../../grid/scale-forms.js';
import type { WarningHandler } from '../../warnings.js';

/** What PineAPPL's format can hold of a grid: its fixed orders with the tables for ξF = 1, and all logarithms as orders. */
export function exportable(given: Grid, onWarning: WarningHandler): Grid {
  const grid = withExplicitLogarithms(given);
  const { orders, scales, columns } = grid;
  const fixed = orders.filter(({ contribution }) => contribution === undefined);
  const kept = fixed.filter((order) => countsAt(order, 1));
  const stranded = fixed.find((order) => !kept.some((other) => sameTerm(order, other)));
  if (kept.length === 0 || stranded !== undefined) {
    const problem =
      stranded === undefined
        ? 'only optional terms. Include them first'
        : `the order ${describeOrder(stranded)}, but no table of it for xiF = 1`;
    throw new UnsupportedError('UNSUPPORTED', `The grid cannot be written for PineAPPL: it has ${problem}.`);
  }
  const optional = new Set([
    ...orders.flatMap(({ contribution }) => contribution ?? []),
    ...columns.flatMap(({ name, role }) => (role === 'factor' ? name : [])),
  ]);
  const form = (scale: ScaleForm | null): string => (scale === null ? 'none' : describeScaleForm(scale));
  const losses = [
    given.scales.absoluteLogarithms &&
      `cannot leave the scale forms free, so they are fixed to muR: ${form(scales.renormalisation)}, muF: ${form(scales.factorisation)}. Choose others with "gridfold edit --mu-r --mu-f" first`,
    fixed.some(({ onlyAtXiF }) => onlyAtXiF !== undefined) &&
      'has no tables for single values of xiF, so only that for xiF = 1 is written. Do not vary xiF with PineAPPL: it would give wrong numbers, unless you run "gridfold edit --store-logarithms" first',
    optional.size > 0 &&
      `has no optional terms, so these are left out: ${[...optional].join(', ')}. Take them in with "gridfold edit --include" first`,
    grid.denominators !== undefined && 'has no normalised distributions, so the denominators are left out',
    scales.frozen !== undefined &&
      `does not know that a convolution was integrated out. Do not vary ${scales.frozen.join(' or ')} with PineAPPL`,
  ];
  for (const loss of losses) if (loss) onWarning({ code: 'IGNORED_CONTENT', message: `PineAPPL's format ${loss}.` });
  const targets = orders.map((order): Order | undefined =>
    kept.includes(order) ? { ...order, onlyAtXiF: undefined } : undefined,
  );
  return createGrid({
    ...grid,
    ...reordered(grid, targets),
    flavours: undefined,
    denominators: undefined,
    columns: [],
  });
}
