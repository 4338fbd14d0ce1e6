import type { XGrid } from '../../src/evolution/dglap/x-grid.js';
import {
  LINKS,
  type Link,
  type Splitting,
  SplittingRows,
  splittingKey,
} from '../../src/evolution/logarithms/splitting-weights.js';
import { GLUON } from '../../src/grid/partons.js';
import { Registry } from '../../src/grid/registry.js';
import { OVERRUN, STRIP, wholeStrips } from '../../src/kernels/kernels.js';
import { Memo } from '../../src/memo.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import type { Plan } from '../plan/plan.js';
import { ProgramWriter, type Stretch } from '../plan/program.js';
import type { Frame } from '../plan/types.js';
import type { Factors } from './stencil.js';
import { Tabulator } from './tabulator.js';

/** The addresses of the matrices of a splitting on one axis, as [node of the grid, descending][x]; -1 for one that is zero. */
interface Matrices extends Record<Link, number> {
  readonly stride: number;
}

/** The work for one frame of the plan. */
interface Task {
  readonly frame: Frame;
  /** Holds x f on the nodes of the splitting grid, at the same scale: the gluon, and then each quark and its antiquark. */
  readonly base: Frame;
  readonly quarks: number;
  readonly matrices: Matrices;
  /** For each strip of the frame, the nodes that lie at or above its subgrids. */
  readonly depths: readonly number[];
  /** Where Σ stands, on the same nodes. */
  readonly singlet: number;
}

/** The rows of the scratch area: `same` for 12 quarks, `anti` for them, what all quarks share, and the gluon. */
const [ANTI_ROW, SHARED_ROW, GLUON_ROW, ROWS] = [12, 24, 25, 26];

const quarkRow = (pid: number): number => 2 * Math.abs(pid) - (pid > 0 ? 2 : 1);

/** Writes the tables of x (P ⊗ f) of one of a plan's PDFs into a lane. They follow from x f on the splitting grid. */
export class Splitter {
  private readonly tasks: Task[] = [];
  private readonly tabulator: Tabulator;
  private readonly pids: readonly number[];
  private readonly area: number;
  private readonly scratch: number;
  private readonly singlets: Stretch;

  constructor(
    private readonly plan: Plan,
    source: number,
    private readonly grid: XGrid,
  ) {
    const { workspace, axes } = plan;
    const frames = plan.frames.filter((frame) => frame.source === source && frame.splitting !== undefined);
    const most = frames.reduce((nf, { splitting }) => Math.max(nf, splitting?.nf ?? 0), 0);
    const partons = [GLUON, ...Array.from({ length: most }, (_, k) => [k + 1, -k - 1]).flat()];
    this.pids = plan.flavours[source];
    const bases = new Registry<Frame>();
    const parts = frames.map((frame) => {
      const { factor, mu2, axis, first, length } = frame;
      const base =
        bases.items[
          bases.indexOf(`${factor} ${mu2}`, () => ({
            source: 0,
            factor,
            mu2,
            axis: 0,
            first: 0,
            length: 0,
            address: 0,
          }))
        ];
      const depths = Array.from({ length: Math.ceil(length / STRIP) }, (_, strip) => {
        const x = axes[axis][first + Math.min(length, STRIP * (strip + 1)) - 1];
        return grid.size - grid.firsts[grid.subgridAt(Math.max(x, grid.edges[0]))];
      });
      base.length = Math.max(base.length, ...depths);
      return { frame, base, depths };
    });
    let end = 0;
    for (const base of bases.items) {
      base.address = end;
      end += base.length * partons.length + OVERRUN;
    }
    const ones = workspace.storeReals(partons.map(() => 1));
    const singlets = new Memo<number>();
    const entries: number[][] = [];
    const matrices = this.matrixStore();
    end += OVERRUN;
    for (const { frame, base, depths } of parts) {
      const splitting = frame.splitting as Splitting;
      const quarks = 2 * splitting.nf;
      const singlet = singlets.get(`${base.address} ${quarks}`, () => {
        const rows = Array.from({ length: quarks }, (_, k) => base.address + (k + 1) * base.length);
        if (quarks > 0) entries.push([end, base.length, quarks, ones, ...rows]);
        end += base.length + OVERRUN;
        return end - base.length - OVERRUN;
      });
      this.tasks.push({ frame, base, quarks, depths, singlet, matrices: matrices(frame.axis, splitting) });
    }
    const program = new ProgramWriter(workspace);
    program.add('combine', workspace.storeIntegers(entries.flat()), entries.length);
    [this.singlets] = program.finish();
    this.area = workspace.allocate(end + OVERRUN);
    this.scratch = workspace.allocate(ROWS * STRIP);
    this.tabulator = new Tabulator(
      { workspace, width: 1, axes: [grid.x.toReversed()], frames: bases.items, flavours: [partons] },
      0,
    );
  }

