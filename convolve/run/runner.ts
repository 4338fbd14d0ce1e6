import { invalidArgument } from '../../src/errors.js';
import type { XGrid } from '../../src/evolution/dglap/x-grid.js';
import { PHOTON } from '../../src/grid/partons.js';
import { BATCH } from '../../src/kernels/kernels.js';
import { knotTableOf } from '../../src/pdf/knot-table.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import type { Plan } from '../plan/plan.js';
import { NEEDS } from '../plan/types.js';
import type { ScalePoint } from '../scale-points.js';
import { Finisher } from './finisher.js';
import { Splitter } from './splitter.js';
import { Tabulator } from './tabulator.js';

/** One member to fold, and the place of its results. */
export interface Job {
  readonly sources: readonly Pdf[];
  readonly coupling: Pdf;
  readonly offset: number;
}

/** The scale points that share ξF and ξA, and so share one pass over the weights. */
interface Pass {
  readonly point: ScalePoint;
  readonly indices: number[];
  skip: number;
}

/** Batches need BATCH lanes. Above this size a lane must also be small beside the plan, or members go one by one. */
const SMALL_LANE_BYTES = 2 ** 21;

function passesOf(points: readonly ScalePoint[], indices: readonly number[]): Pass[] {
  const passes: Pass[] = [];
  for (const index of indices) {
    const point = points[index];
    let pass = passes.find((other) => other.point.xiF === point.xiF && other.point.xiA === point.xiA);
    if (pass === undefined) {
      pass = {
        point,
        indices: [],
        skip: NEEDS.logXiR | (point.xiF === 1 ? NEEDS.logXiF : 0) | (point.xiA === 1 ? NEEDS.logXiA : 0),
      };
      passes.push(pass);
    }
    pass.indices.push(index);
    if (point.xiR !== 1) pass.skip &= ~NEEDS.logXiR;
  }
  return passes;
}

function mayHavePhoton(pdf: Pdf): boolean {
  return knotTableOf(pdf)?.columns.has(PHOTON) ?? true;
}

/** Runs a plan. It owns the scratch areas, and keeps no value of a PDF from one call to the next. */
export class Runner {
  private readonly tabulators: readonly Tabulator[];
  private readonly splitters: readonly Splitter[];
  private readonly finisher: Finisher;
  private readonly canBatch: boolean;
  private lanes: number;
  private laneCount = 1;
  private running = false;

  /** A plan with splittings needs the grid on which they take the densities. */
  constructor(
    readonly plan: Plan,
    splittingGrid?: XGrid,
  ) {
    this.canBatch = 8 * plan.laneSize <= Math.max(SMALL_LANE_BYTES, plan.workspace.bytes / (4 * BATCH));
    this.tabulators = plan.flavours.map((_, source) => new Tabulator(plan, source));
    this.splitters = splittingGrid ? plan.flavours.map((_, source) => new Splitter(plan, source, splittingGrid)) : [];
    this.finisher = new Finisher(plan);
    this.lanes = plan.workspace.allocate(plan.laneSize);
  }

  /** Adds the sums of each job to out[job.offset + index × outputs + output], for the points with these indices. */
  run(
    jobs: readonly Job[],
    points: readonly ScalePoint[],
    indices: readonly number[],
    outputs: number,
    out: Float64Array,
  ): void {
    if (this.running) throw invalidArgument('A PDF cannot convolve the very grid that it is being folded with.');
    const passes = passesOf(points, indices);
    this.running = true;
    try {
      for (let first = 0; first < jobs.length; ) {
        const width = this.canBatch && jobs.length - first >= BATCH ? BATCH : 1;
        this.runLanes(width === jobs.length ? jobs : jobs.slice(first, first + width), passes, points, outputs, out);
        first += width;
      }
    } catch (error) {
      // An infinity left in a lane would meet a zero weight in a later call.
      this.plan.workspace.reals.fill(0, this.lanes, this.lanes + this.laneCount * this.plan.laneSize);
      for (const splitter of this.splitters) splitter.clear();
      throw error;
    } finally {
      this.running = false;
    }
  }

  private runLanes(
    jobs: readonly Job[],
    passes: readonly Pass[],
    points: readonly ScalePoint[],
    outputs: number,
    out: Float64Array,
  ): void {
    const { laneSize, workspace } = this.plan;
    if (jobs.length > this.laneCount) {
      this.lanes = workspace.allocate(jobs.length * laneSize);
      this.laneCount = jobs.length;
    }
    let absent: number = NEEDS.photon;
    for (const { sources } of jobs) if (sources.some(mayHavePhoton)) absent = 0;
    this.finisher.forget();
    for (const { point, indices, skip } of passes) {
      for (let k = 0; k < jobs.length; k++) this.prepare(jobs[k], point, this.lanes + k * laneSize);
      this.fold(jobs.length, skip | absent);
      for (const index of indices) {
        for (let k = 0; k < jobs.length; k++)
          this.finisher.finish(
            jobs[k].coupling,
            k,
            this.lanes + k * laneSize,
            points[index],
            out,
            jobs[k].offset + index * outputs,
          );
      }
    }
  }

  private prepare({ sources }: Job, point: ScalePoint, lane: number): void {
    for (let source = 0; source < sources.length; source++)
      this.tabulators[source].tabulate(sources[source], point, lane);
    for (let source = 0; source < this.splitters.length; source++)
      this.splitters[source].tabulate(sources[source], point, lane);
    this.plan.workspace.reals.fill(0, lane, lane + this.plan.outputs.length);
  }

  private fold(width: number, skip: number): void {
    const { steps, laneSize, workspace } = this.plan;
    const { kernels } = workspace;
    const first = this.lanes;
    const end = first + width * laneSize;
    for (const { kernel, list, count, secondList, rank, address, needs } of steps) {
      if ((needs & skip) !== 0) continue;
      if (kernel === 'outer')
        for (let lane = first; lane < end; lane += laneSize)
          kernels.outer(list, count, secondList, rank, address, lane);
      else if (kernel === 'combine')
        for (let lane = first; lane < end; lane += laneSize) kernels.combine(list, count, lane);
      else if (width === BATCH) kernels.dotBatch(list, count, secondList, address, skip, first, laneSize);
      else kernels.dot(list, count, secondList, address, skip, first);
    }
  }
}
