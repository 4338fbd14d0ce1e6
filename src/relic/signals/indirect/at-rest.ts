import { emitWarning } from '../../../warnings.js';
import { refuseUnknownKeys } from '../../../wording.js';
import { resonanceWidth } from '../../abundance/model-network.js';
import { Reaction } from '../../abundance/reaction.js';
import { requirePoint } from '../../abundance/relic.js';
import type { ChannelShare } from '../../abundance/result.js';
import type { CrossSectionHook } from '../../abundance/thermal.js';
import { Amplitude } from '../../amplitudes/amplitude.js';
import { isWeakBoson, type VirtualPair } from '../../amplitudes/off-shell.js';
import { type Process, processesFrom } from '../../amplitudes/process.js';
import { widthsAt } from '../../amplitudes/widths.js';
import type { Field } from '../../model/fields.js';
import type { ModelPoint } from '../../model/point.js';
import { CM3_PER_SECOND, LIGHT, PICOBARN } from '../../units.js';
import { MIXTURE_KEYS, type MixtureOptions, type Species, speciesOf } from '../components.js';
import { demand, notNegative } from '../settings.js';

export interface AnnihilationOptions extends MixtureOptions {
  /** The relative velocity over c, for a p wave or a near resonance. Default 1.27e-3, that of the halo. */
  readonly velocity?: number;
  /** Replaces the tree-level cross sections, as `sommerfeldHook` does. */
  readonly crossSection?: CrossSectionHook;
}

export const ANNIHILATION_KEYS = [...MIXTURE_KEYS, 'velocity', 'crossSection'];
/** √3 times 220 km/s, over c: the root mean square for two particles. */
const HALO_VELOCITY = (Math.sqrt(3) * 220) / LIGHT;

export const velocityOf = ({ velocity }: AnnihilationOptions): number => velocity ?? HALO_VELOCITY;

/** There are (σv/2) (ρ/m)² annihilations in a unit of volume and time. */
export interface Annihilation {
  /** cm³/s. For Dirac dark matter it is half of that of a particle with its antiparticle. */
  readonly sigmaV: number;
  /** GeV: the density over the number of particles. */
  readonly mass: number;
  /** GeV: the mean energy of an annihilation. */
  readonly energy: number;
  /** The largest first. */
  readonly channels: readonly ChannelShare[];
}

export interface OpenChannel {
  readonly process: Process;
  readonly energy: number;
  /** The outgoing pair, if it is below its threshold. */
  readonly virtual: VirtualPair | undefined;
  /** Of this pair of particles, in cm³/s. */
  readonly sigmaV: number;
  /** The chance that two particles of the dark matter are this pair. */
  readonly chance: number;
  /** For each outgoing W or Z, the share that is longitudinal. */
  longitudinal(): (number | undefined)[];
}

const TOLERANCE = 1e-5;
/** Over the total: a smaller channel is the rounding of one that vanishes at rest. */
const NOISE = 1e-14;

const effectiveMass = (species: readonly Species[]): number =>
  1 / species.reduce((sum, { fraction, mass }) => sum + fraction / mass, 0);

/** At rest, the shares do not depend on the angle; in a p wave, this cosine gives their mean. */
function longitudinalShares(amplitude: Amplitude, energy: number): (number | undefined)[] {
  const sums = [0, 0, 0];
  for (const { spins, values } of amplitude.bySpin(energy, 1 / Math.sqrt(3))) {
    const square = values.reduce((sum, value) => sum + value.abs() ** 2, 0);
    for (const k of [0, 1, 2]) if (k === 2 || spins[2 + k] === 2) sums[k] += square;
  }
  return amplitude.process.outgoing.map((field, k) =>
    isWeakBoson(field) && sums[2] > 0 ? sums[k] / sums[2] : undefined,
  );
}

