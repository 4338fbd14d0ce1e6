import { InputError, invalidArgument } from '../../errors.js';
import { multiplyMatrices } from '../../numerics/product.js';
import { quote } from '../../wording.js';
import { basisMatrices, laneCount, partonIndex } from './basis.js';
import type { NodeGrid, XGrid } from './x-grid.js';

/** The densities of `nf` flavours on the nodes of a grid: x f as [lane][node], with the grid's stride. */
export interface Densities<Grid extends NodeGrid = XGrid> {
  readonly grid: Grid;
  readonly nf: number;
  readonly values: Float64Array;
}

/** What one lane adds to another, as [node in][node out] with the grid's stride. Blocks are shared, and never changed. */
export interface Block {
  readonly out: number;
  readonly in: number;
  readonly matrix: Float64Array;
}

export function identityBlock({ size, stride }: NodeGrid): Float64Array {
  const matrix = new Float64Array(stride * stride);
  for (let i = 0; i < size; i++) matrix[i * stride + i] = 1;
  return matrix;
}

/** Σ factor × matrix. */
export function weightedSum(length: number, terms: readonly (readonly [number, Float64Array])[]): Float64Array {
  const sum = new Float64Array(length);
  for (const [factor, matrix] of terms) for (let k = 0; k < length; k++) sum[k] += factor * matrix[k];
  return sum;
}

function requireEqual(what: string, first: unknown, second: unknown): void {
  if (JSON.stringify(first) === JSON.stringify(second)) return;
  throw new InputError('SETTINGS_MISMATCH', `The ${what} differ: ${quote(first)} and ${quote(second)}.`);
}

function requireOneGrid(first: NodeGrid, second: NodeGrid): void {
  if (first === second) return;
  requireEqual('edges of the two x grids', first.edges, second.edges);
  requireEqual('degrees of the two x grids', first.degrees, second.degrees);
}

/** Makes each block from the terms that fall on it. Equal terms give one matrix, so that sharing is kept. */
function gathered<Term extends readonly (Float64Array | number)[]>(
  terms: readonly { out: number; in: number; term: Term }[],
  make: (terms: Term[]) => Float64Array,
): Block[] {
  const groups = new Map<number, { out: number; in: number; terms: Term[] }>();
  for (const { term, ...place } of terms) {
    const group = groups.get(16 * place.out + place.in) ?? { ...place, terms: [] };
    groups.set(16 * place.out + place.in, group);
    group.terms.push(term);
  }
  const made: [(Float64Array | number)[], Float64Array][] = [];
  return [...groups.values()].map(({ terms: own, ...place }) => {
    const parts = own.flat() as (Float64Array | number)[];
    const known = made.find(([other]) => other.length === parts.length && other.every((part, k) => part === parts[k]));
    if (known === undefined) made.push([parts, make(own)]);
    return { ...place, matrix: (known ?? made[made.length - 1])[1] };
  });
}

/** A linear map from the densities of `from` flavours to those of `to` flavours, on one x grid. It is a value. */
export class FlavourOperator {
  constructor(
    readonly grid: NodeGrid,
    readonly from: number,
    readonly to: number,
    readonly blocks: readonly Block[],
  ) {}

  static identity(grid: NodeGrid, nf: number): FlavourOperator {
    const matrix = identityBlock(grid);
    const blocks = Array.from({ length: laneCount(nf) }, (_, lane) => ({ out: lane, in: lane, matrix }));
    return new FlavourOperator(grid, nf, nf, blocks);
  }

  /** Σ factor × operator. */
  static sum(terms: readonly (readonly [factor: number, operator: FlavourOperator])[]): FlavourOperator {
    if (terms.length === 0) throw invalidArgument('A sum of operators needs at least one.');
    const { grid, from, to } = terms[0][1];
    const parts = terms.flatMap(([factor, operator]) => {
      if (!Number.isFinite(factor)) throw invalidArgument(`The factor of an operator must be finite, not ${factor}.`);
      requireOneGrid(grid, operator.grid);
      requireEqual('flavour numbers (from, to) of the two operators', [from, to], [operator.from, operator.to]);
      return operator.blocks.map(({ matrix, ...place }) => ({ ...place, term: [factor, matrix] as const }));
    });
    return new FlavourOperator(
      grid,
      from,
      to,
      gathered(parts, (own) => weightedSum(grid.stride ** 2, own)),
    );
  }

  plus(other: FlavourOperator): FlavourOperator {
    return FlavourOperator.sum([this, other].map((operator) => [1, operator]));
  }

  /** A multiple of this operator, or its product with another, which acts first. */
  times(other: number | FlavourOperator): FlavourOperator {
    if (typeof other === 'number') return FlavourOperator.sum([[other, this]]);
    this.requireInput(other.grid, other.to);
    const { stride } = this.grid;
    const pairs = this.blocks.flatMap((second) =>
      other.blocks
        .filter((first) => first.out === second.in)
        .map((first) => ({ out: second.out, in: first.in, term: [first.matrix, second.matrix] as const })),
    );
    const blocks = gathered(pairs, (own) =>
      own.reduce<Float64Array>(
        (sum, [a, b]) => multiplyMatrices(a, b, stride, stride, sum),
        new Float64Array(stride * stride),
      ),
    );
    return new FlavourOperator(this.grid, other.from, this.to, blocks);
  }

  apply<Grid extends NodeGrid>({ grid, nf, values }: Densities<Grid>): Densities<Grid> {
    this.requireInput(grid, nf);
    const { stride } = grid;
    const result = new Float64Array(laneCount(this.to) * stride);
    const lane = (all: Float64Array, k: number): Float64Array => all.subarray(k * stride, (k + 1) * stride);
    for (const block of this.blocks)
      multiplyMatrices(lane(values, block.in), block.matrix, 1, stride, lane(result, block.out));
    return { grid, nf: this.to, values: result };
  }

  /** What the parton `inPid` adds to the parton `outPid`: weights of x f, as [node out][node in] without padding. */
  matrix(outPid: number, inPid: number): Float64Array {
    const [row, column] = [outPid, inPid].map((pid) => {
      if (partonIndex(pid) < 0)
        throw invalidArgument(`An operator acts on quarks and the gluon, not on ${quote(pid)}.`);
      return partonIndex(pid);
    });
    const [{ partons }, { lanes }] = [basisMatrices(this.to), basisMatrices(this.from)];
    const { size, stride } = this.grid;
    const terms = this.blocks.map(
      (block) => [partons[row * laneCount(this.to) + block.out] * lanes[block.in * 13 + column], block.matrix] as const,
    );
    const sum = weightedSum(
      stride * stride,
      terms.filter(([factor]) => factor !== 0),
    );
    return Float64Array.from({ length: size * size }, (_, k) => sum[(k % size) * stride + Math.floor(k / size)]);
  }

  private requireInput(grid: NodeGrid, nf: number): void {
    requireOneGrid(this.grid, grid);
    requireEqual('flavour numbers of the operator and of what it acts on', this.from, nf);
  }
}
