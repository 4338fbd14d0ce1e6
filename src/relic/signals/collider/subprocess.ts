import { InputError, UnsupportedError } from '../../../errors.js';
import type { Singularity } from '../../../numerics/graded-rule.js';
import { invertMatrix } from '../../../numerics/linear.js';
import type { WarningHandler } from '../../../warnings.js';
import { resonanceWidth } from '../../abundance/model-network.js';
import { Amplitude } from '../../amplitudes/amplitude.js';
import { addAngles, Divergence } from '../../amplitudes/angles.js';
import { type Process, processOf } from '../../amplitudes/process.js';
import type { Widths } from '../../amplitudes/widths.js';
import { type Field, GLUON } from '../../model/fields.js';
import type { ModelPoint } from '../../model/point.js';
import type { Vertex } from '../../model/vertices.js';
import { PICOBARN } from '../../units.js';
import { isAlive } from '../direct/forward.js';

/** A final state, and the points at which its amplitudes are taken. */
export interface Production {
  readonly final: readonly Field[];
  readonly widths: Widths;
  /** At the scale of the running masses, with GG² = 1, 2, 3 and so on. */
  readonly probes: readonly ModelPoint[];
  /** That scale, in GeV. */
  readonly scale: number;
  readonly ptMin: number;
  readonly warn: WarningHandler;
}

const TOLERANCE = 1e-7;
/** Over the largest order: a smaller one is the rounding of an interference that colour forbids. */
const NOISE = 1e-11;
/** The highest power of αs in a tree-level process, where a vertex may hold one of its own. */
const HIGHEST_POWER = 4;

export function probesOf(point: ModelPoint, scale: number): ModelPoint[] {
  return Array.from({ length: HIGHEST_POWER + 1 }, (_, k) =>
    point.with({ pin: { GG: Math.sqrt(k + 1) } }).atScale(scale),
  );
}

/** The power of GG in a vertex. */
function strongPower({ terms, place }: Vertex, { probes }: Production): number {
  const powers = terms
    .filter(({ slot }) => probes[0].real(slot) !== 0)
    .flatMap(({ slot }) =>
      [1, 2].map((k) => (2 * Math.log(probes[k].real(slot) / probes[0].real(slot))) / Math.log(k + 1)),
    );
  const power = Math.round(powers[0]);
  if (!(power >= 0 && powers.every((each) => Math.abs(each - power) < 1e-9)))
    throw new UnsupportedError(
      'UNSUPPORTED',
      `${place}: this vertex is no single power of GG, so its order in αs cannot be told.`,
    );
  return power;
}

/** The powers of g_s inside the coefficient of a loop vertex, which joins gluons to colourless particles: one a gluon. */
function hiddenPower(vertex: Vertex, production: Production): number {
  const coloured = vertex.legs.filter(({ colour }) => colour !== 1);
  if (coloured.length === vertex.legs.length || coloured.some(({ owner }) => owner.pdg !== GLUON)) return 0;
  const gluons = coloured.reduce((sum, { role }) => sum + (role === 'tensor' ? 2 : 1), 0);
  return Math.max(0, gluons - strongPower(vertex, production));
}

/** Two partons to one particle or two, by powers of αs. */
export class Subprocess {
  /** Of αs. */
  readonly powers: readonly number[];
  private readonly amplitudes: readonly Amplitude[];
  /** [power][probe] */
  private readonly separate: Float64Array;
  /** The power of αs that the loop vertices hold, and the model's own value of it. */
  private readonly hidden: number;
  private readonly hiddenFactor: number;

  /** Undefined if the model has no such process at this point. */
  static of(partons: readonly [Field, Field], production: Production): Subprocess | undefined {
    const { final, probes } = production;
    const [{ model }] = probes;
    // One particle is made as it decays.
    const process = final.length === 1 ? processOf(model, final, partons) : processOf(model, partons, final);
    return process.isCoupled(probes[0]) ? new Subprocess(partons, process, production) : undefined;
  }

