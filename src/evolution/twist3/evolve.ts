import { TWIST3_TABLES } from '../../../schemas/multiparton-names.js';
import { SettingError } from '../../errors.js';
import { requireSettings } from '../../grid/table.js';
import { Memo } from '../../memo.js';
import { wholeSetting } from '../../qcd/checks.js';
import { emitWarning, type WarningHandler } from '../../warnings.js';
import { refuseUnknownKeys } from '../../wording.js';
import { Twist3 } from './distribution.js';
import { fullGridSettings, HexGrid, type HexGridSettings } from './grid.js';
import { nodeValues, type Twist3Input } from './input.js';
import { Twist3Kernels, twist3Kernels } from './kernels.js';
import { legsOf, type RouteSettings } from './route.js';
import { transport } from './transport.js';

export interface Twist3Theory extends RouteSettings {
  readonly grid?: HexGridSettings;
  /** Kernels that were made before. Beside `grid`, they must be on that grid. */
  readonly kernels?: Twist3Kernels;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface Twist3Settings extends Omit<Twist3Theory, 'mu0'> {
  /** Functions at `mu0`, or an earlier result. */
  readonly input: Twist3Input | Twist3;
  /** Default: the scale of an earlier result. */
  readonly mu0?: number;
  /** So many Runge-Kutta steps between two thresholds, as in the paper. By default the exponential is summed to 1e-10. */
  readonly steps?: number;
  readonly onWarning?: WarningHandler;
}

export const THEORY_KEYS = ['mu0', 'mu', 'alphas', 'masses', 'nf', 'grid', 'kernels', 'onProgress'];
const KEYS = new Set([...THEORY_KEYS, 'input', 'steps', 'onWarning']);
const made = new Memo<Twist3Kernels>(1);

/** Refuses what was made on another grid, and names the setting. */
export function requireGrid(owner: string, grid: HexGrid, wanted: HexGridSettings): void {
  const kind = TWIST3_TABLES.kernels;
  requireSettings({ kind, settings: { grid: grid.settings } }, kind, { grid: fullGridSettings(wanted) }, owner);
}

export function kernelsFor({
  grid,
  kernels,
  onProgress,
}: Pick<Twist3Theory, 'grid' | 'kernels' | 'onProgress'>): Twist3Kernels {
  if (kernels === undefined)
    return made.get(JSON.stringify(fullGridSettings(grid)), () => twist3Kernels(grid, { onProgress }));
  if (!(kernels instanceof Twist3Kernels))
    throw new SettingError(['kernels'], 'must come from twist3Kernels or Twist3Kernels.fromTable');
  if (grid !== undefined) requireGrid('The set of kernels', kernels.grid, grid);
  return kernels;
}

/** The functions that evolve, from an input or an earlier result that must fit the start. */
export function startOf(
  input: Twist3Input | Twist3,
  grid: HexGrid,
  start: { readonly mu: number; readonly nf: number },
  onWarning: WarningHandler = emitWarning,
): ReadonlyMap<string, Float64Array> {
  if (!(input instanceof Twist3)) return nodeValues(input, grid, start.nf, onWarning);
  requireGrid('The input', input.grid, grid.settings);
  const kind = TWIST3_TABLES.distribution;
  requireSettings({ kind, settings: { mu: input.mu, nf: input.nf } }, kind, start, 'The input');
  return input.values;
}

/** Evolves twist-3 distributions at LO. Rodini, Rossi and Vladimirov (2024). */
export function evolveTwist3(settings: Twist3Settings): Twist3 {
  refuseUnknownKeys(settings, KEYS, 'evolveTwist3');
  const { input, mu, onWarning } = settings;
  const earlier = input instanceof Twist3 ? input : undefined;
  const mu0 = (settings.mu0 ?? earlier?.mu) as number;
  const legs = legsOf({ ...settings, mu0 });
  const steps = settings.steps === undefined ? undefined : wholeSetting('steps', settings.steps, 1, 100_000);
  const theory = { ...settings, grid: settings.grid ?? earlier?.grid.settings };
  const grid = settings.kernels?.grid ?? new HexGrid(theory.grid);
  const start = startOf(input, grid, { mu: mu0, nf: legs[0].nf }, onWarning);
  // At the input's own scale nothing moves, and no kernel is needed.
  const kernels = mu === mu0 && settings.kernels === undefined ? undefined : kernelsFor(theory);
  const values = transport(
    grid,
    start,
    legs,
    (system, { time }, vector) => kernels?.advance(system, vector, time, steps) ?? vector,
  );
  return new Twist3(grid, mu, legs[legs.length - 1].nf, values);
}
