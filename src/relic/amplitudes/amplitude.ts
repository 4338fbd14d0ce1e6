import { InputError } from '../../errors.js';
import { Complex } from '../../numerics/complex.js';
import { brief } from '../../wording.js';
import type { Field } from '../model/fields.js';
import type { ModelPoint } from '../model/point.js';
import { INPUT_COUNT, Input } from './legs.js';
import type { Process } from './process.js';
import { LANES } from './program.js';
import type { Gauge, Traced, Variant } from './trace.js';

export interface Binding {
  /** The width in an s-channel propagator. In a decay, that in every propagator. */
  readonly width: (field: Field) => number;
  readonly gauge?: Gauge;
  readonly output?: Variant['output'];
  readonly contracted?: number;
  readonly only?: Variant['only'];
}

/** A propagator 1 / (q² - mass² + i damping). */
export interface Pole {
  readonly field: Field;
  readonly channel: number;
  readonly mass: number;
  readonly damping: number;
}

/** The amplitudes of one spin state of each leg. */
export interface SpinAmplitude {
  readonly spins: readonly number[];
  /** One for each colour structure. */
  readonly values: readonly Complex[];
}

/** Γ/m of a propagator in the t or u channel whose pole can be reached. */
const CROSSED_WIDTH = 0.01;

/** The momentum of two particles in their rest frame at this energy; 0 below the threshold. */
export function pairMomentum(energy: number, a: number, b: number): number {
  const product = (energy - a - b) * (energy + a + b) * (energy - a + b) * (energy + a - b);
  return energy > a + b ? Math.sqrt(product) / (2 * energy) : 0;
}

/** All amplitudes fill the same inputs, and empty them before they return. */
const varying = new Float64Array(INPUT_COUNT * LANES);
const weights = new Float64Array(LANES);
const targets = new Int32Array(LANES);
const squares = new Float64Array(LANES);

/** A process at a point. `place` sets an energy, `add` queues an angle at it, and `flush` sums what is queued. */
export class Amplitude {
  /** Of the legs, never negative. */
  readonly masses: readonly number[];
  readonly poles: readonly Pole[];
  /** After `place`: the two momenta, and t and u where they are largest. */
  p = 0.5;
  k = 0.5;
  tMost = 0.5;
  uMost = 0.5;
  private s = 0.5;
  private third = 0.5;
  private fourth = 0.5;
  private queued = 0;
  private sums: Float64Array = squares;
  private readonly signed: readonly number[];
  private readonly traced: Traced;
  private readonly uniform: Float64Array;

  /** The masses of dark legs are those of `spectrum`, so that they do not move with the scale of `point`. */
  constructor(
    readonly process: Process,
    point: ModelPoint,
    { width, gauge = 'feynman', output = 'squared', contracted, only }: Binding,
    spectrum = point,
  ) {
    const signed = process.particles.map((field) => (field.sector > 0 ? spectrum : point).signedMass(field));
    const masses = signed.map(Math.abs);
    const isDecay = process.incoming.length === 1;
    this.poles = process.exchanges.map(({ field, channel }) => {
      const mass = (field.sector > 0 ? spectrum : point).mass(field);
      if (channel === 0 || isDecay) return { field, channel, mass, damping: mass === 0 ? 0 : mass * width(field) };
      const [first, second] = [masses[0] - masses[1 + channel], masses[1] - masses[4 - channel]];
      const reached = first * second < 0 && Math.min(Math.abs(first), Math.abs(second)) > mass;
      return { field, channel, mass, damping: reached ? CROSSED_WIDTH * (mass || CROSSED_WIDTH * first) ** 2 : 0 };
    });
    const crossedWidths = this.poles.some(({ channel, damping }) => channel > 0 && damping > 0);
    this.masses = masses;
    this.signed = signed;
    this.traced = process.traced({ gauge, output, crossedWidths, contracted, only });
    const { uniforms } = this.traced;
    this.uniform = new Float64Array(uniforms.length);
    for (let k = 0; k < uniforms.length; k++) {
      const each = uniforms[k];
      if (each.kind === 'coupling') this.uniform[k] = point.real(each.slot);
      else if (each.kind === 'leg') this.uniform[k] = signed[each.leg];
      else if (each.kind === 'mass')
        this.uniform[k] = (each.field.sector > 0 ? spectrum : point).signedMass(each.field);
      else this.uniform[k] = this.poleOf(each.field, each.channel).damping;
    }
  }

  /** The sums that `add` and `flush` add to. */
  begin(sums: Float64Array): void {
    this.sums = sums;
    this.queued = 0;
  }

