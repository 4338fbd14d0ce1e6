import { InputError } from '../../../errors.js';
import { createTable, requireSettings, type Table, type TableArray } from '../../../grid/table.js';
import { positiveSetting } from '../../../qcd/checks.js';
import { VERSION } from '../../../version.js';
import { sectorsOf } from '../../dglap/sectors.js';
import { type TheorySettings, theoryOf } from '../../dglap/theory.js';
import { createXGrid, type XGridSettings } from '../../dglap/x-grid.js';
import { counting, recorded, SECTOR_NAMES, storedArray } from '../tables.js';
import { CandiaEvolution } from './evolution.js';
import type { SeriesChoice } from './interval.js';
import { POWERS } from './series.js';
import { seriesChoiceOf } from './solve.js';

export const CANDIA_KIND = 'candia-series';

/** The coefficients of an evolution, which do not depend on the final scale, as a table of the kind `candia-series`. */
export function candiaToTable({ solution }: CandiaEvolution): Table {
  const { theory, choice, grid, range, intervals, error, measure } = solution;
  const axes: Record<string, Float64Array> = {
    nf: Float64Array.from(intervals, ({ nf }) => nf),
    x: grid.x.slice(),
    exponent: counting(POWERS),
  };
  const arrays: Record<string, TableArray> = {
    startQ2: { axes: ['nf'], values: Float64Array.from(intervals, ({ q2 }) => q2) },
  };
  for (const { nf, sectors } of intervals) {
    for (const [s, { copies }] of sectorsOf(nf).entries()) {
      const [name, { powers, coefficients }] = [`${SECTOR_NAMES[s]}${nf}`, sectors[s]];
      axes[`${name}Term`] = counting(powers.length / POWERS);
      axes[`${name}Lane`] = Float64Array.from(copies.flat());
      arrays[`${name}Powers`] = { axes: [`${name}Term`, 'exponent'], values: powers.slice() };
      const values = coefficients.filter((_, k) => k % grid.stride < grid.size);
      arrays[name] = { axes: [`${name}Term`, `${name}Lane`, 'x'], values };
    }
  }
  return createTable({
    kind: CANDIA_KIND,
    settings: recorded(theory, {
      ...choice,
      grid: grid.settings,
      ...range,
      errorEstimate: error,
      errorMeasure: measure,
    }),
    axes,
    arrays,
    provenance: { history: [`CANDIA's ${theory.settings.order} series of one input, by gridfold ${VERSION}`] },
  });
}

export function candiaFromTable(table: Table): CandiaEvolution {
  requireSettings(table, CANDIA_KIND, {});
  const settings = table.settings as unknown as TheorySettings & SeriesChoice & { grid: XGridSettings };
  const [theory, grid] = [theoryOf(settings), createXGrid(settings.grid)];
  const [q2Min, q2Max, error] = ['q2Min', 'q2Max', 'errorEstimate'].map((key) =>
    positiveSetting(key, table.settings[key]),
  );
  const fewest = theory.flavours.at(q2Min);
  if (table.axes.nf?.[0] !== fewest)
    throw new InputError('INVALID_TABLE', `The ${CANDIA_KIND} table is not sound: its flavours do not fit its range.`);
  const starts = storedArray(table, 'startQ2', theory.flavours.at(q2Max) - fewest + 1);
  const intervals = Array.from(starts, (q2, k) => {
    const nf = fewest + k;
    const sectors = sectorsOf(nf).map(({ copies }, s) => {
      const powers = storedArray(table, `${SECTOR_NAMES[s]}${nf}Powers`);
      const rows = (powers.length / POWERS) * copies.flat().length;
      const values = storedArray(table, `${SECTOR_NAMES[s]}${nf}`, rows * grid.size);
      const coefficients = new Float64Array(rows * grid.stride);
      for (let row = 0; row < rows; row++)
        coefficients.set(values.subarray(row * grid.size, (row + 1) * grid.size), row * grid.stride);
      return { powers, coefficients };
    });
    return { q2, nf, sectors };
  });
  const measure = table.settings.errorMeasure === 'largest' ? 'largest' : 'each';
  const choice = seriesChoiceOf(settings, theory);
  return new CandiaEvolution({ theory, choice, grid, range: { q2Min, q2Max }, intervals, error, measure });
}
