import { type Energy, type Range, rangesSchema } from '../../schemas/bbn-settings.js';
import { invalidArgument, SettingError } from '../errors.js';
import { aboutSetting, checkSettings } from '../validate.js';
import { nearestName, quote } from '../wording.js';
import { ETA_PER_OMEGA_B } from './constants.js';
import { isData } from './cosmology/build.js';
import { type BbnSettings, type ComponentSettings, resolveSettings } from './settings.js';

// A parameter is a number among the settings: `lifetime`, `wimp.mass`, or `rateScale.d(p,g)He3`.

export interface ParameterRange {
  readonly from: Energy;
  readonly to: Energy;
  readonly points?: number;
  /** Spaces the points in the logarithm. */
  readonly log?: boolean;
}

export type ParameterRanges = Readonly<Record<string, ParameterRange>>;

const PLAIN = ['omegaB', 'eta', 'neutrinos', 'deltaNeff', 'lifetime', 'xi', 'xiE', 'xiMu', 'xiTau', 'fierz'] as const;
type Plain = (typeof PLAIN)[number];
export const RATE_PREFIX = 'rateScale.';

const isPlain = (name: string): name is Plain => PLAIN.includes(name as Plain);

function keysOf(component: ComponentSettings): string[] {
  if (component.type === 'formula') return Object.keys(component.parameters ?? {});
  if (component.type === 'wimp') return ['mass'];
  if (component.type !== 'scalar') return ['kappa', 'exponent', 'cut'];
  return ['ratio', 'exponent', component.width === undefined ? 'reheatingTemperature' : 'width'];
}

/** The place of the component that a parameter belongs to, and its key there. */
function locate({ components = [] }: BbnSettings, name: string): [number, string] {
  const all = components.flatMap((component, k) =>
    'type' in component
      ? keysOf(component).map((key) => ({ k, key, name: `${component.name ?? component.type}.${key}` }))
      : [],
  );
  const found = all.filter((parameter) => parameter.name === name);
  if (found.length === 1) return [found[0].k, found[0].key];
  if (found.length > 1) throw invalidArgument(`Several components have the parameter ${name}. Give each its own name.`);
  const nearest = nearestName(name, [...PLAIN, ...all.map((parameter) => parameter.name)]);
  const hint = name.includes('.') && all.length === 0 ? ' Add the component first.' : '';
  throw invalidArgument(`There is no parameter ${quote(name)}; the nearest is ${quote(nearest)}.${hint}`);
}

function withParameter(settings: BbnSettings, name: string, value: number): BbnSettings {
  if (name === 'omegaB' || name === 'eta') return { ...settings, omegaB: undefined, eta: undefined, [name]: value };
  if (isPlain(name)) {
    // AlterBBN's change from the fit to the integrals would put a jump at 0.
    const wouldJump = ['xi', 'xiE', 'fierz'].includes(name) && /alterbbn/i.test(settings.preset ?? '');
    const flavours = name === 'xi' && { xiE: undefined, xiMu: undefined, xiTau: undefined };
    return {
      ...settings,
      ...flavours,
      ...(wouldJump && { weakRates: settings.weakRates ?? 'scaled-fit' }),
      [name]: value,
    };
  }
  if (name.startsWith(RATE_PREFIX)) {
    return { ...settings, rateScale: { ...settings.rateScale, [name.slice(RATE_PREFIX.length)]: value } };
  }
  const [place, key] = locate(settings, name);
  const components = settings.components as readonly ComponentSettings[];
  const old = components[place];
  const changed = old.type === 'formula' ? { parameters: { ...old.parameters, [key]: value } } : { [key]: value };
  return { ...settings, components: components.with(place, { ...old, ...changed }) };
}

export function withParameters(
  settings: BbnSettings,
  names: readonly string[],
  values: ArrayLike<number>,
): BbnSettings {
  return names.reduce((changed, name, k) => withParameter(changed, name, values[k]), settings);
}

/** The value that the settings, or their defaults, give to a parameter. */
export function parameterValue(settings: BbnSettings, name: string): number {
  const resolved = resolveSettings(settings);
  if (name === 'omegaB') return settings.omegaB ?? Number((resolved.eta / ETA_PER_OMEGA_B).toPrecision(15));
  if (name === 'xi') return settings.xi ?? 0;
  if (isPlain(name)) return resolved[name as Exclude<Plain, 'omegaB' | 'xi'>];
  if (name.startsWith(RATE_PREFIX)) return resolved.rateScale[name.slice(RATE_PREFIX.length)] ?? 1;
  const [place, key] = locate(settings, name);
  const component = resolved.components[place];
  const holder = isData(component) && component.type === 'formula' ? component.parameters : component;
  // Only a scalar's exponent and a cut may be left out.
  return Reflect.get(holder ?? {}, key) ?? (key === 'exponent' ? 3 : 0);
}

export interface NamedRange extends Range {
  readonly name: string;
  readonly log: boolean;
}

/** Checks that each range is one of a parameter, and that its ends are values that the parameter may have. */
export function checkedRanges(settings: BbnSettings | undefined, ranges: ParameterRanges, key: string): NamedRange[] {
  const checked = Object.entries(checkSettings(rangesSchema, ranges, [key]));
  if (checked.length === 0) throw new SettingError([key], 'needs a parameter and its range');
  if ('omegaB' in ranges && 'eta' in ranges)
    throw new SettingError([key], 'has both omegaB and eta, which say the same');
  if (settings !== undefined) resolveSettings(settings);
  return checked.map(([name, range]) => {
    const { from, to, log = false } = range;
    if (!(from < to)) throw new SettingError([key, name], `runs from ${from} to ${to}; it must rise`);
    if (log && from <= 0) throw new SettingError([key, name], `is logarithmic, so it cannot start at ${from}`);
    for (const end of settings === undefined ? [] : [from, to]) {
      aboutSetting([key, name], () => resolveSettings(withParameter(settings as BbnSettings, name, end)));
    }
    return { ...range, name, log };
  });
}

/** Whether the settings can be copied to another thread: a user's own component holds functions. */
export function isPlainData({ components = [] }: BbnSettings): boolean {
  return components.every((component) => 'type' in component);
}
