import type { BbnPrediction } from '../../schemas/bbn-results.js';
import type { ErrorOptions } from '../../src/bbn/errors/estimate.js';
import { withParameters } from '../../src/bbn/parameters.js';
import type { BbnSettings } from '../../src/bbn/settings.js';
import { solveBbn } from '../../src/bbn/solve.js';
import { GridfoldError } from '../../src/errors.js';
import type { Job } from '../../src/pool.js';
import type { Warning } from '../../src/warnings.js';

export interface Shared {
  readonly settings: BbnSettings;
  readonly names: readonly string[];
  readonly errors: ErrorOptions;
}

export type Outcome = { readonly warnings: readonly Warning[] } & (
  | { readonly prediction: BbnPrediction }
  | { readonly failure: string }
);

const job: Job<Shared, readonly number[], Outcome> = {
  name: 'bbn-scan',
  prepare:
    ({ settings, names, errors: options }) =>
    (at) => {
      const warnings: Warning[] = [];
      try {
        const onWarning = (warning: Warning): number => warnings.push(warning);
        const { preset, abundances, heliumMassFraction, errors } = solveBbn(withParameters(settings, names, at), {
          ...options,
          onWarning,
        });
        return {
          warnings,
          prediction: { preset, abundances, heliumMassFraction, errors: errors && { ...errors, budget: undefined } },
        };
      } catch (error) {
        if (!(error instanceof GridfoldError)) throw error;
        return { warnings, failure: error.message };
      }
    },
};

export default job;
