import { invalidArgument } from '../../src/errors.js';
import { quote } from '../../src/wording.js';
import type { PlotAxis } from './types.js';

/** A part of a Vega-Lite specification. */
export type Spec = Record<string, unknown>;

export const WIDTH = 520;

/** XML cannot hold control characters or half a surrogate pair. */
export function plainText(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');
}

export function axisTitle({ label, unit }: PlotAxis): string {
  return plainText(unit ? `${label} [${unit}]` : label);
}

export function canShow(value: number, axis: PlotAxis): boolean {
  return Number.isFinite(value) && (value > 0 || !axis.log);
}

/** The range of an axis: the given one, or that of the values with `margin` of it added at each end. */
export function rangeOf(axis: PlotAxis, values: Iterable<number>, margin = 0): [number, number] {
  if (axis.range !== undefined) {
    const [from, to] = axis.range;
    if (canShow(from, axis) && canShow(to, axis) && from < to) return [from, to];
    throw invalidArgument(`The axis ${quote(axis.label)} cannot run from ${from} to ${to}.`);
  }
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) if (canShow(value, axis)) [least, most] = [Math.min(least, value), Math.max(most, value)];
  if (least > most) return [1, 10];
  if (axis.log) {
    const factor = least === most ? 2 : (most / least) ** margin;
    return [least / factor, most * factor];
  }
  const room = least === most ? 0.1 * Math.abs(least) || 1 : margin * (most - least);
  return [least - room, most + room];
}

/** Round values on a logarithmic axis: powers of ten, with 2 and 5 between them where there is room. */
function logTicks([from, to]: readonly [number, number]): number[] | undefined {
  const decades = Math.log10(to / from);
  if (decades < 1) return undefined;
  const stride = Math.ceil(decades / 9);
  const ticks: number[] = [];
  for (let power = stride * Math.floor(Math.log10(from) / stride); power <= Math.log10(to) + 1e-9; power += stride) {
    for (const digit of decades < 3 ? [1, 2, 5] : [1]) ticks.push(Number(`${digit}e${power}`));
  }
  return ticks.filter((tick) => tick >= from && tick <= to);
}

/** The ticks and the number format of an axis or a colour bar. */
export function ticksOf(axis: PlotAxis, range: readonly [number, number]): Spec {
  const size = Math.max(Math.abs(range[0]), Math.abs(range[1]));
  const exponents = size >= 1e6 || (axis.log ? range[0] < 1e-4 : size < 1e-3);
  const labelExpr = `datum.value === 0 ? '0' : format(datum.value, '${exponents ? '.6~e' : '.8~r'}')`;
  const values = axis.log ? logTicks(range) : undefined;
  return values === undefined ? { labelExpr, tickCount: 6 } : { labelExpr, values };
}

/** The encoding of the field `x` or `y`. An axis that is not `labelled` keeps only its ticks. */
export function position(field: 'x' | 'y', axis: PlotAxis, range: readonly [number, number], labelled = true): Spec {
  return {
    field,
    type: 'quantitative',
    scale: { ...(axis.log ? { type: 'log' } : { zero: false }), domain: range, nice: false },
    axis: { ...ticksOf(axis, range), title: labelled ? axisTitle(axis) : null, labels: labelled },
  };
}
