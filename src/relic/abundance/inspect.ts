import { invalidArgument } from '../../errors.js';
import { emitWarning } from '../../warnings.js';
import { brief, quote, refuseUnknownKeys } from '../../wording.js';
import type { ModelPoint } from '../model/point.js';
import { PICOBARN } from '../units.js';
import { inverseClass } from './classes.js';
import { Cosmology, type CosmologyOptions } from './cosmology.js';
import { ModelNetwork, RATE_KEYS, type RateOptions } from './model-network.js';
import { massOf, type NetworkSource, type Sector, scaledDensity, scaledPairs, type Term } from './network.js';
import { requirePoint } from './relic.js';
import { type Abundance, type ChannelShare, channelShares } from './result.js';
import { sectorLabels } from './sectors.js';

type Options = RateOptions & Pick<CosmologyOptions, 'dof' | 'hubble'>;

export interface ClassRate {
  /** The sectors of the incoming and the outgoing particles, as in `1100`; 0 is the bath. A decay is written `2->10`. */
  readonly name: string;
  /** ⟨σv⟩ in pb·c for two dark particles; for one, the rate for each of them in GeV. */
  readonly value: number;
  readonly unit: 'pb' | 'GeV';
  readonly channels: readonly ChannelShare[];
}

export interface ThermalRates {
  readonly temperature: number;
  readonly gEff: number;
  readonly hEff: number;
  /** GeV */
  readonly hubble: number;
  /** The equilibrium yield of each sector. */
  readonly equilibrium: readonly number[];
  /** Every class that has a channel, and its inverse. */
  readonly classes: readonly ClassRate[];
}

export interface EquilibriumCheck {
  readonly sector: number;
  /** The particles that are least tied to the rest of their sector. */
  readonly particles: readonly string[];
  /** The rate at which they convert, by decays and co-scattering, over the expansion rate. It should be far above x_f. */
  readonly rateOverHubble: number;
}

const KEYS = new Set([...RATE_KEYS, 'dof', 'hubble']);
const MOST_SECTORS = 9;
const isConversion = ({ incoming, outgoing }: Pick<Term, 'incoming' | 'outgoing'>): boolean =>
  incoming.length === 1 && outgoing.length === 1;
const massSum = (side: readonly Sector[]): number => side.reduce((sum, sector) => sum + massOf(sector), 0);

function requireTemperature(temperature: number): void {
  if (!(temperature > 0 && temperature < Infinity))
    throw invalidArgument(`The temperature must be positive, not ${quote(temperature)}.`);
}

/** The term's reactions in a unit of volume and time at equilibrium, times exp(energy / T). */
function density({ incoming, rate }: Term, sectors: readonly Sector[], temperature: number, energy: number): number {
  const side = incoming.map((place) => sectors[place]);
  return (
    scaledPairs(side, temperature) *
    Math.exp(rate.logScaled(temperature) - (rate.gap + massSum(side) - energy) / temperature)
  );
}

function ratesOf(source: NetworkSource, temperature: number, cosmology: Cosmology): ThermalRates {
  requireTemperature(temperature);
  const { sectors, terms } = source.network(2 * temperature, temperature);
  const classes = terms.flatMap((term) => {
    const channels = channelShares([term], () => [{ temperature, weight: 1 }]);
    const isDecay = term.name.includes('->');
    const directions = isDecay || term.outgoing.length === 0 ? [term.name] : [term.name, inverseClass(term.name)];
    return directions.map((name, k): ClassRate => {
      const side = (k === 0 ? term.incoming : term.outgoing).map((place) => sectors[place]);
      const value = density(term, sectors, temperature, massSum(side)) / scaledPairs(side, temperature);
      const named =
        k === 0
          ? channels
          : channels.map(({ channel, share }) => ({ channel: channel.split('->').reverse().join('->'), share }));
      return side.length === 2
        ? { name, value: value * PICOBARN, unit: 'pb', channels: named }
        : { name, value, unit: 'GeV', channels: named };
    });
  });
  const equilibrium = sectors.map(
    (sector) =>
      (scaledDensity(sector, temperature) * Math.exp(-massOf(sector) / temperature)) / cosmology.entropy(temperature),
  );
  const { dof } = cosmology;
  return {
    temperature,
    gEff: dof.gEff(temperature),
    hEff: dof.hEff(temperature),
    hubble: cosmology.hubble(temperature),
    equilibrium,
    classes,
  };
}

