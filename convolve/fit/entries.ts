import { SettingError } from '../../src/errors.js';
import type { DisCell } from '../../src/evolution/dis/cells.js';
import type { DisSettings } from '../../src/evolution/dis/settings.js';
import type { OperatorSettings } from '../../src/evolution/operators.js';
import type { Grid } from '../../src/grid/grid.js';
import type { WarningHandler } from '../../src/warnings.js';
import { brief } from '../../src/wording.js';
import type { DataSet } from './data-set.js';
import { type Match, type MatchOptions, matchBins } from './matching.js';

/** Data with their theory: a grid, or the DIS observable that they are. */
export interface DataEntry extends MatchOptions {
  readonly data: DataSet;
  readonly grid?: Grid;
  /** The grid's orders to sum: a mask, or an accuracy such as `NLO QCD`. */
  readonly orders?: string | readonly number[];
  /** For a fit, which has no photon. Default `refuse`. */
  readonly photon?: 'refuse' | 'drop';
  readonly dis?: Omit<DisSettings, 'order'> & Partial<Pick<DisSettings, 'order'>>;
}

/** What the filling stage does for a fit. The entry point hands it over, since the two stages do not import each other. */
export interface Fillers {
  disGrid(settings: DisSettings, cells: readonly DisCell[]): Grid;
  fkTable(
    grid: Grid,
    theory: Omit<OperatorSettings, 'onWarning'>,
    settings: Pick<DataEntry, 'orders' | 'photon'> & { basis: 'pdg'; onWarning?: WarningHandler },
  ): Grid;
}

/** The points of DIS data, from its variables x, Q2 and y. */
export function disCells({ name, variables, limits }: DataSet): DisCell[] {
  const [x, q2, y] = ['x', 'q2', 'y'].map((wanted) =>
    variables.findIndex((variable) => variable.name.toLowerCase().replace(/[\W_]/g, '') === wanted),
  );
  if (x < 0 || q2 < 0)
    throw new SettingError(
      ['dis'],
      `needs the variables x and Q2, but ${name} has ${variables.map((variable) => variable.name).join(', ')}`,
    );
  const extent = (ends: readonly [number, number]): DisCell['x'] => (ends[0] === ends[1] ? ends[0] : ends);
  return limits.map((point) => ({
    x: extent(point[x]),
    q2: extent(point[q2]),
    ...(y >= 0 && { y: extent(point[y]) }),
  }));
}

export function matchOf(entry: DataEntry): Match {
  const { data, grid, dis, dividedByWidth } = entry;
  if ((grid === undefined) === (dis === undefined))
    throw new SettingError(['grid'], `or dis must be given for ${data.name}, and not both`);
  if (grid !== undefined) return matchBins(data, grid, entry);
  const widths = Float64Array.from(disCells(data), ({ x, q2 }) =>
    [x, q2].reduce((width: number, ends) => width * (typeof ends === 'number' ? 1 : ends[1] - ends[0]), 1),
  );
  if (dis?.observable === 'differential' && dividedByWidth === undefined && widths.some((width) => width !== 1)) {
    throw new SettingError(
      ['dividedByWidth'],
      `is missing: say whether the values of ${data.name} are divided by the widths of their bins`,
    );
  }
  return { bins: [...data.values.keys()], factors: dividedByWidth === false ? widths : widths.fill(1) };
}

/** Data that are far from their predictions all alike most likely have another unit, or another treatment of the widths. */
export function warnOfScale({ name, values }: DataSet, predictions: Float64Array, onWarning: WarningHandler): void {
  const ratio = values.map((value, i) => value / predictions[i]).sort()[values.length >> 1];
  if (ratio > 0.55 && ratio < 1.8) return;
  onWarning({
    code: 'DOUBTFUL_DATA',
    message: `${name} is typically ${brief(ratio, 3)} times its prediction. Check its unit, its column and dividedByWidth.`,
  });
}
