import { CORRECTIONS, type Correction } from '../../schemas/bbn-names.js';
import type { PrimatTables, ReactionData } from '../../schemas/bbn-rates.js';
import {
  type ComponentData,
  componentSchema,
  type Energy,
  type PlainSettings,
  plainSettings,
  plainSettingsSchema,
} from '../../schemas/bbn-settings.js';
import { invalidArgument, SettingError } from '../errors.js';
import { withoutUndefined } from '../options.js';
import { checkSettings } from '../validate.js';
import { quote, refuseUnknownKeys } from '../wording.js';
import { ETA_PER_OMEGA_B, GIGAKELVIN } from './constants.js';
import { isData } from './cosmology/build.js';
import type { Component } from './cosmology/component.js';
import { HOTTEST_FIT } from './weak/fit.js';

type EnergyKey = 'startTemperature' | 'endTemperature' | 'cut' | 'mass' | 'width' | 'reheatingTemperature';
/** Energies may also be text with a unit. */
type WithUnits<T> = { readonly [Key in keyof T]: Key extends EnergyKey ? Energy : T[Key] };

export type ComponentSettings = WithUnits<ComponentData>;

/** What is solved. Every setting has a default; docs/bbn.md lists them. */
export interface BbnSettings extends WithUnits<PlainSettings> {
  readonly components?: readonly (ComponentSettings | Component)[];
  /** Reactions that are added to the network, or that replace those of the same nuclei. */
  readonly rates?: readonly ReactionData[];
  /** From `readPrimat`. */
  readonly primat?: PrimatTables;
}

/** The settings with every default filled in. */
export interface Resolved
  extends Required<Omit<PlainSettings, 'omegaB' | 'xi' | 'corrections' | 'massCut' | 'rateScale'>> {
  readonly corrections: Readonly<Record<Correction, boolean>>;
  readonly massCut: number | undefined;
  readonly rateScale: Readonly<Record<string, number>>;
  readonly components: readonly (ComponentData | Component)[];
  readonly rates: readonly ReactionData[];
  readonly primat: PrimatTables | undefined;
}

export const SETTING_KEYS: ReadonlySet<string> = new Set([
  ...Object.keys(plainSettings),
  'components',
  'rates',
  'primat',
]);

const COMMON = {
  deltaNeff: 0,
  fierz: 0,
  startTemperature: 27 * GIGAKELVIN,
  endTemperature: 0.01 * GIGAKELVIN,
  tolerance: 1e-5,
};

const PRESET_VALUES = {
  precise: {
    eta: 0.02242 * ETA_PER_OMEGA_B,
    etaAt: 'end',
    neutrinos: 3,
    lifetime: 878.4,
    lifetimeError: 0.5,
    decoupling: 'incomplete',
  },
  alterbbn: {
    eta: 6.1e-10,
    etaAt: 'start',
    neutrinos: 3.046,
    lifetime: 880.2,
    lifetimeError: 1,
    decoupling: 'alterbbn',
  },
} as const;

/** The error of each n <-> p rate: that of the fit, and the size of the corrections that need PRIMAT's tables. */
const [FIT_ERROR, UNTABULATED_ERROR] = [6e-4, 2e-4];
const COMPONENT_KEYS: ReadonlySet<string> = new Set([
  'name',
  'bath',
  'share',
  'heating',
  'variable',
  'expectedEntropy',
]);

function checkedComponent(given: ComponentSettings | Component, k: number): ComponentData | Component {
  const path = ['components', k];
  const isOwn = typeof given === 'object' && given !== null && !('type' in given);
  if (isOwn && (typeof given.share === 'function' || typeof given.heating === 'function')) {
    refuseUnknownKeys(given, COMPONENT_KEYS, `The component ${quote(given.name)}`);
    if (typeof given.name !== 'string') throw new SettingError(path, 'needs a name');
    if (![undefined, 'plasma', 'neutrinos', 'all-neutrinos'].includes(given.bath)) {
      throw new SettingError(
        [...path, 'bath'],
        `is ${quote(given.bath)}; it must be plasma, neutrinos or all-neutrinos`,
      );
    }
    return given;
  }
  const data = checkSettings(componentSchema, given, path);
  if (data.type === 'scalar' && data.width === undefined && data.reheatingTemperature === undefined) {
    throw new SettingError(path, 'needs a reheatingTemperature or a width');
  }
  return data;
}

export const hasWimp = (components: Resolved['components']): boolean =>
  components.some((component) => isData(component) && component.type === 'wimp');

