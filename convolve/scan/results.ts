import type { ScanObservable, ScanValue } from '../../schemas/scan.js';
import { withoutUndefined } from '../../src/options.js';
import { accuracyName, type ChannelSplit, levelsOf } from './parts.js';
import type { PdfErrors } from './pdf-errors.js';
import { type Spread, sidesAt } from './spread.js';
import type { Observable } from './study.js';

/** All rows of one PDF. */
export interface Findings {
  readonly central: Float64Array;
  readonly atPoints: readonly Float64Array[];
  readonly scale?: Spread;
  readonly pdf: PdfErrors;
  readonly alphas?: Spread;
  readonly total?: Spread;
  /** For each accuracy. */
  readonly orders?: readonly { readonly central: Float64Array; readonly scale?: Spread }[];
  /** [xiF][xiR]. */
  readonly plane?: readonly (readonly Float64Array[])[];
}

const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** The two errors in quadrature, each from the side that faces the other set. Undefined if neither set has errors. */
function pullUnit(first: Findings, other: Findings, k: number): number | undefined {
  if (first.pdf.own === undefined && other.pdf.own === undefined) return undefined;
  const [lower, upper] = other.central[k] > first.central[k] ? [first, other] : [other, first];
  return Math.hypot(lower.pdf.own?.plus[k] ?? 0, upper.pdf.own?.minus[k] ?? 0);
}

function resultOf(
  all: readonly Findings[],
  place: number,
  k: number,
  levels: number,
  channelsAt?: (place: number) => number[],
): ScanValue {
  const [first, own] = [all[0], all[place]];
  const value = own.central[k];
  const unit = place > 0 ? pullUnit(first, own, k) : undefined;
  const pull = (difference: number): number | null | undefined =>
    unit === undefined ? undefined : finite(difference / unit);
  const reference = channelsAt?.(0) ?? [];
  const orders = own.orders?.slice(0, levels);
  return withoutUndefined({
    value,
    scaleError: sidesAt(own.scale, k),
    scaleValues: own.scale && own.atPoints.map((row) => row[k]),
    pdfError: sidesAt(own.pdf.all, k),
    alphasError: sidesAt(own.alphas, k),
    totalError: sidesAt(own.total, k),
    orders: orders?.map(({ central, scale }, level) =>
      withoutUndefined({
        value: finite(central[k]),
        scaleError: sidesAt(scale, k),
        kFactor: finite(central[k] / orders[0].central[k]),
        step: finite(central[k] / orders[Math.max(0, level - 1)].central[k]),
      }),
    ),
    channels: channelsAt?.(place).map((part, c) =>
      withoutUndefined({ value: part, share: finite(part / value), pull: pull(part - reference[c]) }),
    ),
    ratio: place > 0 ? finite(value / first.central[k]) : undefined,
    pull: pull(value - first.central[k]),
    plane: own.plane?.map((line) => line.map((row) => finite(row[k]))),
  }) as ScanValue;
}

export function describeObservable(
  observable: Observable,
  all: readonly Findings[],
  split?: ChannelSplit,
): ScanObservable {
  const { name, formula, dimensions, quantity, source, offset, bins } = observable;
  const { orders } = all[0];
  const levels = source ? levelsOf(source) : (orders?.length ?? 0);
  return withoutUndefined({
    name,
    formula,
    dimensions: [...dimensions],
    quantity,
    rebuilt: source?.rebuilt,
    orders: orders && Array.from({ length: levels }, (_, level) => accuracyName(level)),
    channels: split?.channels,
    bins: bins.map(({ index, limits, normalisation }, bin) => ({
      index,
      limits: limits.map(([low, high]) => [low, high]),
      normalisation,
      results: all.map((_, place) =>
        resultOf(all, place, offset + bin, levels, split && ((pdf) => split.values[pdf].map((row) => row[bin]))),
      ),
    })),
  }) as ScanObservable;
}
