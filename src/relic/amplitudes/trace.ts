import { remembered } from '../memo.js';
import type { Field } from '../model/fields.js';
import {
  Algebra,
  basisVector,
  type Components,
  conjugated,
  isZero,
  METRIC,
  NOTHING,
  parity,
  real,
  stretched,
  timesI,
  UNIT,
  type Value,
} from './algebra.js';
import { colourWeights } from './colour.js';
import type { Diagram } from './diagrams.js';
import { externalLegs, Input, type Leg } from './legs.js';
import { Program } from './program.js';
import { Op, type Real, scaled, ZERO } from './tape.js';
import { type Attachment, vertexValue } from './vertex-value.js';

export type Gauge = 'feynman' | 'unitary';

/** What a program computes. */
export interface Variant {
  /** `feynman` follows the model file, vector by vector. */
  readonly gauge: Gauge;
  /** Whether propagators in the t and the u channel can have a width. */
  readonly crossedWidths: boolean;
  /** The sum of the squares; or the real and imaginary part of each amplitude, by colour structure or for elastic colour. */
  readonly output: 'squared' | 'amplitudes' | 'elastic';
  /** A vector leg whose polarisation is replaced by its momentum, for a Ward identity. */
  readonly contracted?: number;
  /** Only these diagrams, by their places among all. */
  readonly only?: readonly number[];
}

/** A number that a program needs, the same at all its points. A `damping` is the m Γ of a propagator. */
export type Uniform =
  | { readonly kind: 'coupling'; readonly slot: number }
  | { readonly kind: 'leg'; readonly leg: number }
  | { readonly kind: 'mass'; readonly field: Field }
  | { readonly kind: 'damping'; readonly field: Field; readonly channel: number };

export interface Traced {
  readonly program: Program;
  readonly uniforms: readonly Uniform[];
  /** For each set of amplitudes, the spin state of each leg. */
  readonly spins: readonly (readonly number[])[];
  readonly structures: number;
}

const TENSOR_METRIC = METRIC.flatMap((a) => METRIC.map((b) => a * b));
const BASES: Readonly<Record<number, readonly Components[]>> = {
  0: [[UNIT]],
  1: METRIC.map((_, k) => basisVector(4, k)),
  2: METRIC.map((_, k) => basisVector(4, k)),
  4: TENSOR_METRIC.map((_, k) => [...basisVector(4, k >> 2), ...basisVector(4, k & 3)]),
};

/** Evaluates the Feynman rules once, on symbols, for every spin state. */
class Tracer {
  readonly algebra = new Algebra();
  readonly uniforms: Uniform[] = [];
  readonly legs: Leg[];
  private readonly inputs = new Map<string, Real>();
  private readonly currents = new Map<string, Components>();

  constructor(
    private readonly fields: readonly Field[],
    incoming: number,
    private readonly variant: Variant,
  ) {
    this.legs = externalLegs(this.algebra, fields, incoming, (leg) =>
      this.uniform(`leg ${leg}`, { kind: 'leg', leg }),
    ).map((leg, k) => (k === variant.contracted ? { ...leg, states: [leg.momentum] } : leg));
  }

  /** i M of one diagram, without colour. */
  value(diagram: Diagram, id: number, spins: readonly number[]): Value {
    const { algebra, fields, legs } = this;
    const { vertices, groups, exchanged } = diagram;
    const sign = parity(groups.flat().filter((leg) => fields[leg].spin2 === 1));
    const attached = (side: number): Attachment[] =>
      groups[side].map((leg) => ({
        field: fields[leg],
        momentum: legs[leg].momentum,
        wave: legs[leg].states[spins[leg]],
      }));
    const coupling = (slot: number): Real => this.uniform(`coupling ${slot}`, { kind: 'coupling', slot });
    if (exchanged === undefined) return stretched(vertexValue(algebra, vertices[0], attached(0), coupling), sign);
    const [near, far] = [0, 1].map((side) =>
      remembered(this.currents, `${id} ${side} ${groups[side].map((leg) => spins[leg])}`, () => {
        const [a, b] = groups[0].map((leg) => legs[leg].momentum);
        const q = a.map((component, mu) => algebra.add(component, b[mu]));
        const momentum = side === 0 ? q.map((component) => stretched(component, -1)) : q;
        const current = BASES[exchanged.spin2].map((wave) => {
          const all =
            side === 0
              ? [...attached(0), { field: exchanged, momentum, wave }]
              : [{ field: exchanged.anti, momentum, wave }, ...attached(1)];
          return vertexValue(algebra, vertices[side], all, coupling);
        });
        return side === 0 ? current : this.numerator(exchanged, q, current);
      }),
    );
    const contracted = algebra.contract(near, far);
    return isZero(contracted)
      ? NOTHING
      : timesI(stretched(algebra.multiply(contracted, this.denominator(exchanged, diagram.channel)), sign));
  }

