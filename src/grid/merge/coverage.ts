import type { WarningHandler } from '../../warnings.js';
import { quote } from '../../wording.js';
import { overlappingPairs } from '../bins.js';
import { named } from '../edit/edited.js';
import type { Bin, GridHeader, Order } from '../grid.js';
import { describeOrder, isCentral, sameTerm } from '../orders.js';
import { mismatch } from './compatible.js';
import type { Union } from './union.js';

/** Refuses bins that overlap without being equal, unless one grid has both. */
export function refuseOverlaps(bins: Union<Bin>): void {
  const lists = [...bins.lists.values()].map(({ ids, source }) => ({ ids: new Set(ids), source }));
  if (lists.length === 1) return;
  const { items } = bins;
  for (const pair of overlappingPairs(items)) {
    if (lists.some(({ ids }) => pair.every((id) => ids.has(id)))) continue;
    const [first, second] = pair.map(
      (id) => `${quote(items[id].limits)} of ${lists.find(({ ids }) => ids.has(id))?.source}`,
    );
    throw mismatch(
      `The bins ${first} and ${second} overlap, but are not equal. Merge or delete bins with "gridfold edit" until they fit.`,
    );
  }
}

/** A term whose parts come with different tables or logarithms would be right at the central scale only. */
export function checkVariations(orders: Union<Order>, onWarning: WarningHandler): void {
  const lists = [...orders.lists.values()];
  for (const term of orders.items.filter(
    (order, k) => orders.items.findIndex((other) => sameTerm(order, other)) === k,
  )) {
    const name = describeOrder({ ...term, logXiR: 0, logXiF: 0, logXiA: 0, onlyAtXiF: undefined });
    const parts = lists
      .map(({ ids, source }) => ({
        source,
        own: ids.map((id) => orders.items[id]).filter((order) => sameTerm(order, term)),
      }))
      .filter(({ own }) => own.length > 0);
    const tables = parts.map(
      ({ own }) => [...new Set(own.flatMap(({ onlyAtXiF }) => onlyAtXiF ?? []))].sort().join(', ') || 'any',
    );
    const odd = tables.findIndex((factors) => factors !== tables[0]);
    if (odd >= 0) {
      throw mismatch(
        `${parts[0].source} has the order ${name} for xiF = ${tables[0]}, and ${parts[odd].source} for xiF = ${tables[odd]}. Delete the tables that only one has with "gridfold edit".`,
      );
    }
    const [bare, full] = [true, false].map((wanted) => parts.find(({ own }) => own.every(isCentral) === wanted));
    if (bare === undefined || full === undefined) continue;
    const message = `${full.source} has scale logarithms of the order ${name}, and ${bare.source} has none. Unless its own vanish, scale variations of the merged grid are wrong.`;
    onWarning({ code: 'DOUBTFUL_MERGE', message });
  }
}

/** `has` says whether any grid had that order in that bin, both by their place in the result. */
export function warnOfGaps(
  { bins, orders }: GridHeader,
  has: (order: number, bin: number) => boolean,
  onWarning: WarningHandler,
): void {
  const gaps = new Map<string, string[]>();
  for (const [index, order] of orders.entries()) {
    const lacking = [...bins.keys()].filter((bin) => !has(index, bin));
    if (lacking.length > 0)
      gaps.set(named('bin', lacking), [...(gaps.get(named('bin', lacking)) ?? []), describeOrder(order)]);
  }
  for (const [where, names] of gaps)
    onWarning({
      code: 'DOUBTFUL_MERGE',
      message: `No grid has the order ${names.join('; ')} in ${where} of the merged grid, which is less accurate there than elsewhere.`,
    });
}
