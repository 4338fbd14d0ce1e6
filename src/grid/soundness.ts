import { CONVOLUTION_TYPES } from '../../schemas/names.js';
import { quote } from '../wording.js';
import { type Block, type GridHeader, isFragmentation } from './grid.js';
import { NODE_TOLERANCE } from './maps.js';
import { isCentral, powersOf } from './orders.js';
import { evolutionBasisMember } from './partons.js';
import { isScaleForm } from './scale-forms.js';
import { shapeOf, sparseProblem } from './sparse.js';

type Problems = Generator<string, void>;

const MOST_SCALE_AXES = 3;

export function isIndex(value: number, count: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < count;
}

function* binProblems({ bins, labels, columns, directSum, filling }: GridHeader): Problems {
  const dimensions = bins[0].limits?.length;
  if (!(dimensions > 0)) yield 'bin 0 has no limits';
  for (const [index, { limits, normalisation }] of bins.entries()) {
    const sound = (pair: readonly number[]): boolean =>
      pair?.length === 2 && pair.every(Number.isFinite) && pair[0] <= pair[1];
    if (limits?.length !== dimensions || !limits.every(sound)) {
      yield `bin ${index} has the limits ${quote(limits)}; it needs ${dimensions} finite [low, high] with low <= high`;
    }
    if (!Number.isFinite(normalisation) || normalisation === 0) {
      yield `bin ${index} has the normalisation ${normalisation}; it must be finite and not zero`;
    }
  }
  if (labels.dimensions.length !== dimensions) yield `${labels.dimensions.length} labels for ${dimensions} dimensions`;
  const estimates = directSum === undefined ? [] : [directSum, ...directSum.terms];
  const lists = [
    ...columns.map(({ values }) => values),
    ...estimates.flatMap(({ values, errors }) => [values, errors]),
  ];
  if (directSum !== undefined) lists.push(directSum.lost);
  if (!lists.every((list) => list.length === bins.length && list.every(Number.isFinite))) {
    yield 'a column or the direct sum does not hold one finite number for each bin';
  }
  if (filling !== undefined && filling.bins.length !== bins.length)
    yield 'the filling record is not that of these bins';
}

function* recordProblems({
  bins,
  orders,
  energy,
  flavours,
  flavourThresholds = [],
  events,
  denominators = [],
}: GridHeader): Problems {
  if (energy !== undefined && !(energy > 0 && energy < Infinity))
    yield `the energy is ${quote(energy)}, not a positive number`;
  if (
    !(
      flavourThresholds.length <= 3 &&
      flavourThresholds.every((q2, k) => q2 > 0 && q2 < Infinity && q2 >= (flavourThresholds[k - 1] ?? 0))
    )
  )
    yield `flavourThresholds is ${quote(flavourThresholds)}, not up to three rising scales`;
  if (flavours !== undefined && !isIndex(flavours, 7))
    yield `flavours is ${quote(flavours)}, not a whole number up to 6`;
  const isCounts = (row: readonly number[]): boolean =>
    row?.length === bins.length && row.every((count) => count >= 0 && count < Infinity);
  if (events !== undefined && !(events.length === orders.length && events.every(isCounts)))
    yield 'events does not hold a count for each order and bin';
  for (const [index, { of, bins: summed, factors }] of denominators.entries()) {
    const known = [...of, ...summed].every((bin) => isIndex(bin, bins.length));
    if (!known || factors.length !== summed.length || !factors.every(Number.isFinite))
      yield `denominator ${index} needs bins of the grid, and a finite factor for each that it sums`;
  }
}

function* orderProblems({ orders }: GridHeader): Problems {
  for (const [index, order] of orders.entries()) {
    if (!powersOf(order).every((power) => isIndex(power, 256))) {
      yield `order ${index} has the powers ${quote(powersOf(order))}; they must be whole numbers from 0 to 255`;
    }
    if (order.onlyAtXiF !== undefined && !(order.onlyAtXiF > 0 && Number.isFinite(order.onlyAtXiF))) {
      yield `order ${index} holds only at xiF = ${order.onlyAtXiF}, which is not a positive number`;
    }
  }
}

