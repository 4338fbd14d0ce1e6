import type { WarningHandler } from '../../warnings.js';
import type { Candidate } from '../abundance/classes.js';
import { angularAtNodes, type EnergyRule, energyRule } from '../abundance/energies.js';
import { resonanceWidth } from '../abundance/model-network.js';
import { scaledBessel } from '../abundance/network.js';
import { Reaction } from '../abundance/reaction.js';
import { integrandAt, LAST_EXPONENT, topEnergy } from '../abundance/thermal.js';
import type { Pole } from '../amplitudes/amplitude.js';
import { type PartialWidth, type Widths, widthsAt } from '../amplitudes/widths.js';
import { remembered } from '../memo.js';
import type { Field } from '../model/fields.js';
import type { ModelPoint } from '../model/point.js';
import { besselInMedium, type InMedium } from './statistics.js';

/** The number of reactions in a unit of volume and time, as a function of T. */
export type Production = (temperature: number) => number;

export interface Medium {
  readonly isFeeble: (field: Field) => boolean;
  readonly quantum: boolean;
  /** The thermal mass over T of a particle in the t or u channel. */
  readonly thermalMass: (field: Field) => number;
  readonly hot: number;
  readonly tolerance: number;
  readonly warn: WarningHandler;
}

const NONE: InMedium = [0, 0];
const sameSet = (a: readonly Field[], b: readonly Field[]): boolean =>
  a.length === b.length && a.every((field) => b.includes(field)) && b.every((field) => a.includes(field));

/** The rates at which the bath makes feeble particles. */
export class Producers {
  readonly widths: Widths;
  private readonly thermalWidths = new Map<string, number[]>();

  constructor(
    private readonly point: ModelPoint,
    private readonly medium: Medium,
  ) {
    // A pole must be shared out among two-body collisions alone.
    this.widths = widthsAt(point, false);
  }

  /** Decays of the parent itself, without those of its antiparticle. */
  decay(partial: PartialWidth): Production {
    const [parent] = partial.process.incoming;
    const mass = this.point.mass(parent);
    return (temperature) =>
      (parent.states * mass * mass * temperature * this.inMedium(partial, temperature)) / (2 * Math.PI ** 2);
  }

  collision(candidate: Candidate): Production {
    const { point, medium } = this;
    const { process } = candidate;
    const { slots, special } = point.model;
    const { couplings, masses } = process.slots();
    const runs = slots
      .inputsOf([...couplings, ...masses])
      .some((slot) => slot === special.scale || slot === special.strong);
    const threshold = Math.max(...[process.incoming, process.outgoing].map(([a, b]) => point.mass(a) + point.mass(b)));
    const reactionAt = (temperature: number): Reaction =>
      new Reaction(candidate, point.atScale(threshold), point, {
        width: (field) => resonanceWidth(this.widths, field, threshold, medium.warn),
        tolerance: medium.tolerance,
        screening: ({ field }) => medium.thermalMass(field) * temperature,
        running: runs ? (energy) => point.atScale(energy) : undefined,
      });
    const reaction = reactionAt(0);
    const isScreened = process.exchanges.some(({ field, channel }) => channel > 0 && medium.thermalMass(field) > 0);
    const fixed = isScreened ? undefined : this.tabulate(reaction, medium.hot);
    const poles = reaction.resonances.filter(({ field, mass }) => mass > threshold && !medium.isFeeble(field));
    return (temperature) => {
      if (threshold > 700 * temperature) return 0;
      const continuum = this.fold(reaction, fixed ?? this.tabulate(reactionAt(temperature), temperature), temperature);
      return Math.max(
        0,
        poles.reduce(
          (sum, pole) => sum + candidate.copies * this.poleCorrection(reaction, pole, temperature),
          continuum,
        ),
      );
    };
  }

  private eta(field: Field): number {
    return !this.medium.quantum || this.medium.isFeeble(field) ? 0 : field.spin2 === 1 ? -1 : 1;
  }

