import { invalidArgument } from '../src/errors.js';
import { type Convolution, isFragmentation } from '../src/grid/grid.js';
import type { ScalePoint } from '../src/grid/orders.js';
import { quote, refuseUnknownKeys } from '../src/wording.js';

export type { ScalePoint };

/** A point with its factors of 1 left out, or [ξR, ξF] or [ξR, ξF, ξA]. */
export type ScalePointInput = Partial<ScalePoint> | readonly number[];

/** One of the usual variations by factors of 2, or any list of points. */
export type ScaleChoice = 1 | 3 | 7 | 9 | 17 | 27 | readonly ScalePointInput[];

/** In PineAPPL's order; each usual variation is a start of this list. */
const USUAL: readonly (readonly number[])[] = [
  [1, 1],
  [2, 2],
  [0.5, 0.5],
  [2, 1],
  [1, 2],
  [0.5, 1],
  [1, 0.5],
  [2, 0.5],
  [0.5, 2],
];
/** All 27 points of three scales. In 17 of them, μF is within a factor 2 of both others. */
const OF_THREE = [1, 2, 0.5].flatMap((xiA) => USUAL.map(([xiR, xiF]) => [xiR, xiF, xiA]));
const areNear = (a: number, b: number): boolean => a <= 2 * b && b <= 2 * a;
const VARIATIONS = new Map<unknown, readonly (readonly number[])[]>([
  ...[1, 3, 7, 9].map((count) => [count, USUAL.slice(0, count)] as const),
  [17, OF_THREE.filter(([xiR, xiF, xiA]) => areNear(xiR, xiF) && areNear(xiF, xiA))],
  [27, OF_THREE],
]);
const KEYS = new Set(['xiR', 'xiF', 'xiA']);

function factor(name: string, value: number | undefined): number {
  if (value === undefined) return 1;
  if (typeof value === 'number' && value > 0 && value < Infinity) return value;
  throw invalidArgument(`${name} must be a positive number, not ${quote(value)}.`);
}

export function centreOf({ xiR, xiF, xiA }: Partial<ScalePoint>): ScalePoint {
  return { xiR: factor('xiR', xiR), xiF: factor('xiF', xiF), xiA: factor('xiA', xiA) };
}

function toPoint(input: ScalePointInput): ScalePoint {
  if (!Array.isArray(input)) {
    refuseUnknownKeys(input, KEYS, 'a scale point');
    return centreOf(input as Partial<ScalePoint>);
  }
  if (input.length !== 2 && input.length !== 3)
    throw invalidArgument(`A scale point is [xiR, xiF] or [xiR, xiF, xiA], not ${quote(input)}.`);
  return centreOf({ xiR: input[0], xiF: input[1], xiA: input[2] });
}

/** The points of a variation, each multiplied by the centre. */
export function scalePoints(choice: ScaleChoice = 1, centre: Partial<ScalePoint> = {}): ScalePoint[] {
  const points = VARIATIONS.get(choice) ?? choice;
  if (!Array.isArray(points) || points.length === 0) {
    throw invalidArgument(`scales must be 1, 3, 7, 9, 17, 27 or a list of points, not ${quote(choice)}.`);
  }
  const { xiR, xiF, xiA } = centreOf(centre);
  return points.map(toPoint).map((point) => ({ xiR: xiR * point.xiR, xiF: xiF * point.xiF, xiA: xiA * point.xiA }));
}

/**
 * The points of a variation for these convolutions. As in PineAPPL, 3 points move all scales together, and where
 * there are only fragmentation functions, ξA takes the place of ξF in 7 and 9.
 */
export function pointsFor(
  convolutions: readonly Convolution[],
  choice: ScaleChoice = 1,
  centre: Partial<ScalePoint> = {},
): ScalePoint[] {
  const follows =
    (choice === 3 && convolutions.some(isFragmentation)) ||
    ((choice === 7 || choice === 9) && convolutions.every(isFragmentation));
  if (!follows) return scalePoints(choice, centre);
  return scalePoints(
    USUAL.slice(0, choice).map(([xiR, xi]) => [xiR, convolutions.every(isFragmentation) ? 1 : xi, xi]),
    centre,
  );
}
