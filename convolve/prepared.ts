import { invalidArgument } from '../src/errors.js';
import type { Grid } from '../src/grid/grid.js';
import { expandLogarithms } from '../src/grid/logarithms.js';
import { sameNode } from '../src/grid/maps.js';
import { countsAt } from '../src/grid/orders.js';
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
import { VariationRules } from './variation.js';

/** All that is worked out once for a grid, a selection, a choice of scales and a pattern of beams. */
export class Prepared {
  readonly selection: Selection;
  backend: Backend = 'simd';
  private readonly rules: VariationRules;
  private readonly wish: Backend | undefined;
  private readonly beams: Pick<Beams, 'sourceOf' | 'conjugate'>;
  /** The ξF that have tables of their own. Each gets its plan when it is first asked for. */
  private readonly storedXiF: readonly number[];
  private readonly runners = new Map<number | undefined, Runner>();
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
    this.rules = new VariationRules(grid, this.selection.orders, scales.redefined);
    this.storedXiF = this.selection.orders.flatMap((index) => grid.orders[index].onlyAtXiF ?? []);
    this.warnings = [lostWeightWarning(grid, this.selection.bins) ?? []].flat();
  }

  get bytes(): number {
    return [...this.runners.values()].reduce((sum, { plan }) => sum + plan.workspace.bytes, 0);
  }

  /** The runners that together serve these points, unless a point is refused. Adds to `warnings` what bears on them. */
  runnersFor(points: readonly ScalePoint[], warnings: Set<Warning>): Runner[] {
    for (const point of points) this.rules.check(point, warnings);
    const runners: Runner[] = [];
    for (const point of points) {
      const xiF = this.storedXiF.find((stored) => sameNode(stored, point.xiF));
      const runner = this.runners.get(xiF) ?? this.plan(xiF);
      if (!runners.includes(runner)) runners.push(runner);
    }
    for (const warning of this.warnings) warnings.add(warning);
    return runners;
  }

  private plan(xiF: number | undefined): Runner {
    const { grid, selection, scales } = this;
    const wanted = selection.orders.filter((index) => xiF === undefined || countsAt(grid.orders[index], xiF));
    const { orders, blocks } = expandLogarithms(grid, selection.blocks, wanted, scales.rules);
    const header = { ...grid, orders, scales: scales.rules };
    const plan = buildPlan({ header, blocks, outputOf: selection.outputOf, ...this.beams, backend: this.wish });
    const { backend, fallbackReason } = plan.workspace;
    if (fallbackReason !== undefined && this.runners.size === 0) {
      const message = `The SIMD kernels are not available (${fallbackReason}), so the slower plain ones are used.`;
      this.warnings.push({ code: 'KERNEL_FALLBACK', message });
    }
    this.backend = backend;
    const runner = new Runner(plan, xiF);
    this.runners.set(xiF, runner);
    return runner;
  }
}
