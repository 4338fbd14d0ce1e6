import { InputError, invalidArgument, UnsupportedError } from '../../errors.js';
import { findRoot } from '../../numerics/root.js';
import { TEMPERATURE_TODAY } from '../../thermo/constants.js';
import { emitWarning, type WarningHandler } from '../../warnings.js';
import { brief, quote, refuseUnknownKeys } from '../../wording.js';
import { adiabaticHistory, COSMOLOGY_KEYS, Cosmology, type CosmologyOptions } from './cosmology.js';
import { CoupledSectors } from './coupled.js';
import { COUPLED, FreezeOut } from './freeze-out.js';
import { type Inflaton, inflatonHistory } from './inflaton.js';
import { toleranceOf } from './model-network.js';
import { massOf, type Network, type NetworkSource } from './network.js';
import { type Abundance, abundanceOf, type Solved } from './result.js';

export interface SolveOptions extends CosmologyOptions {
  /** ΔY: particles less antiparticles, over entropy. For one sector without semi-annihilation. */
  readonly asymmetry?: number;
  /** Starts at this temperature, with a yield for each sector or else in equilibrium. */
  readonly start?: { readonly temperature: number; readonly yields?: readonly number[] };
  /** Starts without dark matter at the end of inflation. */
  readonly inflaton?: Inflaton;
  /** The freeze-out approximation, for one sector. */
  readonly approximate?: boolean;
  readonly tolerance?: number;
  readonly onWarning?: WarningHandler;
}

export const SOLVE_KEYS = [
  ...COSMOLOGY_KEYS,
  'asymmetry',
  'start',
  'inflaton',
  'approximate',
  'tolerance',
  'onWarning',
];
/** The values of m/T at which equilibrium is sought, in turn. */
const STARTS = [10, 3, 1, 0.3, 0.1, 0.03];
/** Less coupling than this leaves a memory of the start. */
const BARELY_COUPLED = 3;
/** Reheating makes dark matter up to this many times the larger of its mass and the reheating temperature. */
const REHEATING_REACH = 30;
const NUCLEOSYNTHESIS = 4e-3;

const isSimple = ({ sectors, terms }: Network): boolean =>
  sectors.length === 1 && terms.every(({ incoming }) => incoming.length === 2);

/** Chooses a solver and its start. */
class Problem {
  private readonly cosmology: Cosmology;
  private readonly tolerance: number;
  private readonly end: number;
  private readonly heaviest: number;

  constructor(
    private readonly source: NetworkSource,
    private readonly options: SolveOptions,
  ) {
    this.cosmology = new Cosmology(options);
    this.tolerance = toleranceOf(options);
    this.heaviest = Math.max(...source.sectors.map(massOf));
    this.end = options.endTemperature ?? this.defaultEnd();
  }

  solve(): Abundance {
    const { asymmetry = 0, start, inflaton, approximate, hubble } = this.options;
    if (!Number.isFinite(asymmetry)) throw invalidArgument(`The asymmetry must be a number, not ${quote(asymmetry)}.`);
    if (inflaton !== undefined && (start !== undefined || hubble !== undefined)) {
      throw invalidArgument('An inflaton sets both the start and the expansion rate. Give neither with it.');
    }
    if (start === undefined && inflaton === undefined) return abundanceOf(this.source.sectors, this.fromEquilibrium());
    if (asymmetry !== 0 || approximate) throw this.needsSimple();
    return start === undefined
      ? this.afterInflation(inflaton as Inflaton)
      : abundanceOf(this.source.sectors, this.fromStart(start));
  }

  private defaultEnd(): number {
    let end = Math.min(1e-3, ...this.source.sectors.map((sector) => massOf(sector) / 1e3));
    for (const width of this.source.escapeWidths) {
      while (width > 0 && end > TEMPERATURE_TODAY && width < 100 * this.cosmology.hubble(end))
        end = Math.max(TEMPERATURE_TODAY, end / 2);
    }
    return end;
  }

  private network(hot: number, cold = this.end): Network {
    const { hottest } = this.source;
    if (hot <= hottest * (1 + 1e-9)) return this.source.network(hot, cold);
    throw new InputError(
      'OUT_OF_RANGE',
      `The table reaches up to T = ${brief(hottest)} GeV, and ${brief(hot)} GeV is needed. Fill it with a smaller lowestX.`,
    );
  }

  private needsSimple(): UnsupportedError {
    return new UnsupportedError(
      'UNSUPPORTED',
      'An asymmetry and the freeze-out approximation need one stable sector that starts in equilibrium.',
    );
  }

