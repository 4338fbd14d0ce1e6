import type { Rebuilt } from '../schemas/results.js';
import { invalidArgument, UnsupportedError } from '../src/errors.js';
import type { Block, Grid } from '../src/grid/grid.js';
import { isIndex } from '../src/grid/soundness.js';
import { WIDE } from '../src/kernels/kernels.js';
import type { Backend } from '../src/kernels/names.js';
import { assignBeams, type BeamPattern, type Beams, type PdfInput } from '../src/pdf/beams.js';
import { emitWarning, type Warning } from '../src/warnings.js';
import { quote } from '../src/wording.js';
import { checkCoupling } from './fk/coupling.js';
import { normalise } from './normalise.js';
import type { ConvolveAllOptions, ConvolveOptions } from './options.js';
import { Extents } from './plan/extents.js';
import type { Plan } from './plan/plan.js';
import { preparedFor, samePattern } from './plan-cache.js';
import { type Assignment, fallbackWarning, type Prepared } from './prepared.js';
import { RangeCheck } from './range-check.js';
import type { Job } from './run/runner.js';
import { tabulatedAlike } from './run/tabulator.js';
import { type ChosenScales, chooseScales } from './scale-choice.js';
import type { ScalePoint } from './scale-points.js';
import type { Part } from './selection.js';

export interface Convolutions {
  /** [member][scale point][bin], or with `by` [member][scale point][part][bin]. */
  readonly values: Float64Array;
  readonly members: number;
  readonly points: readonly ScalePoint[];
  /** The order or channel of each part; without `by`, one empty part. */
  readonly parts: readonly Part[];
  /** The index in the grid of each bin of the result. */
  readonly bins: readonly number[];
  readonly backend: Backend;
  readonly extrapolated: boolean;
  /** The scale logarithms that the grid lacks and that were rebuilt, if any. */
  readonly rebuilt?: Rebuilt;
  readonly warnings: readonly Warning[];
}

/** Members that pair their PDFs with the beams in one way, and are tabulated alike. Nearly always these are all. */
export interface Group {
  readonly prepared: Prepared;
  readonly assignments: readonly Assignment[];
  readonly jobs: (Job & Beams)[];
  /** Where its plans have asked for densities and αs. */
  readonly extents: Extents[];
}

/** From so many members on, a wide lane is the faster. */
const LEAST_FOR_WIDE = 4;

export const widthFor = (members: number): number => (members >= LEAST_FOR_WIDE ? WIDE : 1);

export function checkFolding(grid: Grid, { sourceOf }: BeamPattern, options: ConvolveOptions): void {
  if (!grid.folded || sourceOf.length < 2 || sourceOf[0] === sourceOf[1] || options.assumeUnfolded) return;
  throw new UnsupportedError(
    'FOLDED_GRID',
    'The grid is folded: mirror channels were added together, so two different PDFs would give a wrong number. ' +
      'Give one PDF for both beams or take an unfolded grid. If you know that it is not folded, say so with assumeUnfolded (--assume-unfolded).',
  );
}

function alike(a: Beams, b: Beams): boolean {
  return samePattern(a, b) && a.sources.every((pdf, k) => tabulatedAlike(pdf, b.sources[k]));
}

/** As for members of one set, which so get one warning. */
function sameRanges(a: Job, b: Job): boolean {
  return (
    a.coupling.alphasRange === b.coupling.alphasRange && a.sources.every((pdf, k) => pdf.range === b.sources[k].range)
  );
}

/** One call in progress: its checked members, and the sums so far. The weights may come at once or in pieces. */
export class Folding {
  readonly groups: Group[] = [];
  /** The values of a member at a point. */
  readonly outputs: number;
  readonly values: Float64Array;
  /** The same over all bins and parts, where a normalised result needs that. */
  readonly totals: Folding | undefined;
  /** Lets few members take the plan that is made for so many, where that is needed anyway. */
  planMembers = 1;
  private readonly scales: ChosenScales;
  private readonly found = new Set<Warning>();
  private rebuilt: Rebuilt | undefined;
  private backend: Backend = 'simd';
  private fallbackReason: string | undefined;