function channelsOf(
  point: ModelPoint,
  a: Species,
  b: Species,
  chance: number,
  options: AnnihilationOptions,
): OpenChannel[] {
  const { crossSection, offShell, onWarning = emitWarning } = options;
  const velocity = velocityOf(options);
  const widths = widthsAt(point, offShell);
  const rest = a.mass + b.mass;
  const momentum = (a.mass * b.mass * velocity) / rest;
  const energies = [a.mass, b.mass].map((mass) => Math.sqrt(mass * mass + momentum * momentum));
  const energy = energies[0] + energies[1];
  const scaled = point.atScale(rest, rest / 3);
  const width = (field: Field): number => resonanceWidth(widths, field, rest, onWarning);
  const massOf = (field: Field): number => (field.sector > 0 ? point : scaled).mass(field);
  return processesFrom(point.model, [a.field, b.field], 2).flatMap((process): OpenChannel[] => {
    const [third, fourth] = process.outgoing.map(massOf);
    const pair = widths.virtualPairOf(process);
    const isElastic = process.outgoing.every(({ sector }) => sector > 0) && third + fourth >= rest;
    if (isElastic || energy <= (pair?.floor ?? third + fourth) || !process.isCoupled(scaled)) return [];
    const reaction = new Reaction({ process, copies: 1 }, scaled, point, { width, pair, tolerance: TOLERANCE });
    const perGeV2 =
      (reaction.angular([energy])[0] * reaction.phaseSpace(energy)) /
      (32 * Math.PI * energy * energies[0] * energies[1]);
    const virtual = energy <= third + fourth ? pair : undefined;
    let picobarn = perGeV2 * PICOBARN;
    if (crossSection !== undefined) {
      const [incoming, outgoing] = [process.incoming, process.outgoing].map((side) => side.map(({ name }) => name));
      const collision = { incoming, outgoing, masses: [a.mass, b.mass], sqrtS: energy, momentum };
      picobarn = velocity * notNegative(crossSection(collision, picobarn / velocity), 'The result of crossSection');
    }
    let shares: (number | undefined)[] | undefined = virtual || !process.outgoing.some(isWeakBoson) ? [] : undefined;
    const longitudinal = (): (number | undefined)[] => {
      shares ??= longitudinalShares(new Amplitude(process, scaled, { width, output: 'amplitudes' }, point), energy);
      return shares;
    };
    return [{ process, energy, virtual, sigmaV: picobarn * CM3_PER_SECOND, chance, longitudinal }];
  });
}

/** Every channel of every pair of the dark matter. */
export function openChannels(
  point: ModelPoint,
  species: readonly Species[],
  options: AnnihilationOptions,
): OpenChannel[] {
  const { crossSection, onWarning = emitWarning } = options;
  const velocity = velocityOf(options);
  demand(
    velocity !== 0 || !crossSection,
    ['velocity'],
    velocity,
    'above 0 for a cross section with a Sommerfeld factor',
  );
  demand(velocity >= 0 && velocity <= 0.3, ['velocity'], velocity, 'in units of c, from 0 to 0.3');
  const mass = effectiveMass(species);
  const sorted = species.toSorted((a, b) => a.field.index - b.field.index);
  const all = sorted.flatMap((a, k) =>
    sorted.slice(k).flatMap((b) => {
      const chance = ((a === b ? 1 : 2) * a.fraction * b.fraction * mass * mass) / (a.mass * b.mass);
      return channelsOf(point, a, b, chance, options);
    }),
  );
  const total = all.reduce((sum, { sigmaV }) => sum + sigmaV, 0);
  const open = all.filter(({ sigmaV }) => sigmaV > NOISE * total);
  if (open.some(({ energy, process }) => energy < 2 && process.outgoing.some(({ colour }) => colour !== 1)))
    onWarning({
      code: 'APPROXIMATE',
      message: 'Dark matter below 1 GeV annihilates to hadrons; free quarks and gluons are a rough model of them.',
    });
  return open;
}

export function annihilationOf(species: readonly Species[], open: readonly OpenChannel[]): Annihilation {
  const sigmaV = open.reduce((sum, channel) => sum + channel.chance * channel.sigmaV, 0);
  const channels = open.map((each) => ({ channel: each.process.name, share: (each.chance * each.sigmaV) / sigmaV }));
  const mass = effectiveMass(species);
  const energy = open.reduce((sum, each, k) => sum + channels[k].share * each.energy, 0) || 2 * mass;
  return { sigmaV, mass, energy, channels: channels.sort((a, b) => b.share - a.share) };
}

/** σv of the dark matter of today, with the shares of its channels. */
export function annihilationAtRest(point: ModelPoint, options: AnnihilationOptions = {}): Annihilation {
  requirePoint(point, 'annihilationAtRest');
  refuseUnknownKeys(options, new Set(ANNIHILATION_KEYS), 'annihilationAtRest');
  const species = speciesOf(point, options);
  return annihilationOf(species, openChannels(point, species, options));
}
