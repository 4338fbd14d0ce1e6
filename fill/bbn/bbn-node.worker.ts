import { ERROR_TOLERANCE } from '../../src/bbn/errors/estimate.js';
import { responseOf } from '../../src/bbn/errors/response.js';
import { Variations } from '../../src/bbn/errors/variations.js';
import { Model } from '../../src/bbn/model.js';
import { withParameters } from '../../src/bbn/parameters.js';
import { type BbnSettings, resolveSettings } from '../../src/bbn/settings.js';
import { GridfoldError, UnsupportedError } from '../../src/errors.js';
import type { Job } from '../../src/pool.js';
import { brief } from '../../src/wording.js';

export interface Shared {
  readonly settings: BbnSettings;
  readonly names: readonly string[];
}

export interface Node {
  readonly at: readonly number[];
  /** The shifts and then the sensitivities are wanted, in place of the logarithms of the abundances. */
  readonly response: boolean;
}

function solveNode(settings: BbnSettings, response: boolean): Float64Array {
  const model = new Model(resolveSettings(response ? { ...settings, tolerance: ERROR_TOLERANCE } : settings));
  if (response) {
    const { shifts, sensitivities } = responseOf(new Variations(model, ERROR_TOLERANCE), true);
    return Float64Array.from([...shifts, ...sensitivities]);
  }
  const values = model.observer.values(model.solve().y);
  const lost = values.indexOf(0);
  if (lost < 0) return values.map(Math.log);
  throw new UnsupportedError(
    'OUT_OF_RANGE',
    `No ${model.observer.observables[lost]} is left, and a table holds logarithms.`,
  );
}

const job: Job<Shared, Node, Float64Array> = {
  name: 'bbn-node',
  prepare:
    ({ settings, names }) =>
    ({ at, response }) => {
      try {
        return solveNode(withParameters(settings, names, at), response);
      } catch (error) {
        if (!(error instanceof GridfoldError)) throw error;
        const place = names.map((name, k) => `${name} = ${brief(at[k])}`).join(', ');
        throw new UnsupportedError(
          error.code,
          `The table cannot be filled at ${place}. ${error.message} Narrow the ranges.`,
        );
      }
    },
};

export default job;
