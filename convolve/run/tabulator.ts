import { OVERRUN } from '../../src/kernels/kernels.js';
import { type KnotTable, knotTableOf } from '../../src/pdf/knot-table.js';
import type { Knots } from '../../src/pdf/knots.js';
import { finiteDensity, type Pdf } from '../../src/pdf/pdf.js';
import type { Plan } from '../plan/plan.js';
import type { Frame } from '../plan/types.js';
import type { ScalePoint } from '../scale-points.js';
import { buildStencil, frameScale, type Stencil } from './stencil.js';

interface KeptStencil extends Pick<ScalePoint, 'xiF' | 'xiA'> {
  readonly knots: Knots;
  readonly columns: number;
  readonly stencil: Stencil;
}

/** Enough for a few sets at the usual scale points; a scan over many factors makes them anew. */
const MOST_STENCILS = 12;

/** Writes the tables of x f of one of a plan's PDFs into a lane. */
export class Tabulator {
  private readonly frames: readonly Frame[];
  private readonly pids: readonly number[];
  private readonly columnList: number;
  private readonly kept: KeptStencil[] = [];
  private stage = 0;
  private stageSize = 0;
  private staged?: Stencil;

  constructor(
    private readonly plan: Pick<Plan, 'workspace' | 'axes' | 'frames' | 'flavours'>,
    source: number,
  ) {
    this.frames = plan.frames.filter((frame) => frame.source === source && frame.splitting === undefined);
    this.pids = plan.flavours[source];
    this.columnList = plan.workspace.storeIntegers(this.pids);
  }

  tabulate(pdf: Pdf, point: ScalePoint, lane: number): void {
    const table = knotTableOf(pdf);
    if (table === undefined) {
      for (const frame of this.frames) this.ask(pdf, point, lane, frame, 0, frame.length);
      return;
    }
    const stencil = this.stencilFor(table, point);
    this.interpolate(table, stencil, lane);
    for (const { frame, from, to } of stencil.outside) this.ask(pdf, point, lane, frame, from, to);
  }

  /** Node by node: for a PDF that is only a function, and outside the knots, where the rule is not linear. */
  private ask(pdf: Pdf, point: ScalePoint, lane: number, frame: Frame, from: number, to: number): void {
    const { pids } = this;
    const { reals } = this.plan.workspace;
    const axis = this.plan.axes[frame.axis];
    const q2 = frameScale(frame, point);
    for (let node = from; node < to; node++) {
      const x = axis[frame.first + node];
      for (let f = 0; f < pids.length; f++)
        reals[lane + frame.address + f * frame.length + node] = finiteDensity(pdf, pids[f], x, q2);
    }
  }

  private stencilFor({ knots, columns: { size: columns } }: KnotTable, point: ScalePoint): Stencil {
    const { xiF, xiA } = point;
    for (const kept of this.kept) {
      if (kept.knots === knots && kept.xiF === xiF && kept.xiA === xiA && kept.columns === columns) return kept.stencil;
    }
    const stencil = buildStencil(this.plan.axes, this.frames, knots, columns, point);
    if (this.kept.push({ knots, columns, xiF, xiA, stencil }) > MOST_STENCILS) this.kept.shift();
    return stencil;
  }

  private putOnStage(stencil: Stencil): void {
    const { workspace } = this.plan;
    if (stencil.size > this.stageSize) {
      this.stageSize = Math.ceil(1.5 * stencil.size);
      this.stage = workspace.allocate(this.stageSize);
    }
    workspace.reals.set(stencil.taps, this.stage);
    workspace.integers.set(stencil.lists, 2 * (this.stage + stencil.taps.length));
    // The kernels read a little past their rows, where the lists of another stencil may have left bits of a NaN.
    const rowsEnd = this.stage + stencil.gatheredStart;
    workspace.reals
      .fill(0, rowsEnd - OVERRUN, rowsEnd)
      .fill(0, this.stage + stencil.size - OVERRUN, this.stage + stencil.size);
    this.staged = stencil;
  }

  private interpolate({ columns, values, floor }: KnotTable, stencil: Stencil, lane: number): void {
    if (stencil !== this.staged) this.putOnStage(stencil);
    const { stage, pids, columnList } = this;
    const { reals, integers, kernels } = this.plan.workspace;
    const { copies } = stencil;
    for (let k = 0; k < copies.length; k += 3)
      reals.set(values.subarray(copies[k], copies[k + 1]), stage + copies[k + 2]);
    for (let f = 0; f < pids.length; f++) integers[columnList + f] = columns.get(pids[f]) ?? -1;
    kernels.gather(2 * stage + stencil.gatherList, stencil.gathers, columns.size, stage);
    kernels.blend(2 * stage + stencil.blendList, stencil.blends, columnList, pids.length, floor, stage, lane);
  }
}
