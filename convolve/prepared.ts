import type { Rebuilt } from '../schemas/results.js';
import { invalidArgument } from '../src/errors.js';
import { type Route, VariationRules } from '../src/evolution/logarithms/variation.js';
import type { Grid } from '../src/grid/grid.js';
import { lostWeightWarning } from '../src/grid/summary.js';
import { BACKENDS, type Backend } from '../src/kernels/workspace.js';
import type { Beams } from '../src/pdf/beams.js';
import type { Warning } from '../src/warnings.js';
import { quote } from '../src/wording.js';
import type { ConvolveAllOptions } from './options.js';
import { buildPlan } from './plan/plan.js';
import { Runner } from './run/runner.js';
import type { ChosenScales } from './scale-choice.js';
import type { ScalePoint } from './scale-points.js';
import { type Selection, select } from './selection.js';

/** A runner, and the indices of the points that it serves. */
export interface Assignment {
  readonly runner: Runner;
  readonly indices: number[];
}

/** How a list of points is served. */
export interface Service {
  readonly assignments: readonly Assignment[];
  readonly rebuilt?: Rebuilt;
}

/** All that is worked out once for a grid, a selection, a choice of scales and a pattern of beams. */
export class Prepared {
  readonly selection: Selection;
  backend: Backend = 'simd';
  private readonly rules: VariationRules;
  private readonly wish: Backend | undefined;
  private readonly beams: Pick<Beams, 'sourceOf' | 'conjugate'>;
  /** By table, and by what is rebuilt. Each route gets its plan when it is first taken. */
  private readonly runners = new Map<number, Partial<Record<Route['rebuilt'], Runner>>>();
  /** What holds for every result. */
  private readonly warnings: Warning[];

  constructor(
    private readonly grid: Grid,
    { sourceOf, conjugate }: Beams,
    private readonly scales: ChosenScales,
    options: ConvolveAllOptions,
  ) {
    this.wish = options.backend;
    if (this.wish !== undefined && !BACKENDS.includes(this.wish))
      throw invalidArgument(`backend must be one of ${BACKENDS.join(', ')}, not ${quote(this.wish)}.`);
    this.beams = { sourceOf, conjugate };
    this.selection = select(grid, options);
    const { flavours, rebuild } = options;
    this.rules = new VariationRules(
      grid,
      this.selection.orders,
      { flavours, rebuild, bins: this.selection.bins },
      scales.redefined,
    );
    this.warnings = [lostWeightWarning(grid, this.selection.bins) ?? []].flat();
  }

  get bytes(): number {
    const runners = [...this.runners.values()].flatMap((byTerms) => Object.values(byTerms));
    return runners.reduce((sum, { plan }) => sum + plan.workspace.bytes, 0);
  }

  /** Shares the points out among runners, unless one is refused. Adds to `warnings` what bears on them. */
  serve(points: readonly ScalePoint[], warnings: Set<Warning>): Service {
    const routes = points.map((point) => this.rules.route(point, warnings));
    // The logarithms of ξR vanish at ξR = 1, so their plan serves that point in the same pass.
    const coupling = routes.find(({ rebuilt }) => rebuilt === 'coupling');
    const assignments: Assignment[] = [];
    for (let index = 0; index < routes.length; index++) {
      const route =
        coupling && routes[index].table === 1 && routes[index].rebuilt === 'none' ? coupling : routes[index];
      const runner = this.runners.get(route.table)?.[route.rebuilt] ?? this.plan(route);
      const known = assignments.find((assignment) => assignment.runner === runner);
      if (known === undefined) assignments.push({ runner, indices: [index] });
      else known.indices.push(index);
    }
    for (const warning of this.warnings) warnings.add(warning);
    return { assignments, rebuilt: this.rules.statement(points, routes) };
  }

  private plan(route: Route): Runner {
    const { grid, selection, scales } = this;
    const { orders, blocks, splittingGrid } = this.rules.expand(route, selection.blocks, scales.rules);
    const header = { ...grid, orders, scales: scales.rules };
    const plan = buildPlan({ header, blocks, outputOf: selection.outputOf, ...this.beams, backend: this.wish });
    const { backend, fallbackReason } = plan.workspace;
    if (fallbackReason !== undefined && this.runners.size === 0) {
      const message = `The SIMD kernels are not available (${fallbackReason}), so the slower plain ones are used.`;
      this.warnings.push({ code: 'KERNEL_FALLBACK', message });
    }
    this.backend = backend;
    const runner = new Runner(plan, splittingGrid);
    this.runners.set(route.table, { ...this.runners.get(route.table), [route.rebuilt]: runner });
    return runner;
  }
}
