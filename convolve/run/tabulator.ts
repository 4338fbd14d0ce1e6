import { OVERRUN } from '../../src/kernels/kernels.js';
import type { Workspace } from '../../src/kernels/workspace.js';
import { type KnotTable, knotTableOf } from '../../src/pdf/knot-table.js';
import type { Knots } from '../../src/pdf/knots.js';
import { finiteDensity, type Pdf } from '../../src/pdf/pdf.js';
import type { Plan } from '../plan/plan.js';
import type { Frame } from '../plan/types.js';
import { buildStencil, type Factors, frameScale, type Stencil } from './stencil.js';

interface KeptStencil {
  readonly knots: Knots;
  readonly columns: number;
  readonly passes: readonly Factors[];
  readonly stencil: Stencil;
}

/** What a lane is to be filled from. */
interface Load {
  readonly gathered: Area;
  pdfs: readonly Pdf[];
  passes: readonly Factors[];
  table?: KnotTable;
  stencil?: Stencil;
}

/** Enough for a few sets at the usual scale points; a scan over many factors makes them anew. */
const MOST_STENCILS = 12;
const NO_PDFS: readonly Pdf[] = [];

/** A scratch area that is taken anew when it is too small. */
class Area {
  address = 0;
  private size = 0;

  constructor(private readonly workspace: Workspace) {}

  reserve(size: number): number {
    if (size > this.size) {
      this.size = this.size === 0 ? size : Math.ceil(1.5 * size);
      this.address = this.workspace.allocate(this.size);
    }
    return this.address;
  }

  clear(): void {
    this.workspace.reals.fill(0, this.address, this.address + this.size);
  }
}

function samePasses(a: readonly Factors[], b: readonly Factors[]): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k].xiF !== b[k].xiF || a[k].xiA !== b[k].xiA) return false;
  return true;
}

/** Whether two PDFs can be tabulated in one sweep, and so share a wide lane. */
export function tabulatedAlike(a: Pdf, b: Pdf): boolean {
  const [first, second] = [knotTableOf(a), knotTableOf(b)];
  return first?.knots === second?.knots && first?.columns === second?.columns && first?.floor === second?.floor;
}

/** Writes the tables of x f of one of a plan's PDFs into lanes. */
export class Tabulator {
  private readonly frames: readonly Frame[];
  private readonly pids: readonly number[];
  private readonly columnList: number;
  private readonly kept: KeptStencil[] = [];
  private readonly loads: Load[] = [];
  /** The kernels read a little past the rows of values, so these lie apart from the lists, whose bits may be a NaN. */
  private readonly copied: Area;
  private readonly stage: Area;
  private staged?: Stencil;
  private listed?: KnotTable['columns'];

  constructor(
    private readonly plan: Pick<Plan, 'workspace' | 'width' | 'axes' | 'frames' | 'flavours'>,
    source: number,
  ) {
    this.frames = plan.frames.filter((frame) => frame.source === source && frame.splitting === undefined);
    this.pids = plan.flavours[source];
    this.columnList = plan.workspace.storeIntegers(this.pids);
    [this.copied, this.stage] = [new Area(plan.workspace), new Area(plan.workspace)];
  }

  /** Takes the members of a lane, which must be `tabulatedAlike`, and does what all their passes share. */
  load(pdfs: readonly Pdf[], passes: readonly Factors[], laneIndex: number): void {
    const { workspace, width } = this.plan;
    this.loads[laneIndex] ??= { gathered: new Area(workspace), pdfs, passes };
    const load = this.loads[laneIndex];
    load.pdfs = pdfs;
    load.passes = passes;
    load.table = knotTableOf(pdfs[0]);
    load.stencil = load.table && this.stencilFor(load.table, passes);
    const { stencil } = load;
    if (stencil === undefined) return;
    const stage = this.putOnStage(stencil);
    const gathered = load.gathered.reserve(stencil.gatheredSize);
    const { values, columns } = load.table as KnotTable;
    const members = {
      arrays: pdfs.map((pdf) => (knotTableOf(pdf) as KnotTable).values),
      stretches: stencil.stretches,
      room: workspace.backend === 'simd' ? this.copied.reserve(values.length + OVERRUN) : 0,
    };
    workspace.kernels.gather(
      2 * stage + stencil.gatherList,
      stencil.gathers,
      columns.size,
      width,
      stage,
      members,
      gathered,
    );
  }

  tabulate(laneIndex: number, pass: number, lane: number): void {
    const load = this.loads[laneIndex];
    const { table, stencil } = load;
    if (table === undefined || stencil === undefined) {
      for (let member = 0; member < load.pdfs.length; member++)
        for (const frame of this.frames)
          this.ask(load.pdfs[member], load.passes[pass], lane + member, frame, 0, frame.length);
      return;
    }
    const { pids, columnList } = this;
    const stage = this.putOnStage(stencil);
    const { integers, kernels } = this.plan.workspace;
    if (this.listed !== table.columns)
      for (let f = 0; f < pids.length; f++) integers[columnList + f] = table.columns.get(pids[f]) ?? -1;
    this.listed = table.columns;
    const { list, count, outside } = stencil.blends[pass];
    kernels.blend(2 * stage + list, count, columnList, pids.length, table.floor, stage, load.gathered.address, lane);
    for (const { frame, from, to } of outside)
      for (let member = 0; member < load.pdfs.length; member++)
        this.ask(load.pdfs[member], load.passes[pass], lane + member, frame, from, to);
  }

  /** Lets go of the PDFs. */
  release(): void {
    for (const load of this.loads) {
      load.pdfs = NO_PDFS;
      load.table = undefined;
    }
  }

  /** Clears what a failed call has left. */
  clear(): void {
    this.copied.clear();
    for (const { gathered } of this.loads) gathered.clear();
  }

  /** Node by node: for a PDF that is only a function, and outside the knots, where the rule is not linear. */
  private ask(pdf: Pdf, factors: Factors, lane: number, frame: Frame, from: number, to: number): void {
    const { pids } = this;
    const {
      width,
      workspace: { reals },
    } = this.plan;
    const axis = this.plan.axes[frame.axis];
    const q2 = frameScale(frame, factors);
    for (let node = from; node < to; node++) {
      const x = axis[frame.first + node];
      for (let f = 0; f < pids.length; f++)
        reals[lane + frame.address + width * (f * frame.length + node)] = finiteDensity(pdf, pids[f], x, q2);
    }
  }

  private stencilFor({ knots, columns: { size: columns } }: KnotTable, passes: readonly Factors[]): Stencil {
    for (const kept of this.kept)
      if (kept.knots === knots && kept.columns === columns && samePasses(kept.passes, passes)) return kept.stencil;
    const stencil = buildStencil(this.plan, this.frames, knots, columns, passes);
    const factors = passes.map(({ xiF, xiA }) => ({ xiF, xiA }));
    if (this.kept.push({ knots, columns, passes: factors, stencil }) > MOST_STENCILS) this.kept.shift();
    return stencil;
  }

  private putOnStage(stencil: Stencil): number {
    if (stencil === this.staged) return this.stage.address;
    const stage = this.stage.reserve(stencil.taps.length + Math.ceil(stencil.lists.length / 2));
    this.plan.workspace.reals.set(stencil.taps, stage);
    this.plan.workspace.integers.set(stencil.lists, 2 * (stage + stencil.taps.length));
    this.staged = stencil;
    return stage;
  }
}
