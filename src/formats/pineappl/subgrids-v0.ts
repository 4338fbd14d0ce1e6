import { sameNode } from '../../grid/maps.js';
import type { SparseArray, SparseBuilder } from '../../grid/sparse.js';
import type { Bincode } from './bincode.js';
import { checkShape, mappedNodes, type Subgrid, undoReweighting } from './subgrids.js';

/** A subgrid on (μF², x1, x2). */
export interface SubgridV0 extends Subgrid {
  /** μR² at each scale node, where it differs from μF². */
  readonly renormalisation?: Float64Array;
}

/** Rows of the longer x axis, for the scale nodes from `firstScale` on. */
interface SparseRows {
  readonly entries: Float64Array;
  /** (first node, offset into the entries) of each row, and an end mark. */
  readonly rows: readonly [number, number][];
  readonly firstScale: number;
  readonly shape: readonly number[];
}

const MOST_PLANE_CELLS = 2 ** 26;

function readSparseRows(input: Bincode): SparseRows {
  const entries = input.doubleList();
  const rows = input.list((): [number, number] => [input.u64(), input.u64()]);
  return { entries, rows, firstScale: input.u64(), shape: [input.u64(), input.u64(), input.u64()] };
}

function toRuns(input: Bincode, { entries, rows, firstScale, shape }: SparseRows, builder: SparseBuilder): SparseArray {
  const [scales, n1, n2] = shape;
  const rowsPerScale = Math.min(n1, n2);
  // Rows along x1 have to be turned, one plane at a time.
  const turned = n1 > n2 && n2 > 1;
  if (turned && n1 * n2 > MOST_PLANE_CELLS) input.fail(`a subgrid has ${n1} x ${n2} nodes`);
  const plane = new Float64Array(turned ? n1 * n2 : 0);
  if (rows[0]?.[1] !== 0 || rows[rows.length - 1][1] !== entries.length)
    input.fail('the rows do not cover the weights');
  for (let k = 0; k + 1 < rows.length; k++) {
    const [[first, from], [, to]] = [rows[k], rows[k + 1]];
    const scale = firstScale + Math.floor(k / rowsPerScale);
    const slow = k % rowsPerScale;
    if (to < from || (to > from && !(scale < scales && first + to - from <= Math.max(n1, n2)))) {
      input.fail(`row ${k} lies outside the ${shape.join(' x ')} nodes`);
    }
    if (!turned) {
      builder.append((scale * n1 + slow) * n2 + first, entries, from, to, n2);
      continue;
    }
    for (let i = from; i < to; i++) plane[(first + i - from) * n2 + slow] = entries[i];
    if (slow === rowsPerScale - 1 || k + 2 === rows.length) {
      builder.append(scale * plane.length, plane, 0, plane.length, n2);
      plane.fill(0);
    }
  }
  return builder.finish();
}

function explicitSubgrid(input: Bincode, builder: SparseBuilder, twoScales: boolean): SubgridV0 | undefined {
  const sparse = readSparseRows(input);
  const scales = twoScales ? input.doubles(2 * input.count(16)) : input.doubleList();
  const [muR2, muF2] = [0, 1].map((k) => (twoScales ? scales.filter((_, i) => i % 2 === k) : scales));
  const nodes = [muF2, input.doubleList(), input.doubleList()];
  if (sparse.entries.length === 0) return undefined;
  checkShape(input, sparse.shape, nodes);
  const differ = muR2.some((value, i) => !sameNode(value, muF2[i]));
  return { nodes, ...toRuns(input, sparse, builder), renormalisation: differ ? muR2 : undefined };
}

/** The axes of the three kinds of Lagrange subgrid. `separate`: each x has its own; `dense`: a range of τ rows is stored. */
function lagrangeAxes(
  input: Bincode,
  separate: boolean,
  dense: boolean,
): { nodes: () => Float64Array[]; reweighted: boolean[]; firstScale: number } {
  const both = <T>(read: () => T): T[] => {
    const first = read();
    return [first, separate ? read() : first];
  };
  const scaleCount = input.u64();
  const counts = both(() => input.u64());
  both(() => input.u64());
  input.u64();
  const [firstScale] = dense ? [input.u64(), input.u64()] : [0];
  const reweighted = [false, ...both(() => input.flag())];
  const ranges = both(() => [input.f64(), input.f64()]);
  const [low, high] = [input.f64(), input.f64()];
  if (separate) input.f64();
  const nodes = (): Float64Array[] => [
    mappedNodes(input, 'scale', low, high, scaleCount),
    ...ranges.map(([from, to], k) => mappedNodes(input, 'x', from, to, counts[k])),
  ];
  return { nodes, reweighted, firstScale };
}

function denseSubgrid(input: Bincode, builder: SparseBuilder, separate: boolean): SubgridV0 | undefined {
  const shape = input.flag() ? input.arrayShape(8) : [0, 0, 0];
  const values = input.doubles(shape[0] * shape[1] * shape[2]);
  const axes = lagrangeAxes(input, separate, true);
  if (values.length === 0) return undefined;
  const nodes = axes.nodes();
  nodes[0] = nodes[0].slice(axes.firstScale, axes.firstScale + shape[0]);
  checkShape(input, shape, nodes);
  builder.append(0, values, 0, values.length, shape[2]);
  const array = builder.finish();
  undoReweighting(array, nodes, axes.reweighted);
  return { nodes, ...array };
}

function sparseSubgrid(input: Bincode, builder: SparseBuilder): SubgridV0 | undefined {
  const sparse = readSparseRows(input);
  const axes = lagrangeAxes(input, false, false);
  if (sparse.entries.length === 0) return undefined;
  const nodes = axes.nodes();
  checkShape(input, sparse.shape, nodes);
  const array = toRuns(input, sparse, builder);
  undoReweighting(array, nodes, axes.reweighted);
  return { nodes, ...array };
}

/** A subgrid of file version 0, or undefined for an empty one. */
export function readSubgridV0(input: Bincode, builder: SparseBuilder): SubgridV0 | undefined {
  const tag = input.tag(7, 'a subgrid');
  switch (tag) {
    case 0:
    case 3:
      return denseSubgrid(input, builder, tag === 3);
    case 1:
      return input.unsupported(
        'raw events (an n-tuple subgrid) are stored, which gridfold does not read. Fill the grid with interpolation',
      );
    case 2:
      return sparseSubgrid(input, builder);
    case 5:
      return undefined;
    default:
      return explicitSubgrid(input, builder, tag === 6);
  }
}
