import { GridfoldError } from '../src/errors.js';
import type { Grid } from '../src/grid/grid.js';
import { isFragmentation } from '../src/grid/grid.js';
import { type ScalePoint, scalePoints } from './scale-points.js';
import { select } from './selection.js';
import { VariationRules } from './variation.js';

/** The centre, and those of the usual seven points, with ξA = 2 and ½ where there is such a scale, that all these grids can give. */
export function usualPoints(...grids: readonly Grid[]): ScalePoint[] {
  const rules = grids.map((grid) => new VariationRules(grid, select(grid, {}).orders, []));
  const more = grids[0].convolutions.some(isFragmentation) ? scalePoints([{ xiA: 2 }, { xiA: 0.5 }]) : [];
  const isAllowed = (point: ScalePoint): boolean => {
    try {
      for (const rule of rules) rule.check(point, new Set());
      return true;
    } catch (error) {
      if (error instanceof GridfoldError && error.code === 'SCALE_VARIATION') return false;
      throw error;
    }
  };
  return [...scalePoints(7), ...more].filter((point, k) => k === 0 || isAllowed(point));
}
