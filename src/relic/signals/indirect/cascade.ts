import type { SpectrumTable } from '../../../../schemas/signal-data.js';
import { brief } from '../../../wording.js';
import { isNeutral } from '../../abundance/sectors.js';
import { pairMomentum } from '../../amplitudes/amplitude.js';
import { isWeakBoson, type VirtualPair } from '../../amplitudes/off-shell.js';
import { type Widths, widthsAt } from '../../amplitudes/widths.js';
import { remembered } from '../../memo.js';
import type { Field } from '../../model/fields.js';
import type { ModelPoint } from '../../model/point.js';
import { elementaryPair, finalStateRadiation } from './radiation.js';
import { boostSpectrum, NO_PARTICLES, PRODUCT_MASSES, type Spectrum, sumOfSpectra } from './spectrum.js';
import {
  annihilationSpectrum,
  CHANNEL_NAMES,
  columnOf,
  coversEnergy,
  heavyMass,
  isStandard,
  LINES,
  mixedSpectrum,
  requireTable,
} from './tabulated.js';

/** A spectrum, and the energy in GeV whose products could not be followed, by cause. */
export interface Yield {
  readonly spectrum: Spectrum;
  readonly lost: ReadonlyMap<string, number>;
}

type Shares = readonly (number | undefined)[];

const NONE: Yield = { spectrum: NO_PARTICLES, lost: new Map() };
/** A channel with a smaller share is not followed. */
export const LEAST_SHARE = 1e-6;
/** Nodes in the mass of each virtual boson. */
const VIRTUAL_NODES = 4;
/** How far a mass, or the branching ratio to new particles, may be from the Standard Model's for its table to serve. */
const STANDARD = 0.05;

const found = (spectrum: Spectrum): Yield => ({ spectrum, lost: NONE.lost });
const missing = (cause: string, energy: number): Yield => ({
  spectrum: NO_PARTICLES,
  lost: new Map([[cause, energy]]),
});

const isLightPair = (fields: readonly Field[]): boolean =>
  fields.length === 2 && fields.every((field) => isStandard(field) && field.spin2 === 1 && Math.abs(field.pdg) !== 6);

export function added(terms: readonly (readonly [number, Yield])[]): Yield {
  const lost = new Map<string, number>();
  for (const [weight, part] of terms)
    for (const [cause, energy] of part.lost) lost.set(cause, (lost.get(cause) ?? 0) + weight * energy);
  return { spectrum: sumOfSpectra(terms.map(([weight, { spectrum }]) => [weight, spectrum])), lost };
}

/** Follows the particles of a model to one product: by the table where it has them, and else through their decays. */
export class Cascade {
  private readonly widths: Widths;
  private readonly atRest = new Map<string, Yield>();

  constructor(
    private readonly point: ModelPoint,
    private readonly table: SpectrumTable,
    offShell: boolean | undefined,
  ) {
    requireTable(table);
    this.widths = widthsAt(point, offShell);
  }

  /** Two particles back to back. `virtual` spreads their masses, and `longitudinal` polarises a W or Z. */
  pair(fields: readonly Field[], energy: number, virtual?: VirtualPair, longitudinal: Shares = []): Yield {
    if (virtual === undefined)
      return this.pairOfMasses(
        fields,
        energy,
        fields.map((field) => this.point.mass(field)),
        longitudinal,
      );
    const nodes: [number, number[]][] = [];
    virtual.coarseRule(energy, VIRTUAL_NODES, (third, fourth, weight) =>
      nodes.push([
        weight * pairMomentum(energy, third, fourth) * virtual.shape(energy, third, fourth),
        [third, fourth],
      ]),
    );
    // The few bosons that are too light for the table are stood in for by the others.
    const heavy = nodes.filter(([, masses]) =>
      masses.every((mass, k) => !isWeakBoson(fields[k]) || mass > 2.2 * this.table.masses[0]),
    );
    const total = heavy.reduce((sum, [weight]) => sum + weight, 0);
    if (!(total > 0)) return missing(`virtual bosons that share ${brief(energy)} GeV`, energy);
    return added(heavy.map(([weight, masses]) => [weight / total, this.pairOfMasses(fields, energy, masses)]));
  }

  /** The decays of a particle at rest. A virtual W or Z has another mass, and its own branching ratios. */
  decay(field: Field, mass: number): Yield {
    return remembered(this.atRest, `${field.index} ${mass}`, () => {
      const { point, widths } = this;
      const partials = widths.partials(field);
      const total = partials.reduce((sum, { width }) => sum + width, 0);
      if (total === 0)
        return field.sector > 0 || isNeutral(point.model, field) ? NONE : missing(`the stable ${field.name}`, mass);
      if (
        isWeakBoson(field) &&
        coversEnergy(this.table, mass / 2) &&
        partials.every(({ process }) => isLightPair(process.outgoing))
      )
        return this.lightPairs(
          partials.map(({ process, width }) => [width / total, process.outgoing]),
          mass / 2,
        );
      const terms = partials
        .filter(({ width }) => width > LEAST_SHARE * total)
        .map(({ process, width }): [number, Yield] => {
          const { outgoing } = process;
          const rest = outgoing.reduce((sum, each) => sum + point.mass(each), 0);
          const virtual = outgoing.length === 2 && mass <= rest ? widths.virtualPairOf(process) : undefined;
          if (outgoing.length === 2 && (virtual || mass > rest))
            return [width / total, this.pair(outgoing, mass, virtual)];
          const dark = outgoing.reduce((sum, each) => sum + (each.sector > 0 ? point.mass(each) : 0), 0);
          return [
            width / total,
            missing(
              `the ${outgoing.length === 2 ? 'closed' : 'three-body'} decays of ${field.name}`,
              Math.max(0, mass - dark),
            ),
          ];
        });
      return added(terms);
    });
  }

