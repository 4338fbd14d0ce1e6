import type { Block, Channel, Order } from '../../grid/grid.js';
import { timesScaleFunction } from '../../grid/logarithms.js';
import { toOrder } from '../../grid/orders.js';
import { cellCount, multiplyAlongAxes, SparseBuilder, shapeOf } from '../../grid/sparse.js';
import type { Lines } from './lines.js';
import type { Scenario } from './scenario.js';
import { readSubprocesses } from './subprocesses.js';

const [HALF_MATRIX, FULL_MATRIX] = [1, 2];
/** The powers of ln μR² and ln μF² of the arrays of a flexible-scale block, and their number for each kind of block. */
const LOGARITHMS = [
  [0, 0],
  [0, 1],
  [1, 0],
  [2, 0],
  [0, 2],
  [1, 1],
];
const ARRAYS: Record<number, number> = { 3: 3, 4: 1, 5: 3, 6: 4, 7: 6 };

/** A block of weights. Its grid blocks count its own orders and channels. */
export interface Additive {
  /** In place of weights: the generator's own result with its PDF, as [subprocess][bin]. */
  readonly reference?: readonly Float64Array[];
  readonly events: number;
  readonly hadrons: readonly number[];
  readonly halfMatrix: boolean;
  readonly scaleNames: readonly string[];
  readonly orders: readonly Order[];
  readonly channels: readonly Channel[];
  readonly blocks: readonly Block[];
}

/** The x nodes of a bin, and for each x index of the table its cell in the plane of x. */
interface Plane {
  readonly nodes: readonly Float64Array[];
  readonly cells: readonly number[];
}

function planeOf(layout: number, first: Float64Array, second: Float64Array): Plane {
  const rows = [...first.keys()];
  if (layout === HALF_MATRIX)
    return { nodes: [first, first], cells: rows.flatMap((i) => rows.slice(0, i + 1).map((j) => i * first.length + j)) };
  if (layout === FULL_MATRIX)
    return { nodes: [first, second], cells: [...second.keys()].flatMap((j) => rows.map((i) => i * second.length + j)) };
  return { nodes: [first], cells: rows };
}

/** Turns the numbers of a block into weights of f and αs^n, summed over the bin. */
class WeightReader {
  readonly blocks: Block[] = [];
  /** [subprocess][bin]: the plain sum of the first array, which is what a reference block holds. */
  readonly sums: Float64Array[];
  private readonly builder = new SparseBuilder();

  constructor(
    private readonly input: Lines,
    private readonly scenario: Scenario,
    private readonly planes: readonly Plane[],
    private readonly subprocesses: number,
    private readonly factor: number,
  ) {
    this.sums = Array.from({ length: subprocesses }, () => new Float64Array(planes.length));
  }

  /** Reads μ[bin][table][node] and W[bin][table][node][x][subprocess]. The nodes hold the factor of their table. */
  fixed(factors: Float64Array, nodeCount: number, kept: number): void {
    const { input, planes } = this;
    const scales = planes.map(() =>
      Array.from(factors, (factor) => input.numbers(nodeCount).map((mu) => (mu / factor) ** 2)),
    );
    for (const [bin, { cells }] of planes.entries()) {
      for (const table of factors.keys()) {
        const blocks = this.array(bin, table, [scales[bin][table]], (read) => {
          for (let node = 0; node < nodeCount; node++) for (const cell of cells) read(node, cell);
        });
        if (table < kept) this.blocks.push(...blocks);
      }
    }
  }

  /** Reads the two lists of scale nodes and the arrays [bin][x][μ1][μ2][subprocess], each level with its length. */
  flexible(arrays: number, kept: number): void {
    const { input, planes } = this;
    const [first, second] = [0, 1].map(() => {
      input.expect(planes.length, 'the number of bins');
      return planes.map(() => input.numbers().map((mu) => mu * mu));
    });
    for (let order = 0; order < arrays; order++) {
      input.expect(planes.length, 'the number of bins');
      for (const [bin, { cells }] of planes.entries()) {
        const [rows, columns] = [first[bin].length, second[bin].length];
        input.expect(cells.length, 'the number of x nodes');
        const blocks = this.array(bin, order, [first[bin], second[bin]], (read) => {
          for (const cell of cells) {
            input.expect(rows, 'the number of nodes of the first scale');
            for (let row = 0; row < rows; row++) {
              input.expect(columns, 'the number of nodes of the second scale');
              for (let column = 0; column < columns; column++) read(row * columns + column, cell);
            }
          }
        });
        if (order < kept) this.blocks.push(...blocks);
      }
    }
    // Three reference results, which the generator may have filled.
    for (let k = 0; k < 3; k++) input.numbers(input.count() * this.subprocesses);
  }

