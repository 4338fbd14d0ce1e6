import type { SignalData } from '../../../schemas/signal-data.js';
import { LINE_OF_SIGHT_TABLE, PROPAGATION_TABLE, RECOIL_TABLE } from '../../../schemas/signal-names.js';
import type { SignalReport } from '../../../schemas/signals.js';
import { invalidArgument } from '../../../src/errors.js';
import type { Table } from '../../../src/grid/table.js';
import type { Pdf } from '../../../src/pdf/pdf.js';
import type { Experiment } from '../../../src/relic/signals/direct/experiment.js';
import type { FermiShape } from '../../../src/relic/signals/direct/form-factors.js';
import { type DetectorTarget, nucleiOf } from '../../../src/relic/signals/direct/nuclei.js';
import { nucleonContent } from '../../../src/relic/signals/direct/nucleon-content.js';
import type { LocalHalo, RecoilOptions } from '../../../src/relic/signals/direct/recoil.js';
import { type VelocitySettings, velocitiesOf } from '../../../src/relic/signals/direct/velocities.js';
import { type Propagation, propagationOf } from '../../../src/relic/signals/indirect/diffusion.js';
import { type Halo, type HaloSettings, haloOf, withHaloDefaults } from '../../../src/relic/signals/indirect/halo.js';
import { dFactor, jFactor, solidAngle } from '../../../src/relic/signals/indirect/line-of-sight.js';
import type { SkyRegion } from '../../../src/relic/signals/indirect/sky.js';
import { knownKeys, positive } from '../../../src/relic/signals/settings.js';
import { emitWarning, type WarningHandler } from '../../../src/warnings.js';
import { quote, refuseUnknownKeys } from '../../../src/wording.js';
import type { ModelSignalOptions } from './subject.js';

export interface SignalOptions extends Omit<ModelSignalOptions, 'abundance'> {
  /** Other people's tables, as from `readSignalData`. */
  readonly data?: SignalData;
  /** Scales the density by Ω h²/0.12 where that is below 1. Default false: the model is all the dark matter. */
  readonly rescale?: boolean;
  /** Its `density` is that of direct detection and of capture too. */
  readonly halo?: HaloSettings;
  readonly velocities?: VelocitySettings;
  /** Of the recoil spectrum. Default: natural xenon. */
  readonly target?: DetectorTarget;
  readonly fermi?: FermiShape;
  readonly experiments?: readonly Experiment[];
  /** Of the photons and neutrinos. Default: a cone of 10° about the centre of the Galaxy. */
  readonly region?: SkyRegion;
  readonly propagation?: Partial<Propagation>;
  /** Adds the cross sections of the new particles in proton collisions at this √s. */
  readonly collider?: { readonly energy: number; readonly pdf: Pdf };
  /** Recoil, line-of-sight and propagation tables to fold. */
  readonly tables?: readonly Table[];
}

export const MODEL_KEYS = [
  'fractions',
  'rescale',
  'offShell',
  'velocity',
  'crossSection',
  'polarised',
  'nucleon',
  'collider',
] as const;
const KEYS = new Set([
  ...MODEL_KEYS,
  ...'onWarning data halo velocities target fermi experiments region propagation tables'.split(' '),
]);
const DATA_KEYS = ['spectra', 'limits', 'shellModels', 'sun', 'earth', 'deposition'];
const TABLE_KINDS = [RECOIL_TABLE, LINE_OF_SIGHT_TABLE, PROPAGATION_TABLE];

/** All of a report that does not depend on the dark matter, checked and prepared once. */
export class Setting {
  readonly data: SignalData;
  readonly warn: WarningHandler;
  readonly local: Required<LocalHalo>;
  readonly recoil: Omit<RecoilOptions, 'efficiency'>;
  readonly halo: Halo;
  readonly jFactor: SignalReport['jFactor'];

  constructor(readonly options: SignalOptions) {
    refuseUnknownKeys(options, KEYS, 'signals');
    const { data = {}, onWarning = emitWarning, region = { cone: Math.PI / 18 }, tables = [], collider } = options;
    knownKeys(data, DATA_KEYS, ['data']);
    const foreign = tables.find(({ kind }) => !TABLE_KINDS.includes(kind));
    if (foreign !== undefined)
      throw invalidArgument(`A table of signals is of the kind ${TABLE_KINDS.join(', ')}, not ${quote(foreign.kind)}.`);
    if (options.rescale && options.fractions)
      throw invalidArgument('To rescale, the abundance is needed. Leave out the fractions.');
    nucleiOf(options.target ?? 'Xe');
    nucleonContent(options.nucleon);
    propagationOf(options.propagation);
    if (collider !== undefined) {
      knownKeys(collider, ['energy', 'pdf'], ['collider']);
      positive(collider.energy, 'collider', 'energy');
    }
    this.data = data;
    this.warn = onWarning;
    this.halo = haloOf(options.halo);
    this.local = {
      density: withHaloDefaults(options.halo).density,
      velocities: velocitiesOf(options.velocities, onWarning),
    };
    this.recoil = { ...this.local, fermi: options.fermi, shellModels: data.shellModels };
    const size = solidAngle(region);
    const [annihilation, decay] = [jFactor, dFactor].map((factor) => factor(this.halo, region) / (size || 1));
    this.jFactor = { solidAngle: size, annihilation, decay };
  }
}

/** The making of one report. */
export interface Draft {
  readonly setting: Setting;
  /** The share of all dark matter that the subject is. */
  readonly share: number;
  /** Whether spectra and fluxes are wanted as curves. */
  readonly curves: boolean;
  readonly notices: string[];
  /** The result; or undefined and a notice, if it lies outside a table or is not supported. */
  attempt<T>(part: string, action: () => T): T | undefined;
}
