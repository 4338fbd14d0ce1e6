import type { SpectrumTable } from '../../../schemas/signal-data.js';
import { InputError } from '../../../src/errors.js';
import { widthsAt } from '../../../src/relic/amplitudes/widths.js';
import { perObject, remembered } from '../../../src/relic/memo.js';
import type { ModelPoint } from '../../../src/relic/model/point.js';
import type { Captured } from '../../../src/relic/signals/capture/equilibrium.js';
import { type Species, speciesOf } from '../../../src/relic/signals/components.js';
import { type ScatteringOptions, scatterersOfSpecies } from '../../../src/relic/signals/direct/nucleon.js';
import {
  type GivenScattering,
  NUCLEON_KEYS,
  type Scatterer,
  scattererOf,
} from '../../../src/relic/signals/direct/scatterer.js';
import {
  type Annihilation,
  annihilationOf,
  openChannels,
  velocityOf,
} from '../../../src/relic/signals/indirect/at-rest.js';
import {
  modelDecaySpectrum,
  type SpectrumOptions,
  spectrumOfChannels,
} from '../../../src/relic/signals/indirect/model-spectra.js';
import { type Spectrum, sumOfSpectra } from '../../../src/relic/signals/indirect/spectrum.js';
import { annihilationSpectrum, decaySpectrum } from '../../../src/relic/signals/indirect/tabulated.js';
import { demand, knownKeys, notNegative, positive } from '../../../src/relic/signals/settings.js';
import { HBAR } from '../../../src/thermo/constants.js';

/** Dark matter without a model: its own antiparticle, with these cross sections. */
export interface GivenDarkMatter extends Omit<GivenScattering, 'fraction'> {
  /** cm³/s */
  readonly sigmaV?: number;
  /** Seconds */
  readonly lifetime?: number;
  /** The shares of the channels of the tables, as in `{ b: 0.8, tau: 0.2 }`. */
  readonly channels?: Readonly<Record<string, number>>;
}

type Spectra = (table: SpectrumTable) => Spectrum;

/** A particle of the halo, with its antiparticle. */
export interface Component {
  readonly particle: string;
  readonly mass: number;
  readonly fraction: number;
  readonly decay?: { readonly lifetime: number; readonly spectrum: Spectra };
  scatterers(): Scatterer[];
  /** Its annihilation with its own kind, at this relative velocity. */
  alone(velocity: number): Pick<Captured, 'sigmaV' | 'likeSigmaV'>;
}

/** What a report needs to know of the dark matter, whether or not it comes from a model. */
export interface Subject {
  readonly components: readonly Component[];
  /** In the halo, or at this relative velocity. */
  annihilation(velocity?: number): Annihilation & { readonly velocity: number; readonly spectrum: Spectra };
}

export type ModelSignalOptions = SpectrumOptions & ScatteringOptions;

function componentOf(point: ModelPoint, kin: readonly Species[], options: ModelSignalOptions): Component {
  const [{ field, mass }] = kin;
  const { offShell, onWarning } = options;
  const width = widthsAt(point, offShell).computed(field);
  const spectrum = perObject((table: SpectrumTable) =>
    modelDecaySpectrum(point, field.name, table, { offShell, onWarning }),
  );
  return {
    particle: field.name,
    mass,
    fraction: kin.reduce((sum, { fraction }) => sum + fraction, 0),
    decay: width > 0 ? { lifetime: HBAR / width, spectrum } : undefined,
    scatterers: () => scatterersOfSpecies(point, kin, options),
    alone(velocity) {
      let [like, unlike] = [0, 0];
      for (const { process, sigmaV } of openChannels(point, kin, { ...options, velocity })) {
        if (process.incoming[0] === process.incoming[1]) like += sigmaV;
        else unlike += sigmaV;
      }
      return kin.length === 1 ? { sigmaV: like } : { sigmaV: unlike, likeSigmaV: like / 2 };
    },
  };
}

export function modelSubject(point: ModelPoint, options: ModelSignalOptions): Subject {
  const species = speciesOf(point, options);
  const known = new Map<number, ReturnType<Subject['annihilation']>>();
  return {
    components: species
      .filter(({ field }, k) => !species.slice(0, k).some((other) => other.field === field.anti))
      .map(({ field }) =>
        componentOf(
          point,
          species.filter((each) => each.field === field || each.field === field.anti),
          options,
        ),
      ),
    annihilation: (velocity = velocityOf(options)) =>
      remembered(known, velocity, () => {
        const open = openChannels(point, species, { ...options, velocity });
        const spectrum = perObject((table: SpectrumTable) => spectrumOfChannels(point, table, open, options));
        return { ...annihilationOf(species, open), velocity, spectrum };
      }),
  };
}

export function givenSubject(given: GivenDarkMatter): Subject {
  knownKeys(given, ['mass', 'mediatorMass', ...NUCLEON_KEYS, 'sigmaV', 'lifetime', 'channels'], ['darkMatter']);
  const { sigmaV = 0, lifetime, channels = {}, ...scattering } = given;
  const scatterer = scattererOf(scattering);
  const { particle, mass } = scatterer;
  demand(notNegative(sigmaV, 'sigmaV') < 1e-10, ['sigmaV'], sigmaV, 'in cm³/s, as 3e-26');
  const shares = Object.entries(channels).map(([channel, share]) => ({
    channel,
    share: notNegative(share, 'channels', channel),
  }));
  const total = shares.reduce((sum, { share }) => sum + share, 0);
  demand(shares.length === 0 || Math.abs(total - 1) <= 1e-3, ['channels'], channels, 'shares that add up to 1');
  const spectra =
    (ofPair: typeof decaySpectrum): Spectra =>
    (table) => {
      if (shares.length === 0) throw new InputError('OUT_OF_RANGE', 'No channel is given, such as b or tau.');
      return sumOfSpectra(shares.map(({ channel, share }) => [share, ofPair(table, channel, mass)]));
    };
  const decay =
    lifetime === undefined ? undefined : { lifetime: positive(lifetime, 'lifetime'), spectrum: spectra(decaySpectrum) };
  const spectrum = spectra(annihilationSpectrum);
  return {
    components: [{ particle, mass, fraction: 1, decay, scatterers: () => [scatterer], alone: () => ({ sigmaV }) }],
    annihilation: () => ({ sigmaV, mass, energy: 2 * mass, velocity: 0, channels: sigmaV > 0 ? shares : [], spectrum }),
  };
}
