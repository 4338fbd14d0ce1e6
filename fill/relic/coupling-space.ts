import { invalidArgument } from '../../src/errors.js';
import { darkParticles } from '../../src/relic/abundance/sectors.js';
import type { Process } from '../../src/relic/amplitudes/process.js';
import { remembered } from '../../src/relic/memo.js';
import { LOOP_VERTICES } from '../../src/relic/model/functions/higgs.js';
import type { ModelPoint } from '../../src/relic/model/point.js';
import { quote } from '../../src/wording.js';
import { Degrees, hull } from './degrees.js';
import type { Variable } from './polynomials.js';

/** Stands in for a coupling that is 0 in the card, so that its channels are found. */
const GENERIC = 0.3719;

/** The points of a model that differ only in some couplings. */
export class CouplingSpace {
  /** The loop-induced vertices that follow a coupling, at the values at which they are held. */
  readonly held: Record<string, number> = {};
  /** A point at which no coupling vanishes. */
  readonly generic: ModelPoint;
  private readonly degrees: Degrees[];
  private readonly scales: number[];
  private readonly points = new Map<string, ModelPoint>();

  constructor(
    point: ModelPoint,
    readonly names: readonly string[],
    labels: Int8Array,
  ) {
    const { model } = point;
    if (!Array.isArray(names) || new Set(names).size !== names.length)
      throw invalidArgument(`The couplings are a list of different parameters, not ${quote(names)}.`);
    point.with({ set: Object.fromEntries(names.map((name) => [name, 1])) });
    for (const name of names) {
      if (name === 'Q' || Object.hasOwn(point.pin, name))
        throw invalidArgument(
          `${name} is ${name === 'Q' ? 'the scale' : 'pinned'}, and cannot be a coupling of a table.`,
        );
    }
    const free = names.map((name) => new Degrees(point, name));
    const atThreshold = point.atScale(2 * point.mass(darkParticles(point, labels)[0]));
    for (const [name, slot] of model.slots.named) {
      const isLoop = model.slots.list[slot].text?.match(/\w+/g)?.some((word) => LOOP_VERTICES.has(word));
      if (isLoop && free.some((degrees) => degrees.follows(slot))) this.held[name] = atThreshold.value(name);
    }
    this.generic = point.with({
      pin: this.held,
      set: Object.fromEntries(names.map((name) => [name, point.value(name) || GENERIC])),
    });
    this.degrees = names.map((name) => new Degrees(this.generic, name));
    this.scales = names.map((name) => Math.max(1, Math.abs(point.value(name))));
    const strong = names.find((_, k) => this.degrees[k].follows(model.special.qcd));
    if (strong !== undefined)
      throw invalidArgument(`${strong} sets the running of QCD, which a table holds fixed. Take it off the couplings.`);
    for (const { name, massSlot } of model.particles) {
      const moving = names.find((_, k) => massSlot !== undefined && this.degrees[k].follows(massSlot));
      if (moving !== undefined)
        throw invalidArgument(
          `${moving} changes the mass of ${name}, and a table holds the masses fixed. Take it off the couplings.`,
        );
    }
  }

  /** The point at the first values of a list. */
  at(values: readonly number[]): ModelPoint {
    const { names } = this;
    return remembered(this.points, values.slice(0, names.length).join(), () =>
      this.generic.with({ set: Object.fromEntries(names.map((name, k) => [name, values[k]])) }),
    );
  }

  /** The couplings as variables of a sum of squared amplitudes, and of some quantities. */
  variables(processes: readonly Process[], slots: readonly number[] = []): Variable[] {
    return this.degrees.map((degrees, k) => ({
      degree: hull([
        ...processes.map((process) => degrees.ofProcess(process)),
        ...slots.map((slot) => degrees.ofSlot(slot)),
      ]),
      scale: this.scales[k],
    }));
  }
}
