import * as z from 'zod';
import { CORRECTIONS } from '../../schemas/bbn-names.js';
import type { BbnResult } from '../../schemas/bbn-results.js';
import { errorSettings } from '../../schemas/bbn-settings.js';
import { checkSettings } from '../validate.js';
import { emitWarning, type WarningHandler } from '../warnings.js';
import { doubtsAbout, doubtsAboutValues } from './doubts.js';
import { type ErrorOptions, estimateErrors } from './errors/estimate.js';
import { Model } from './model.js';
import { heliumMassFraction, named } from './observables.js';
import { type BbnSettings, resolveSettings } from './settings.js';

export interface BbnOptions extends ErrorOptions {
  readonly onWarning?: WarningHandler;
}

const callback = z.custom((value) => typeof value === 'function', 'it must be a function');
const optionsSchema = z.strictObject({ ...errorSettings, onWarning: callback, onProgress: callback }).partial();

/** A checked model, whose doubtful settings have been warned of. */
export function modelOf(settings: BbnSettings, onWarning: WarningHandler = emitWarning): Model {
  const model = new Model(resolveSettings(settings));
  for (const warning of doubtsAbout(model, settings)) onWarning(warning);
  return model;
}

/** The abundances that nucleosynthesis leaves. A solve that cannot be finished throws a `BbnFailure`. */
export function solveBbn(settings: BbnSettings = {}, options: BbnOptions = {}): BbnResult {
  const { errors: method } = checkSettings(optionsSchema, options);
  const { onWarning = emitWarning } = options;
  const model = modelOf(settings, onWarning);
  const { network, observer, background, startEta } = model;
  const { preset, eta, weakRates, decoupling, corrections } = model.settings;
  const { y } = model.solve();
  const values = observer.values(y);
  for (const warning of doubtsAboutValues(observer.observables, values)) onWarning(warning);
  const errors = estimateErrors(model, values, { ...options, errors: method });
  const nuclides = network.nuclides.map((nuclide, k) => ({ ...nuclide, abundance: Math.max(0, y[k]) })).reverse();
  const hydrogen = nuclides[1].abundance;
  const { T, neutrinoT } = background.at(background.end);
  return {
    preset,
    abundances: named(observer.observables, values),
    heliumMassFraction: heliumMassFraction(values[0]),
    ...(errors && { errors }),
    ratios: Object.fromEntries(nuclides.map(({ name, abundance }) => [name, abundance / hydrogen])),
    cno: nuclides.reduce((sum, { A, Z, abundance }) => sum + (Z >= 6 && Z <= 8 ? A * abundance : 0), 0),
    eta,
    startEta,
    finalEta: startEta / background.photonGrowth,
    neff: background.neff,
    neutrinoTemperatureRatio: neutrinoT / T,
    physics: {
      weakRates,
      decoupling,
      corrections: CORRECTIONS.filter((name) => corrections[name]),
      nuclides: nuclides.length,
      reactions: network.reactions.length + 1,
    },
  };
}