function correctionsOf(
  given: PlainSettings,
  isComputed: boolean,
  isIncomplete: boolean,
  primat?: PrimatTables,
): Resolved['corrections'] {
  const asked = withoutUndefined(given.corrections ?? {});
  const needsComputed = isComputed ? undefined : 'weakRates: computed';
  const needsTable = (table: unknown, file: string): string | undefined =>
    table === undefined
      ? `PRIMAT's ${file}${primat ? `, which ${primat.origin} lacks` : ', from the setting primat'}`
      : undefined;
  const lacking: Record<Correction, string | undefined> = {
    coulomb: needsComputed,
    radiative: needsComputed,
    finiteMass: needsComputed,
    weakMagnetism: needsComputed ?? (asked.finiteMass === false ? 'finiteMass' : undefined),
    degenerateRecoil: needsComputed ?? (asked.finiteMass === false ? 'finiteMass' : undefined),
    thermal: needsComputed ?? needsTable(primat?.thermal, 'table of thermal corrections'),
    spectralDistortions:
      needsComputed ??
      (isIncomplete
        ? needsTable(primat?.decoupling?.spectra, 'NEVOPRIMAT.csv and NEVOGrid.csv')
        : 'decoupling: incomplete'),
    qedPlasma: undefined,
    pairProduction: undefined,
  };
  // What the program that is being followed does not have.
  const leftOut = [
    ...(given.preset === 'alterbbn' ? ['qedPlasma', 'pairProduction'] : []),
    ...(primat ? ['degenerateRecoil'] : []),
  ];
  const entries = CORRECTIONS.map((name): [Correction, boolean] => {
    if (asked[name] && lacking[name] !== undefined)
      throw new SettingError(['corrections', name], `needs ${lacking[name]}`);
    return [name, asked[name] ?? (lacking[name] === undefined && !leftOut.includes(name))];
  });
  return Object.fromEntries(entries) as Resolved['corrections'];
}

/** Checks the settings, and fills in the defaults of their preset. */
export function resolveSettings(settings: BbnSettings): Resolved {
  refuseUnknownKeys(settings, SETTING_KEYS, 'Nucleosynthesis');
  const { components: listed = [], rates = [], primat, ...rest } = settings;
  const plain = withoutUndefined(checkSettings(plainSettingsSchema, rest));
  const { omegaB, xi = 0, massCut, rateScale = {}, preset = 'precise', ...given } = plain;
  if (!Array.isArray(listed) || !Array.isArray(rates)) throw invalidArgument('components and rates must be lists.');
  if (primat !== undefined && typeof primat?.networks !== 'object') {
    throw invalidArgument(`primat must be what readPrimat gives, not ${quote(primat)}.`);
  }
  if (omegaB !== undefined && given.eta !== undefined)
    throw new SettingError(['omegaB'], 'says the same as eta; give only one');
  const components = listed.map(checkedComponent);
  const values = { ...COMMON, ...PRESET_VALUES[preset], xiE: xi, xiMu: xi, xiTau: xi, ...given };
  const needsIntegrals = values.xiE !== 0 || values.fierz !== 0 || hasWimp(components);
  const weakRates = given.weakRates ?? (preset === 'precise' ? 'computed' : needsIntegrals ? 'born-coulomb' : 'fit');
  if (weakRates === 'fit' && needsIntegrals) {
    throw new SettingError(
      ['weakRates'],
      'is fit, which knows no xiE, Fierz term or WIMP. Choose scaled-fit or computed',
    );
  }
  if (weakRates.endsWith('fit') && values.startTemperature > HOTTEST_FIT) {
    throw new SettingError(
      ['startTemperature'],
      'lies above the 10 MeV up to which the fit holds. Choose weakRates: computed',
    );
  }
  if (values.neutrinos + values.deltaNeff < 0) {
    throw new SettingError(
      ['deltaNeff'],
      `is ${values.deltaNeff}, which takes away more than the ${values.neutrinos} neutrinos`,
    );
  }
  const corrections = correctionsOf(plain, weakRates === 'computed', values.decoupling === 'incomplete', primat);
  const hasTables = corrections.thermal && corrections.spectralDistortions;
  if (primat !== undefined && primat.networks.large === undefined && given.network === undefined) {
    throw new SettingError(
      ['primat'],
      `has no large network in ${primat.origin}. Give all of PRIMAT's data, or name a network`,
    );
  }
  return {
    weakRateError: weakRates !== 'computed' ? FIT_ERROR : hasTables ? 0 : UNTABULATED_ERROR,
    network: primat !== undefined ? 'primat-large' : preset === 'alterbbn' ? 'alterbbn' : 'standard',
    ...values,
    eta: omegaB === undefined ? values.eta : omegaB * ETA_PER_OMEGA_B,
    preset,
    weakRates,
    corrections,
    massCut,
    rateScale,
    components,
    rates,
    primat,
  };
}
