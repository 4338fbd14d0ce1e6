import { invalidArgument } from '../../errors.js';
import type { WarningHandler } from '../../warnings.js';
import { relic } from '../abundance/relic.js';
import type { Abundance } from '../abundance/result.js';
import { darkParticles, requireCandidate } from '../abundance/sectors.js';
import type { Field } from '../model/fields.js';
import type { ModelPoint } from '../model/point.js';
import { demand, notNegative } from './settings.js';

/** What the dark matter of today consists of. */
export interface MixtureOptions {
  /** The result of `relic` or `freezeIn`. Without it, a model with several sectors is solved for its freeze-out. */
  readonly abundance?: Pick<Abundance, 'sectors' | 'asymmetry'>;
  /**
   * Shares of the density by particle, in place of those of the abundance. They may add up to less than 1. A particle
   * stands for its antiparticle too, unless that is named.
   */
  readonly fractions?: Readonly<Record<string, number>>;
  /** Virtual W and Z. Default true. */
  readonly offShell?: boolean;
  readonly onWarning?: WarningHandler;
}

/** A particle or an antiparticle, with its share of the density. */
export interface Species {
  readonly field: Field;
  readonly mass: number;
  readonly fraction: number;
}

export const MIXTURE_KEYS = ['abundance', 'fractions', 'offShell', 'onWarning'];
/** A sector with a smaller share has decayed. */
const LEAST_FRACTION = 1e-12;

function sharesOf(point: ModelPoint, options: MixtureOptions): Readonly<Record<string, number>> {
  const { fractions, abundance, offShell, onWarning } = options;
  if (fractions !== undefined) {
    const total = Object.entries(fractions).reduce(
      (sum, [name, share]) => sum + notNegative(share, 'fractions', name),
      0,
    );
    demand(total > 0 && total < 1.001, ['fractions'], fractions, 'shares whose sum is above 0 and at most 1');
    return fractions;
  }
  const dark = darkParticles(point);
  if (abundance === undefined && dark.every(({ sector }) => sector === dark[0].sector)) return { [dark[0].name]: 1 };
  const { sectors } = abundance ?? relic(point, { offShell, onWarning });
  if (!Array.isArray(sectors)) throw invalidArgument('abundance must be a result of relic or freezeIn.');
  const left = sectors.filter(({ fraction }) => fraction > LEAST_FRACTION);
  if (left.length === 0) throw invalidArgument('The abundance is 0, so it tells no fractions. Give them.');
  return Object.fromEntries(left.map(({ particle, fraction }) => [particle, fraction]));
}

export function speciesOf(point: ModelPoint, options: MixtureOptions): Species[] {
  const shares = sharesOf(point, options);
  const asymmetry = options.abundance?.asymmetry ?? 0;
  const all = Object.entries(shares).flatMap(([name, fraction]): Species[] => {
    const field = point.model.particle(name);
    requireCandidate(point, field);
    const mass = point.mass(field);
    if (Object.hasOwn(shares, field.anti.name)) return [{ field, mass, fraction }];
    return [
      { field, mass, fraction: (fraction * (1 + asymmetry)) / 2 },
      { field: field.anti, mass, fraction: (fraction * (1 - asymmetry)) / 2 },
    ];
  });
  return all.filter(({ fraction }) => fraction > 0);
}
