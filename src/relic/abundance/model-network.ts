import { invalidArgument } from '../../errors.js';
import { emitWarning, type WarningHandler } from '../../warnings.js';
import { quote } from '../../wording.js';
import type { Pole } from '../amplitudes/amplitude.js';
import { type Process, processesFrom } from '../amplitudes/process.js';
import { type PartialWidth, type Widths, widthsAt } from '../amplitudes/widths.js';
import { remembered } from '../memo.js';
import type { Field } from '../model/fields.js';
import type { ModelPoint } from '../model/point.js';
import { type Candidate, type Classes, classesOf, darkLabels, inverseClass, parseClass, sideName } from './classes.js';
import { massOf, type Network, type NetworkSource, type Sector, type Term } from './network.js';
import { type DecayChannel, DecayRate } from './rates.js';
import { isRadiativeDecay, Reaction } from './reaction.js';
import { FEEBLE, type SectorOptions, sectorLabels, sectorsAt } from './sectors.js';
import { type Channel, type CrossSectionHook, thermalRate } from './thermal.js';

export interface RateOptions extends SectorOptions {
  /** Virtual W and Z, in widths and in the annihilation of each sector's lightest particles. Default true. */
  readonly offShell?: boolean;
  /** A channel is dropped if its Boltzmann factor near freeze-out, against the lowest of its class, is below this. Default 1e-8. */
  readonly boltzmannCut?: number;
  /** The aim of each numerical step, from 1e-7 to 1e-2. Default 1e-3. */
  readonly tolerance?: number;
  /** Classes to leave out, each with its inverse, such as `2010`; and `decays`. */
  readonly exclude?: readonly string[];
  readonly crossSection?: CrossSectionHook;
  readonly onWarning?: WarningHandler;
}

type Filter = (sides: Pick<Term, 'incoming' | 'outgoing'>) => boolean;

export const RATE_KEYS = [
  'sectors',
  'feeble',
  'offShell',
  'boltzmannCut',
  'tolerance',
  'exclude',
  'crossSection',
  'onWarning',
];
export const BOLTZMANN_CUT = 1e-8;
/** The thermal mass of a massless particle in the t or u channel, over the dark mass: about e T at freeze-out. */
const SCREENING = 0.01;
/** How much more a heavy final state may be suppressed than a heavy initial one. */
const FINAL_STATE_MARGIN = 1e-3;

export function toleranceOf({ tolerance = 1e-3 }: { readonly tolerance?: number }): number {
  if (tolerance >= 1e-7 && tolerance <= 1e-2) return tolerance;
  throw invalidArgument(`The tolerance lies from 1e-7 to 1e-2, not at ${quote(tolerance)}.`);
}

/** The width of a particle in the s channel of thermal collisions. A resonance without one would make the rate infinite. */
export function resonanceWidth(widths: Widths, field: Field, threshold: number, warn: WarningHandler): number {
  const { name, slot } = field.width;
  if (name !== undefined && slot === undefined && !Object.hasOwn(widths.point.pin, name) && !widths.isResonance(field))
    return 0;
  const width = widths.inPropagator(field);
  if (width > 0 || widths.point.mass(field) < threshold || !widths.isResonance(field)) return width;
  warn({
    code: 'APPROXIMATE',
    message: `${field.name} has no width (${field.place}), but its pole is reached. Its computed width is used.`,
  });
  return widths.computed(field);
}

/** The reactions and decays of a model at one point, by class. */
export class ModelNetwork implements NetworkSource {
  readonly hottest = Infinity;
  readonly sectors: readonly Sector[];
  readonly escapeWidths: readonly number[];
  readonly widths: Widths;
  /** By class, such as `2->10`. */
  readonly decays = new Map<string, PartialWidth[]>();
  private readonly labels: Int8Array;
  private readonly classes: Classes;
  private readonly excluded: ReadonlySet<string>;

  constructor(
    readonly point: ModelPoint,
    private readonly options: RateOptions,
  ) {
    const { exclude = [], offShell = true, boltzmannCut = BOLTZMANN_CUT } = options;
    if (!(boltzmannCut >= 0 && boltzmannCut <= 1))
      throw invalidArgument(`The Boltzmann cut lies from 0 to 1, not at ${quote(boltzmannCut)}.`);
    this.labels = sectorLabels(point.model, options);
    this.sectors = sectorsAt(point, this.labels);
    this.classes = classesOf(point.model, this.labels);
    this.widths = widthsAt(point, offShell);
    const known = this.sectors.map(({ label }) => label);
    this.excluded = new Set(exclude.map((name) => (name === 'decays' ? name : parseClass(name, known))));
    if (this.countsDecays) this.collectDecays();
    const leaving = [...this.decays.values()].flat();
    this.escapeWidths = this.sectors.map(({ species }) =>
      leaving.reduce((sum, { process, width }) => sum + (process.incoming[0].name === species[0].name ? width : 0), 0),
    );
  }

  network(hot: number, cold: number, wanted: Filter = () => true): Network {
    const terms: Term[] = [];
    for (const [name, channels] of this.channels(hot, wanted)) {
      const places = this.placesOf(name);
      const incoming = places.incoming.map((place) => this.sectors[place]);
      terms.push({ name, ...places, rate: thermalRate(channels, incoming, hot, cold, this.options.crossSection) });
    }
    for (const [name, partials] of this.decays) {
      const places = this.placesOf(name);
      if (wanted(places))
        terms.push({
          name,
          ...places,
          rate: new DecayRate(
            this.sectors[places.incoming[0]],
            partials.map((partial) => this.decayChannel(partial)),
          ),
        });
    }
    return { sectors: this.sectors, terms };
  }

