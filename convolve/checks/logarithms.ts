import type { Check } from '../../schemas/checks.js';
import { activeFlavours } from '../../src/evolution/logarithms/flavours.js';
import { LogarithmGaps } from '../../src/evolution/logarithms/gaps.js';
import { missingTerms, type SplitExpansion, withTerms } from '../../src/evolution/logarithms/rebuild.js';
import { deleteLogarithms } from '../../src/evolution/logarithms/store.js';
import { checkedGrid } from '../../src/grid/create-grid.js';
import type { Grid, Order } from '../../src/grid/grid.js';
import { expandLogarithms, withExplicitLogarithms } from '../../src/grid/logarithms.js';
import {
  countsAt,
  describeOrder,
  isCentral,
  LOGARITHM_OF,
  orderKey,
  SCALE_FACTORS,
  type ScalePoint,
  sameTerm,
} from '../../src/grid/orders.js';
import { assignBeams } from '../../src/pdf/beams.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import { probePdfs } from '../../src/pdf/probe.js';
import type { GridSource } from '../../src/store/grid-pieces.js';
import { brief, counted, refuseUnknownKeys } from '../../src/wording.js';
import { buildPlan } from '../plan/plan.js';
import { Runner } from '../run/runner.js';
import { checkTolerances } from './comparison.js';

export interface LogarithmCheckOptions {
  /** How far a stored term may lie from the formula, as a share of its bin. Giving it makes a disagreement fail, not warn. */
  readonly tolerance?: number;
  readonly flavours?: number;
}

/** Above the Monte Carlo noise and the interpolation error of sound grids. */
const USUAL_TOLERANCE = 1e-3;
const POINT: ScalePoint = { xiR: 2, xiF: 2, xiA: 2 };

/** For each order of an expansion, its contribution to each bin. Nothing is refused here, and nothing added. */
function byOrder(grid: Grid, expansion: SplitExpansion, pdfs: readonly Pdf[], point: ScalePoint): Float64Array[] {
  const { orders, blocks, splittingGrid } = expansion;
  const count = grid.bins.length;
  const { sources, sourceOf, conjugate } = assignBeams(grid.convolutions, pdfs);
  const plan = buildPlan({
    header: { ...grid, orders },
    blocks,
    sourceOf,
    conjugate,
    outputOf: ({ order, bin }) => order * count + bin,
  });
  const values = new Float64Array(orders.length * count);
  new Runner(plan, splittingGrid).run(
    [{ sources, coupling: sources[0], offset: 0 }],
    [point],
    [0],
    values.length,
    values,
  );
  return orders.map((_, order) => values.subarray(order * count, (order + 1) * count));
}

/** A stored term and the formula's, with the orders that give each bin its size. */
interface Pair {
  readonly order: Order;
  readonly stored: Float64Array;
  readonly formula: Float64Array;
  readonly central: readonly Float64Array[];
  readonly bins: readonly number[];
}

interface Pairs {
  readonly pairs: readonly Pair[];
  readonly flavours: readonly number[];
}

function pairsOf(original: Grid, flavoursOption?: number): Pairs {
  const grid = original.scales.absoluteLogarithms ? withExplicitLogarithms(original) : original;
  const bare = { ...deleteLogarithms(grid), flavours: undefined };
  const gaps = new LogarithmGaps(bare, true);
  const flavours = activeFlavours(grid, flavoursOption);
  const barredIn = (order: Order): (keyof ScalePoint)[] =>
    SCALE_FACTORS.filter((factor) => gaps.verdict(factor, order).barred);
  const targets = gaps.filled.filter((order) => isCentral(order) && order.contribution === undefined);
  const terms = targets.flatMap((order) =>
    missingTerms(bare, gaps, flavours, bare.orders.indexOf(order), barredIn(order)),
  );
  const formula = withTerms(bare, bare, bare.blocks, terms, flavours);
  const present = flavours.inBins([...grid.bins.keys()]);
  const [{ xfxQ2, alphasQ2 }] = probePdfs;
  // A channel may list a quark that the calculation does not have.
  const isAbsent = (pid: number): boolean => Math.abs(pid) <= 6 && Math.abs(pid) > Math.max(...present);
  const probe: Pdf = { alphasQ2, xfxQ2: (pid, x, q2) => (isAbsent(pid) ? 0 : xfxQ2(pid, x, q2)) };
  const pdfs = grid.convolutions.map(() => probe);
  const total = (parts: readonly Float64Array[]): Float64Array =>
    Float64Array.from(grid.bins, (_, bin) => parts.reduce((sum, part) => sum + part[bin], 0));
  const stored = expandLogarithms({ ...grid, flavours: undefined }, grid.blocks, [...grid.orders.keys()], grid.scales);
  const pairs: Pair[] = [];
  for (const xi of new Set([2, ...grid.orders.flatMap(({ onlyAtXiF = 1 }) => (onlyAtXiF === 1 ? [] : onlyAtXiF))])) {
    const point = xi === 2 ? POINT : { xiR: xi, xiF: xi, xiA: 1 };
    const [ours, theirs] = [formula, stored].map((expansion) => byOrder(grid, expansion, pdfs, point));
    const central = ours.filter((_, k) => targets.includes(formula.orders[k]));
    for (const [index, order] of grid.orders.entries()) {
      const target = targets.find((other) => sameTerm(order, other));
      const isTable = order.onlyAtXiF !== undefined;
      const isDue = isTable
        ? order.onlyAtXiF !== 1 && countsAt(order, xi) && isCentral(order)
        : xi === 2 && !isCentral(order);
      if (!isDue || target === undefined || gaps.sourcesOf(target).length === 0) continue;
      if (
        barredIn(target).some(
          (factor) => isTable || order[LOGARITHM_OF[factor]] > 0 || grid.scales.frozen?.some((name) => name === factor),
        )
      )
        continue;
      if (grid.scales.frozen?.some((factor) => order[LOGARITHM_OF[factor]] > 0)) continue;
      const bins = [...new Set(grid.blocks.flatMap((block) => (block.order === index ? block.bin : [])))];
      const own = ours.filter((_, k) =>
        isTable ? sameTerm(order, formula.orders[k]) : orderKey(order) === orderKey(formula.orders[k]),
      );
      if (bins.length > 0) pairs.push({ order, stored: theirs[index], formula: total(own), central, bins });
    }
  }
  return { pairs, flavours: present };
}

