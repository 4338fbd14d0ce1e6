import { InputError } from '../../src/errors.js';
import { splittingKey } from '../../src/evolution/logarithms/splitting-weights.js';
import { isFragmentation, type Order } from '../../src/grid/grid.js';
import type { Share } from '../../src/grid/logarithms.js';
import { NodeSet } from '../../src/grid/node-set.js';
import { Registry } from '../../src/grid/registry.js';
import { scaleOf } from '../../src/grid/scale-forms.js';
import { cellCount, shapeOf, unravel } from '../../src/grid/sparse.js';
import { Extents } from './extents.js';
import { type Placement, shareAxes } from './nodes.js';
import {
  type Frame,
  luminosityOf,
  NEEDS,
  type PlanBlock,
  type PlanRequest,
  type Sheet,
  type Slice,
  type Slot,
  type Term,
} from './types.js';

/** The blocks of a request, cut at their scale nodes and sorted by what they can share. */
export interface Survey {
  readonly axes: readonly Float64Array[];
  readonly frames: readonly Frame[];
  readonly sheets: readonly Sheet[];
  readonly slots: readonly Slot[];
  readonly terms: readonly Term[];
  /** The μR² at which αs is needed. */
  readonly couplingScales: readonly number[];
  readonly extents: Extents;
}

interface Cut extends Pick<Slice, 'firstRun' | 'endRun' | 'firstWeight' | 'endWeight' | 'origin'> {
  readonly block: PlanBlock;
  /** μR², μF² and μA²; 1 for a scale that the grid lacks. */
  readonly scales: readonly number[];
}

function cutAtScales({ header, blocks }: PlanRequest): Cut[] {
  const { axes, renormalisation, factorisation, fragmentation } = header.scales;
  const index = new Int32Array(axes);
  const cuts: Cut[] = [];
  for (const block of blocks) {
    const { runs, nodes } = block;
    const shape = shapeOf(nodes);
    const cells = cellCount(shape.splice(axes));
    for (let run = 0, weight = 0; run < runs.length; ) {
      const node = Math.floor(runs[run] / cells);
      const [firstRun, firstWeight] = [run, weight];
      for (const end = (node + 1) * cells; run < runs.length && runs[run] < end; run += 2) weight += runs[run + 1];
      unravel(node, shape, index);
      const at = shape.map((_, axis) => nodes[axis][index[axis]]);
      const scales = [renormalisation, factorisation, fragmentation].map((form) => (form ? scaleOf(form, at) : 1));
      if (!scales.every((scale) => scale > 0 && scale < Infinity)) {
        throw new InputError(
          'INVALID_GRID',
          `The scale forms give mu^2 = ${scales.join(', ')} at the nodes ${at.join(', ')} of bin ${block.bin}.`,
        );
      }
      cuts.push({ block, firstRun, endRun: run, firstWeight, endWeight: weight, origin: node * cells, scales });
    }
  }
  return cuts;
}

/** The first and the last place on each shared axis at which a slice has weights. */
function findHull(
  { block: { runs }, firstRun, endRun, origin, places, ordered }: Slice,
  low: Int32Array,
  high: Int32Array,
): void {
  low.fill(2 ** 31 - 1);
  high.fill(0);
  const last = places.length - 1;
  for (let run = firstRun; run < endRun; run += 2) {
    for (let k = last, rest = runs[run] - origin; k >= 0; k--) {
      const place = places[k];
      const outer = Math.floor(rest / place.length);
      const first = rest - outer * place.length;
      const length = k === last ? runs[run + 1] : 1;
      for (let i = first, step = ordered && length > 1 ? length - 1 : 1; i < first + length; i += step) {
        if (place[i] < low[k]) low[k] = place[i];
        if (place[i] > high[k]) high[k] = place[i];
      }
      rest = outer;
    }
  }
}

function widen(frame: Frame, low: number, high: number): void {
  const end = Math.max(high + 1, frame.first + frame.length);
  frame.first = frame.length === 0 ? low : Math.min(low, frame.first);
  frame.length = end - frame.first;
}

