import { InputError, invalidArgument } from '../../errors.js';
import { emitWarning } from '../../warnings.js';
import { quote, refuseUnknownKeys } from '../../wording.js';
import { type Candidate, collisions, copiesOf } from '../abundance/classes.js';
import { COSMOLOGY_KEYS } from '../abundance/cosmology.js';
import { toleranceOf } from '../abundance/model-network.js';
import { isRadiativeDecay } from '../abundance/reaction.js';
import { requirePoint } from '../abundance/relic.js';
import type { Abundance } from '../abundance/result.js';
import { darkParticles, sectorLabels, sectorsAt } from '../abundance/sectors.js';
import { type Process, parseProcess, processesFrom } from '../amplitudes/process.js';
import type { Field } from '../model/fields.js';
import type { ModelPoint } from '../model/point.js';
import { type AccumulationOptions, accumulate, requireReheating, type Source } from './accumulate.js';
import { Producers } from './production.js';

export interface FreezeInOptions extends AccumulationOptions {
  /** The particles outside the bath. Default: the lightest dark one. A dark one ends as the lightest feeble one of its sector. */
  readonly feeble?: readonly string[];
  /** Default `quantum`. */
  readonly statistics?: 'quantum' | 'maxwell-boltzmann';
  /** Only the decays of this particle of the bath. */
  readonly decayOf?: string;
  /** Only this 2 → 2 process and its charge conjugate. */
  readonly process?: string;
  /** M/T of particles. The exchange of one in the t channel is cut to t < t_max - M², and likewise in u. */
  readonly thermalMasses?: Readonly<Record<string, number>>;
  readonly tolerance?: number;
}

const KEYS = new Set([
  ...COSMOLOGY_KEYS,
  'reheatingTemperature',
  'onWarning',
  'feeble',
  'statistics',
  'decayOf',
  'process',
  'thermalMasses',
  'tolerance',
]);

function thermalMassesOf({ model }: ModelPoint, { thermalMasses = {} }: FreezeInOptions): (field: Field) => number {
  const ratios = new Map<Field, number>();
  for (const [name, ratio] of Object.entries(thermalMasses)) {
    if (!(ratio >= 0 && ratio < Infinity))
      throw invalidArgument(`The thermal mass of ${name} over T must be 0 or more, not ${quote(ratio)}.`);
    ratios.set(model.particle(name), ratio).set(model.particle(name).anti, ratio);
  }
  return (field) => ratios.get(field) ?? 0;
}

/**
 * The abundance of feeble particles that the bath makes, without inverse reactions (Bélanger et al., arXiv:1801.03509).
 * The s-channel pole of a collision is the decay of its mediator, so a decay is added only for a particle that no two
 * particles of the bath can make. The collisions of that particle are then left out, for they are corrections with poles.
 */
export function freezeIn(point: ModelPoint, options: FreezeInOptions): Abundance {
  requirePoint(point, 'freezeIn');
  refuseUnknownKeys(options, KEYS, 'freezeIn');
  const { model } = point;
  const { statistics = 'quantum', decayOf, process: only, onWarning = emitWarning } = options;
  if (statistics !== 'quantum' && statistics !== 'maxwell-boltzmann')
    throw invalidArgument(`The statistics are "quantum" or "maxwell-boltzmann", not ${quote(statistics)}.`);
  if (decayOf !== undefined && only !== undefined)
    throw invalidArgument('Ask for one decay or for one process, not both: the pole of the process is the decay.');
  const feeble = options.feeble ?? [darkParticles(point)[0].name];
  const outside = sectorLabels(model, { feeble });
  const isFeeble = ({ index }: Field): boolean => outside[index] < 0;
  const labels = sectorLabels(model, {}).map((label, index) => (outside[index] < 0 ? label : 0));
  if (!labels.some((label) => label > 0))
    throw new InputError(
      'NO_DARK_MATTER',
      `None of the feeble particles, ${quote(feeble)}, is dark. Name one that starts with "~".`,
    );
  const sectors = sectorsAt(point, labels);
  const medium = {
    isFeeble,
    quantum: statistics === 'quantum',
    thermalMass: thermalMassesOf(point, options),
    hot: requireReheating(options),
    tolerance: toleranceOf(options),
    warn: onWarning,
  };
  const producers = new Producers(point, medium);
  const madeBy = ({ outgoing }: Process, copies = 1): number[] =>
    sectors.map(({ label }) => copies * outgoing.filter(({ index }) => labels[index] === label).length);
  const produces = (process: Process): boolean =>
    !process.incoming.some(isFeeble) && madeBy(process).some((count) => count > 0);
  const massesOf = ({ particles }: Process): number[] => particles.map((field) => point.mass(field));
  const decaysOf = (parent: Field): Source[] =>
    producers.widths
      .partials(parent)
      .filter(({ process }) => produces(process))
      .map((partial) => ({
        channel: partial.process.name,
        threshold: point.mass(parent),
        made: madeBy(partial.process, parent.anti === parent ? 1 : 2),
        rate: producers.decay(partial),
      }));
  const collisionOf = (candidate: Candidate): Source[] => {
    const { process } = candidate;
    const [a, b, c, d] = massesOf(process);
    const threshold = Math.max(a + b, c + d);
    if (!produces(process) || isRadiativeDecay(process, [a, b, c, d]) || !process.isCoupled(point.atScale(threshold)))
      return [];
    return [{ channel: process.name, threshold, made: madeBy(process), rate: producers.collision(candidate) }];
  };
  const everything = (): Source[] => {
    const decaying = model.particles.filter(
      (field) =>
        !isFeeble(field) &&
        (field.sector > 0 || processesFrom(model, [field], 2).some(produces)) &&
        decaysOf(field).length > 0,
    );
    // From the lightest up, since a pair that holds a parent is left out and makes nothing.
    const parents: Field[] = [];
    for (const field of decaying.sort((a, b) => point.mass(a) - point.mass(b))) {
      const isPair = ({ outgoing }: Process): boolean =>
        outgoing.length === 2 && !outgoing.some((each) => isFeeble(each) || parents.includes(each));
      if (!producers.widths.partials(field).some(({ process }) => isPair(process))) parents.push(field);
    }
    const others = collisions(model, (a, b) => !isFeeble(a) && !isFeeble(b)).filter(
      ({ process }) => !process.particles.some((field) => parents.includes(field)),
    );
    return [...parents.filter(({ isAnti }) => !isAnti).flatMap(decaysOf), ...others.flatMap(collisionOf)];
  };
  const named = only === undefined ? undefined : parseProcess(model, only);
  if (named?.incoming.length === 1)
    throw invalidArgument(`${named.name} is a decay. Ask for the decays of ${named.incoming[0].name} instead.`);
  const sources = named
    ? collisionOf({ process: named, copies: copiesOf(named) })
    : decayOf === undefined
      ? everything()
      : decaysOf(model.particle(decayOf));
  if (sources.length > 0) return accumulate(sectors, sources, options);
  const what = named?.name ?? (decayOf === undefined ? 'any reaction' : `a decay of ${decayOf}`);
  throw new InputError('NO_DARK_MATTER', `At this point the bath does not make ${feeble.join(' or ')} by ${what}.`);
}
