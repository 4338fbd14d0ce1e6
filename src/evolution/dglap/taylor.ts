import { UnsupportedError } from '../../errors.js';
import { Workspace } from '../../kernels/workspace.js';
import { MEASURED_UP_TO } from '../../pdf/error-measure.js';
import { betaCoefficients, shiftedPowers } from '../../qcd/beta.js';
import type { Kernel } from '../../qcd/kernel.js';
import { brief } from '../../wording.js';
import { kernelMatrix } from './convolution.js';
import { kernelsOf, type Sector } from './sectors.js';
import type { Theory } from './theory.js';
import type { XGrid } from './x-grid.js';

const MOST_TERMS = 40;
/** In t = ln a. The zeros of β in the complex plane limit it. */
const LONGEST_STEP = 0.75;
const SHORTEST_STEP = 1e-3;

/** Scales over which neither the densities nor the coupling change their flavours. */
export interface Stretch {
  readonly nf: number;
  readonly couplingFlavours: number;
}

/**
 * With t = ln a + s h, the equation is dF/ds = Σ_n c_n(s) Pn F. These are the Taylor coefficients of each c_n, as
 * [n][term] with the terms in reverse, so that the products with the series of F are one matrix product.
 */
function factorSeries(theory: Theory, { nf, couplingFlavours }: Stretch, t: number, h: number): Float64Array {
  const seriesOf = (coefficients: readonly number[]): Float64Array => {
    const series = new Float64Array(MOST_TERMS);
    for (const [k, coefficient] of coefficients.entries()) {
      for (let m = 0, term = coefficient * Math.exp(k * t); m < MOST_TERMS; m++, term *= (k * h) / m) series[m] += term;
    }
    return series;
  };
  const beta = seriesOf(betaCoefficients(couplingFlavours, theory.coupling.loops));
  const out = new Float64Array(theory.loops * MOST_TERMS);
  for (const [n, row] of shiftedPowers(nf, Math.log(theory.ratio)).slice(0, theory.loops).entries()) {
    const ratio = seriesOf(row.slice(0, theory.loops));
    for (let m = 0; m < MOST_TERMS; m++) {
      for (let k = 1; k <= m; k++) ratio[m] -= beta[k] * ratio[m - k];
      ratio[m] /= beta[0];
      out[(n + 1) * MOST_TERMS - 1 - m] = -h * ratio[m];
    }
  }
  return out;
}

/** A series ends with two terms below `relative` of each value. A value counts as `floor` of the largest on its subgrid at least. */
export interface Precision {
  readonly relative: number;
  readonly floor: number;
}

/** One sector's equation, for some rows of starting values. A row is the sector's lanes, one after another. */
interface Problem {
  readonly links: readonly { order: number; out: number; in: number; address: number }[];
  readonly orders: number;
  readonly rows: number;
  readonly size: number;
  readonly precision: Precision;
}

/** Solves the DGLAP equation on one grid by Taylor series in ln a. A series gives every scale within its step. */
export class TaylorSolver {
  private readonly workspace = new Workspace(0);
  private readonly addresses = new WeakMap<Kernel, number>();
  private readonly startList: number;
  private readonly factors: number;
  /** The first node beyond the measured range. */
  private readonly beyond: number;
  private scratch = { address: 0, size: 0 };

  constructor(private readonly grid: XGrid) {
    this.startList = this.workspace.storeIntegers(grid.stripStarts);
    this.beyond = grid.x.findLastIndex((x) => x <= MEASURED_UP_TO) + 1;
    this.factors = this.workspace.allocate(4 * MOST_TERMS);
  }

  /** The rows at each of `times`, from those at `from`. */
  solve(
    theory: Theory,
    stretch: Stretch,
    sector: Sector,
    start: Float64Array,
    from: number,
    times: readonly number[],
    precision: Precision,
  ): Float64Array[] {
    const links = theory.splitting(stretch.nf).flatMap((functions, order) =>
      kernelsOf(sector, functions).map(({ kernel, ...place }) => ({
        ...place,
        order,
        address: this.addressOf(kernel),
      })),
    );
    const size = start.length;
    const rows = size / (sector.copies[0].length * this.grid.stride);
    const problem = { links, orders: theory.loops, rows, size, precision };
    const series = this.reserve(
      (MOST_TERMS + Math.max(theory.loops, times.length + 1)) * size + (times.length + 1) * MOST_TERMS,
    );
    const results = times.map(() => start);
    for (const side of [-1, 1]) {
      let waiting = times.flatMap((time, k) => (side * (time - from) > 0 ? [k] : []));
      const end = side * Math.max(...waiting.map((k) => side * times[k]));
      let [t, state, longest] = [from, start, LONGEST_STEP];
      while (waiting.length > 0) {
        const steps = Math.ceil(Math.abs(end - t) / longest);
        const next = steps === 1 ? end : t + (end - t) / steps;
        this.workspace.reals.set(state, series);
        this.workspace.reals.set(factorSeries(theory, stretch, t, next - t), this.factors);
        const terms = this.expand(problem, series);
        if (terms === undefined) {
          longest = Math.abs(next - t) / 2;
          if (longest < SHORTEST_STEP) throw stuck(t);
          continue;
        }
        const reached = waiting.filter((k) => side * times[k] <= side * next);
        const values = this.evaluate(series, size, terms, [...reached.map((k) => (times[k] - t) / (next - t)), 1]);
        for (const [place, k] of reached.entries()) results[k] = values[place];
        waiting = waiting.filter((k) => side * times[k] > side * next);
        [t, state] = [next, values[reached.length]];
      }
    }
    return results;
  }

