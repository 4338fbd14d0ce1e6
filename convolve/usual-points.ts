import { GridfoldError } from '../src/errors.js';
import { VariationRules } from '../src/evolution/logarithms/variation.js';
import type { Grid } from '../src/grid/grid.js';
import { isFragmentation } from '../src/grid/grid.js';
import { type ScalePoint, scalePoints } from './scale-points.js';
import { select } from './selection.js';

/**
 * Those of the usual seven points, with ξA = 2 and ½ where there is such a scale, that all these grids store.
 * For grids that can give none, the points of their own tables; failing these, the centre.
 */
export function usualPoints(...grids: readonly Grid[]): ScalePoint[] {
  const rules = grids.map((grid) => new VariationRules(grid, select(grid, {}).orders, { rebuild: false }));
  const more = grids[0].convolutions.some(isFragmentation) ? scalePoints([{ xiA: 2 }, { xiA: 0.5 }]) : [];
  const isAllowed = (point: ScalePoint): boolean => {
    try {
      for (const rule of rules) rule.route(point, new Set());
      return true;
    } catch (error) {
      if (error instanceof GridfoldError && error.code === 'SCALE_VARIATION') return false;
      throw error;
    }
  };
  const stored = [...new Set(grids[0].orders.flatMap(({ onlyAtXiF }) => onlyAtXiF ?? []))].map((xi) => ({
    xiR: xi,
    xiF: xi,
    xiA: 1,
  }));
  const choices = [[...scalePoints(7), ...more], stored].map((points) => points.filter(isAllowed));
  return choices.find((points) => points.length > 0) ?? scalePoints(1);
}