  /** The channels of each class that matter up to this temperature. Of a class and its inverse, the one that frees energy. */
  channels(hot: number, wanted: Filter = () => true): Map<string, Channel[]> {
    const found = new Map<string, Channel[]>();
    for (const [name, candidates] of this.classes.collisions) {
      if (this.excluded.has(name) || this.excluded.has(inverseClass(name))) continue;
      const { incoming, outgoing } = this.placesOf(name);
      if (!wanted({ incoming, outgoing })) continue;
      const [before, after] = [incoming, outgoing].map((side) =>
        side.reduce((sum, place) => sum + massOf(this.sectors[place]), 0),
      );
      if (before < after || (before === after && name < inverseClass(name))) continue;
      const channels = this.select(candidates, Math.max(...incoming.map((place) => massOf(this.sectors[place]))), hot);
      if (channels.length > 0) found.set(name, channels);
    }
    return found;
  }

  placesOf(name: string): Pick<Term, 'incoming' | 'outgoing'> {
    const sides = name.includes('->') ? name.split('->') : [name.slice(0, 2), name.slice(2)];
    const [incoming, outgoing] = sides.map((side) =>
      darkLabels(side).map((label) => this.sectors.findIndex((sector) => sector.label === label)),
    );
    return { incoming, outgoing };
  }

  decayChannel({ process, width }: PartialWidth): DecayChannel {
    const [parent] = process.incoming;
    return {
      name: process.name,
      mass: this.point.mass(parent),
      states: parent.states * (parent.anti === parent ? 1 : 2),
      width,
    };
  }

  /** Whether a process ends in the bath alone. */
  isVisible({ outgoing }: Process): boolean {
    return outgoing.every(({ index }) => this.labels[index] <= 0);
  }

  /** Whether an outgoing particle of the bath can give dark particles back. */
  canReturn(field: Field): boolean {
    const lightest = Math.min(...this.sectors.map(massOf));
    if (this.labels[field.index] !== 0 || this.point.mass(field) <= 2 * lightest) return false;
    return processesFrom(this.point.model, [field], 2).some((process) => !this.isVisible(process));
  }

  private get countsDecays(): boolean {
    return this.classes.converts && !this.excluded.has('decays');
  }

  private collectDecays(): void {
    for (const field of this.point.model.particles) {
      const label = this.labels[field.index];
      for (const partial of label > 0 && !field.isAnti ? this.widths.partials(field) : []) {
        const products = partial.process.outgoing.map(({ index }) => this.labels[index]);
        if (products.includes(FEEBLE) || products.filter((each) => each > 0).join() === String(label)) continue;
        remembered(this.decays, `${label}->${sideName(products)}`, () => []).push(partial);
      }
    }
  }

  private select(candidates: readonly Candidate[], darkMass: number, hot: number): Channel[] {
    const { point, widths, labels, options } = this;
    const { boltzmannCut = BOLTZMANN_CUT, onWarning = emitWarning } = options;
    const tolerance = toleranceOf(options);
    const isLightest = (field: Field): boolean =>
      this.sectors.some((sector) => sector.label === labels[field.index] && massOf(sector) === point.mass(field));
    const screening = ({ mass }: Pole): number => (mass === 0 ? SCREENING * darkMass : 0);
    const reach = (-Math.log(boltzmannCut) * hot) / 2;
    const finalReach = reach - (Math.log(FINAL_STATE_MARGIN) * hot) / 2;
    const ordered = candidates.map((candidate) => {
      const { incoming, outgoing } = candidate.process;
      const initial = point.mass(incoming[0]) + point.mass(incoming[1]);
      const pair = incoming.every(isLightest) ? widths.virtualPairOf(candidate.process) : undefined;
      return {
        candidate,
        initial,
        pair,
        threshold: Math.max(initial, pair?.floor ?? point.mass(outgoing[0]) + point.mass(outgoing[1])),
      };
    });
    const channels: Channel[] = [];
    let lowest = Infinity;
    for (const { candidate, initial, pair, threshold } of ordered.sort((a, b) => a.threshold - b.threshold)) {
      const { process } = candidate;
      if (initial > lowest + reach || threshold > lowest + finalReach) continue;
      const scales = [initial, (2 * darkMass) / 3] as const;
      const scaled = point.atScale(...scales);
      if (
        isRadiativeDecay(
          process,
          process.particles.map((field) => point.mass(field)),
        ) ||
        !process.isCoupled(scaled)
      )
        continue;
      const width = (field: Field): number => resonanceWidth(widths, field, threshold, onWarning);
      const reaction = new Reaction(candidate, scaled, point, { width, tolerance, pair, screening });
      const subtracted = this.countsDecays
        ? reaction.resonances.filter(({ field, mass }) => labels[field.index] > 0 && mass > threshold)
        : [];
      channels.push({
        reaction,
        scales,
        subtracted,
        survival: this.survival(process.outgoing[0]) * this.survival(process.outgoing[1]),
      });
      // A virtual pair far below its threshold is too weak to be the measure of the others.
      lowest = Math.min(lowest, Math.max(threshold, pair?.threshold ?? 0));
      if (threshold < 2 && process.incoming.every(isLightest) && process.outgoing.some(({ colour }) => colour !== 1)) {
        onWarning({
          code: 'APPROXIMATE',
          message: 'Dark matter below 1 GeV annihilates to hadrons; free quarks and gluons are a rough model of them.',
        });
      }
    }
    return channels;
  }

  /** The share of an outgoing particle's decays that give no dark particles. */
  survival(field: Field): number {
    if (!this.canReturn(field)) return 1;
    const partials = this.widths.partials(field);
    const total = partials.reduce((sum, { width }) => sum + width, 0);
    return partials.reduce((share, { process, width }) => share - (this.isVisible(process) ? 0 : width / total), 1);
  }
}