  private constructor(
    readonly partons: readonly [Field, Field],
    private readonly process: Process,
    private readonly production: Production,
  ) {
    const { probes, widths, warn, final, scale } = production;
    const alive = process.diagrams.filter((diagram) => isAlive(probes[0], diagram));
    const totals = (power: typeof strongPower): number[] =>
      alive.map(({ vertices }) => vertices.reduce((sum, vertex) => sum + power(vertex, production), 0));
    const orders = totals(strongPower);
    const loops = new Set(totals(hiddenPower));
    if (loops.size > 1)
      warn({
        code: 'APPROXIMATE',
        message: `${process.name} mixes loop vertices with others. Their αs stays as the model has it, whatever the PDF set and μR.`,
      });
    this.hidden = loops.size === 1 ? [...loops][0] : 0;
    this.hiddenFactor = this.hidden === 0 ? 1 : widths.point.alphas(scale) ** this.hidden;
    const powers = [...new Set(orders.flatMap((a) => orders.map((b) => (a + b) / 2)))].sort((a, b) => a - b);
    if (!powers.every((power) => Number.isInteger(power) && power <= HIGHEST_POWER))
      throw new UnsupportedError(
        'UNSUPPORTED',
        `${process.name} has the powers ${powers.join(', ')} of αs; a grid holds whole ones up to ${HIGHEST_POWER}.`,
      );
    const threshold = final.reduce((sum, field) => sum + widths.point.mass(field), 0);
    const width = (field: Field): number => resonanceWidth(widths, field, threshold, warn);
    this.powers = powers.map((power) => power + this.hidden);
    this.amplitudes = powers.map((_, k) => new Amplitude(process, probes[k], { width }, widths.point));
    this.separate = invertMatrix(
      Float64Array.from(powers.flatMap((_, k) => powers.map((power) => ((k + 1) / (4 * Math.PI)) ** power))),
    );
  }

  /** Its poles in the plane of the mass. */
  get resonances(): (Singularity & { readonly name: string })[] {
    const poles = this.amplitudes[0].poles.filter(({ channel, mass }) => channel === 0 && mass > 0);
    return poles.map(({ field, mass, damping }) => ({ name: field.name, re: mass, im: damping / (2 * mass) }));
  }

  /** For each power of αs: σ in pb at this mass; or for one particle, the factor of δ(ŝ - M²) in it. */
  at(mass: number): number[] {
    const values = this.amplitudes.map((amplitude) =>
      this.production.final.length === 1 ? this.fusion(amplitude, mass) : this.pair(amplitude, mass),
    );
    const size = values.length;
    return this.powers.map((power, row) => {
      const value = values.reduce((sum, each, k) => sum + this.separate[row * size + k] * each, 0);
      return Math.abs(value) > NOISE * values[size - 1] * (4 * Math.PI) ** (power - this.hidden)
        ? value / this.hiddenFactor
        : 0;
    });
  }

  private fusion(amplitude: Amplitude, mass: number): number {
    const [a, b] = this.partons;
    if (mass <= amplitude.masses[1] + amplitude.masses[2]) return 0;
    return (
      (PICOBARN * Math.PI * amplitude.squared(mass)) / (this.process.averaging * a.states * b.states * mass * mass)
    );
  }

  /** The partons have the model's masses in the amplitude, which keeps its gauge cancellations, and none in the flux. */
  private pair(amplitude: Amplitude, mass: number): number {
    const sum = new Float64Array(1);
    amplitude.begin(sum);
    amplitude.place(mass);
    const sine2 = (this.production.ptMin / amplitude.k) ** 2;
    if (amplitude.p === 0 || !(sine2 < 1)) return 0;
    const cut = sine2 / (2 * (1 + Math.sqrt(1 - sine2)));
    try {
      addAngles(amplitude, TOLERANCE, amplitude.k, 0, cut, cut);
    } catch (error) {
      if (!(error instanceof Divergence)) throw error;
      throw new InputError(
        'OUT_OF_RANGE',
        `The cross section of ${this.process.name} diverges along the beam. Give ptMin.`,
      );
    }
    amplitude.flush();
    return (PICOBARN * sum[0]) / (16 * Math.PI * mass ** 3);
  }
}