  /** Extends the series from its first term until it has converged, and returns its length. */
  private expand({ links, orders, rows, size, precision }: Problem, series: number): number | undefined {
    const { reals, kernels } = this.workspace;
    const { stride, size: nodes } = this.grid;
    const [width, mixed] = [size / rows, series + MOST_TERMS * size];
    const bounds = new Float64Array(size);
    for (let m = 1, small = 0; m < MOST_TERMS; m++) {
      const term = series + m * size;
      kernels.multiply(mixed, size, this.factors + MOST_TERMS - m, MOST_TERMS, series, size, orders, m, size, -1, 1, 0);
      reals.fill(0, term, term + size);
      for (const link of links) {
        const source = mixed + link.order * size + link.in * stride;
        kernels.multiply(
          term + link.out * stride,
          width,
          source,
          width,
          link.address,
          stride,
          rows,
          nodes,
          stride,
          this.startList,
          1 / m,
          1,
        );
      }
      if (m === 1) this.setBounds(series, precision, bounds);
      small = isWithin(reals, term, bounds) ? small + 1 : 0;
      if (small === 2) return m + 1;
    }
    return undefined;
  }

  /** From the first two terms of the series. Beyond the measured range the bound of its end holds. */
  private setBounds(series: number, { relative, floor }: Precision, bounds: Float64Array): void {
    const { reals } = this.workspace;
    const { firsts, stride } = this.grid;
    const size = bounds.length;
    for (let k = 0; k < size; k++)
      bounds[k] = relative * (Math.abs(reals[series + k]) + Math.abs(reals[series + size + k]));
    for (let s = 0; s + 1 < firsts.length; s++) {
      let least = 0;
      for (let row = 0; row < size; row += stride) {
        for (let k = row + firsts[s]; k < row + firsts[s + 1]; k++) if (bounds[k] > least) least = bounds[k];
      }
      least *= floor;
      for (let row = 0; row < size; row += stride) {
        for (let k = row + firsts[s]; k < row + firsts[s + 1]; k++) if (bounds[k] < least) bounds[k] = least;
      }
    }
    for (let row = 0; row < size; row += stride) {
      for (let k = row + this.beyond + 1; k < row + stride; k++)
        if (bounds[k] < bounds[k - 1]) bounds[k] = bounds[k - 1];
    }
  }

  private evaluate(series: number, size: number, terms: number, places: readonly number[]): Float64Array[] {
    const { reals, kernels } = this.workspace;
    const out = series + MOST_TERMS * size;
    const powers = out + places.length * size;
    for (const [k, s] of places.entries()) {
      for (let m = 0, power = 1; m < terms; m++, power *= s) reals[powers + k * terms + m] = power;
    }
    kernels.multiply(out, size, powers, terms, series, size, places.length, terms, size, -1, 1, 0);
    const values = reals.slice(out, powers);
    return places.map((_, k) => values.subarray(k * size, (k + 1) * size));
  }

  private addressOf(kernel: Kernel): number {
    const address = this.addresses.get(kernel) ?? this.workspace.storeReals(kernelMatrix(this.grid, kernel));
    this.addresses.set(kernel, address);
    return address;
  }

  private reserve(size: number): number {
    if (size > this.scratch.size) this.scratch = { address: this.workspace.allocate(2 * size), size: 2 * size };
    return this.scratch.address;
  }
}

function isWithin(reals: Float64Array, address: number, bounds: Float64Array): boolean {
  // From the back, since the large x converge last.
  for (let k = bounds.length - 1; k >= 0; k--) if (!(Math.abs(reals[address + k]) <= bounds[k])) return false;
  return true;
}

function stuck(t: number): UnsupportedError {
  const message = `The evolution does not converge at alpha_s = ${brief(4 * Math.PI * Math.exp(t))}. Stay at higher scales.`;
  return new UnsupportedError('NO_CONVERGENCE', message);
}
