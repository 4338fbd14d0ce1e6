import { UnsupportedError } from '../../errors.js';
import { coalesced, trimmed } from '../../grid/blocks.js';
import { checkedGrid, createGrid } from '../../grid/create-grid.js';
import { edited } from '../../grid/edit/edited.js';
import { reordered } from '../../grid/edit/orders.js';
import type { Grid, Order } from '../../grid/grid.js';
import { countsAt, isCentral, SCALE_FACTORS, sameTerm } from '../../grid/orders.js';
import { emitWarning, type Warning, type WarningHandler } from '../../warnings.js';
import { refuseUnknownKeys } from '../../wording.js';
import { plainBlocks } from './plain-blocks.js';
import { type LogarithmOptions, VariationRules } from './variation.js';
import { describeRebuilt } from './wording.js';

export interface StoreLogarithmsOptions extends Pick<LogarithmOptions, 'flavours'> {
  readonly onWarning?: WarningHandler;
}

/** Tables for ξF = 1 become plain orders, and those for other ξF go. Optional terms keep theirs. */
function withoutTables(grid: Grid, keep: (order: Order) => boolean): Partial<Grid> {
  const target = (order: Order): Order | undefined => {
    if (order.contribution !== undefined) return order;
    return keep(order) && countsAt(order, 1) ? { ...order, onlyAtXiF: undefined } : undefined;
  };
  return reordered(grid, grid.orders.map(target));
}

/** The central weights alone: without the orders that hold a logarithm, and without tables for other ξF. */
export function deleteLogarithms(given: Grid): Grid {
  const grid = checkedGrid(given);
  if (grid.scales.absoluteLogarithms) {
    const message = 'The logarithms of a flexible-scale grid are part of its central result, and cannot be deleted.';
    throw new UnsupportedError('UNSUPPORTED', message);
  }
  return edited(grid, 'deleted the scale logarithms', withoutTables(grid, isCentral));
}

/**
 * The grid with every missing logarithm rebuilt and stored as an order, so that other programs can vary its scales.
 * They replace tables for single values of ξF. A logarithm that cannot be rebuilt is an error.
 */
export function storeLogarithms(given: Grid, options: StoreLogarithmsOptions = {}): Grid {
  refuseUnknownKeys(options, new Set(['flavours', 'onWarning']), 'storeLogarithms');
  const original = checkedGrid(given);
  const { flavours, onWarning = emitWarning } = options;
  const fixed = original.orders.flatMap(({ contribution }, index) => (contribution === undefined ? [index] : []));
  const rules = new VariationRules(original, fixed, { flavours });
  // No table is stored for such a factor.
  const [xiR, xiF, xiA] = SCALE_FACTORS.map((factor, k) =>
    original.scales.frozen?.some((name) => name === factor) ? 1 : Math.PI + k,
  );
  const point = { xiR, xiF, xiA };
  const warnings = new Set<Warning>();
  let route: ReturnType<VariationRules['route']>;
  try {
    route = rules.route(point, warnings);
  } catch (error) {
    if (!(error instanceof UnsupportedError)) throw error;
    throw new UnsupportedError(error.code, error.message.replace(/^.*? is refused/, 'The logarithms cannot be stored'));
  }
  for (const warning of warnings) onWarning(warning);
  const rebuilt = rules.statement([point], [route]);
  if (rebuilt === undefined) return edited(original, 'found no scale logarithm missing', {});

  const expansion = rules.expand(route, original.blocks, original.scales);
  const { channels, blocks } = plainBlocks(original, expansion);
  const { orders } = expansion;
  const { events } = original;
  const optional = original.blocks.filter(({ order }) => !fixed.includes(order));
  const grid = createGrid({
    ...original,
    orders,
    channels,
    blocks: coalesced([...blocks, ...optional]).map(trimmed),
    flavours: flavours ?? original.flavours,
    events:
      events &&
      orders.map(
        (order, index) => events[index] ?? events[original.orders.findIndex((other) => sameTerm(order, other))],
      ),
  });
  return edited(
    grid,
    `stored the ${describeRebuilt(rebuilt)}`,
    withoutTables(grid, () => true),
  );
}
