import type { Observable } from '../../schemas/bbn-names.js';
import type { ComponentData } from '../../schemas/bbn-settings.js';
import type { Warning } from '../warnings.js';
import { brief } from '../wording.js';
import { MEV } from './constants.js';
import { isData, nameOf } from './cosmology/build.js';
import type { Model } from './model.js';
import type { BbnSettings, Resolved } from './settings.js';

/** With n <-> p at least this much faster than the expansion, the start from equilibrium is forgotten. */
const LEAST_WEAK_RATE = 10;
/** A mass or a reheating temperature this many times above the start has no effect, and was likely meant in MeV. */
const FAR_ABOVE_START = 200;
/** A larger d ln η / d ln a at the end means that η has not settled. */
const MOST_DRIFT = 1e-3;

function isGoneAtStart(component: ComponentData, start: number): boolean {
  if (component.type === 'wimp') return component.mass > FAR_ABOVE_START * start;
  if (component.type === 'scalar') return (component.reheatingTemperature ?? 0) > FAR_ABOVE_START * start;
  return component.type !== 'formula' && (component.cut ?? 0) >= start;
}

/** The corrections that PRIMAT's tables would switch on, were they complete. */
function lackingTables({ primat, weakRates, decoupling }: Resolved, { corrections }: BbnSettings): string[] {
  if (primat === undefined || weakRates !== 'computed') return [];
  const lacks = {
    thermal: !primat.thermal,
    spectralDistortions: decoupling === 'incomplete' && !primat.decoupling?.spectra,
  };
  return (['thermal', 'spectralDistortions'] as const).filter(
    (name) => lacks[name] && corrections?.[name] === undefined,
  );
}

/** What the user should know about a model that can be solved. `given` are the settings before their defaults. */
export function doubtsAbout({ settings, background, central }: Model, given: BbnSettings): Warning[] {
  const { components, startTemperature, endTemperature, etaAt, primat } = settings;
  const start = `${brief(startTemperature / MEV)} MeV`;
  const doubts: Warning[] = [];
  const k = central(0);
  if (k[0] + k[1] < LEAST_WEAK_RATE) {
    const message =
      `At the start, ${start}, n <-> p is less than ${LEAST_WEAK_RATE} times faster than the expansion, ` +
      'so the equilibrium that is assumed there is doubtful. Raise startTemperature.';
    doubts.push({ code: 'APPROXIMATE', message });
  }
  if (etaAt === 'end' && background.finalDrift > MOST_DRIFT) {
    const message =
      `At the end, ${brief(endTemperature / MEV)} MeV, the plasma still gains or loses entropy, so the eta that is met ` +
      'there is not that of today. Lower endTemperature.';
    doubts.push({ code: 'APPROXIMATE', message });
  }
  for (const component of components.filter(isData).filter((one) => isGoneAtStart(one, startTemperature))) {
    const message = `The component ${nameOf(component)} is gone at the start, ${start}. A plain number is in GeV; write "15 MeV" for MeV.`;
    doubts.push({ code: 'IGNORED_CONTENT', message });
  }
  for (const name of lackingTables(settings, given)) {
    doubts.push({
      code: 'APPROXIMATE',
      message: `${primat?.origin} lacks the table of the correction ${name}, which is left out.`,
    });
  }
  return doubts;
}

/** Below these values, the absolute tolerance of the solver passes a hundred times the relative one. */
const LEAST_RESOLVED: Readonly<Record<Observable, number>> = {
  Yp: 1e-11,
  'D/H': 1e-11,
  'He3/H': 1e-11,
  'Li7/H': 1e-15,
  'Li6/H': 1e-18,
  'Be7/H': 1e-15,
};

export function doubtsAboutValues(observables: readonly Observable[], values: Float64Array): Warning[] {
  const tiny = observables.filter((name, k) => values[k] < LEAST_RESOLVED[name]);
  const message = `So little is left of ${tiny.join(', ')} that the tolerance does not bound the relative error. Take such a value as rough.`;
  return tiny.length === 0 ? [] : [{ code: 'APPROXIMATE', message }];
}
