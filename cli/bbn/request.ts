import type { Observable } from '../../schemas/bbn-names.js';
import { plainSettings } from '../../schemas/bbn-settings.js';
import type { ErrorOptions } from '../../src/bbn/errors/estimate.js';
import { type ParameterRanges, withParameters } from '../../src/bbn/parameters.js';
import type { BbnSettings } from '../../src/bbn/settings.js';
import type { ComparisonOptions } from '../../src/bbn/verdict.js';
import { invalidArgument, SettingError } from '../../src/errors.js';
import { type BbnCard, readBbnCard, readRates } from '../../src/formats/bbn/card.js';
import { readPrimat } from '../../src/formats/bbn/primat.js';
import { withoutUndefined } from '../../src/options.js';
import type { WarningHandler } from '../../src/warnings.js';
import { nearestName, quote } from '../../src/wording.js';
import type { BbnFlags } from './flags.js';
import { componentOf, listOf, observationsOf, pairOf, rangesOf, typedValue } from './typed.js';

/** What a card and the flags ask for together. */
export interface Request {
  readonly settings: BbnSettings;
  readonly errors: ErrorOptions;
  readonly comparison: ComparisonOptions;
  readonly scan: ParameterRanges | undefined;
  readonly description: string | undefined;
  /** Adds the line to a complaint about a setting that came from the card. */
  blamed(error: unknown): unknown;
}

function degeneraciesOf(text: string | undefined): BbnSettings {
  const values = listOf(text ?? '0').map(typedValue) as number[];
  if (values.length !== 1 && values.length !== 3)
    throw invalidArgument(`--xi takes one value or three, not ${quote(text)}.`);
  const [xiE, xiMu = xiE, xiTau = xiE] = values;
  return text === undefined ? {} : { xi: values.length === 1 ? xiE : undefined, xiE, xiMu, xiTau };
}

function withSetting(settings: BbnSettings, text: string): BbnSettings {
  const [key, typed] = pairOf(text, '--set', 'decoupling=instantaneous');
  const value = typedValue(typed);
  if (key.startsWith('corrections.')) {
    return { ...settings, corrections: { ...settings.corrections, [key.slice('corrections.'.length)]: value } };
  }
  if (key.includes('.') || key === 'omegaB' || key === 'eta') return withParameters(settings, [key], [value as number]);
  if (Object.hasOwn(plainSettings, key)) return { ...settings, [key]: value };
  throw invalidArgument(
    `--set knows no ${quote(key)}; the nearest is ${quote(nearestName(key, Object.keys(plainSettings)))}.`,
  );
}

async function settingsOf(base: BbnSettings, flags: BbnFlags, onWarning: WarningHandler): Promise<BbnSettings> {
  const { preset, omegaB, eta, deltaNeff, neutrinos, lifetime, lifetimeError, fierz, network, massCut, tolerance } =
    flags;
  const entries = [
    ...(flags.reaclib ?? []).map((reaclib) => withoutUndefined({ reaclib, massCut })),
    ...(flags.rate ?? []).map((text) => {
      const [reaction, file] = text.includes('=') ? pairOf(text, '--rate', '"d(p,g)He3=luna.txt"') : [undefined, text];
      return { reaction, file };
    }),
  ];
  const factors = flags.scale
    ?.map((text) => pairOf(text, '--scale', '"d(p,g)He3=1.05"'))
    .map(([rate, factor]) => [rate, typedValue(factor)]);
  const changes = withoutUndefined({
    ...{ preset, omegaB, eta, deltaNeff, neutrinos, lifetime, lifetimeError, fierz, network, massCut, tolerance },
    ...degeneraciesOf(flags.xi),
    components: flags.add && [...(base.components ?? []), ...flags.add.map(componentOf)],
    corrections:
      flags.without === undefined
        ? undefined
        : { ...base.corrections, ...Object.fromEntries(listOf(flags.without).map((name) => [name, false])) },
    rates:
      entries.length === 0
        ? undefined
        : [...(base.rates ?? []), ...entries.flatMap((entry, k) => readRates(entry, k, String, onWarning))],
    rateScale: factors && { ...base.rateScale, ...Object.fromEntries(factors) },
    primat: flags.primat === undefined ? undefined : await readPrimat(flags.primat),
  });
  const kept = (omegaB ?? eta) === undefined ? base : { ...base, omegaB: undefined, eta: undefined };
  return (flags.set ?? []).reduce(withSetting, { ...kept, ...changes });
}

export async function requestOf(
  file: string | undefined,
  flags: BbnFlags,
  onWarning: WarningHandler,
): Promise<Request> {
  const card: Partial<BbnCard> = file === undefined ? {} : await readBbnCard(file, onWarning);
  const { errors: method, draws, seed, confidence } = flags;
  const settings = await settingsOf(card.settings ?? {}, flags, onWarning);
  const errors = { ...card.errors, ...withoutUndefined({ errors: method, draws, seed }) };
  const observations = flags.observe && { ...card.comparison?.observations, ...observationsOf(flags.observe) };
  const compare = flags.compare === undefined ? undefined : (listOf(flags.compare) as Observable[]);
  const comparison = { ...card.comparison, ...withoutUndefined({ observations, compare, confidence }) };
  const scan = flags.scan === undefined ? card.scan : rangesOf(flags.scan);
  const [asked, inCard] = [
    { ...settings, ...errors, ...comparison, scan },
    { ...card.settings, ...card.errors, ...card.comparison, scan: card.scan },
  ];
  const isFromCard = ({ path: [key] }: SettingError): boolean => Reflect.get(asked, key) === Reflect.get(inCard, key);
  return {
    settings,
    errors,
    comparison,
    scan,
    description: card.description,
    blamed: (error) => (card.blamed && error instanceof SettingError && isFromCard(error) ? card.blamed(error) : error),
  };
}