function* channelProblems({ channels, convolutions, basis }: GridHeader): Problems {
  if (basis !== 'pdg' && basis !== 'evolution') yield `the basis is ${quote(basis)}, not "pdg" or "evolution"`;
  for (const [index, { entries }] of channels.entries()) {
    for (const { pids, factor } of entries) {
      if (pids.length !== convolutions.length || !pids.every(Number.isInteger) || !Number.isFinite(factor)) {
        yield `channel ${index} has ${factor} times ${quote(pids)}; an entry needs a finite factor and ${convolutions.length} parton ids`;
      }
      for (const pid of pids.filter((id) => Math.abs(id) >= 100 && Math.abs(id) < 300)) {
        if (basis === 'pdg') yield `channel ${index} has the id ${pid}, which is no parton; is the basis "evolution"?`;
        else if (!evolutionBasisMember(pid))
          yield `channel ${index} has the id ${pid}, which the evolution basis lacks`;
      }
    }
  }
}

function* scaleProblems({ scales, convolutions, orders }: GridHeader): Problems {
  for (const [index, { type, hadron }] of convolutions.entries()) {
    if (!CONVOLUTION_TYPES.includes(type) || !Number.isInteger(hadron)) {
      yield `convolution ${index} is ${quote(type)} of ${quote(hadron)}; it needs a PDG id and one of ${CONVOLUTION_TYPES.join(', ')}`;
    }
  }
  if (!isIndex(scales.axes - 1, MOST_SCALE_AXES))
    yield `${scales.axes} scale axes; there must be 1 to ${MOST_SCALE_AXES}`;
  const needed = {
    renormalisation: orders.some((order) => order.alphas > 0 || (scales.absoluteLogarithms && !isCentral(order))),
    factorisation: !convolutions.every(isFragmentation),
    fragmentation: convolutions.some(isFragmentation),
  };
  for (const name of ['renormalisation', 'factorisation', 'fragmentation'] as const) {
    const form = scales[name];
    if (form === null ? needed[name] : !isScaleForm(form, scales.axes)) {
      yield `the ${name} scale is ${quote(form)}, but needs a form of the ${scales.axes} scale axes`;
    }
  }
}

/** The first thing that is wrong with a header whose lists have entries, or undefined. */
export function headerProblem(header: GridHeader): string | undefined {
  for (const problems of [binProblems, recordProblems, orderProblems, channelProblems, scaleProblems]) {
    for (const problem of problems(header)) return problem;
  }
  return undefined;
}

/** The first thing that is wrong with a block of a grid with this header, or undefined. */
export function blockProblem(block: Block, header: GridHeader): string | undefined {
  const { bins, orders, channels, convolutions, scales } = header;
  if (
    !isIndex(block.bin, bins.length) ||
    !isIndex(block.order, orders.length) ||
    !isIndex(block.channel, channels.length)
  ) {
    return `the grid has ${bins.length} bins, ${orders.length} orders and ${channels.length} channels`;
  }
  if (block.nodes.length !== scales.axes + convolutions.length) {
    return `it has ${block.nodes.length} axes, not ${scales.axes} for scales and ${convolutions.length} for x`;
  }
  for (const [axis, nodes] of block.nodes.entries()) {
    if (!(nodes instanceof Float64Array) || nodes.length === 0) return `axis ${axis} needs a Float64Array of nodes`;
    const most = axis < scales.axes ? Number.MAX_VALUE : 1 + NODE_TOLERANCE;
    for (let i = 0; i < nodes.length; i++) {
      if (nodes[i] > 0 && nodes[i] <= most) continue;
      return `axis ${axis} has the node ${nodes[i]}; scales must be positive, and x in (0, 1]`;
    }
  }
  return sparseProblem(block, shapeOf(block.nodes));
}
