import { SettingError } from '../../src/errors.js';
import { checkedGrid } from '../../src/grid/create-grid.js';
import { type Grid, isFragmentation } from '../../src/grid/grid.js';
import { sameNode } from '../../src/grid/maps.js';
import type { PdfInput } from '../../src/pdf/beams.js';
import { positiveSetting, wholeSetting } from '../../src/qcd/checks.js';
import { quote, refuseUnknownKeys } from '../../src/wording.js';
import { type Convolutions, convolveAll } from '../convolve.js';
import type { ConvolveOptions } from '../options.js';
import type { ScalePoint } from '../scale-points.js';

/** The factors themselves, or so many in equal ratios. Default: 41 from 1/4 to 4. */
export type PlaneAxis = readonly number[] | { readonly min?: number; readonly max?: number; readonly points?: number };

export interface PlaneAxes {
  readonly xiR?: PlaneAxis;
  readonly xiF?: PlaneAxis;
}

export interface Plane {
  readonly xiR: number[];
  readonly xiF: number[];
}

/** `values` is [xiF][xiR][bin]. */
export interface ScalePlane
  extends Plane,
    Pick<Convolutions, 'values' | 'bins' | 'rebuilt' | 'extrapolated' | 'warnings'> {}

const USUAL = { min: 0.25, max: 4, points: 41 };
const MOST_POINTS = 401;

function axisOf(name: string, given: PlaneAxis = {}): number[] {
  const place = `plane.${name}`;
  if (Array.isArray(given)) {
    wholeSetting(`${place}.length`, given.length, 1, MOST_POINTS);
    if (given.every((factor, k) => positiveSetting(place, factor) > (given[k - 1] ?? 0))) return [...given];
    throw new SettingError(['plane', name], `must rise, and ${quote(given)} does not`);
  }
  refuseUnknownKeys(given, new Set(Object.keys(USUAL)), place);
  const { min = USUAL.min, max = USUAL.max, points = USUAL.points } = given as Exclude<PlaneAxis, readonly number[]>;
  if (!(positiveSetting(`${place}.min`, min) < positiveSetting(`${place}.max`, max)))
    throw new SettingError(['plane', name, 'min'], `= ${min} must be below max = ${max}`);
  const last = wholeSetting(`${place}.points`, points, 2, MOST_POINTS) - 1;
  return Array.from({ length: last + 1 }, (_, k) => {
    const factor = k === last ? max : min * (max / min) ** (k / last);
    const power = 2 ** Math.round(Math.log2(factor));
    return sameNode(power, factor) ? power : factor;
  });
}

export function planeOf(given: true | number | PlaneAxes): Plane {
  const axes =
    given === true ? {} : typeof given === 'number' ? { xiR: { points: given }, xiF: { points: given } } : given;
  refuseUnknownKeys(axes, new Set(['xiR', 'xiF']), 'plane');
  return { xiR: axisOf('xiR', axes.xiR), xiF: axisOf('xiF', axes.xiF) };
}

/** With ξR the faster. In a grid of fragmentation functions alone, the second axis is that of ξA. */
export function planePoints({ xiR, xiF }: Plane, { convolutions }: Grid): ScalePoint[] {
  const isTimeLike = convolutions.every(isFragmentation);
  const points: ScalePoint[] = [];
  for (const second of xiF)
    for (const first of xiR) points.push({ xiR: first, xiF: isTimeLike ? 1 : second, xiA: isTimeLike ? second : 1 });
  return points;
}

/** A grid on a dense plane of ξR and ξF, around the centre that the options give. Each ξF takes one pass over the weights. */
export function scalePlane(
  grid: Grid,
  pdf: PdfInput,
  axes: number | PlaneAxes = {},
  options: ConvolveOptions = {},
): ScalePlane {
  const plane = planeOf(axes);
  const scales = planePoints(plane, checkedGrid(grid));
  const { values, bins, rebuilt, extrapolated, warnings } = convolveAll(grid, [pdf], {
    ...options,
    scales,
    by: undefined,
  });
  return { ...plane, values, bins, extrapolated, warnings, ...(rebuilt && { rebuilt }) };
}
