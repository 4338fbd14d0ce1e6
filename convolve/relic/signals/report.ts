import type { SignalReport } from '../../../schemas/signals.js';
import { GridfoldError, invalidArgument } from '../../../src/errors.js';
import { relic } from '../../../src/relic/abundance/relic.js';
import type { Abundance } from '../../../src/relic/abundance/result.js';
import { ModelPoint } from '../../../src/relic/model/point.js';
import { emitWarning, type Warning } from '../../../src/warnings.js';
import { OBSERVED_OMEGA_H2 } from '../solve-for.js';
import { colliderPart } from './collider-part.js';
import { directPart } from './direct-part.js';
import { indirectPart } from './indirect-part.js';
import { type Draft, MODEL_KEYS, Setting, type SignalOptions } from './setting.js';
import { type GivenDarkMatter, givenSubject, modelSubject, type Subject } from './subject.js';

const SKIPPING = new Set(['OUT_OF_RANGE', 'UNSUPPORTED']);

function subjectOf(
  target: ModelPoint | GivenDarkMatter,
  options: SignalOptions,
  given?: Abundance,
): [Subject, Abundance | undefined] {
  const { fractions, offShell, crossSection, onWarning } = options;
  if (!(target instanceof ModelPoint)) {
    const stray = given === undefined ? MODEL_KEYS.find((key) => options[key] !== undefined) : 'abundance';
    if (stray !== undefined) throw invalidArgument(`The option ${stray} needs a model.`);
    return [givenSubject(target), undefined];
  }
  const abundance = given ?? (fractions ? undefined : relic(target, { offShell, crossSection, onWarning }));
  return [modelSubject(target, { ...options, abundance }), abundance];
}

/** A report in a prepared setting. Without `curves`, its spectra and fluxes are left as single numbers. */
export function reportIn(
  setting: Setting,
  target: ModelPoint | GivenDarkMatter,
  given: Abundance | undefined,
  curves: boolean,
): SignalReport {
  const [subject, abundance] = subjectOf(target, setting.options, given);
  const share = setting.options.rescale && abundance ? Math.min(1, abundance.omegaH2 / OBSERVED_OMEGA_H2) : 1;
  const notices: string[] = [];
  const attempt = <T>(part: string, action: () => T): T | undefined => {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof GridfoldError && SKIPPING.has(error.code))) throw error;
      notices.push(`${part} is skipped: ${error.message}`);
      return undefined;
    }
  };
  const draft: Draft = { setting, share, curves, notices, attempt };
  const [{ capture, tables, ...direct }, { tables: others, ...indirect }] = [
    directPart(subject, draft),
    indirectPart(subject, draft),
  ];
  return {
    omegaH2: abundance?.omegaH2 ?? null,
    densityShare: share,
    components: subject.components.map(({ particle, mass, fraction }) => ({ particle, mass, fraction })),
    ...direct,
    ...indirect,
    capture,
    ...(target instanceof ModelPoint ? colliderPart(target, draft) : { invisible: null }),
    tables: [...tables, ...others],
    notices: [...new Set(notices)],
  };
}

/**
 * All signals of a point of a model, or of dark matter with given cross sections. `abundance`, as from `relic` or
 * `freezeIn`, says what the halo is made of; by default it is that of the standard freeze-out.
 */
export function signals(
  target: ModelPoint | GivenDarkMatter,
  options: SignalOptions & { readonly abundance?: Abundance } = {},
): SignalReport {
  const { abundance, ...rest } = options;
  // Several parts meet the same approximation.
  const said = new Set<string>();
  const onWarning = (warning: Warning): void => {
    if (!said.has(warning.message)) (options.onWarning ?? emitWarning)(warning);
    said.add(warning.message);
  };
  return reportIn(new Setting({ ...rest, onWarning }), target, abundance, true);
}
