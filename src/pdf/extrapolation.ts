import type { EXTRAPOLATORS } from '../../schemas/names.js';
import { InputError } from '../errors.js';
import { brief } from '../wording.js';
import type { Knots } from './knots.js';
import type { PdfRange } from './pdf.js';

export type Extrapolator = (typeof EXTRAPOLATORS)[number];

/** x f of one flavour. */
type Density = (x: number, q2: number) => number;

/** The line through two points, against ln z; of ln y too, where both values are safely positive. */
function continueLine(z: number, a: number, b: number, ya: number, yb: number): number {
  const t = Math.log(z / a) / Math.log(b / a);
  return ya > 1e-3 && yb > 1e-3 ? ya * Math.exp(t * Math.log(yb / ya)) : ya + t * (yb - ya);
}

/** LHAPDF's `continuation` (arXiv:1412.7420): straight on at high Q and low x, and down to 0 at Q = 0. */
function continuation(inside: Density, knots: Knots, x: number, q2: number): number {
  const { xMin, q2Min, q2Max } = knots.range;
  const belowLast = knots.q2[knots.q2.length - 2];
  const anyHighScale: Density = (z, scale) =>
    scale > q2Max ? continueLine(scale, q2Max, belowLast, inside(z, q2Max), inside(z, belowLast)) : inside(z, scale);
  const anyX = (scale: number): number =>
    x < xMin
      ? continueLine(x, xMin, knots.x[1], anyHighScale(xMin, scale), anyHighScale(knots.x[1], scale))
      : anyHighScale(x, scale);
  if (q2 >= q2Min) return anyX(q2);
  const edge = anyX(q2Min);
  const anomalous = Math.abs(edge) >= 1e-5 ? Math.max(-2.5, (anyX(1.01 * q2Min) - edge) / edge / 0.01) : 1;
  const ratio = q2 / q2Min;
  return edge * ratio ** (anomalous * ratio + 1 - ratio);
}

function describeRange({ xMin, xMax, q2Min, q2Max }: PdfRange): string {
  return `x from ${brief(xMin)} to ${brief(xMax)}, Q from ${brief(Math.sqrt(q2Min))} to ${brief(Math.sqrt(q2Max))} GeV`;
}

/** x f at a point outside the knots. */
export function extrapolate(
  name: string,
  kind: Extrapolator,
  inside: Density,
  knots: Knots,
  x: number,
  q2: number,
): number {
  const { xMin, xMax, q2Min, q2Max } = knots.range;
  if (kind === 'nearest') return inside(Math.min(Math.max(x, xMin), xMax), Math.min(Math.max(q2, q2Min), q2Max));
  if (kind === 'continuation' && x <= xMax) return continuation(inside, knots, x, q2);
  const remedy = kind === 'error' ? 'continuation' : 'nearest';
  throw new InputError(
    'OUT_OF_RANGE',
    `${name} is asked for x = ${x}, Q = ${brief(Math.sqrt(q2))} GeV, outside its knots (${describeRange(knots.range)}). ` +
      `Take a wider set, or override its key Extrapolator with "${remedy}".`,
  );
}
