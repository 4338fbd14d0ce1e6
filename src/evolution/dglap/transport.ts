import type { Flavours } from '../../qcd/flavours.js';
import { laneCount } from './basis.js';
import { type Densities, FlavourOperator } from './operator.js';
import { onEachCopy, sectorsOf } from './sectors.js';
import { type Stretch, TaylorSolver } from './taylor.js';
import type { Stop, Theory } from './theory.js';
import { thresholdOperator } from './thresholds.js';
import type { XGrid } from './x-grid.js';

/** How a solver moves its state. */
export interface Carrier<State> {
  /** The state at each of the scales `to`, with the flavours of `from`. */
  run(state: State, from: Stop, to: readonly number[]): State[];
  cross(state: State, from: number, to: number): State;
}

/** The state at each stop, from that at `start`. The flavours change at the thresholds, wherever those lie. */
export function walk<State>(
  flavours: Flavours,
  carrier: Carrier<State>,
  state: State,
  start: Stop,
  stops: readonly Stop[],
): State[] {
  const results: State[] = [];
  const visit = (entering: State, entry: Stop, directions: readonly number[]): void => {
    const { nf } = entry;
    const here = stops.flatMap((stop, k) => (stop.nf === nf ? [k] : []));
    const onwards = directions.filter((side) => stops.some((stop) => side * (stop.nf - nf) > 0));
    const exits = onwards.map((side) => flavours.threshold(side > 0 ? nf : nf - 1));
    const scales = [...here.map((k) => stops[k].q2), ...exits];
    const states = scales.every((q2) => q2 === entry.q2)
      ? scales.map(() => entering)
      : carrier.run(entering, entry, scales);
    for (const [place, k] of here.entries()) results[k] = states[place];
    for (const [place, side] of onwards.entries()) {
      visit(carrier.cross(states[here.length + place], nf, nf + side), { q2: exits[place], nf: nf + side }, [side]);
    }
  };
  visit(state, start, [-1, 1]);
  return results;
}

const solvers = new WeakMap<XGrid, TaylorSolver>();

/** The solver's memory keeps every kernel that it has met, so a caller's own kernels get a solver that goes with them. */
function solverFor(theory: Theory, grid: XGrid): TaylorSolver {
  if (theory.settings.kernels !== undefined) return new TaylorSolver(grid);
  const solver = solvers.get(grid) ?? new TaylorSolver(grid);
  solvers.set(grid, solver);
  return solver;
}

/** Moves a state within a stretch. The times are ln a. */
type Mover<State> = (state: State, stretch: Stretch, from: number, to: readonly number[]) => State[];

/** Runs in stretches, since a coupling with masses of its own changes its flavours between the densities' thresholds. */
function inStretches<State>(theory: Theory, move: Mover<State>): Carrier<State>['run'] {
  return (state, { q2, nf }, to) => {
    const run = (before: State, from: Stop, scales: readonly number[]): State[] => {
      const time = (scale: number): number => Math.log(theory.a({ q2: scale, nf }, from.nf));
      return move(before, { nf, couplingFlavours: from.nf }, time(from.q2), scales.map(time));
    };
    const flavours = theory.ownFlavours;
    if (flavours === undefined) return run(state, { q2, nf }, to);
    const stopAt = (scale: number): Stop => ({ q2: scale, nf: flavours.at(scale) });
    return walk(flavours, { run, cross: (same) => same }, state, stopAt(q2), to.map(stopAt));
  };
}

/** The densities at each stop, from those at the theory's start. */
export function transportDensities(
  theory: Theory,
  input: Densities,
  stops: readonly Stop[],
  tolerance: number,
): Densities[] {
  const { grid } = input;
  const { stride } = grid;
  const solver = solverFor(theory, grid);
  // Sea quarks at large x are differences of lanes that are a thousand times larger.
  const precision = { relative: Math.min(1e-7, 1e-3 * tolerance), floor: 1e-5 };
  const run: Mover<Densities> = ({ values }, from, time, times) => {
    const length = laneCount(from.nf) * stride;
    const all = new Float64Array(times.length * length);
    for (const sector of sectorsOf(from.nf)) {
      const lanes = sector.copies.flat();
      const start = new Float64Array(lanes.length * stride);
      for (const [row, lane] of lanes.entries())
        start.set(values.subarray(lane * stride, (lane + 1) * stride), row * stride);
      for (const [k, rows] of solver.solve(theory, from, sector, start, time, times, precision).entries()) {
        for (let row = 0; row < lanes.length; row++) {
          for (let i = 0, at = k * length + lanes[row] * stride; i < stride; i++) all[at + i] = rows[row * stride + i];
        }
      }
    }
    return times.map((_, k) => ({ grid, nf: from.nf, values: all.subarray(k * length, (k + 1) * length) }));
  };
  const cross = (state: Densities, from: number, to: number): Densities =>
    thresholdOperator(theory, grid, from, to).apply(state);
  return walk(theory.flavours, { run: inStretches(theory, run), cross }, input, theory.start, stops);
}

const OPERATOR_PRECISION = { relative: 1e-14, floor: 1 };

/** The operators from `start` to each stop. */
export function transportOperators(
  theory: Theory,
  grid: XGrid,
  stops: readonly Stop[],
  start = theory.start,
): FlavourOperator[] {
  const { stride, size } = grid;
  // Its scratch area is large, and is not worth keeping.
  const solver = new TaylorSolver(grid);
  const identity = FlavourOperator.identity(grid, start.nf);
  const run: Mover<FlavourOperator> = (before, from, time, times) => {
    const bySector = sectorsOf(from.nf).map((sector) => {
      const places = [...sector.copies[0].keys()];
      const width = places.length * stride;
      // A row for each node of each lane, which starts as 1 there.
      const units = new Float64Array(places.length * size * width);
      for (const lane of places)
        for (let i = 0; i < size; i++) units[(lane * size + i) * width + lane * stride + i] = 1;
      const blockOf = (rows: Float64Array, out: number, into: number): Float64Array => {
        const matrix = new Float64Array(stride * stride);
        for (let i = 0, at = into * size * width + out * stride; i < size; i++, at += width)
          matrix.set(rows.subarray(at, at + stride), i * stride);
        return matrix;
      };
      return solver.solve(theory, from, sector, units, time, times, OPERATOR_PRECISION).map((rows) => {
        const blocks = places.flatMap((out) =>
          places.map((into) => ({ out, in: into, matrix: blockOf(rows, out, into) })),
        );
        return onEachCopy(sector, blocks);
      });
    });
    return times.map((_, k) => {
      const leg = new FlavourOperator(
        grid,
        from.nf,
        from.nf,
        bySector.flatMap((blocks) => blocks[k]),
      );
      return before === identity ? leg : leg.times(before);
    });
  };
  const cross = (before: FlavourOperator, from: number, to: number): FlavourOperator =>
    thresholdOperator(theory, grid, from, to).times(before);
  return walk(theory.flavours, { run: inStretches(theory, run), cross }, identity, start, stops);
}
