import { invalidArgument } from '../src/errors.js';
import type { Grid } from '../src/grid/grid.js';
import { lostWeightWarning } from '../src/grid/summary.js';
import { BACKENDS } from '../src/kernels/workspace.js';
import type { Beams } from '../src/pdf/beams.js';
import type { Warning } from '../src/warnings.js';
import { quote } from '../src/wording.js';
import type { ConvolveAllOptions } from './options.js';
import { buildPlan } from './plan/plan.js';
import { Runner } from './run/runner.js';
import { type Selection, select } from './selection.js';
import { VariationRules } from './variation.js';

/** All that is worked out once for a grid, a selection and a pattern of beams. */
export interface Prepared {
  readonly selection: Selection;
  readonly rules: VariationRules;
  readonly runner: Runner;
  /** What holds for every result of this plan. */
  readonly warnings: readonly Warning[];
}

/** Masks and splits get plans of their own. The oldest go once a grid has too many, or they weigh too much. */
const MOST_PLANS = 256;
const SPARE_BYTES = 16 * 2 ** 20;

/** The plans go with their grid. Within a map, the last used is last. */
const cache = new WeakMap<Grid, Map<string, Prepared>>();

function keyOf(
  { sourceOf, conjugate }: Beams,
  { orders, channels, bins, include, by, backend }: ConvolveAllOptions,
): string {
  let key = '';
  for (let k = 0; k < sourceOf.length; k++) key += conjugate[k] ? `~${sourceOf[k]}` : `+${sourceOf[k]}`;
  const plain =
    orders === undefined &&
    channels === undefined &&
    bins === undefined &&
    include === undefined &&
    by === undefined &&
    backend === undefined;
  return plain ? key : key + JSON.stringify({ orders, channels, bins, include, by, backend });
}

function prepare(grid: Grid, { sourceOf, conjugate }: Beams, options: ConvolveAllOptions): Prepared {
  const { backend } = options;
  if (backend !== undefined && !BACKENDS.includes(backend)) {
    throw invalidArgument(`backend must be one of ${BACKENDS.join(', ')}, not ${quote(backend)}.`);
  }
  const selection = select(grid, options);
  const plan = buildPlan({
    header: grid,
    blocks: selection.blocks,
    outputOf: selection.outputOf,
    sourceOf,
    conjugate,
    backend,
  });
  const warnings = [lostWeightWarning(grid, selection.bins)];
  if (plan.workspace.fallbackReason !== undefined) {
    const message = `The SIMD kernels are not available (${plan.workspace.fallbackReason}), so the slower plain ones are used.`;
    warnings.push({ code: 'KERNEL_FALLBACK', message });
  }
  return {
    selection,
    rules: new VariationRules(grid, selection.orders),
    runner: new Runner(plan),
    warnings: warnings.filter((warning) => warning !== undefined),
  };
}

function evict(grid: Grid, plans: Map<string, Prepared>): void {
  const allowed = SPARE_BYTES + 2 * grid.blocks.reduce((bytes, block) => bytes + block.weights.byteLength, 0);
  let bytes = [...plans.values()].reduce((sum, { runner }) => sum + runner.plan.workspace.bytes, 0);
  for (const [key, { runner }] of plans) {
    if (plans.size === 1 || (plans.size <= MOST_PLANS && bytes <= allowed)) return;
    plans.delete(key);
    bytes -= runner.plan.workspace.bytes;
  }
}

export function preparedFor(grid: Grid, beams: Beams, options: ConvolveAllOptions): Prepared {
  let plans = cache.get(grid);
  if (plans === undefined) {
    plans = new Map();
    cache.set(grid, plans);
  }
  const key = keyOf(beams, options);
  const known = plans.get(key);
  if (known !== undefined && plans.size === 1) return known;
  const prepared = known ?? prepare(grid, beams, options);
  plans.delete(key);
  plans.set(key, prepared);
  if (known === undefined) evict(grid, plans);
  return prepared;
}