  private fromEquilibrium(starts = STARTS): Solved {
    const { source, cosmology, heaviest, end, tolerance } = this;
    const { asymmetry = 0, approximate } = this.options;
    if (end >= heaviest / STARTS[0])
      throw new InputError(
        'OUT_OF_RANGE',
        `The last temperature, ${brief(end)} GeV, must be below a tenth of the mass, ${brief(heaviest)} GeV.`,
      );
    let fallback: (() => Solved) | undefined;
    let loose = source.sectors.map((_, k) => k);
    for (const x of starts.filter((each, k) => k === 0 || heaviest / each <= source.hottest)) {
      const network = this.network(heaviest / x);
      if (isSimple(network)) {
        if (asymmetry !== 0) this.checkAsymmetry(network);
        const equation = new FreezeOut(network, cosmology, end, asymmetry, tolerance);
        const from = (startX: number): Solved => (approximate ? equation.approximate(startX) : equation.solve(startX));
        const last = equation.lastCoupled(x);
        if (last !== undefined) return from(last);
        if (equation.lastCoupled(x, BARELY_COUPLED) !== undefined) fallback = () => from(x);
      } else {
        if (asymmetry !== 0 || approximate) throw this.needsSimple();
        const history = adiabaticHistory(cosmology, heaviest / x, end);
        const equations = new CoupledSectors(network, history, cosmology);
        const { places, coupling } = equations.loosest();
        const solve = (): Solved => equations.solve(equations.equilibriumAt(history.from), tolerance);
        if (coupling >= COUPLED) return solve();
        if (coupling >= BARELY_COUPLED) fallback = solve;
        loose = places;
      }
    }
    if (fallback !== undefined) return fallback();
    const names = loose.map((k) => source.sectors[k].species[0].name).join(' and ');
    const remedy = 'Raise its couplings, give a start temperature with the yields there, or ask for freeze-in';
    throw new InputError(
      'NO_EQUILIBRIUM',
      `The sector of ${names} never reaches equilibrium with the bath, so it does not freeze out. ${remedy}.`,
    );
  }

  private checkAsymmetry({ sectors: [{ selfConjugate, species }], terms }: Network): void {
    if (selfConjugate) throw invalidArgument(`${species[0].name} is its own antiparticle, and can have no asymmetry.`);
    if (terms.some(({ outgoing }) => outgoing.length > 0))
      throw invalidArgument('Semi-annihilation does not conserve an asymmetry. Give none.');
  }

  private fromStart(start: NonNullable<SolveOptions['start']>): Solved {
    refuseUnknownKeys(start, new Set(['temperature', 'yields']), 'start');
    const { temperature, yields } = start;
    const count = this.source.sectors.length;
    if (yields !== undefined && !(yields.length === count && yields.every((value) => value >= 0 && value < Infinity))) {
      throw invalidArgument(
        `The start needs a yield of 0 or more for each of the ${count} sectors, not ${quote(yields)}.`,
      );
    }
    const history = adiabaticHistory(this.cosmology, temperature, this.end);
    const equations = new CoupledSectors(this.network(temperature), history, this.cosmology);
    return equations.solve(yields ?? equations.equilibriumAt(history.from), this.tolerance);
  }

  /** Dark matter that is in equilibrium after reheating forgets all before. */
  private ifThermalised(): Solved | undefined {
    try {
      return this.fromEquilibrium(STARTS.filter((x) => x >= 1));
    } catch (error) {
      if (error instanceof InputError && error.code === 'NO_EQUILIBRIUM') return undefined;
      throw error;
    }
  }

  private afterInflation(inflaton: Inflaton): Abundance {
    const { history, reheating, peak } = inflatonHistory(this.cosmology.dof, inflaton, this.end);
    const standard = reheating.temperature > REHEATING_REACH * this.heaviest ? this.ifThermalised() : undefined;
    if (standard !== undefined) return abundanceOf(this.source.sectors, standard, reheating);
    const hot = Math.min(
      reheating.highestTemperature,
      REHEATING_REACH * Math.max(this.heaviest, reheating.temperature),
    );
    const from =
      hot < reheating.highestTemperature
        ? findRoot((clock) => history.at(clock).temperature - hot, peak, history.to)
        : history.from;
    const network = this.network(hot, Math.min(history.at(history.to).temperature, history.at(from).temperature));
    const solved = new CoupledSectors(network, { ...history, from }, this.cosmology).solve(
      network.sectors.map(() => 0),
      this.tolerance,
    );
    return abundanceOf(network.sectors, solved, reheating);
  }
}

/** Warns of a result that is rough, and refuses one that is no dark matter. */
function review({ sectors, reheating, xF }: Abundance, source: NetworkSource, warn: WarningHandler): void {
  const note = (message: string): void => warn({ code: 'APPROXIMATE', message });
  if (xF !== null && xF < 3)
    note('The dark matter freezes out while relativistic, where Maxwell-Boltzmann statistics are off by up to 25 %.');
  if (reheating !== undefined && reheating.temperature < NUCLEOSYNTHESIS)
    note('Reheating ends below 4 MeV, too late for nucleosynthesis.');
  for (const [k, { particle, fraction }] of sectors.entries()) {
    if (source.sectors[k].neutral || fraction < 1e-6) continue;
    throw new InputError(
      'NO_DARK_MATTER',
      `${particle}, the lightest particle of its sector, is charged or coloured, and ${brief(fraction)} of the relic at the end. Let it decay, or lower the last temperature.`,
    );
  }
}

/** Solves the Boltzmann equations of a network, from a model or from a table. */
export function solveNetwork(source: NetworkSource, options: SolveOptions): Abundance {
  const abundance = new Problem(source, options).solve();
  review(abundance, source, options.onWarning ?? emitWarning);
  return abundance;
}
