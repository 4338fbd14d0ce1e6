import { CONVOLUTION_TYPES, SCALE_FUNCTIONS } from '../../../schemas/names.js';
import { toOrder } from '../../grid/orders.js';
import type { ScaleForm } from '../../grid/scale-forms.js';
import { cellCount, SparseBuilder } from '../../grid/sparse.js';
import type { WarningHandler } from '../../warnings.js';
import type { Bincode } from './bincode.js';
import type { Contents } from './contents.js';
import { checkShape, mappedNodes, readSubgrids, type Subgrid, undoReweighting } from './subgrids.js';

function readAxis(input: Bincode): { nodes: () => Float64Array; reweighted: boolean } {
  const [low, high, count] = [input.f64(), input.f64(), input.u64()];
  input.u64();
  const reweighted = input.tag(2, 'a reweighting') === 0;
  const variable = input.tag(2, 'a map') === 0 ? 'x' : 'scale';
  input.tag(1, 'an interpolation');
  return { nodes: () => mappedNodes(input, variable, low, high, count), reweighted };
}

function readSubgrid(input: Bincode, builder: SparseBuilder): Subgrid | undefined {
  const tag = input.tag(3, 'a subgrid');
  if (tag === 1) return undefined;
  const entries = input.doubleList();
  const [starts, lengths, shape] = [input.sizeList(), input.sizeList(), input.sizeList()];
  const axes = tag === 0 ? input.list(() => readAxis(input)) : undefined;
  const explicit = axes === undefined ? input.list(() => input.doubleList()) : [];
  if (axes !== undefined) input.list(() => input.flag() && input.f64());
  if (entries.length === 0) return undefined;

  const nodes = axes?.map((axis) => axis.nodes()) ?? explicit;
  checkShape(input, shape, nodes);
  let [used, end] = [0, 0];
  for (const [k, start] of starts.entries()) {
    if (!(start >= end && start + lengths[k] <= cellCount(shape) && used + lengths[k] <= entries.length)) {
      input.fail(`run ${k} lies outside the ${shape.join(' x ')} nodes`);
    }
    builder.append(start, entries, used, used + lengths[k], shape[shape.length - 1]);
    used += lengths[k];
    end = start + lengths[k];
  }
  if (used !== entries.length) input.fail(`the runs cover ${used} of ${entries.length} weights`);
  const array = builder.finish();
  undoReweighting(array, nodes, axes?.map((axis) => axis.reweighted) ?? []);
  return { nodes, ...array };
}

/** The number of scale axes. */
function readKinematics(input: Bincode, convolutions: number): number {
  const found = input.list(() => `${input.tag(2, 'a kinematic variable') === 0 ? 'scale' : 'x'} ${input.u64()}`);
  const scales = found.length - convolutions;
  if (!found.every((name, k) => name === (k < scales ? `scale ${k}` : `x ${k - scales}`))) {
    input.unsupported(
      `the axes are ${found.join(', ')}; gridfold reads scales first and then an x for each convolution`,
    );
  }
  return scales;
}

function readScaleForm(input: Bincode): ScaleForm | null {
  const tag = input.tag(2 + SCALE_FUNCTIONS.length, 'a scale form');
  if (tag === 0) return null;
  return tag === 1 ? { axis: input.u64() } : { function: SCALE_FUNCTIONS[tag - 2], axes: [input.u64(), input.u64()] };
}

export function readVersion1(input: Bincode, onWarning: WarningHandler): Contents {
  const builder = new SparseBuilder();
  const { shape, blocks } = readSubgrids(input, () => readSubgrid(input, builder));
  input.place = 'the bins, orders and channels';
  const bins = input.list(() => ({
    limits: input.list((): [number, number] => [input.f64(), input.f64()]),
    normalisation: input.f64(),
  }));
  // The edges and the axes with which PineAPPL would go on filling bear on no result.
  input.doubleList();
  const orders = input.list(() => toOrder([...input.take(5)]));
  const channels = input.list(() => ({
    entries: input.list(() => ({ pids: input.list(() => input.i32()), factor: input.f64() })),
  }));
  const basis = input.tag(2, 'the basis') === 0 ? 'pdg' : 'evolution';
  input.place = 'the convolutions and scales';
  const convolutions = input.list(() => ({
    type: CONVOLUTION_TYPES[input.tag(4, 'a convolution')],
    hadron: input.i32(),
  }));
  input.list(() => readAxis(input));
  const axes = readKinematics(input, convolutions.length);
  const scales = {
    axes,
    renormalisation: readScaleForm(input),
    factorisation: readScaleForm(input),
    fragmentation: readScaleForm(input),
  };
  input.place = 'the metadata';
  const metadata = input.textMap();
  input.tag(1, 'the reserved field');
  if (input.count() > 0) {
    onWarning({
      code: 'IGNORED_CONTENT',
      message: `${input.file} ends in reference results, which are left out. All weights were read.`,
    });
  } else {
    input.list(() => input.text());
    if (input.left > 0) input.fail(`${input.left} bytes follow the end of the grid`);
  }
  return { shape, blocks, bins, orders, channels, basis, convolutions, scales, metadata };
}
