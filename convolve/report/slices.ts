import type { ScanObservable } from '../../schemas/scan.js';
import { brief } from '../../src/wording.js';
import type { PlotAxis, Series } from '../plots/types.js';

/** Bins that can stand in one picture, along one axis. */
export interface Slice {
  /** What they share in the other dimensions. */
  readonly caption: string;
  readonly x: PlotAxis;
  /** Their places among the bins of the observable, ascending along the axis, and their limits on it. */
  readonly places: readonly number[];
  readonly limits: readonly (readonly number[])[];
}

const MOST_SLICES = 24;
/** An axis that spans more than this ratio is logarithmic. */
export const LOG_SPAN = 30;

function sliced({ bins, dimensions }: ScanObservable, along: number, others: readonly number[]): Slice[] | undefined {
  const groups = new Map<string, number[]>();
  for (const [place, { limits }] of bins.entries()) {
    const key = String(others.map((d) => limits[d]));
    groups.get(key)?.push(place) ?? groups.set(key, [place]);
  }
  if (groups.size > Math.min(MOST_SLICES, Math.ceil(bins.length / 2))) return undefined;
  const slices = [...groups.values()].map((members): Slice => {
    const places = members.toSorted((a, b) => bins[a].limits[along][0] - bins[b].limits[along][0]);
    const limits = places.map((place) => bins[place].limits[along]);
    const caption = others.map((d) => {
      const [[low, high], { name, unit }] = [bins[places[0]].limits[d], dimensions[d]];
      return `${name} = ${brief(low)}${low === high ? '' : ` to ${brief(high)}`}${unit && ` ${unit}`}`;
    });
    const [least, most] = [limits[0][0], limits[limits.length - 1][1]];
    const x = {
      label: dimensions[along].name,
      unit: dimensions[along].unit,
      log: least > 0 && most > LOG_SPAN * least,
    };
    return { caption: caption.join(', '), x, places, limits };
  });
  const isClear = ({ limits }: Slice): boolean =>
    limits.every(
      ([low, high], k) =>
        Math.abs(high) < 1e30 &&
        Math.abs(low) < 1e30 &&
        (k === 0 || (low > limits[k - 1][0] && low >= limits[k - 1][1] - 1e-9 * Math.abs(low))),
    );
  return slices.every(isClear) ? slices : undefined;
}

/**
 * The fewest slices in which no bins overlap. A dimension may be passed over, as y is in DIS, where it follows from the
 * others. Bins that no such slices hold stand along their index.
 */
export function slicesOf(observable: ScanObservable): Slice[] {
  const all = [...observable.dimensions.keys()];
  for (const passedOver of [[-1], all.toReversed()]) {
    const choices = passedOver.flatMap((skipped) =>
      all
        .filter((along) => along !== skipped)
        .reverse()
        .map((along) =>
          sliced(
            observable,
            along,
            all.filter((d) => d !== along && d !== skipped),
          ),
        ),
    );
    const [best] = choices.filter((slices) => slices !== undefined).sort((a, b) => a.length - b.length);
    if (best !== undefined) return best;
  }
  const places = [...observable.bins.keys()].sort((a, b) => observable.bins[a].index - observable.bins[b].index);
  const limits = places.map((place) => [-0.5, 0.5].map((step) => observable.bins[place].index + step));
  return [{ caption: '', x: { label: 'bin' }, places, limits }];
}

/** A value with its errors upwards and downwards, or null for a gap. */
export type Reading = readonly [value: number | null | undefined, plus?: number, minus?: number];

/** Steps over bins, with a gap where they do not adjoin, or points where the bins are points. */
export function seriesOver(
  { places, limits }: Slice,
  label: string | undefined,
  read: (place: number) => Reading,
  dashed = false,
): Series {
  const arePoints = limits.some(([low, high]) => low === high);
  const x = arePoints ? limits.map(([low, high]) => (low + high) / 2) : [limits[0][0]];
  const readings: Reading[] = [];
  for (const [k, [low, high]] of limits.entries()) {
    if (!arePoints && low - x[x.length - 1] > 1e-9 * (high - low)) {
      x.push(low);
      readings.push([null]);
    }
    if (!arePoints) x.push(high);
    readings.push(read(places[k]));
  }
  const y = readings.map(([value]) => value ?? Number.NaN);
  const band = readings.some(([, plus]) => plus !== undefined) && {
    low: readings.map(([, , minus = 0], k) => y[k] - minus),
    high: readings.map(([, plus = 0], k) => y[k] + plus),
  };
  return { label, style: arePoints ? 'points' : 'step', x, y, dashed, ...band };
}