  /** `lane` is the address of the member's first double in it. */
  tabulate(pdf: Pdf, factors: Factors, lane: number): void {
    this.tabulator.load([pdf], [factors], 0);
    this.tabulator.tabulate(0, 0, this.area);
    this.plan.workspace.kernels.run(this.singlets.list, this.singlets.count, 0, this.area);
    for (const task of this.tasks) {
      for (let strip = 0; strip < task.depths.length; strip++) {
        this.convolveStrip(task, strip);
        this.copyStrip(task, strip, lane);
      }
    }
  }

  /** Clears what a failed call has left. */
  clear(): void {
    this.tabulator.clear();
    this.plan.workspace.reals.fill(0, this.area, this.scratch + ROWS * STRIP);
  }

  private convolveStrip({ frame, base, quarks, matrices, depths, singlet }: Task, strip: number): void {
    const { area, scratch } = this;
    const { kernels } = this.plan.workspace;
    const { stride, same, anti, sea, fromGluon, fromQuarks, gluon } = matrices;
    const [column, depth, g, length] = [frame.first + STRIP * strip, depths[strip], area + base.address, base.length];
    const [shared, own, sum] = [scratch + SHARED_ROW * STRIP, scratch + GLUON_ROW * STRIP, area + singlet];
    kernels.multiply(own, STRIP, g, length, gluon + column, stride, 1, depth, STRIP, -1, 1, 0);
    if (quarks === 0) return;
    kernels.multiply(own, STRIP, sum, length, fromQuarks + column, stride, 1, depth, STRIP, -1, 1, 1);
    kernels.multiply(shared, STRIP, g, length, fromGluon + column, stride, 1, depth, STRIP, -1, 1, 0);
    if (sea >= 0) kernels.multiply(shared, STRIP, sum, length, sea + column, stride, 1, depth, STRIP, -1, 1, 1);
    kernels.multiply(scratch, STRIP, g + length, length, same + column, stride, quarks, depth, STRIP, -1, 1, 0);
    if (anti >= 0)
      kernels.multiply(
        scratch + ANTI_ROW * STRIP,
        STRIP,
        g + length,
        length,
        anti + column,
        stride,
        quarks,
        depth,
        STRIP,
        -1,
        1,
        0,
      );
  }

  /** A parton that does not evolve keeps the zeros with which a lane starts. */
  private copyStrip({ frame, quarks, matrices }: Task, strip: number, lane: number): void {
    const { scratch, pids } = this;
    const {
      width,
      workspace: { reals },
    } = this.plan;
    const count = Math.min(STRIP, frame.length - STRIP * strip);
    const shared = scratch + SHARED_ROW * STRIP;
    for (
      let f = 0, out = lane + frame.address + width * STRIP * strip;
      f < pids.length;
      f++, out += width * frame.length
    ) {
      const row = quarkRow(pids[f]);
      if (pids[f] === GLUON)
        for (let i = 0; i < count; i++) reals[out + width * i] = reals[scratch + GLUON_ROW * STRIP + i];
      else if (row < quarks) {
        for (let i = 0, own = scratch + row * STRIP; i < count; i++)
          reals[out + width * i] = reals[own + i] + reals[shared + i];
        if (matrices.anti < 0) continue;
        for (let i = 0, other = scratch + (ANTI_ROW + (row ^ 1)) * STRIP; i < count; i++)
          reals[out + width * i] += reals[other + i];
      }
    }
  }

  private matrixStore(): (axis: number, splitting: Splitting) => Matrices {
    const { grid, plan } = this;
    const rows = new Memo<SplittingRows>();
    const stored = new Memo<Matrices>();
    return (axis, splitting) =>
      stored.get(`${axis} ${splittingKey(splitting)}`, () => {
        const x = plan.axes[axis];
        const weights = rows.get(axis, () => new SplittingRows(grid, x)).weights(splitting);
        const stride = wholeStrips(x.length);
        const addressOf = (given?: Float64Array): number => {
          if (given === undefined) return -1;
          const matrix = new Float64Array(grid.size * stride + STRIP);
          for (let node = 0; node < grid.size; node++)
            for (let i = 0; i < x.length; i++)
              matrix[(grid.size - 1 - node) * stride + i] = given[i * grid.stride + node];
          return plan.workspace.storeReals(matrix);
        };
        const addresses = Object.fromEntries(LINKS.map((link) => [link, addressOf(weights[link])]));
        return { stride, ...(addresses as Record<Link, number>) };
      });
  }
}
