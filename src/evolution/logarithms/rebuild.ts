import { scaledBlock, trimmed } from '../../grid/blocks.js';
import { type Block, type Grid, isFragmentation, type Order } from '../../grid/grid.js';
import { type Share, timesScaleFunction } from '../../grid/logarithms.js';
import { LOGARITHM_OF, orderKey, type ScaleFactor } from '../../grid/orders.js';
import { scaleOf } from '../../grid/scale-forms.js';
import { Memo } from '../../memo.js';
import type { XGrid } from '../dglap/x-grid.js';
import type { ActiveFlavours } from './flavours.js';
import type { LogarithmGaps } from './gaps.js';
import { type Monomial, scaleSeries } from './series.js';
import { type Splitting, splittingGrid } from './splitting-weights.js';

/** A block whose weights multiply P ⊗ f in place of f, in each convolution that has a splitting. */
export interface SplitShare extends Share {
  readonly splittings?: readonly (Splitting | undefined)[];
}

/** Blocks whose logarithms are all explicit, and the nodes on which their splittings take the densities. */
export interface SplitExpansion {
  readonly orders: readonly Order[];
  readonly blocks: readonly SplitShare[];
  readonly splittingGrid?: XGrid;
}

/** A term that a bin lacks: what the weights of a lower order add to a logarithm of the order `partOf`. */
export interface MissingTerm {
  readonly bin: number;
  readonly source: number;
  readonly nf: number;
  readonly partOf: number;
  readonly order: Order;
  readonly monomial: Monomial;
}

/** The terms of one order that no stored weights hold, but for those of the `barred` factors. */
export function missingTerms(
  grid: Grid,
  gaps: LogarithmGaps,
  flavours: ActiveFlavours,
  partOf: number,
  barred: readonly ScaleFactor[],
): MissingTerm[] {
  const target = grid.orders[partOf];
  const logarithms = grid.convolutions.map((convolution) => (isFragmentation(convolution) ? 'logXiA' : 'logXiF'));
  const isDerived = gaps.derived.includes(target);
  return gaps.sourcesOf(target).flatMap((lower) => {
    const series = new Memo<[Monomial, Order][]>();
    const termsFor = (nf: number): [Monomial, Order][] =>
      scaleSeries(lower.alphas, nf, logarithms)
        .filter(
          (monomial) =>
            monomial.steps === target.alphas - lower.alphas &&
            barred.every((factor) => monomial[LOGARITHM_OF[factor]] === 0),
        )
        .filter(({ logXiR }) => !(isDerived && logXiR > 0))
        .map((monomial) => {
          const { logXiR, logXiF, logXiA } = monomial;
          return [monomial, { alphas: target.alphas, alpha: target.alpha, logXiR, logXiF, logXiA }];
        });
    const source = grid.orders.indexOf(lower);
    const [own, below] = [target, lower].map((order) => gaps.binsOf(order));
    const stored = new Map<Order, ReadonlySet<number>>();
    return [...own].flatMap((bin) => {
      if (!below.has(bin)) return [];
      return flavours.inBins([bin]).flatMap((nf) =>
        series
          .get(nf, () => termsFor(nf))
          .flatMap(([monomial, order]) => {
            if (!stored.has(order)) stored.set(order, gaps.binsOf(order));
            return stored.get(order)?.has(bin) ? [] : [{ bin, source, nf, partOf, order, monomial }];
          }),
      );
    });
  });
}

/** The block times ln(μR²/μ²) for the scale of one convolution, or nothing if the two are one form. */
function timesRatio({ scales, convolutions }: Grid, block: Block, convolution: number): Block | undefined {
  const { renormalisation, axes } = scales;
  const own = isFragmentation(convolutions[convolution]) ? scales.fragmentation : scales.factorisation;
  if (!renormalisation || !own || JSON.stringify(own) === JSON.stringify(renormalisation)) return undefined;
  return timesScaleFunction(block, axes, (nodes) => Math.log(scaleOf(renormalisation, nodes) / scaleOf(own, nodes)));
}

/** It reaches down to the least x of all weights of these orders, so that no selection of bins changes a result. */
function gridUnder({ blocks, scales }: Grid, sources: ReadonlySet<number>): XGrid {
  let xMin = 1;
  for (const block of blocks) {
    if (!sources.has(block.order)) continue;
    // The outline of a large grid gives its least x by blocks of zeros.
    const { nodes } = block.weights.some(Boolean) ? trimmed(block) : block;
    for (const axis of nodes.slice(scales.axes)) for (const x of axis) xMin = Math.min(xMin, x);
  }
  return splittingGrid(xMin);
}

/** The expansion with these terms added, as far as they follow from the blocks `given`. */
export function withTerms(
  grid: Grid,
  base: SplitExpansion,
  given: readonly Block[],
  terms: readonly MissingTerm[],
  flavours: ActiveFlavours,
): SplitExpansion {
  const orders = [...base.orders];
  const indices = new Map(orders.map((order, index) => [orderKey(order), index]));
  const bySource = new Map<string, MissingTerm[]>();
  for (const term of terms) {
    const key = `${term.bin} ${term.source} ${term.nf}`;
    bySource.get(key)?.push(term) ?? bySource.set(key, [term]);
    if (!indices.has(orderKey(term.order))) indices.set(orderKey(term.order), orders.push(term.order) - 1);
  }
  const blocks = [...base.blocks];
  for (const block of given) {
    const nf = flavours.of(block);
    for (const { order, partOf, monomial } of bySource.get(`${block.bin} ${block.order} ${nf}`) ?? []) {
      const own = monomial.ratioOf === undefined ? block : timesRatio(grid, block, monomial.ratioOf);
      if (own === undefined) continue;
      blocks.push({
        ...scaledBlock(own, monomial.coefficient),
        order: indices.get(orderKey(order)) as number,
        partOf,
        splittings: monomial.splittings.map((name, k) => name && { name, nf, type: grid.convolutions[k].type }),
      });
    }
  }
  const split = terms.filter(({ monomial }) => monomial.splittings.some(Boolean));
  const sources = new Set(split.map(({ source }) => source));
  return { orders, blocks, splittingGrid: sources.size > 0 ? gridUnder(grid, sources) : undefined };
}
