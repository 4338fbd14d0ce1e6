import type { Field } from '../model/fields.js';
import { type Algebra, type Components, conjugated, NOTHING, real, stretched, UNIT } from './algebra.js';
import { constant, ONE, Op, type Real, scaled, ZERO } from './tape.js';

/**
 * What varies from point to point. The frame is that in which the last two legs are back to back, with momentum k, in
 * the x-z plane and at the angle θ to the z axis. The first leg moves along z with momentum p, and so does the second
 * of four: against it in a collision, with it in a decay. `Forward` is sin²(θ/2), and `Backward` cos²(θ/2).
 */
export const Input = { S: 0, T: 1, U: 2, P: 3, K: 4, Forward: 5, Backward: 6, ThirdMass: 7, FourthMass: 8 } as const;
export const INPUT_COUNT = 9;

/** An external leg, taken as incoming. */
export interface Leg {
  readonly momentum: Components;
  /** A wave function for each spin state: helicity + and -, or polarised in the plane, across it, and along the motion. */
  readonly states: readonly Components[];
}

/** The cosine and the sine of half the polar angle. */
type Direction = readonly [Real, Real];

/** Keeps the chirality that a field with one helicity has. */
export function projected(field: Field, psi: Components): Components {
  if (field.helicity === 0) return psi;
  return field.helicity < 0 ? [psi[0], psi[1], NOTHING, NOTHING] : [NOTHING, NOTHING, psi[2], psi[3]];
}

/** u(p), or v(p) = C ū(p)ᵀ for an outgoing leg. They solve the Dirac equation for either sign of the mass. */
function spinors(
  algebra: Algebra,
  mass: Real,
  energy: Real,
  momentum: Real,
  [c, s]: Direction,
  outgoing: boolean,
): Components[] {
  const large = algebra.root(algebra.plus(energy, momentum));
  const small = algebra.times(mass, algebra.inverse(large));
  const spinor = (left: Real, right: Real, xi: readonly Real[]): Components => {
    const halves = (outgoing ? [right, left] : [left, right]).flatMap((size) =>
      xi.map((x) => real(algebra.times(size, x))),
    );
    return outgoing ? conjugated(halves) : halves;
  };
  return [spinor(small, large, [c, s]), spinor(large, small, [scaled(s, -1), c])];
}

function legOf(
  algebra: Algebra,
  field: Field,
  mass: Real,
  size: Real,
  direction: Direction,
  polar: Direction,
  outgoing: boolean,
): Leg {
  const [cos, sin] = polar;
  const massless = mass.factor === 0;
  const energy = massless ? size : algebra.root(algebra.plus(algebra.times(mass, mass), algebra.times(size, size)));
  const along = (time: Real, space: Real): Components =>
    [time, algebra.times(space, sin), ZERO, algebra.times(space, cos)].map(real);
  const momentum = along(energy, size).map((component) => stretched(component, outgoing ? -1 : 1));
  if (field.spin2 === 0) return { momentum, states: [[UNIT]] };
  if (field.spin2 === 1) return { momentum, states: spinors(algebra, mass, energy, size, direction, outgoing) };
  const states: Components[] = [[ZERO, cos, ZERO, scaled(sin, -1)].map(real), [NOTHING, NOTHING, UNIT, NOTHING]];
  if (!massless)
    states.push(along(algebra.times(size, algebra.inverse(mass)), algebra.times(energy, algebra.inverse(mass))));
  return { momentum, states };
}

/** The legs of a 2 → 2, 1 → 2 or 1 → 3 process. `firstMass` gives the masses of all but the last two. */
export function externalLegs(
  algebra: Algebra,
  fields: readonly Field[],
  incoming: number,
  firstMass: (leg: number) => Real,
): Leg[] {
  const input = (index: number): Real => algebra.input(Op.Varying, index);
  const hasAngle = fields.length === 4;
  const [forward, backward] = hasAngle ? [input(Input.Forward), input(Input.Backward)] : [ZERO, ONE];
  const [c, s] = [algebra.root(backward), algebra.root(forward)];
  const [cos, sin] = [algebra.plus(backward, forward, -1), scaled(algebra.times(c, s), 2)];
  return fields.map((field, k) => {
    const last = k - fields.length + 2;
    const mass = field.massSlot === undefined ? ZERO : last < 0 ? firstMass(k) : input(Input.ThirdMass + last);
    const leg = (size: Real, half: Direction, polar: Direction): Leg =>
      legOf(algebra, field, mass, size, half, polar, k >= incoming);
    if (last === 0) return leg(input(Input.K), [c, s], [cos, sin]);
    if (last === 1) return leg(input(Input.K), [scaled(s, -1), c], [scaled(cos, -1), scaled(sin, -1)]);
    const size = hasAngle ? input(Input.P) : ZERO;
    return k === 1 && incoming === 2
      ? leg(size, [ZERO, ONE], [constant(-1), ZERO])
      : leg(size, [ONE, ZERO], [ONE, ZERO]);
  });
}