  /** Many pairs of light fermions with one energy each. Their columns are added first, which is far faster to boost. */
  private lightPairs(pairs: readonly (readonly [number, readonly Field[]])[], energy: number): Yield {
    const { table, point } = this;
    const weights = new Map<string, number>();
    const apart: [number, Yield][] = [];
    for (const [share, fields] of pairs) {
      for (const field of fields) {
        const column = columnOf(table, field.pdg);
        if (column === undefined || column === LINES[table.product]?.[0] || energy < heavyMass(column))
          apart.push([share, this.single(field, point.mass(field), energy)]);
        else weights.set(column, (weights.get(column) ?? 0) + share / 2);
      }
    }
    return added([[1, found(mixedSpectrum(table, weights, energy))], ...apart]);
  }

  private pairOfMasses(
    [a, b]: readonly Field[],
    energy: number,
    masses: readonly number[],
    longitudinal: Shares = [],
  ): Yield {
    const first = energy / 2 + (masses[0] ** 2 - masses[1] ** 2) / (2 * energy);
    const terms: [number, Yield][] = [
      [1, this.single(a, masses[0], first, longitudinal[0])],
      [1, this.single(b, masses[1], energy - first, longitudinal[1])],
    ];
    // The tables hold the radiation of the Standard Model's own particles.
    if (
      this.table.product === 'photons' &&
      a.anti === b &&
      !isStandard(a) &&
      a.charge3 &&
      a.spin2 < 2 &&
      masses[0] > 0
    ) {
      const pair = {
        energy,
        mass: masses[0],
        charge: a.charge3 / 3,
        particle: a.spin2 === 1 ? 'fermion' : 'scalar',
      } as const;
      if (energy > 2 * masses[0]) terms.push([Math.abs(a.colour) > 1 ? 0 : 1, found(finalStateRadiation(pair))]);
    }
    return added(terms);
  }

  /** Whether the table's particle of this name is the model's. */
  private isTabulated(field: Field, mass: number): boolean {
    if (!isStandard(field)) return false;
    const pdg = Math.abs(field.pdg);
    if (pdg < 23 && pdg !== 6) return true;
    if (mass !== this.point.mass(field) || Math.abs(mass / heavyMass(CHANNEL_NAMES[pdg]) - 1) > STANDARD) return false;
    const partials = this.widths.partials(field);
    const widthTo = (isNew: boolean): number =>
      partials.reduce((sum, { process, width }) => sum + (process.outgoing.every(isStandard) === isNew ? 0 : width), 0);
    return widthTo(true) <= STANDARD * widthTo(false);
  }

  /** One particle: half of a pair of its energy, as the mean of it and its antiparticle. */
  private single(field: Field, mass: number, energy: number, longitudinal?: number): Yield {
    const { table } = this;
    if (!this.isTabulated(field, mass)) {
      if (mass === 0) return NONE;
      const { spectrum, lost } = this.decay(field, mass);
      const gamma = Math.max(1, energy / mass);
      return {
        spectrum: boostSpectrum(spectrum, gamma, PRODUCT_MASSES[table.product]),
        lost: new Map(Array.from(lost, ([cause, part]) => [cause, gamma * part])),
      };
    }
    const pdg = Math.abs(field.pdg);
    const isHeld = columnOf(table, pdg) !== undefined && coversEnergy(table, energy);
    if (
      isHeld &&
      longitudinal !== undefined &&
      ['L', 'T'].every((kind) => columnOf(table, CHANNEL_NAMES[pdg] + kind))
    ) {
      const [along, across] = ['L', 'T'].map((kind) => annihilationSpectrum(table, CHANNEL_NAMES[pdg] + kind, energy));
      return found(
        sumOfSpectra([
          [longitudinal / 2, along],
          [(1 - longitudinal) / 2, across],
        ]),
      );
    }
    const isAbove = energy > table.masses[table.masses.length - 1];
    const spectrum = isHeld
      ? annihilationSpectrum(table, pdg, energy)
      : isAbove
        ? undefined
        : elementaryPair(pdg, energy, table.product);
    if (spectrum !== undefined) return found(sumOfSpectra([[0.5, spectrum]]));
    return missing(
      isAbove
        ? 'particles above its highest mass'
        : energy < table.masses[0]
          ? 'particles below its lowest mass'
          : `the channel ${CHANNEL_NAMES[pdg]}`,
      energy,
    );
  }
}
