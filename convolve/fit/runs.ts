import { dirname, resolve } from 'node:path';
import { SettingError } from '../../src/errors.js';
import { withoutUndefined } from '../../src/options.js';
import type { PdfSet } from '../../src/pdf/pdf-set.js';
import { type DataCardOptions, readDataCard } from './card.js';
import type { Chi2, Chi2Form } from './chi2.js';
import { type CompareOptions, type Comparison, compareData, DataPredictor } from './compare.js';
import type { Fillers } from './entries.js';
import { type FitOptions, type FitResult, fit } from './fit.js';
import type { FitProblem } from './problem.js';
import { foldProblem, type ProblemSettings } from './tables.js';

export interface FitCardOptions
  extends DataCardOptions,
    Omit<FitOptions, 'onWarning'>,
    Pick<ProblemSettings, 'tables' | 'onProgress'> {
  /** Where the tables are kept if neither these options nor the card name a folder. */
  readonly usualTables?: string;
}

/** What can be done with a card. The options win over it. */
export class CardRuns {
  constructor(private readonly fillers: Fillers) {}

  readonly problem = async (file: string, options: FitCardOptions = {}): Promise<FitProblem> =>
    (await this.open(file, options)).problem;

  readonly fit = async (file: string, options: FitCardOptions = {}): Promise<FitResult> => {
    const { problem, card } = await this.open(file, options);
    const { folder, tables, usualTables, onProgress, errors, ...own } = options;
    const { name, chi2, mostSteps } = card.settings;
    return card.blame(() =>
      fit(problem, {
        name,
        chi2,
        mostSteps,
        ...withoutUndefined(own),
        errors: { ...card.settings.errors, ...withoutUndefined(errors ?? {}) },
      }),
    );
  };

  readonly compare = async (
    file: string,
    sets: readonly PdfSet[],
    { folder, ...options }: CompareOptions & DataCardOptions = {},
  ): Promise<Comparison[]> => {
    const { entries, settings, blame } = await readDataCard(file, { folder, onWarning: options.onWarning });
    return sets.map((set) =>
      blame(() => compareData(entries, set, { chi2: settings.chi2, ...withoutUndefined(options) }, this.fillers)),
    );
  };

  /** What profiling and reweighting take: χ² with fixed errors, by default `t0`, and the predictions of all members. */
  readonly members = async (
    file: string,
    set: PdfSet,
    { chi2: form, ...options }: DataCardOptions & { readonly chi2?: Chi2Form } = {},
  ): Promise<{ chi2: Chi2; predictions: Float64Array }> => {
    const { entries, settings, blame } = await readDataCard(file, options);
    return blame(() => {
      const predictor = new DataPredictor(entries, set.member(0), this.fillers, options.onWarning);
      const predictions = predictor.predict(set.members());
      return {
        predictions,
        chi2: predictor.chi2(
          form ?? (settings.chi2 === 'experimental' ? 'experimental' : 't0'),
          predictions.subarray(0, predictions.length / set.size),
        ),
      };
    });
  };

  private async open(
    file: string,
    options: FitCardOptions,
  ): Promise<{ problem: FitProblem; card: Awaited<ReturnType<typeof readDataCard>> }> {
    const { folder, onWarning, onProgress } = options;
    const card = await readDataCard(file, { folder, onWarning });
    const { theory, preset, input, parameters, sumRules, freeAlphas, tables: inCard } = card.settings;
    const tables = options.tables ?? (inCard === undefined ? options.usualTables : resolve(dirname(file), inCard));
    try {
      if (theory === undefined)
        throw new SettingError(['theory'], 'is missing: a fit needs order, mu0, alphas, and masses or nf');
      const settings = {
        theory,
        preset,
        input,
        parameters,
        sumRules,
        freeAlphas,
        tables,
        onWarning,
        onProgress,
      } as ProblemSettings;
      return { card, problem: await foldProblem(settings, card.entries, this.fillers) };
    } catch (error) {
      return card.blame(() => {
        throw error instanceof SettingError && String(error.path[0]) in { ...theory, alphas: 0, masses: 0 }
          ? error.under(['theory'])
          : error;
      });
    }
  }
}