/**
 * Compares each stored logarithm, and each table for another ξF, with what follows from the lower orders. Nothing is
 * given for a grid that stores none, or only such as have no formula.
 */
export function checkLogarithms(given: Grid, options: LogarithmCheckOptions = {}): Check[] {
  refuseUnknownKeys(options, new Set(['tolerance', 'flavours']), 'checkLogarithms');
  const grid = checkedGrid(given);
  checkTolerances({ rtol: options.tolerance });
  return hasLogarithms(grid) ? judge(grid, pairsOf(grid, options.flavours), options) : [];
}

/** The same for a grid that may come in pieces. */
export async function checkLogarithmsOf(source: GridSource, options: LogarithmCheckOptions): Promise<Check[]> {
  if (!hasLogarithms(source.outline)) return [];
  const plus = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, bin) => value + b[bin]);
  const added = (a: Pair, b: Pair): Pair => ({
    ...a,
    stored: plus(a.stored, b.stored),
    formula: plus(a.formula, b.formula),
    central: a.central.map((part, k) => plus(part, b.central[k])),
  });
  const pairs = await source.sum(
    (piece) => pairsOf(piece, options.flavours),
    (a, b) => ({ ...a, pairs: a.pairs.map((pair, k) => added(pair, b.pairs[k])) }),
  );
  return judge(source.outline, pairs, options);
}

const hasLogarithms = ({ orders }: Grid): boolean => !orders.every((order) => isCentral(order) && countsAt(order, 1));

function judge(grid: Grid, { pairs, flavours }: Pairs, options: LogarithmCheckOptions): Check[] {
  const { tolerance = USUAL_TOLERANCE } = options;
  if (pairs.length === 0) return [];
  const worst = pairs.map(({ order, stored, formula, central, bins }) => {
    const sizes = stored.map((_, bin) => central.reduce((sum, part) => sum + Math.abs(part[bin]), 0));
    const share = (bin: number): number =>
      Math.abs(stored[bin] - formula[bin]) / (sizes[bin] || Math.abs(stored[bin]) || 1);
    const bin = bins.reduce((most, next) => (share(next) > share(most) ? next : most));
    const [a, b] = [stored, formula].map((values) => brief(values[bin] / grid.bins[bin].normalisation));
    const off = counted(bins.filter((other) => share(other) > tolerance).length, 'bin');
    return {
      difference: share(bin),
      text: `${describeOrder(order)} is off in ${off}, most in bin ${bin}: ${a} against ${b}, or ${brief(share(bin), 2)} of the bin`,
    };
  });
  const largestDifference = Math.max(...worst.map(({ difference }) => difference));
  const off = worst.filter(({ difference }) => difference > tolerance);
  const limits = `(tolerance ${brief(tolerance)} of the bin; nf = ${flavours.join(', ')})`;
  const name = 'scale logarithms';
  if (off.length === 0)
    return [
      {
        name,
        status: 'passed',
        message: `${counted(pairs.length, 'order')} within ${brief(largestDifference, 2)} of the formula ${limits}`,
        largestDifference,
      },
    ];
  return [
    {
      name,
      status: options.tolerance === undefined ? 'warning' : 'failed',
      message: `${off.length} of ${counted(pairs.length, 'order')} off the formula ${limits}`,
      details: off.map(({ text }) => text),
      largestDifference,
    },
  ];
}
