import { SettingError } from '../../errors.js';
import type { ScaleRange } from '../../pdf/pdf.js';
import { positiveSetting } from '../../qcd/checks.js';
import { brief } from '../../wording.js';
import { type EvolutionInput, measureFor } from './input.js';
import type { Theory } from './theory.js';
import { createXGrid, type XGrid, type XGridSettings } from './x-grid.js';

/** Where a result is wanted, and how well. */
export interface AccuracySettings {
  /** Default 1e-7, and 1e-3 for time-like evolution. */
  readonly xMin?: number;
  /** The largest relative error for x <= 0.9, look-ups included. Default 1e-6, and 1e-3 if the input is a member of a set. */
  readonly tolerance?: number;
  /** In place of the grid that the tolerance chooses. */
  readonly grid?: XGridSettings;
  /** The range of scales. Without a limit, `evolve` goes on to whichever scale is asked for. */
  readonly muMin?: number;
  readonly muMax?: number;
}

export const ACCURACY_KEYS = ['xMin', 'tolerance', 'grid', 'muMin', 'muMax'] as const;

export interface Accuracy {
  readonly xMin: number;
  readonly tolerance: number;
  /** Whether the caller gave the tolerance. Missing it is then an error, and otherwise a warning. */
  readonly demanded: boolean;
  readonly grid?: XGrid;
  /** The scales that are prepared at once, and those that may be asked for. */
  readonly first: ScaleRange;
  readonly limits: ScaleRange;
}

/** The kernels' integrals and the coupling are good to about a tenth of this. */
const LEAST_TOLERANCE = 1e-10;
const LEAST_X = 1e-15;
const MOST_X_MIN = 0.8;
const USUAL_MU_MAX = 1e4;

function inRange(key: string, value: number, least: number, most: number, reason = ''): number {
  if (positiveSetting(key, value) >= least && value <= most) return value;
  throw new SettingError([key], `= ${value} ${reason}must be from ${brief(least)} to ${most}`);
}

export function accuracyOf(settings: AccuracySettings & { readonly input?: EvolutionInput }, theory: Theory): Accuracy {
  const grid = settings.grid === undefined ? undefined : createXGrid(settings.grid);
  const xMin = settings.xMin ?? grid?.edges[0] ?? (theory.type === 'time-like' ? 1e-3 : 1e-7);
  if (grid !== undefined && xMin !== grid.edges[0]) {
    throw new SettingError(['xMin'], `= ${xMin} is not the first edge of the grid, ${grid.edges[0]}`);
  }
  const square = (key: 'muMin' | 'muMax'): number | undefined =>
    settings[key] === undefined ? undefined : positiveSetting(key, settings[key]) ** 2;
  const limits = { q2Min: square('muMin') ?? 0, q2Max: square('muMax') ?? Infinity };
  if (limits.q2Min > limits.q2Max)
    throw new SettingError(['muMin'], `= ${settings.muMin} is above muMax = ${settings.muMax}`);
  const q2Min = square('muMin') ?? Math.min(theory.start.q2, limits.q2Max);
  return {
    xMin: inRange('xMin', xMin, LEAST_X, MOST_X_MIN),
    tolerance: inRange(
      'tolerance',
      settings.tolerance ?? (measureFor(settings.input) === 'each' ? 1e-6 : 1e-3),
      LEAST_TOLERANCE,
      0.1,
      'cannot be served: it ',
    ),
    demanded: settings.tolerance !== undefined,
    grid,
    first: { q2Min, q2Max: square('muMax') ?? Math.max(USUAL_MU_MAX ** 2, q2Min) },
    limits,
  };
}