  private particle(field: Field, temperature: number): InMedium {
    return [this.point.mass(field) / temperature, this.eta(field)];
  }

  /** A partial width times K₁, with the statistics of the parent and, if there are two, of the products. */
  private inMedium({ process, width }: PartialWidth, temperature: number): number {
    const [parent, ...products] = process.particles.map((field) => this.particle(field, temperature));
    return (
      width *
      (products.length === 2 ? besselInMedium(parent, products[0], products[1]) : besselInMedium(parent, NONE, NONE))
    );
  }

  private tabulate(reaction: Reaction, hot: number): [EnergyRule, Float64Array] {
    const { threshold, settings } = reaction;
    const top = topEnergy(reaction, hot);
    const rule = energyRule(
      threshold,
      top,
      Math.min(hot, threshold / LAST_EXPONENT),
      reaction.singularities(top),
      settings.tolerance / 10,
    );
    return [rule, integrandAt({ reaction, survival: 1, subtracted: [] }, rule, angularAtNodes(reaction, rule))];
  }

  /** K₁ with the statistics of the incoming pair, times the enhancement or blocking of an outgoing particle of the bath. */
  private kernel({ process, amplitude }: Reaction, x: number, temperature: number): number {
    const [a, b, c, d] = process.particles.map(
      (field, k): InMedium => [amplitude.masses[k] / temperature, this.eta(field)],
    );
    const incoming = besselInMedium([x, 0], a, b);
    return incoming === 0 || (c[1] === 0 && d[1] === 0)
      ? incoming
      : (incoming * besselInMedium([x, 0], c, d)) / besselInMedium([x, 0], NONE, NONE);
  }

  private fold(reaction: Reaction, [{ energies }, integrand]: [EnergyRule, Float64Array], temperature: number): number {
    const terms = energies.map(
      (energy, j) =>
        temperature * integrand[j] * scaledBessel(1, energy / temperature) * Math.exp(-energy / temperature),
    );
    const classical = terms.reduce((sum, term) => sum + term, 0);
    if (!this.medium.quantum) return classical;
    // Statistics cost fifty times more, and are spared on the nodes that do not count.
    const least = 1e-3 * this.medium.tolerance * classical;
    return terms.reduce(
      (sum, term, j) =>
        sum +
        (term <= least
          ? term
          : temperature * integrand[j] * this.kernel(reaction, energies[j] / temperature, temperature)),
      0,
    );
  }

  /**
   * On its pole a collision is the decay of a mediator in equilibrium, and the channels share that by their widths in the
   * medium. This is the difference to what the vacuum width gives.
   */
  private poleCorrection(reaction: Reaction, { field, mass, damping }: Pole, temperature: number): number {
    const { incoming, outgoing } = reaction.process;
    for (const parent of new Set([field, field.anti])) {
      const partials = this.widths.partials(parent);
      const [from, to] = [incoming, outgoing].map((side) =>
        partials.findIndex(({ process }) => sameSet(process.outgoing, side)),
      );
      if (from < 0 || to < 0) continue;
      const thermal = remembered(this.thermalWidths, `${parent.index} ${temperature}`, () =>
        partials.map((partial) => this.inMedium(partial, temperature)),
      );
      const inBath = partials.map(({ process }) => !process.outgoing.some(this.medium.isFeeble));
      const returning = thermal.reduce((sum, width, k) => sum + (inBath[k] ? width : 0), 0);
      if (returning === 0) return 0;
      const vacuum =
        (partials[from].width * partials[to].width * this.kernel(reaction, mass / temperature, temperature) * mass) /
        damping;
      return (
        (parent.states * mass * mass * temperature * ((thermal[from] * thermal[to]) / returning - vacuum)) /
        (2 * Math.PI ** 2)
      );
    }
    return 0;
  }
}
