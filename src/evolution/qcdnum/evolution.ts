import { InputError } from '../../errors.js';
import type { Limit } from '../../limits.js';
import { relativeDifference } from '../../pdf/difference.js';
import { checkScale, type ScaleRange } from '../../pdf/pdf.js';
import { brief } from '../../wording.js';
import { laneCount, toPartons } from '../dglap/basis.js';
import { EvolvedPdf } from '../dglap/evolution.js';
import type { Input } from '../dglap/input.js';
import type { Densities } from '../dglap/operator.js';
import { sectorsOf } from '../dglap/sectors.js';
import type { Stop } from '../dglap/theory.js';
import { thresholdOperator } from '../dglap/thresholds.js';
import { walk } from '../dglap/transport.js';
import type { TriangularGrid } from './grid.js';
import { NodeTable } from './node-table.js';
import { Scheme, type SchemeSettings } from './scheme.js';
import { stepSector } from './trapezoid.js';

type State = Densities<TriangularGrid>;

function solve(scheme: Scheme, input: Input, range: ScaleRange): NodeTable {
  const { theory, grid } = scheme;
  const { stride } = grid;
  if (scheme.q2.below(theory.start.q2) === undefined) {
    throw new InputError(
      'OUT_OF_RANGE',
      `mu0 = ${brief(Math.sqrt(theory.start.q2), 6)} GeV is outside the grid in Q2. Widen the grid.`,
    );
  }
  const run = ({ values }: State, { q2, nf }: Stop, to: readonly number[]): State[] => {
    const results = to.map(() => ({ grid, nf, values: new Float64Array(laneCount(nf) * stride) }));
    for (const sector of sectorsOf(nf)) {
      for (const lanes of sector.copies) {
        // The lanes of a copy are neighbours.
        const start = values.subarray(lanes[0] * stride, (lanes[0] + lanes.length) * stride);
        for (const [k, rows] of stepSector(scheme, nf, sector, start, q2, to, theory.start.q2).entries())
          results[k].values.set(rows, lanes[0] * stride);
      }
    }
    return results;
  };
  const cross = (state: State, from: number, to: number): State =>
    thresholdOperator(theory, grid, from, to).apply(state);
  const stops = scheme.stops(range);
  scheme.counts.evolutions++;
  const states = walk(theory.flavours, { run, cross }, input.densities(grid), theory.start, stops);
  return new NodeTable(
    scheme,
    range,
    stops,
    states.map(({ values }) => values),
  );
}

/** All flavours, evolved by QCDNUM's scheme. */
export class QcdnumEvolution extends EvolvedPdf {
  private readonly table: NodeTable;
  private estimate?: number;

  constructor(
    private readonly scheme: Scheme,
    private readonly settingsOfScheme: SchemeSettings,
    private readonly input: Input,
    wanted: Partial<ScaleRange>,
  ) {
    const range = scheme.allowed(wanted);
    super(scheme.theory, input.source, Math.max(scheme.grid.x[0], scheme.cuts.xMin ?? 0), range, range);
    this.table = solve(scheme, input, range);
  }

  /** The nodes, from which `createSpline` can take its own. */
  get nodes(): { x: Float64Array; q2: Float64Array } {
    return { x: this.scheme.grid.x.slice(), q2: this.scheme.q2.nodes.slice() };
  }

  /** From a second run on every other node. A doubling gains a factor of about 3, or 6 with quadratic interpolation. */
  get errorEstimate(): number {
    if (this.estimate === undefined) {
      const { scheme, settingsOfScheme, input, range } = this;
      const halved = (nodes: Float64Array): number[] => [
        ...nodes.filter((_, k) => k % 2 === 0 || k === nodes.length - 1),
      ];
      const grid = { x: halved(scheme.grid.x), q2: halved(scheme.q2.nodes), interpolation: scheme.grid.interpolation };
      const settings = { ...settingsOfScheme, grid };
      const coarse = new QcdnumEvolution(
        new Scheme(scheme.theory, settings, [scheme.theory.start.q2, scheme.lowest]),
        settings,
        input,
        range,
      );
      const differences = [0, 0.5, 1].map((t) => {
        const q2 = range.q2Min * (range.q2Max / range.q2Min) ** t;
        const least = Math.max(range.xMin, q2 / (scheme.cuts.energy ?? Infinity) ** 2);
        return relativeDifference(
          coarse,
          this,
          [...scheme.grid.x].filter((x) => x >= least),
          [q2],
        );
      });
      this.estimate = Math.max(...differences) / (scheme.grid.interpolation === 'linear' ? 2 : 5);
    }
    return this.estimate;
  }

  cuts(x: number, q2: number): Limit[] {
    return this.table.limits(x, q2);
  }

  partons(x: number, q2: number, out: Float64Array = new Float64Array(13)): Float64Array {
    checkScale(this.name, q2);
    this.table.require(x, q2);
    const lanes = this.table.at(x, q2);
    toPartons(lanes, 0, 1, (lanes.length - 1) / 2, out.fill(0, 0, 13), 6);
    return out;
  }
}
