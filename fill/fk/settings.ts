import type { LogarithmOptions } from '../../src/evolution/logarithms/variation.js';
import type { OperatorSettings } from '../../src/evolution/operators.js';
import type { OrderMask } from '../../src/grid/edit/orders.js';
import type { GridHeader } from '../../src/grid/grid.js';
import type { ScalePoint } from '../../src/grid/orders.js';
import type { WarningHandler } from '../../src/warnings.js';
import type { Assumptions } from './input-basis.js';

/** The settings of `evolve`. The grid gives the ranges and the type. An input is optional: the nodes are then fitted to it. */
export type FkTheory = Omit<OperatorSettings, 'onWarning'>;

/** The factors vary the scales of the grid, with its logarithms. Those that it lacks are rebuilt, with `flavours`. */
export interface FkSettings extends Partial<ScalePoint>, Pick<LogarithmOptions, 'flavours'> {
  /** The orders to sum: a mask, or an accuracy such as `NLO QCD`. Default: all but the optional contributions. */
  readonly orders?: OrderMask;
  /** Default: the flavours of the input, all independent. */
  readonly assumptions?: Assumptions;
  /** Of the table's channels. Default `evolution`. */
  readonly basis?: GridHeader['basis'];
  /** `drop` leaves out the terms with a photon. Default `refuse`. */
  readonly photon?: 'refuse' | 'drop';
  /** The x at which the table takes its input. Default: the Chebyshev nodes of the evolution. */
  readonly x?: ArrayLike<number>;
  readonly description?: string;
  readonly onWarning?: WarningHandler;
}

export const FK_KEYS: ReadonlySet<string> = new Set<keyof FkSettings>([
  'xiR',
  'xiF',
  'xiA',
  'flavours',
  'orders',
  'assumptions',
  'basis',
  'photon',
  'x',
  'description',
  'onWarning',
]);