/** The thermal averages at one temperature, by class and channel. */
export function thermalRates(point: ModelPoint, temperature: number, options: Options = {}): ThermalRates {
  requirePoint(point, 'thermalRates');
  refuseUnknownKeys(options, KEYS, 'thermalRates');
  return ratesOf(new ModelNetwork(point, options), temperature, new Cosmology(options));
}

/** For each sector of several particles, the weakest link of its chemical equilibrium. Only its nine lightest are looked at. */
export function equilibriumChecks(point: ModelPoint, temperature: number, options: Options = {}): EquilibriumCheck[] {
  requirePoint(point, 'equilibriumChecks');
  refuseUnknownKeys(options, KEYS, 'equilibriumChecks');
  requireTemperature(temperature);
  const labels = sectorLabels(point.model, options);
  const hubble = new Cosmology(options).hubble(temperature);
  const all = new ModelNetwork(point, options).sectors;
  return all
    .filter(({ species }) => species.length > 1)
    .map(({ label, species }) => {
      // Each particle becomes a sector of its own, and the other dark particles are left out.
      const own = species.slice(0, MOST_SECTORS).map(({ name }) => name);
      const others = point.model.particles.filter(({ name, isAnti }) => !isAnti && !own.includes(name));
      const split = {
        ...options,
        exclude: options.exclude?.filter((name) => name === 'decays'),
        sectors: {
          0: others.filter(({ index }) => labels[index] === 0).map(({ name }) => name),
          ...Object.fromEntries(own.map((name, k) => [k + 1, [name]])),
        },
        feeble: others.filter(({ index }) => labels[index] !== 0).map(({ name }) => name),
      };
      const { sectors, terms } = new ModelNetwork(point, split).network(2 * temperature, temperature, isConversion);
      let weakest = { sector: label, particles: own, rateOverHubble: Infinity };
      // The lightest particle stays outside of every set.
      for (let set = 2; set < 2 ** own.length; set += 2) {
        const inside = (place: number): boolean => ((set >> place) & 1) === 1;
        const members = sectors.filter((_, place) => inside(place));
        const least = Math.min(...members.map(massOf));
        const crossing = terms.filter(({ incoming, outgoing }) => inside(incoming[0]) !== inside(outgoing[0]));
        const flow = crossing.reduce((sum, term) => sum + density(term, sectors, temperature, least), 0);
        const number = members.reduce(
          (sum, sector) => sum + scaledDensity(sector, temperature) * Math.exp((least - massOf(sector)) / temperature),
          0,
        );
        const rateOverHubble = flow / number / hubble;
        if (rateOverHubble < weakest.rateOverHubble)
          weakest = { sector: label, particles: own.filter((_, place) => inside(place)), rateOverHubble };
      }
      return weakest;
    });
}

/** Partners further above the lightest particle than this many T_f are too few to matter. */
const PARTNER_REACH = 12;
/** Y is off by about x_f H / Γ, and this much is worth a warning. */
const NOTABLE_ERROR = 0.05;

/** Warns where the particles of a sector do not stay in equilibrium with each other until it freezes out. */
export function warnOfLooseSectors(point: ModelPoint, { sectors }: Abundance, options: Options): void {
  const { feeble = [], onWarning = emitWarning } = options;
  const all = new ModelNetwork(point, options).sectors;
  for (const [k, { sector, mass, xF }] of sectors.entries()) {
    if (xF === null) continue;
    const near = all[k].species
      .filter((species) => species.mass < mass * (1 + PARTNER_REACH / xF))
      .map(({ name }) => name);
    const far = all.flatMap(({ species }) => species.map(({ name }) => name)).filter((name) => !near.includes(name));
    const bath = options.sectors?.[0] ?? [];
    const alone = {
      ...options,
      exclude: [],
      tolerance: 1e-2,
      sectors: { 0: bath, [sector]: near },
      feeble: [...feeble, ...far],
    };
    if (near.length < 2 || !all[k].neutral) continue;
    const [{ particles, rateOverHubble }] = equilibriumChecks(point, mass / xF, alone);
    if (xF / rateOverHubble < NOTABLE_ERROR) continue;
    const finding = `${particles.join(', ')} and ${near[0]} convert at only ${brief(rateOverHubble, 2)} times the expansion rate`;
    onWarning({
      code: 'APPROXIMATE',
      message: `${finding}, so they are not in equilibrium with each other. Put them in different sectors.`,
    });
  }
}