  constructor(
    readonly grid: Grid,
    private readonly members: readonly PdfInput[],
    readonly points: readonly ScalePoint[],
    private readonly options: ConvolveAllOptions,
  ) {
    const { alphasFrom = 0 } = options;
    if (!isIndex(alphasFrom, grid.convolutions.length)) {
      throw invalidArgument(
        `alphasFrom is ${quote(alphasFrom)}, but the convolutions are 0 to ${grid.convolutions.length - 1}.`,
      );
    }
    if (members.length === 0) throw invalidArgument('The list of members is empty. Give at least one PDF.');
    this.scales = chooseScales(grid, options);
    this.outputs = 0;
    for (let member = 0; member < members.length; member++) {
      const beams = assignBeams(grid.convolutions, members[member]);
      const { prepared, jobs } = this.groupOf(beams);
      const { sources, sourceOf, conjugate, absent } = beams;
      const coupling = sources[sourceOf[alphasFrom]];
      this.outputs = prepared.selection.parts.length * prepared.selection.bins.length;
      jobs.push({ sources, sourceOf, conjugate, absent, coupling, offset: member * points.length * this.outputs });
      if (!options.ignoreCoupling) checkCoupling(grid, coupling, this.found);
    }
    this.values = new Float64Array(members.length * points.length * this.outputs);
    if (options.normalised && (options.bins !== undefined || options.by !== undefined))
      this.totals = new Folding(grid, members, points, {
        ...options,
        normalised: false,
        bins: undefined,
        by: undefined,
      });
  }

  /** Folds the grid's own weights. */
  run(): void {
    for (const group of this.groups) this.runGroup(group, group.prepared);
    this.totals?.run();
  }

  /** In place of `run`, for each piece of a grid whose outline this was started with. The plans go with the piece. */
  runPiece(piece: Grid): void {
    const scales = chooseScales(piece, this.options);
    for (const group of this.groups) {
      this.runGroup(group, preparedFor(piece, group.jobs[0], scales, this.options));
      const all = new Extents(piece.bins.length, piece.convolutions.length);
      group.extents.splice(
        0,
        Infinity,
        group.extents.reduce((sum, own) => sum.merge(own), all),
      );
    }
    this.totals?.runPiece(piece);
  }

  runAssignment(group: Group, prepared: Prepared, { route, indices }: Assignment): void {
    const runner = prepared.runnerFor(route, widthFor(Math.max(group.jobs.length, this.planMembers)));
    runner.run(group.jobs, this.points, indices, this.outputs, this.values, this.options.threads);
    this.note(group, runner.plan, runner.plan.extents);
  }

  /** Whether a block bears on the result. */
  blockFilter(): (block: Pick<Block, 'bin' | 'order' | 'channel'>) => boolean {
    const [{ prepared, assignments }] = this.groups;
    return this.totals?.blockFilter() ?? prepared.blockFilter(assignments.map(({ route }) => route));
  }

  /** After a plan has added to the values of a group. */
  note(group: Group, { workspace: { store } }: Plan, extents: Extents): void {
    group.extents.push(extents);
    this.backend = store.backend;
    this.fallbackReason = store.fallbackReason;
  }

  result(): Convolutions {
    const { grid, points, values, rebuilt, options } = this;
    const { divisors, parts, bins } = this.groups[0].prepared.selection;
    for (let start = 0; start < values.length; start += divisors.length) {
      for (let bin = 0; bin < divisors.length; bin++) values[start + bin] /= divisors[bin];
    }
    const ranges = new RangeCheck(grid, points);
    for (const { jobs, extents } of this.groups) {
      for (let k = 0; k < jobs.length; k++)
        if (k === 0 || !sameRanges(jobs[k], jobs[k - 1]))
          for (const extent of extents) ranges.add(extent, jobs[k], jobs[k].coupling);
    }
    if (this.fallbackReason !== undefined) this.found.add(fallbackWarning(this.fallbackReason));
    const warnings = ranges.warnings.size + this.found.size === 0 ? [] : [...ranges.warnings.values(), ...this.found];
    for (const warning of warnings) (options.onWarning ?? emitWarning)(warning);
    const result = {
      values: options.normalised
        ? normalise(grid, { values, bins, parts }, this.totals?.result().values ?? values)
        : values,
      members: this.members.length,
      points,
      parts,
      bins,
      backend: this.backend,
      extrapolated: ranges.warnings.size > 0,
      warnings,
    };
    return rebuilt === undefined ? result : { ...result, rebuilt };
  }

  private groupOf(beams: Beams): Group {
    for (const group of this.groups) if (alike(group.jobs[0], beams)) return group;
    checkFolding(this.grid, beams, this.options);
    const prepared = preparedFor(this.grid, beams, this.scales, this.options);
    const { assignments, rebuilt } = prepared.serve(this.points, this.found);
    this.rebuilt = rebuilt;
    return this.groups[this.groups.push({ prepared, assignments, jobs: [], extents: [] }) - 1];
  }

  private runGroup(group: Group, prepared: Prepared): void {
    for (const assignment of group.assignments) this.runAssignment(group, prepared, assignment);
  }
}
