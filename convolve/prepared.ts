import type { Rebuilt } from '../schemas/results.js';
import type { XGrid } from '../src/evolution/dglap/x-grid.js';
import { type Route, VariationRules } from '../src/evolution/logarithms/variation.js';
import type { Block, Grid } from '../src/grid/grid.js';
import { renormalisationSources } from '../src/grid/logarithms.js';
import { countsAt } from '../src/grid/orders.js';
import { lostWeightWarning } from '../src/grid/summary.js';
import { wishedBackend } from '../src/kernels/backends.js';
import type { Backend } from '../src/kernels/names.js';
import type { BeamPattern } from '../src/pdf/beams.js';
import { threadCount } from '../src/pool.js';
import type { Warning } from '../src/warnings.js';
import type { ConvolveAllOptions } from './options.js';
import { buildPlan } from './plan/plan.js';
import type { PlanRequest } from './plan/types.js';
import { Runner } from './run/runner.js';
import type { ChosenScales } from './scale-choice.js';
import type { ScalePoint } from './scale-points.js';
import { type Selection, select } from './selection.js';

/** A route, and the indices of the points that take it. */
export interface Assignment {
  readonly route: Route;
  readonly indices: readonly number[];
}

/** How a list of points is served. */
export interface Service {
  readonly assignments: readonly Assignment[];
  readonly rebuilt?: Rebuilt;
}

const sameRoute = (a: Route, b: Route): boolean => a.table === b.table && a.rebuilt === b.rebuilt;

export function fallbackWarning(reason: string): Warning {
  return {
    code: 'KERNEL_FALLBACK',
    message: `The SIMD kernels are not available (${reason}), so the slower plain ones are used.`,
  };
}

/** All that is worked out once for a grid, a selection, a choice of scales and a pattern of beams. */
export class Prepared {
  readonly selection: Selection;
  private readonly shared: boolean;
  private readonly rules: VariationRules;
  private readonly backend: Backend | undefined;
  private readonly beams: BeamPattern;
  /** Each route gets its plan for a width when that is first needed. */
  private readonly runners: { readonly route: Route; readonly runner: Runner }[] = [];
  /** What holds for every result. */
  private readonly warning: Warning | undefined;

  constructor(
    private readonly grid: Grid,
    { sourceOf, conjugate, absent }: BeamPattern,
    private readonly scales: ChosenScales,
    options: ConvolveAllOptions,
  ) {
    this.backend = wishedBackend(options.backend);
    this.shared = threadCount(options.threads ?? 1) > 1;
    this.beams = { sourceOf, conjugate, absent };
    this.selection = select(grid, options);
    const { flavours, rebuild } = options;
    this.rules = new VariationRules(
      grid,
      this.selection.orders,
      { flavours, rebuild, bins: this.selection.bins },
      scales.redefined,
    );
    this.warning = lostWeightWarning(grid, this.selection.bins);
  }

  get bytes(): number {
    return this.runners.reduce((sum, { runner }) => sum + runner.plan.workspace.bytes, 0);
  }

  /** Shares the points out among routes, unless one is refused. Adds to `warnings` what bears on them. */
  serve(points: readonly ScalePoint[], warnings: Set<Warning>): Service {
    const routes = points.map((point) => this.rules.route(point, warnings));
    // The logarithms of ξR vanish at ξR = 1, so their plan serves that point in the same pass.
    const coupling = routes.find(({ rebuilt }) => rebuilt === 'coupling');
    const assignments: { route: Route; indices: number[] }[] = [];
    for (let index = 0; index < routes.length; index++) {
      const route =
        coupling && routes[index].table === 1 && routes[index].rebuilt === 'none' ? coupling : routes[index];
      const known = assignments.find((assignment) => sameRoute(assignment.route, route));
      if (known === undefined) assignments.push({ route, indices: [index] });
      else known.indices.push(index);
    }
    if (this.warning !== undefined) warnings.add(this.warning);
    return { assignments, rebuilt: this.rules.statement(points, routes) };
  }

  /** Whether a block bears on these routes. A logarithm that is not stored follows from the lower orders. */
  blockFilter(routes: readonly Route[]): (block: Pick<Block, 'bin' | 'order' | 'channel'>) => boolean {
    const { grid, selection } = this;
    const [bins, channels] = [new Set(selection.bins), new Set(selection.channels)];
    const chosen = selection.orders.filter((index) => routes.some(({ table }) => countsAt(grid.orders[index], table)));
    const needsLower = routes.some(({ rebuilt }) => rebuilt !== 'none') || renormalisationSources(grid).size > 0;
    const highest = Math.max(...chosen.map((index) => grid.orders[index].alphas));
    const orders = grid.orders.map(({ alphas }, index) => chosen.includes(index) || (needsLower && alphas < highest));
    return ({ bin, order, channel }) => orders[order] && bins.has(bin) && channels.has(channel);
  }

  requestFor(route: Route, width: number): PlanRequest & { readonly splittingGrid?: XGrid } {
    const { grid, selection, scales, backend } = this;
    const { orders, blocks, splittingGrid } = this.rules.expand(route, selection.blocks, scales.rules);
    const header = { ...grid, orders, scales: scales.rules };
    return {
      header,
      blocks,
      outputOf: selection.outputOf,
      ...this.beams,
      width,
      backend,
      shared: this.shared,
      splittingGrid,
    };
  }

  runnerFor(route: Route, width: number): Runner {
    for (const known of this.runners)
      if (known.runner.plan.width === width && sameRoute(known.route, route)) return known.runner;
    const request = this.requestFor(route, width);
    const runner = new Runner(buildPlan(request), request.splittingGrid);
    this.runners.push({ route, runner });
    return runner;
  }
}
