import type { Grid } from '../src/grid/grid.js';
import type { Beams } from '../src/pdf/beams.js';
import type { ConvolveAllOptions } from './options.js';
import { Prepared } from './prepared.js';
import type { ChosenScales } from './scale-choice.js';

/** Masks and splits get plans of their own. The oldest go once a grid has too many, or they weigh too much. */
const MOST_PLANS = 256;
const SPARE_BYTES = 16 * 2 ** 20;

/** The plans go with their grid. Within a map, the last used is last. */
const cache = new WeakMap<Grid, Map<string, Prepared>>();

function keyOf(
  { sourceOf, conjugate }: Beams,
  { orders, channels, bins, include, by, backend, flavours, rebuild }: ConvolveAllOptions,
): string {
  let key = '';
  for (let k = 0; k < sourceOf.length; k++) key += conjugate[k] ? `~${sourceOf[k]}` : `+${sourceOf[k]}`;
  const plain =
    orders === undefined &&
    channels === undefined &&
    bins === undefined &&
    include === undefined &&
    by === undefined &&
    flavours === undefined &&
    rebuild === undefined &&
    backend === undefined;
  return plain ? key : key + JSON.stringify({ orders, channels, bins, include, by, backend, flavours, rebuild });
}

function evict(grid: Grid, plans: Map<string, Prepared>): void {
  const allowed = SPARE_BYTES + 2 * grid.blocks.reduce((bytes, block) => bytes + block.weights.byteLength, 0);
  let bytes = [...plans.values()].reduce((sum, prepared) => sum + prepared.bytes, 0);
  for (const [key, prepared] of plans) {
    if (plans.size === 1 || (plans.size <= MOST_PLANS && bytes <= allowed)) return;
    plans.delete(key);
    bytes -= prepared.bytes;
  }
}

export function preparedFor(grid: Grid, beams: Beams, scales: ChosenScales, options: ConvolveAllOptions): Prepared {
  let plans = cache.get(grid);
  if (plans === undefined) {
    plans = new Map();
    cache.set(grid, plans);
  }
  const key = keyOf(beams, options) + scales.key;
  const known = plans.get(key);
  if (known !== undefined && plans.size === 1) return known;
  const prepared = known ?? new Prepared(grid, beams, scales, options);
  plans.delete(key);
  plans.set(key, prepared);
  if (known === undefined) evict(grid, plans);
  return prepared;
}