/** Numbers the sums. Orders that differ only in their power of α share one, and so do the channels of an output. */
class Sums {
  readonly slots = new Registry<Slot>();
  readonly terms = new Registry<Term>();
  readonly couplingScales = new Registry<number>();
  private readonly orderKeys: string[];

  constructor(private readonly request: PlanRequest) {
    this.orderKeys = request.header.orders.map((order) =>
      [order.alphas, order.logXiR, order.logXiF, order.logXiA].join(),
    );
  }

  slotOf(block: Share, scales: readonly number[]): number {
    const order = this.request.header.orders[block.order];
    const coupling = order.alphas > 0 ? this.couplingScales.indexOf(scales[0], () => scales[0]) : 0;
    const term = this.terms.indexOf(`${this.orderKeys[block.order]};${coupling}`, () => ({ order, coupling }));
    const output = this.request.outputOf(block);
    return this.slots.indexOf(`${output};${term}`, () => ({ output, term, needs: needsOf(order) }));
  }
}

function needsOf({ logXiR, logXiF, logXiA }: Order): number {
  return (logXiR > 0 ? NEEDS.logXiR : 0) | (logXiF > 0 ? NEEDS.logXiF : 0) | (logXiA > 0 ? NEEDS.logXiA : 0);
}

export function survey(request: PlanRequest): Survey {
  const { header, blocks, sourceOf } = request;
  const { axes, placements } = shareAxes(blocks.flatMap(({ nodes }) => nodes.slice(header.scales.axes)));
  const cuts = cutAtScales(request);
  const scaleNodes = new NodeSet(cuts.flatMap((cut) => cut.scales));
  const frames = new Registry<Frame>();
  const sheets = new Registry<Sheet>();
  const sums = new Sums(request);
  const extents = new Extents(header.bins.length, header.convolutions.length);
  const [low, high] = [0, 1].map(() => new Int32Array(header.convolutions.length));

  for (const { block, firstRun, endRun, firstWeight, endWeight, origin, scales: exact } of cuts) {
    const ids = exact.map((scale) => scaleNodes.idOf(scale));
    const scales = ids.map((id) => scaleNodes.values[id]);
    const placed = header.convolutions.map((_, k) => placements.get(block.nodes[header.scales.axes + k]) as Placement);
    const splittings = block.splittings?.some(Boolean)
      ? block.splittings.map((own) => own && splittingKey(own))
      : undefined;
    const frameOf = ({ axis }: Placement, k: number): Frame => {
      const [factor, scale] = isFragmentation(header.convolutions[k]) ? (['xiA', 2] as const) : (['xiF', 1] as const);
      const create = (): Frame => ({
        source: sourceOf[k],
        factor,
        mu2: scales[scale],
        axis,
        splitting: block.splittings?.[k],
        first: 0,
        length: 0,
        address: 0,
      });
      return frames.items[frames.indexOf(`${sourceOf[k]};${factor};${ids[scale]};${axis};${splittings?.[k]}`, create)];
    };
    const key = `${ids[1]};${ids[2]};${placed.map(({ axis }) => axis)};${splittings}`;
    const sheet = sheets.items[sheets.indexOf(key, () => ({ frames: placed.map(frameOf), channels: new Map() }))];
    const slice = {
      block,
      firstRun,
      endRun,
      firstWeight,
      endWeight,
      origin,
      places: placed.map(({ index }) => index),
      ordered: placed[placed.length - 1].ordered,
      slot: sums.slotOf(block, scales),
    };
    const channel = luminosityOf(block);
    sheet.channels.get(channel)?.push(slice) ?? sheet.channels.set(channel, [slice]);

    findHull(slice, low, high);
    sheet.frames.forEach((frame, k) => {
      widen(frame, low[k], high[k]);
      extents.densities[k].include(block.bin, frame.mu2, axes[frame.axis][high[k]], axes[frame.axis][low[k]]);
    });
    if (header.orders[block.order].alphas > 0) extents.coupling.include(block.bin, scales[0], 1, 1);
  }
  return {
    axes,
    frames: frames.items,
    sheets: sheets.items,
    slots: sums.slots.items,
    terms: sums.terms.items,
    couplingScales: sums.couplingScales.items,
    extents,
  };
}
