import { invalidArgument } from '../errors.js';
import { quote, refuseUnknownKeys } from '../wording.js';
import type { Order } from './grid.js';
import { sameNode } from './maps.js';

/** An order with its zero powers left out, or the powers of [αs, α, ln ξR², ln ξF², ln ξA²]. */
export type OrderInput = Partial<Order> | readonly number[];

/** The factors of μR, μF and the fragmentation scale μA. They multiply μ, not μ². */
export interface ScalePoint {
  readonly xiR: number;
  readonly xiF: number;
  readonly xiA: number;
}

export type ScaleFactor = keyof ScalePoint;
export const SCALE_FACTORS: readonly ScaleFactor[] = ['xiR', 'xiF', 'xiA'];
export const LOGARITHM_OF = { xiR: 'logXiR', xiF: 'logXiF', xiA: 'logXiA' } as const;

const KEYS = new Set(['alphas', 'alpha', 'logXiR', 'logXiF', 'logXiA', 'onlyAtXiF', 'contribution']);

export function toOrder(input: OrderInput): Order {
  if (Array.isArray(input)) {
    if (input.length > 5) throw invalidArgument(`An order has at most five powers, not ${quote(input)}.`);
    const [alphas = 0, alpha = 0, logXiR = 0, logXiF = 0, logXiA = 0] = input as number[];
    return { alphas, alpha, logXiR, logXiF, logXiA };
  }
  refuseUnknownKeys(input, KEYS, 'An order');
  return { alphas: 0, alpha: 0, logXiR: 0, logXiF: 0, logXiA: 0, ...(input as Partial<Order>) };
}

export function powersOf(order: Order): number[] {
  return [order.alphas, order.alpha, order.logXiR, order.logXiF, order.logXiA];
}

/** Equal for orders that count alike. */
export function orderKey(order: Order): string {
  return JSON.stringify([...powersOf(order), order.onlyAtXiF, order.contribution]);
}

/** Whether two orders are parts of one perturbative term: they differ at most in their logarithms and their ξF. */
export function sameTerm(a: Order, b: Order): boolean {
  return a.alphas === b.alphas && a.alpha === b.alpha && a.contribution === b.contribution;
}

/** Whether the order has a part in the result at this ξF. */
export function countsAt({ onlyAtXiF }: Order, xiF: number): boolean {
  return onlyAtXiF === undefined || sameNode(onlyAtXiF, xiF);
}

/** The product of the order's logarithms at a point. */
export function logarithmsAt(order: Order, point: ScalePoint): number {
  return SCALE_FACTORS.reduce(
    (product, factor) => product * (2 * Math.log(point[factor])) ** order[LOGARITHM_OF[factor]],
    1,
  );
}

/** Whether the order is free of scale logarithms. */
export function isCentral(order: Order): boolean {
  return order.logXiR === 0 && order.logXiF === 0 && order.logXiA === 0;
}

/** Whether `lower` is the order just below one that lists no logarithm of a scale on which `lower` depends. */
export function bringsUnlistedLogarithm(lower: Order, order: Order, orders: readonly Order[]): boolean {
  const isPlain = (own: Order): boolean =>
    isCentral(own) && own.onlyAtXiF === undefined && own.contribution === undefined;
  const [strong, weak] = [order.alphas - lower.alphas, order.alpha - lower.alpha];
  if (!isPlain(lower) || !isPlain(order) || strong < 0 || weak < 0 || strong + weak !== 1) return false;
  const siblings = orders.filter((other) => sameTerm(order, other));
  return (
    !siblings.some(({ logXiF, logXiA }) => logXiF + logXiA > 0) ||
    (strong === 1 && lower.alphas > 0 && !siblings.some(({ logXiR }) => logXiR > 0))
  );
}

/** As in `as^1 a^2 LF^1`. */
export function describeOrder(order: Order): string {
  const names = ['as', 'a', 'LR', 'LF', 'LA'];
  const parts = powersOf(order).flatMap((power, k) => (power > 0 || k === 0 ? [`${names[k]}^${power}`] : []));
  if (order.onlyAtXiF !== undefined) parts.push(`at xiF=${order.onlyAtXiF}`);
  if (order.contribution !== undefined) parts.push(`(${order.contribution})`);
  return parts.join(' ');
}

/** The number of powers beyond the leading order, and `QCD` or `EW` if one is named. */
export function parseAccuracy(accuracy: string): { steps: number; series: string | undefined } {
  const match = /^(?:N(\d)|(N*))LO(?:[ _-]?(QCD|EW))?$/.exec(String(accuracy).trim().toUpperCase());
  if (match === null) {
    throw invalidArgument(`${quote(accuracy)} is no accuracy. Write LO, NLO, NNLO or N3LO, alone or with QCD or EW.`);
  }
  return { steps: match[1] === undefined ? match[2].length : Number(match[1]), series: match[3] };
}

/**
 * The indices of the orders that make up a prediction at an accuracy, logarithms included.
 * `LO`, `NLO`, `NNLO` or `N3LO` takes all orders up to that total power of the couplings. With ` QCD` or ` EW`
 * it takes the leading order with the most powers of αs, and its corrections in that one coupling.
 */
export function ordersUpTo(orders: readonly Order[], accuracy: string): number[] {
  const { steps, series } = parseAccuracy(accuracy);
  const total = (order: Order): number => order.alphas + order.alpha;
  const leading = Math.min(...orders.map(total));
  const alphas = Math.max(...orders.filter((order) => total(order) === leading).map((order) => order.alphas));
  const inSeries = (order: Order): boolean =>
    series === undefined || (series === 'QCD' ? order.alpha === leading - alphas : order.alphas === alphas);
  if (!orders.some((order) => inSeries(order) && total(order) === leading + steps)) {
    const present = orders.filter(isCentral).map(describeOrder).join(', ');
    throw invalidArgument(`The grid does not reach ${accuracy}: its orders are ${present}. Ask for a lower accuracy.`);
  }
  return orders.flatMap((order, index) => (inSeries(order) && total(order) <= leading + steps ? [index] : []));
}
