import { INTERPOLATIONS, SCALE_MAPS, X_MAPS } from '../schemas/names.js';
import { SettingError } from '../src/errors.js';
import {
  type AxisSettings,
  DEFAULT_SCALE_AXIS,
  DEFAULT_X_AXIS,
  type ScaleAxisSettings,
  type XAxisSettings,
} from '../src/grid/axis-settings.js';
import type { GridHeader } from '../src/grid/grid.js';
import { withoutUndefined } from '../src/options.js';
import { quote, refuseUnknownKeys } from '../src/wording.js';

export type XAxisOptions = Partial<Omit<XAxisSettings, 'variable'>>;
export type ScaleAxisOptions = Partial<Omit<ScaleAxisSettings, 'variable'>>;

/** What differs from the defaults: for all axes of a kind, or in a list for each. */
export interface AxesOptions {
  readonly x?: XAxisOptions | readonly XAxisOptions[];
  readonly scale?: ScaleAxisOptions | readonly ScaleAxisOptions[];
}

/** The options of one axis, and their place in the settings. */
export interface AxisRequest {
  readonly variable: AxisSettings['variable'];
  readonly options: XAxisOptions | ScaleAxisOptions;
  readonly path: readonly (string | number)[];
}

const DEFAULTS = { x: DEFAULT_X_AXIS, scale: DEFAULT_SCALE_AXIS };
const MOST_NODES = 2000;

/** On a fitted range these hold Drell-Yan bins to about 1e-5, in a fraction of the nodes of the general defaults. */
const FITTED = { x: { nodes: 30, order: 5 }, scale: { nodes: 8, order: 3 } };

/** The options laid over those that suit axes whose range is fitted to each bin. */
export function fittedAxes(axes: AxesOptions = {}): AxesOptions {
  const over = <T extends object>(defaults: T, given: T | readonly T[] | undefined): T | T[] =>
    Array.isArray(given) ? given.map((one) => ({ ...defaults, ...one })) : { ...defaults, ...given };
  return { ...axes, x: over<object>(FITTED.x, axes.x), scale: over<object>(FITTED.scale, axes.scale) };
}

/** A request for each axis of a grid, scales first. */
export function axisRequests(header: GridHeader, axes: AxesOptions = {}): AxisRequest[] {
  refuseUnknownKeys(axes, new Set(['x', 'scale']), 'axes');
  const counts = { scale: header.scales.axes, x: header.convolutions.length };
  return (['scale', 'x'] as const).flatMap((variable) => {
    const given = axes[variable] ?? {};
    const list = Array.isArray(given) ? given : undefined;
    if (list !== undefined && list.length !== counts[variable]) {
      throw new SettingError(['axes', variable], `lists ${list.length} axes, but the grid has ${counts[variable]}`);
    }
    return Array.from({ length: counts[variable] }, (_, k): AxisRequest => {
      const options: AxisRequest['options'] = list?.[k] ?? given;
      refuseUnknownKeys(
        options,
        new Set(Object.keys(DEFAULTS[variable]).filter((key) => key !== 'variable')),
        `axes.${variable}`,
      );
      return { variable, options, path: list ? ['axes', variable, k] : ['axes', variable] };
    });
  });
}

/** The first setting that is wrong, and what it must be. */
function problemOf(axis: AxisSettings): [keyof XAxisSettings | keyof ScaleAxisSettings, string] | undefined {
  const { min, max, nodes, order, interpolation } = axis;
  const maps: readonly string[] = axis.variable === 'x' ? X_MAPS : SCALE_MAPS;
  if (!maps.includes(axis.map)) return ['map', `one of ${maps.join(', ')}`];
  if (!INTERPOLATIONS.includes(interpolation)) return ['interpolation', `one of ${INTERPOLATIONS.join(', ')}`];
  if (!(Number.isFinite(min) && min > 0)) return ['min', 'a positive number'];
  if (!(Number.isFinite(max) && max >= min)) return ['max', `a number of at least min = ${min}`];
  if (axis.variable === 'x') {
    if (max > 1 || (axis.map === 'logit' && max === 1))
      return ['max', axis.map === 'logit' ? 'below 1 for the map logit' : 'at most 1'];
    if (!(Number.isFinite(axis.a) && axis.a >= 0)) return ['a', 'a number of at least 0'];
    if (typeof axis.reweight !== 'boolean') return ['reweight', 'true or false'];
  } else {
    if (!(Number.isFinite(axis.lambda) && axis.lambda > 0)) return ['lambda', 'a positive number'];
    if (axis.map === 'log-log' && min <= axis.lambda ** 2)
      return ['min', `above lambda^2 = ${axis.lambda ** 2} for the map log-log`];
  }
  if (!(Number.isInteger(order) && order >= 1)) return ['order', 'a whole number of at least 1'];
  const fewest = min === max ? 1 : { lagrange: order + 1, chebyshev: 2, spline: 4 }[interpolation];
  if (Number.isInteger(nodes) && nodes >= fewest && nodes <= MOST_NODES) return undefined;
  const reason =
    interpolation === 'lagrange' ? `Lagrange interpolation of order ${order}` : `${interpolation} interpolation`;
  return ['nodes', `a whole number from ${fewest} to ${MOST_NODES} for ${reason}`];
}

export function checkAxis(axis: AxisSettings, path: AxisRequest['path']): AxisSettings {
  const problem = problemOf(axis);
  if (problem === undefined) return axis.min === axis.max ? { ...axis, nodes: 1 } : axis;
  throw new SettingError([...path, problem[0]], `is ${quote(Reflect.get(axis, problem[0]))}; it must be ${problem[1]}`);
}

/** The defaults with the options laid over them; not yet checked. */
export function withDefaults({ variable, options }: AxisRequest): AxisSettings {
  // The reweighting has a pole just beyond x = 1, which spoils one polynomial over the whole axis.
  const global = variable === 'x' && options.interpolation === 'chebyshev';
  return { ...DEFAULTS[variable], ...(global && { reweight: false }), ...withoutUndefined(options) } as AxisSettings;
}
