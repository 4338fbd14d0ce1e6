import type { Bin, Block, Channel, Convolution, ConvolutionType } from '../../grid/grid.js';
import { isFragmentation } from '../../grid/grid.js';
import { toOrder } from '../../grid/orders.js';
import { cellCount, MOST_CELLS, SparseBuilder, shapeOf } from '../../grid/sparse.js';
import { quote } from '../../wording.js';
import type { Bincode } from './bincode.js';
import type { Contents } from './contents.js';
import { readSubgrids } from './subgrids.js';
import { readSubgridV0, type SubgridV0 } from './subgrids-v0.js';

const DEFAULT_AXES_BYTES = 65;
const TYPES = new Map<string, ConvolutionType>([
  ['UnpolPDF', 'pdf'],
  ['PolPDF', 'polarised-pdf'],
  ['UnpolFF', 'fragmentation'],
  ['PolFF', 'polarised-fragmentation'],
]);

function readEdgeBins(input: Bincode, expected: number): Bin[] {
  let edges: Float64Array;
  if (input.tag(2, 'the list of edges') === 1) edges = input.doubleList();
  else {
    const [left, right, count] = [input.f64(), input.f64(), input.u64()];
    if (count !== expected || count > input.bytes.length)
      input.fail(`there are ${count} bins, and subgrids for ${expected}`);
    edges = Float64Array.from({ length: count + 1 }, (_, k) =>
      k === count ? right : left + ((right - left) * k) / count,
    );
  }
  return Array.from(edges.subarray(1), (high, k) => ({ limits: [[edges[k], high]], normalisation: high - edges[k] }));
}

function readRemappedBins(input: Bincode): Bin[] {
  const normalisations = input.doubleList();
  const limits = input.list((): [number, number] => [input.f64(), input.f64()]);
  const dimensions = limits.length / normalisations.length;
  if (!Number.isInteger(dimensions)) input.fail(`${normalisations.length} bins have ${limits.length} limits`);
  return Array.from(normalisations, (normalisation, k) => ({
    limits: limits.slice(k * dimensions, (k + 1) * dimensions),
    normalisation,
  }));
}

/** The convolution of a beam, from the metadata; undefined for a beam without a PDF. */
function beamOf(
  input: Bincode,
  slot: number,
  metadata: Contents['metadata'],
  channels: readonly Channel[],
): Convolution | undefined {
  const particle = (key: string): number =>
    /^\s*[+-]?\d+\s*$/.test(metadata[key] ?? '')
      ? Number(metadata[key])
      : input.fail(`${key} is ${quote(metadata[key])}, not a PDG id`);
  const name = metadata[`convolution_type_${slot + 1}`];
  if (name === 'None') return undefined;
  if (name !== undefined) {
    const type = TYPES.get(name) ?? input.unsupported(`the convolution type ${quote(name)} is unknown`);
    return { type, hadron: particle(`convolution_particle_${slot + 1}`) };
  }
  if (metadata[`initial_state_${slot + 1}`] === undefined) return { type: 'pdf', hadron: 2212 };
  const hadron = particle(`initial_state_${slot + 1}`);
  const pointlike = channels.every(({ entries }) => entries.every(({ pids }) => pids[slot] === hadron));
  return pointlike ? undefined : { type: 'pdf', hadron };
}

/** The block without the x axes of pointlike beams. These have one node, so no position changes. */
function withoutPointlike(input: Bincode, block: Block & SubgridV0, slots: readonly number[]): Block & SubgridV0 {
  if (slots.length === 2) return block;
  const dropped = block.nodes[2 - slots[0]];
  if (dropped.length !== 1)
    input.unsupported(`a beam without a PDF has ${dropped.length} x nodes. Optimise the grid with PineAPPL first`);
  const nodes = [block.nodes[0], block.nodes[1 + slots[0]]];
  const rowLength = nodes[1].length;
  const runs: number[] = [];
  for (let run = 0; run < block.runs.length; run += 2) {
    const [position, length] = [block.runs[run], block.runs[run + 1]];
    const joins =
      position % rowLength !== 0 && runs.length > 0 && runs[runs.length - 2] + runs[runs.length - 1] === position;
    if (joins) runs[runs.length - 1] += length;
    else runs.push(position, length);
  }
  return { ...block, nodes, runs: Uint32Array.from(runs) };
}

/** A list of (μR², μF²) pairs becomes the diagonal of two scale axes. */
function onTwoScaleAxes(input: Bincode, block: Block & SubgridV0): Block {
  const nodes = [block.renormalisation ?? block.nodes[0], ...block.nodes];
  if (cellCount(shapeOf(nodes)) > MOST_CELLS)
    input.unsupported(`a subgrid of ${shapeOf(nodes).join(' x ')} nodes is too large`);
  const plane = cellCount(shapeOf(block.nodes.slice(1)));
  const shift = nodes[0].length * plane;
  const runs = block.runs.map((word, k) => (k % 2 === 0 ? word + Math.floor(word / plane) * shift : word));
  return { ...block, nodes, runs };
}

/** File version 0, which always has two beam slots and says in its metadata what they are. */
export function readVersion0(input: Bincode): Contents {
  const builder = new SparseBuilder();
  const { shape, blocks: subgrids } = readSubgrids(input, () => readSubgridV0(input, builder));
  input.place = 'the channels, bins and orders';
  const pairs = input.list(
    (): Channel => ({ entries: input.list(() => ({ pids: [input.i32(), input.i32()], factor: input.f64() })) }),
  );
  let bins = readEdgeBins(input, shape[1]);
  const orders = input.list(() => toOrder([input.u32(), input.u32(), input.u32(), input.u32()]));
  input.take(DEFAULT_AXES_BYTES);

  input.place = 'the metadata';
  const extras = input.tag(3, 'the last part');
  if (extras > 0 && input.flag()) bins = readRemappedBins(input);
  const metadata = extras > 0 ? input.textMap() : {};
  if (extras === 2) readSubgridV0(input, builder);
  if (input.left > 0) input.fail(`${input.left} bytes follow the end of the grid`);

  const basis = metadata.lumi_id_types ?? 'pdg_mc_ids';
  if (basis !== 'evol' && basis !== 'pdg_mc_ids')
    input.unsupported(`lumi_id_types is ${quote(basis)}, not evol or pdg_mc_ids`);
  const beams = [0, 1].map((slot) => beamOf(input, slot, metadata, pairs));
  const slots = [0, 1].filter((slot) => beams[slot] !== undefined);
  if (slots.length === 0) input.unsupported('neither beam has a PDF, so there is nothing to convolve');
  const convolutions = beams.filter((beam) => beam !== undefined);
  const twoScales = subgrids.some((block) => block.renormalisation !== undefined);
  const last = { axis: twoScales ? 1 : 0 };
  return {
    shape,
    bins,
    orders,
    channels: pairs.map(({ entries }) => ({
      entries: entries.map(({ pids, factor }) => ({ pids: slots.map((slot) => pids[slot]), factor })),
    })),
    basis: basis === 'evol' ? 'evolution' : 'pdg',
    convolutions,
    scales: {
      axes: twoScales ? 2 : 1,
      renormalisation: { axis: 0 },
      factorisation: convolutions.every(isFragmentation) ? null : last,
      fragmentation: convolutions.some(isFragmentation) ? last : null,
    },
    metadata,
    blocks: subgrids
      .map((block) => withoutPointlike(input, block, slots))
      .map((block) => (twoScales ? onTwoScaleAxes(input, block) : block)),
  };
}