  /** `energy` is the invariant mass of the last two legs, which may be given other masses than their own. */
  place(
    energy: number,
    third = this.masses[this.masses.length - 2],
    fourth = this.masses[this.masses.length - 1],
  ): void {
    const { signed, masses } = this;
    const [first, second] = masses;
    const isDecay = this.process.incoming.length === 1;
    const p = isDecay ? (pairMomentum(first, second, energy) * first) / energy : pairMomentum(energy, first, second);
    const k = pairMomentum(energy, third, fourth);
    const firstExcess = (first * first - second * second) / (2 * energy);
    const thirdExcess = (third * third - fourth * fourth) / (2 * energy);
    this.s = energy * energy;
    this.p = p;
    this.k = k;
    this.tMost = this.mostTransfer(firstExcess - thirdExcess, energy + firstExcess + thirdExcess, third);
    this.uMost = this.mostTransfer(firstExcess + thirdExcess, energy + firstExcess - thirdExcess, fourth);
    this.third = signed[masses.length - 2] < 0 ? -third : third;
    this.fourth = signed[masses.length - 1] < 0 ? -fourth : fourth;
  }

  /** Queues `weight` |M|² for `sums[target]`. `forward` is sin²(θ/2), and `backward` cos²(θ/2). */
  add(forward: number, backward: number, weight: number, target: number): void {
    if (this.queued === LANES) this.flush();
    const j = this.queued++;
    const reach = 4 * this.p * this.k;
    varying[Input.S * LANES + j] = this.s;
    varying[Input.T * LANES + j] = this.tMost - reach * forward;
    varying[Input.U * LANES + j] = this.uMost - reach * backward;
    varying[Input.P * LANES + j] = this.p;
    varying[Input.K * LANES + j] = this.k;
    varying[Input.Forward * LANES + j] = forward;
    varying[Input.Backward * LANES + j] = backward;
    varying[Input.ThirdMass * LANES + j] = this.third;
    varying[Input.FourthMass * LANES + j] = this.fourth;
    weights[j] = weight;
    targets[j] = target;
  }

  flush(): void {
    const { queued, sums } = this;
    const { averaging } = this.process;
    this.queued = 0;
    this.traced.program.run(this.uniform, varying, queued, squares);
    for (let j = 0; j < queued; j++) {
      if (!(squares[j] < Infinity)) throw this.singular(Math.sqrt(varying[Input.S * LANES + j]));
      sums[targets[j]] += averaging * weights[j] * squares[j];
    }
  }

  /** |M|², averaged over the incoming states and summed over the outgoing ones. */
  squared(energy: number, cosine = 1): number {
    const sum = new Float64Array(1);
    this.begin(sum);
    this.place(energy);
    this.add((1 - cosine) / 2, (1 + cosine) / 2, 1, 0);
    this.flush();
    return sum[0];
  }

  /** M for each spin state, if the binding asked for amplitudes. `t` replaces that of the angle, in denominators alone. */
  bySpin(energy: number, cosine = 1, t?: number): SpinAmplitude[] {
    const { program, spins, structures } = this.traced;
    const out = new Float64Array(2 * spins.length * structures * LANES);
    this.begin(squares);
    this.place(energy);
    this.add((1 - cosine) / 2, (1 + cosine) / 2, 1, 0);
    if (t !== undefined) varying[Input.T * LANES] = t;
    program.run(this.uniform, varying, 1, out);
    if (!out.every(Number.isFinite)) throw this.singular(energy);
    const value = (k: number): Complex => new Complex(out[2 * k * LANES], out[(2 * k + 1) * LANES]);
    return spins.map((set, k) => ({
      spins: set,
      values: Array.from({ length: structures }, (_, c) => value(k * structures + c)),
    }));
  }

  private poleOf(field: Field, channel: number): Pole {
    return this.poles.find(
      (pole) => pole.channel === channel && (pole.field === field || pole.field === field.anti),
    ) as Pole;
  }

  /** (ΔE)² - (p - k)², from the difference and the sum of two energies, without cancellation at high energy. */
  private mostTransfer(difference: number, sum: number, mass: number): number {
    const momenta = this.p + this.k;
    const gap = momenta > 0 ? (difference * sum - this.masses[0] ** 2 + mass * mass) / momenta : 0;
    return (difference - gap) * (difference + gap);
  }

  private singular(energy: number): InputError {
    const cause = 'a propagator without a width is on its pole, or a vector with a named mass is massless';
    return new InputError(
      'NOT_FINITE',
      `The amplitude of ${this.process.name} is not finite at ${brief(energy)} GeV: ${cause}.`,
    );
  }
}
