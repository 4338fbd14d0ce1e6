import type { Grid } from '../src/grid/grid.js';
import type { BeamPattern } from '../src/pdf/beams.js';
import type { ConvolveAllOptions } from './options.js';
import { Prepared } from './prepared.js';
import type { ChosenScales } from './scale-choice.js';

/** Masks and splits get plans of their own. The oldest go once a grid has too many, or they weigh too much. */
const MOST_PLANS = 256;
const SPARE_BYTES = 16 * 2 ** 20;

/** The plans go with their grid. Within a map, the last used is last. */
const cache = new WeakMap<Grid, Map<string, Prepared>>();

/** The last that was used, which spares a loop over one grid the making of a key. */
const latest = new WeakMap<Grid, { readonly pattern: BeamPattern; readonly prepared: Prepared }>();

function sameList<T>(a: readonly T[], b: readonly T[]): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

export function samePattern(a: BeamPattern, b: BeamPattern): boolean {
  return sameList(a.sourceOf, b.sourceOf) && sameList(a.conjugate, b.conjugate) && sameList(a.absent, b.absent);
}

/** The options that bear on a plan, as text; nothing if there are none. */
function keyOf({
  orders,
  channels,
  bins,
  include,
  by,
  backend,
  threads,
  flavours,
  rebuild,
}: ConvolveAllOptions): string {
  const given = orders ?? channels ?? bins ?? include ?? by ?? backend ?? threads ?? flavours ?? rebuild;
  const isPlain = given === undefined && orders !== null && channels !== null && bins !== null;
  return isPlain ? '' : JSON.stringify({ orders, channels, bins, include, by, backend, threads, flavours, rebuild });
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

export function preparedFor(
  grid: Grid,
  { sourceOf, conjugate, absent }: BeamPattern,
  scales: ChosenScales,
  options: ConvolveAllOptions,
): Prepared {
  const pattern = { sourceOf, conjugate, absent };
  const choices = keyOf(options) + scales.key;
  const last = choices === '' ? latest.get(grid) : undefined;
  if (last !== undefined && samePattern(last.pattern, pattern)) return last.prepared;
  const plans = cache.get(grid) ?? new Map<string, Prepared>();
  cache.set(grid, plans);
  const key = JSON.stringify(pattern) + choices;
  const known = plans.get(key);
  const prepared = known ?? new Prepared(grid, pattern, scales, options);
  plans.delete(key);
  plans.set(key, prepared);
  if (known === undefined) evict(grid, plans);
  if (choices === '') latest.set(grid, { pattern, prepared });
  else latest.delete(grid);
  return prepared;
}