  /** `visit` goes through the (scale node, cell) pairs in the order of the file; each has a number for every subprocess. */
  private array(
    bin: number,
    order: number,
    scales: Float64Array[],
    visit: (read: (node: number, cell: number) => void) => void,
  ): Block[] {
    const { input, builder, subprocesses } = this;
    const plane = this.planes[bin];
    const nodes = [...scales, ...plane.nodes];
    input.fitting(cellCount(shapeOf(scales)) * plane.cells.length * subprocesses);
    const [size, planeSize] = [cellCount(shapeOf(nodes)), cellCount(shapeOf(plane.nodes))];
    const dense = new Float64Array(size * subprocesses);
    visit((node, cell) => input.into(dense, node * planeSize + cell, subprocesses, size));
    if (size === 0) return [];
    const factor = this.factor * this.scenario.bins[bin].normalisation;
    const factors = [...scales.map((axis, k) => axis.map(() => (k === 0 ? factor : 1))), ...plane.nodes];
    return Array.from({ length: subprocesses }, (_, channel): Block => {
      builder.append(0, dense, channel * size, (channel + 1) * size, nodes[nodes.length - 1].length);
      const array = builder.finish();
      if (order === 0) for (const weight of array.weights) this.sums[channel][bin] += weight;
      multiplyAlongAxes(array, factors);
      return { bin, order, channel, nodes, ...array };
    });
  }
}

/** The number of events, and the sum of their squared weights, which old tables lack. */
function readEvents(input: Lines): { events: number; squares: number } {
  const marker = input.number();
  if (marker > 0) return { events: marker, squares: 0 };
  const [events] = input.numbers(marker <= -2 ? 4 : 3);
  const [squares] = input.numbers(3);
  input.list(() => input.list(() => input.numbers()), 4);
  return { events, squares };
}

function readBeams(input: Lines): { hadrons: number[]; layout: number } {
  const hadrons = input.list(() => input.integer());
  const layout = input.integer();
  if (hadrons.length !== 1 && hadrons.length !== 2)
    input.unsupported(`there are ${hadrons.length} hadrons; one or two can be read`);
  if (hadrons.length === 1 ? layout !== 0 : layout !== HALF_MATRIX && layout !== FULL_MATRIX)
    input.unsupported(`the x nodes of ${hadrons.length} hadrons have the layout ${layout}, which cannot be read`);
  if (input.count() > 0) input.unsupported('there are fragmentation functions, which fastNLO does not evaluate either');
  input.integer();
  // Of two opposite ids, fastNLO always takes the second as the antiparticle.
  return { hadrons: hadrons[0] === -hadrons[1] ? [Math.abs(hadrons[0]), -Math.abs(hadrons[0])] : hadrons, layout };
}

function readPlanes(input: Lines, layout: number, bins: number): Plane[] {
  const first = input.list(() => input.numbers(), bins);
  const second = layout === FULL_MATRIX ? input.list(() => input.numbers(), bins) : first;
  return first.map((nodes, bin) => {
    input.fitting(layout === 0 ? 0 : (nodes.length * second[bin].length) / 2);
    return planeOf(layout, nodes, second[bin]);
  });
}

/** Old DIS tables hold their single logarithms as ln(μ²/μ1²). What that takes from the central weights. */
function firstScaleShift(blocks: readonly Block[]): Block[] {
  return blocks
    .filter(({ order }) => order === 1 || order === 2)
    .map((block) => ({ ...timesScaleFunction(block, 2, ([first]) => -Math.log(first)), order: 0 }));
}

/** `dependence` is the block's flag for its scales: 0 for fixed ones, and from 3 on for flexible ones. */
export function readAdditive(input: Lines, scenario: Scenario, units: number, dependence: number): Additive {
  if (dependence !== 0 && ARRAYS[dependence] === undefined)
    input.unsupported(`the scale dependence is of kind ${dependence}; 0 and 3 to 7 can be read`);
  const [isReference] = [input.integer() !== 0, input.integer()];
  const { events, squares } = readEvents(input);
  const alphas = input.count();
  const { hadrons, layout } = readBeams(input);
  const channels = readSubprocesses(input, hadrons.length);
  const planes = readPlanes(input, layout, scenario.bins.length);
  const [scales, dimensions] = [input.count(), input.count()];
  if (dimensions !== 1) input.unsupported(`the scales have ${dimensions} dimensions, where one can be read`);
  input.numbers(scales);
  const scaleNames = input.texts();

  const isLeading = alphas === scenario.leadingPower;
  const unit = 10 ** (scenario.units - units);
  const reader = new WeightReader(input, scenario, planes, channels.length, unit / (2 * Math.PI) ** alphas);
  let orders: Order[];
  if (dependence === 0) {
    const [tables, nodes] = [input.count(), input.count()];
    const factors = input.numbers(tables);
    if (tables === 0 || !factors.every((factor) => factor > 0) || new Set(factors).size < tables)
      input.fail(`the scale factors are [${factors.join(', ')}]`);
    orders = isLeading ? [toOrder({ alphas })] : Array.from(factors, (onlyAtXiF) => toOrder({ alphas, onlyAtXiF }));
    reader.fixed(factors, nodes, orders.length);
  } else {
    const kept = dependence === 3 && isLeading ? 1 : ARRAYS[dependence];
    orders = LOGARITHMS.slice(0, kept).map(([logXiR, logXiF]) => toOrder({ alphas, logXiR, logXiF }));
    reader.flexible(ARRAYS[dependence], kept);
    if (hadrons.length === 1 && squares === 0) reader.blocks.push(...firstScaleShift(reader.blocks));
  }
  return {
    reference: isReference ? reader.sums.map((sums) => sums.map((sum) => sum * unit)) : undefined,
    events,
    hadrons,
    halfMatrix: layout === HALF_MATRIX,
    scaleNames,
    orders,
    channels,
    // The nodes of a bin that was never filled may be anything.
    blocks: reader.blocks.filter(({ weights }) => weights.length > 0),
  };
}
