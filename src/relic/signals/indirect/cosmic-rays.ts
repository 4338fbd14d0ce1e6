import { invalidArgument } from '../../../errors.js';
import { refuseUnknownKeys } from '../../../wording.js';
import { perObject, remembered } from '../../memo.js';
import { demand, positive } from '../settings.js';
import { AntiprotonGreen } from './antiprotons.js';
import { type Propagation, propagationOf } from './diffusion.js';
import { type Emission, type Halo, haloOf, requireHalo } from './halo.js';
import { PositronGreen } from './positrons.js';
import { emissionOf, eventRate, type Source } from './source.js';
import { checkedAt, overSpectrum } from './spectrum.js';

export interface CosmicRayOptions {
  /** From `haloOf`. The Green function is kept with it, so use one halo for many fluxes. Default: NFW. */
  readonly halo?: Halo;
  readonly propagation?: Partial<Propagation>;
}

interface Greens {
  positrons?: PositronGreen;
  antiprotons?: AntiprotonGreen;
  /** Of antiprotons, by energy. */
  readonly responses: Map<number, number>;
}

const MOST_KEPT = { settings: 16, energies: 4096 };
const greensByHalo = perObject((_: Halo) => new Map<string, Greens>());
let standardHalo: Halo | undefined;

function prepared(options: CosmicRayOptions, emission: Emission, owner: string): [Greens, Halo, Propagation] {
  refuseUnknownKeys(options, new Set(['halo', 'propagation']), owner);
  standardHalo ??= haloOf();
  const { halo = standardHalo } = options;
  requireHalo(halo, emission);
  const settings = propagationOf(options.propagation);
  const kept = greensByHalo(halo);
  if (kept.size > MOST_KEPT.settings) kept.clear();
  return [remembered(kept, JSON.stringify([emission, settings]), () => ({ responses: new Map() })), halo, settings];
}

export function checkedEnergies(energies: ArrayLike<number>): Float64Array {
  demand(typeof energies === 'object' && energies?.length > 0, ['energies'], energies, 'a list of energies in GeV');
  return Float64Array.from(energies, (energy, k) => positive(energy, 'energies', k));
}

/** The flux at the Earth in 1/(GeV cm² s sr), at these energies in GeV. */
export function positronFlux(
  source: Source,
  energies: ArrayLike<number>,
  options: CosmicRayOptions = {},
): Float64Array {
  const rate = eventRate(source);
  const [greens, halo, settings] = prepared(options, emissionOf(source), 'positronFlux');
  greens.positrons ??= new PositronGreen(halo, emissionOf(source), settings);
  const green = greens.positrons;
  // The integrals of all energies share most of their nodes.
  const known = new Map<number, number>();
  const { highest, lines, breaks } = source.spectrum;
  const spectrum = {
    highest,
    lines,
    breaks,
    at: (birth: number): number => remembered(known, birth, () => source.spectrum.at(birth)),
  };
  return checkedEnergies(energies).map((energy) => {
    const from = green.at(energy);
    let sum = 0;
    const add = (birth: number, count: number): void => {
      sum += count * from(birth);
    };
    overSpectrum(spectrum, green.outside(energy), Infinity, add, green.breaks(energy));
    return rate * sum;
  });
}

export function refuseLines({ spectrum }: Source): void {
  if (spectrum.lines?.length)
    throw invalidArgument('Antiprotons keep their energy, so a line of them has no flux in 1/GeV.');
}

/** The flux at the Earth in 1/(GeV cm² s sr), at these kinetic energies in GeV. */
export function antiprotonFlux(
  source: Source,
  energies: ArrayLike<number>,
  options: CosmicRayOptions = {},
): Float64Array {
  const rate = eventRate(source);
  refuseLines(source);
  const [greens, halo, settings] = prepared(options, emissionOf(source), 'antiprotonFlux');
  greens.antiprotons ??= new AntiprotonGreen(halo, emissionOf(source), settings);
  const { antiprotons: green, responses } = greens;
  if (responses.size > MOST_KEPT.energies) responses.clear();
  return checkedEnergies(energies).map((energy) => {
    const made = checkedAt(source.spectrum, green.outside(energy));
    return made === 0 ? 0 : rate * made * remembered(responses, energy, () => green.at(energy));
  });
}
