import { InputError, invalidArgument } from '../../src/errors.js';
import type { XGrid } from '../../src/evolution/dglap/x-grid.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import type { Plan } from '../plan/plan.js';
import { NEEDS } from '../plan/types.js';
import type { ScalePoint } from '../scale-points.js';
import { Couplings } from './couplings.js';
import { Finisher } from './finisher.js';
import { Lanes } from './lanes.js';
import { Splitter } from './splitter.js';
import type { Factors } from './stencil.js';
import { Tabulator } from './tabulator.js';

/** One member to fold, and the place of its results. */
export interface Job {
  readonly sources: readonly Pdf[];
  readonly coupling: Pdf;
  readonly offset: number;
}

/** The scale points that share ξF and ξA, and so share one pass over the weights. */
interface Pass extends Factors {
  readonly indices: number[];
  skip: number;
}

/** The jobs of one lane. */
interface Team {
  readonly jobs: readonly Job[];
  readonly couplings: readonly Pdf[];
  readonly offsets: readonly number[];
}

/** More weights than this do not stay in the caches, so many lanes are folded at once, and share their loading. */
const CACHED_WEIGHTS = 2 ** 20;
const MOST_LANES = 16;
const MOST_LANE_REALS = 2 ** 23;

/** The flags of the logarithms that vanish at a point. */
export function vanishingAt({ xiR, xiF, xiA }: ScalePoint): number {
  return (xiR === 1 ? NEEDS.logXiR : 0) | (xiF === 1 ? NEEDS.logXiF : 0) | (xiA === 1 ? NEEDS.logXiA : 0);
}

function passesOf(points: readonly ScalePoint[], indices: readonly number[]): Pass[] {
  const passes: Pass[] = [];
  for (const index of indices) {
    const { xiF, xiA } = points[index];
    let pass = passes.find((other) => other.xiF === xiF && other.xiA === xiA);
    if (pass === undefined) {
      pass = { xiF, xiA, indices: [], skip: -1 };
      passes.push(pass);
    }
    pass.indices.push(index);
    pass.skip &= vanishingAt(points[index]);
  }
  return passes;
}

export function overflow(name: string): InputError {
  return new InputError(
    'NOT_FINITE',
    `The convolution with ${name} overflows. Check the size of the densities and of the weights.`,
  );
}

/** Runs a plan. It owns the scratch areas, and keeps no value of a PDF from one call to the next. */
export class Runner {
  private readonly tabulators: readonly Tabulator[];
  private readonly splitters: readonly Splitter[];
  private readonly couplings: Couplings;
  private readonly finisher: Finisher;
  private readonly lanes: Lanes;
  private running = false;

  /** A plan with splittings needs the grid on which they take the densities. */
  constructor(
    readonly plan: Plan,
    splittingGrid?: XGrid,
  ) {
    this.tabulators = plan.flavours.map((_, source) => new Tabulator(plan, source));
    this.splitters = splittingGrid ? plan.flavours.map((_, source) => new Splitter(plan, source, splittingGrid)) : [];
    this.couplings = new Couplings(plan);
    this.finisher = new Finisher(plan, this.couplings.powers);
    this.lanes = new Lanes(plan);
  }

  /**
   * Adds the sums of each job to out[job.offset + index × outputs + output], for the points with these indices. In a
   * wide plan, the PDFs of the jobs must be `tabulatedAlike`.
   */
  run(
    jobs: readonly Job[],
    points: readonly ScalePoint[],
    indices: readonly number[],
    outputs: number,
    out: Float64Array,
    threads?: number,
  ): void {
    if (this.running) throw invalidArgument('A PDF cannot convolve the very grid that it is being folded with.');
    const { width, weights, laneSize } = this.plan;
    const passes = passesOf(points, indices);
    const isLarge = width > 1 && (weights > CACHED_WEIGHTS || (threads ?? 1) > 1);
    const together = isLarge ? Math.max(1, Math.min(MOST_LANES, Math.floor(MOST_LANE_REALS / laneSize))) : 1;
    this.running = true;
    try {
      for (let first = 0; first < jobs.length; ) {
        const teams: Team[] = [];
        for (; teams.length < together && first < jobs.length; first += width) {
          const own = jobs.length <= width ? jobs : jobs.slice(first, first + width);
          teams.push({ jobs: own, couplings: own.map((job) => job.coupling), offsets: own.map((job) => job.offset) });
        }
        this.runTeams(teams, passes, points, outputs, out, threads);
      }
    } catch (error) {
      for (const part of [this.lanes, ...this.tabulators, ...this.splitters]) part.clear();
      throw error;
    } finally {
      this.running = false;
      this.couplings.forget();
      for (const tabulator of this.tabulators) tabulator.release();
    }
  }

  private runTeams(
    teams: readonly Team[],
    passes: readonly Pass[],
    points: readonly ScalePoint[],
    outputs: number,
    out: Float64Array,
    threads: number | undefined,
  ): void {
    const { tabulators, lanes } = this;
    lanes.reserve(teams.length);
    for (let k = 0; k < teams.length; k++)
      for (let source = 0; source < tabulators.length; source++)
        tabulators[source].load(
          teams[k].jobs.map((job) => job.sources[source]),
          passes,
          k,
        );
    for (let pass = 0; pass < passes.length; pass++) {
      for (let k = 0; k < teams.length; k++) this.tabulate(teams[k].jobs, k, passes, pass);
      lanes.fold(teams.length, passes[pass].skip, threads);
      for (let k = 0; k < teams.length; k++) {
        const { couplings, offsets } = teams[k];
        for (const index of passes[pass].indices) {
          const table = this.couplings.tableFor(couplings, points[index].xiR);
          const failed = this.finisher.finish(lanes.addresses[k], table, points[index], out, offsets, index * outputs);
          if (failed >= 0) throw overflow(couplings[failed].name ?? 'the PDF');
        }
      }
    }
  }

  private tabulate(jobs: readonly Job[], laneIndex: number, passes: readonly Pass[], pass: number): void {
    const { tabulators, splitters } = this;
    const lane = this.lanes.addresses[laneIndex];
    for (let source = 0; source < tabulators.length; source++) tabulators[source].tabulate(laneIndex, pass, lane);
    for (let source = 0; source < splitters.length; source++)
      for (let member = 0; member < jobs.length; member++)
        splitters[source].tabulate(jobs[member].sources[source], passes[pass], lane + member);
  }
}