  private uniform(key: string, uniform: Uniform): Real {
    return remembered(this.inputs, key, () => this.algebra.input(Op.Uniform, this.uniforms.push(uniform) - 1));
  }

  private mass(field: Field): Real {
    return field.massSlot === undefined ? ZERO : this.uniform(`mass ${field.massSlot}`, { kind: 'mass', field });
  }

  /** The numerator of the propagator over i, applied to the current of the second vertex, into which q flows. */
  private numerator(field: Field, q: Components, current: Components): Components {
    const { algebra } = this;
    const propagates = field.role !== 'auxiliary';
    if (field.spin2 === 0) return current;
    if (field.spin2 === 4) return current.map((component, k) => stretched(component, -TENSOR_METRIC[k]));
    const mass = this.mass(field);
    if (field.spin2 === 1) {
      const psi = conjugated(current);
      const slashed = propagates ? algebra.slash(q, psi) : psi.map(() => NOTHING);
      return psi.map((component, k) => algebra.add(slashed[k], algebra.multiply(component, real(mass)), -1));
    }
    const transverse = current.map((component, mu) => stretched(component, -METRIC[mu]));
    if (!propagates || mass.factor === 0 || (field.feynmanGauge && this.variant.gauge === 'feynman')) return transverse;
    const along = algebra.multiply(algebra.contract(q, current), real(algebra.inverse(algebra.times(mass, mass))));
    return transverse.map((component, mu) => algebra.add(component, algebra.multiply(q[mu], along)));
  }

  /** 1 / (q² - m² + i m Γ) */
  private denominator(field: Field, channel: number): Value {
    const { algebra } = this;
    if (field.role === 'tensor') return UNIT;
    const massSquared = algebra.times(this.mass(field), this.mass(field));
    if (field.role === 'auxiliary') return real(algebra.inverse(scaled(massSquared, -1)));
    const offset = algebra.plus(algebra.input(Op.Varying, Input.S + channel), massSquared, -1);
    if (channel === 0 ? field.massSlot === undefined : !this.variant.crossedWidths)
      return real(algebra.inverse(offset));
    const { owner } = field;
    const damping = this.uniform(`damping ${owner.index} ${channel}`, { kind: 'damping', field: owner, channel });
    const value = { re: offset, im: scaled(damping, -1) };
    return algebra.multiply(value, real(algebra.inverse(algebra.norm(value))));
  }
}

/** The program of a process whose legs, all taken as incoming, are `fields`. */
export function trace(fields: readonly Field[], incoming: number, all: readonly Diagram[], variant: Variant): Traced {
  const diagrams = all.filter(
    ({ exchanged }, k) =>
      (variant.gauge === 'feynman' || exchanged?.role !== 'goldstone') && (variant.only?.includes(k) ?? true),
  );
  const tracer = new Tracer(fields, incoming, variant);
  const { algebra, legs, uniforms } = tracer;
  const weights = colourWeights(diagrams, fields, variant.output === 'elastic');
  const spins = legs.reduce<number[][]>(
    (sets, { states }) => sets.flatMap((set) => states.map((_, k) => [...set, k])),
    [[]],
  );
  const amplitudes = spins.flatMap((set) => {
    const values = diagrams.map((diagram, id) => tracer.value(diagram, id, set));
    const sums = weights.map((row) =>
      values.reduce((sum, value, k) => algebra.add(sum, algebra.byNumber(value, row[k])), NOTHING),
    );
    return sums.map((sum) => stretched(timesI(sum), -1));
  });
  const outputs =
    variant.output === 'squared'
      ? [amplitudes.reduce((sum, amplitude) => algebra.plus(sum, algebra.norm(amplitude)), ZERO)]
      : amplitudes.flatMap(({ re, im }) => [re, im]);
  return { program: new Program(algebra, outputs), uniforms, spins, structures: weights.length };
}
