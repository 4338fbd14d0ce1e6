import { CONVOLUTION_TYPES, SCALE_FUNCTIONS } from '../../../schemas/names.js';
import { type AxisSettings, DEFAULT_SCALE_AXIS, DEFAULT_X_AXIS } from '../../grid/axis-settings.js';
import { sumBlocks } from '../../grid/blocks.js';
import type { Block, Grid } from '../../grid/grid.js';
import { AxisMap } from '../../grid/maps.js';
import { powersOf } from '../../grid/orders.js';
import { GLUON } from '../../grid/partons.js';
import type { ScaleForm } from '../../grid/scale-forms.js';
import { shapeOf } from '../../grid/sparse.js';
import type { Sink } from '../../store/atomic-write.js';
import { BincodeWriter } from './bincode-writer.js';
import { toKeys } from './keys.js';

const [EMPTY, EXPLICIT_NODES] = [1, 2];

function writeSubgrid(output: BincodeWriter, { nodes, runs, weights }: Block, scaleAxes: number): void {
  const starts: number[] = [];
  const lengths: number[] = [];
  for (let run = 0, end = -1; run < runs.length; end = runs[run] + runs[run + 1], run += 2) {
    if (runs[run] === end) lengths[lengths.length - 1] += runs[run + 1];
    else {
      starts.push(runs[run]);
      lengths.push(runs[run + 1]);
    }
  }
  output.u32(EXPLICIT_NODES);
  output.doubleList(weights);
  for (const list of [starts, lengths, shapeOf(nodes)]) output.sizeList(list);
  // LHAPDF refuses an x that rounding has put above 1.
  output.list(nodes, (axis, k) => output.doubleList(k < scaleAxes ? axis : axis.map((x) => Math.min(1, x))));
}

/** PineAPPL has one subgrid for each order, bin and channel. Returns the number of weights that are not zero. */
function writeSubgrids(output: BincodeWriter, { orders, bins, channels, blocks, scales }: Grid): number {
  const groups = new Map<number, Block[]>();
  for (const block of blocks) {
    const position = (block.order * bins.length + block.bin) * channels.length + block.channel;
    groups.get(position)?.push(block) ?? groups.set(position, [block]);
  }
  const count = orders.length * bins.length * channels.length;
  output.bytes(Uint8Array.of(1));
  for (const size of [orders.length, bins.length, channels.length, count]) output.u64(size);
  let weights = 0;
  for (let position = 0; position < count; position++) {
    const group = groups.get(position);
    const sum = group && sumBlocks(group);
    if (sum === undefined || sum.weights.length === 0) output.u32(EMPTY);
    else writeSubgrid(output, sum, scales.axes);
    for (const weight of sum?.weights ?? []) if (weight !== 0) weights++;
  }
  return weights;
}

/** The edges by which PineAPPL would fill: those of the bins if they are one row, and else their indices. */
function fillEdges({ bins }: Grid): Float64Array {
  const isRow = bins.every(
    ({ limits }, k) =>
      limits.length === 1 && limits[0][0] < limits[0][1] && (k === 0 || limits[0][0] === bins[k - 1].limits[0][1]),
  );
  return Float64Array.from(
    isRow ? [bins[0].limits[0][0], ...bins.map(({ limits }) => limits[0][1])] : [...bins.keys(), bins.length],
  );
}

function writeAxis(output: BincodeWriter, axis: AxisSettings): void {
  const map = new AxisMap(axis);
  output.f64(...[axis.min, axis.max].map((end) => map.forward(end)).sort((a, b) => a - b));
  output.u64(axis.nodes);
  output.u64(axis.order);
  // The reweighting and the map of x have the tag 0, and those of a scale the tag 1.
  const tag = axis.variable === 'x' ? 0 : 1;
  output.u32(tag, tag, 0);
}

function writeScaleForm(output: BincodeWriter, form: ScaleForm | null): void {
  if (form === null) output.u32(0);
  else {
    output.u32('axis' in form ? 1 : 2 + SCALE_FUNCTIONS.indexOf(form.function));
    for (const axis of 'axis' in form ? [form.axis] : form.axes) output.u64(axis);
  }
}

/** File version 1, with explicit nodes in every subgrid. The grid must be one that `exportable` gave. */
export function writePineappl(grid: Grid, sink: Sink): void {
  const { bins, convolutions, scales } = grid;
  const output = new BincodeWriter(sink);
  output.bytes(Buffer.from('PineAPPL'));
  output.u64(1);
  const weights = writeSubgrids(output, grid);
  output.list(bins, ({ limits, normalisation }) => {
    output.list(limits, (pair) => output.f64(...pair));
    output.f64(normalisation);
  });
  output.doubleList(fillEdges(grid));
  output.list(grid.orders, (order) => output.bytes(Uint8Array.from(powersOf(order))));
  // PineAPPL has no channel without an entry.
  const nothing = [{ pids: convolutions.map(() => GLUON), factor: 0 }];
  output.list(grid.channels, ({ entries }) =>
    output.list(entries.length > 0 ? entries : nothing, ({ pids, factor }) => {
      output.list(pids, (pid) => output.u32(pid));
      output.f64(factor);
    }),
  );
  output.u32(grid.basis === 'pdg' ? 0 : 1);
  output.list(convolutions, ({ type, hadron }) => output.u32(CONVOLUTION_TYPES.indexOf(type), hadron));
  const axes = [
    ...Array.from({ length: scales.axes }, () => DEFAULT_SCALE_AXIS),
    ...convolutions.map(() => DEFAULT_X_AXIS),
  ];
  output.list(axes, (axis) => writeAxis(output, axis));
  output.list(axes, (_, k) => {
    output.u32(k < scales.axes ? 0 : 1);
    output.u64(k < scales.axes ? k : k - scales.axes);
  });
  for (const form of [scales.renormalisation, scales.factorisation, scales.fragmentation]) writeScaleForm(output, form);
  output.list(toKeys(grid, weights), (pair) => {
    for (const text of pair) output.text(text);
  });
  // The reserved field, and no reference results or names of their sets.
  output.u32(0);
  output.u64(0);
  output.u64(0);
  output.flush();
}
