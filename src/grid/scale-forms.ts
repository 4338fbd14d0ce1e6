import { SCALE_FUNCTIONS } from '../../schemas/names.js';
import { invalidArgument } from '../errors.js';
import { nearestName, quote } from '../wording.js';

export type ScaleFunction = (typeof SCALE_FUNCTIONS)[number];

/** Functions of two squared scales s and t that give a squared scale. */
const FUNCTIONS: Record<ScaleFunction, (s: number, t: number) => number> = {
  quadraticSum: (s, t) => s + t,
  quadraticMean: (s, t) => (s + t) / 2,
  quadraticSumOver4: (s, t) => (s + t) / 4,
  linearMean: (s, t) => (Math.sqrt(s) + Math.sqrt(t)) ** 2 / 4,
  linearSum: (s, t) => (Math.sqrt(s) + Math.sqrt(t)) ** 2,
  max: (s, t) => Math.max(s, t),
  min: (s, t) => Math.min(s, t),
  prod: (s, t) => s * t,
  s2plusS1half: (s, t) => s / 2 + t,
  pow4Sum: (s, t) => Math.hypot(s, t),
  wgtAvg: (s, t) => (s * s + t * t) / (s + t),
  s2plusS1fourth: (s, t) => s / 4 + t,
  expProd2: (s, t) => s * Math.exp(0.6 * Math.sqrt(t)),
};

/** A squared scale: the node of one scale axis, or a function of the nodes of two. */
export type ScaleForm =
  { readonly axis: number } | { readonly function: ScaleFunction; readonly axes: readonly [number, number] };

/** A stored form, or a caller's own rule for μ² from the nodes. */
export type ScaleRule = ScaleForm | ((nodes: ArrayLike<number>) => number);

export const FORM_NAMES = ['scale1', 'scale2', ...SCALE_FUNCTIONS] as const;
export type FormName = (typeof FORM_NAMES)[number];

/** The form with this name, in any case and with or without fastNLO's leading k. */
export function findForm(name: string): ScaleForm | undefined {
  const wanted = name.trim().toLowerCase();
  const index = FORM_NAMES.findIndex((known) => wanted === known.toLowerCase() || wanted === `k${known.toLowerCase()}`);
  if (index < 0) return undefined;
  return index < 2 ? { axis: index } : { function: SCALE_FUNCTIONS[index - 2], axes: [0, 1] };
}

export function namedForm(name: string, axes: number): ScaleForm {
  const form = findForm(String(name));
  if (form === undefined)
    throw invalidArgument(
      `There is no scale form ${quote(name)}; the nearest is ${quote(nearestName(String(name), FORM_NAMES))}.`,
    );
  if (!isScaleForm(form, axes)) throw invalidArgument(`The form ${name} needs two scale axes, and the grid has one.`);
  return form;
}

/** μ² for one node of each scale axis. */
export function scaleOf(form: ScaleRule, nodes: ArrayLike<number>): number {
  if (typeof form === 'function') return form(nodes);
  return 'axis' in form ? nodes[form.axis] : FUNCTIONS[form.function](nodes[form.axes[0]], nodes[form.axes[1]]);
}

export function isScaleForm(form: ScaleForm, axes: number): boolean {
  if (typeof form !== 'object' || form === null) return false;
  const isAxis = (axis: number): boolean => Number.isInteger(axis) && axis >= 0 && axis < axes;
  if ('axis' in form) return isAxis(form.axis);
  return SCALE_FUNCTIONS.includes(form.function) && form.axes?.length === 2 && form.axes.every(isAxis);
}

export function describeScaleForm(form: ScaleForm): string {
  return 'axis' in form ? `axis ${form.axis}` : `${form.function} of axes ${form.axes.join(' and ')}`;
}
