import type { ModelSource } from '../../schemas/model-source.js';
import type { RelicScan } from '../../schemas/relic.js';
import type { Table } from '../../src/grid/table.js';
import type { Job } from '../../src/pool.js';
import { Model, type ModelOptions } from '../../src/relic/model/model.js';
import { type DegreesOfFreedomRow, tabulatedDegreesOfFreedom } from '../../src/thermo/degrees-of-freedom.js';
import type { Warning } from '../../src/warnings.js';
import { hubbleFormula } from './hubble-formula.js';
import { type Goal, isPointFailure, solveForAbundance } from './solve-for.js';
import { abundanceAt, type Target, type TargetOptions, type Values } from './target.js';

/** A scan as plain data. On one thread it may hold functions too. */
export interface SharedScan {
  readonly target:
    | { readonly table: Table }
    | { readonly source: ModelSource; readonly options: ModelOptions; readonly set: Values; readonly pin: Values };
  readonly options: TargetOptions;
  readonly dofRows?: readonly DegreesOfFreedomRow[];
  readonly hubble?: string;
  readonly names: readonly string[];
  readonly goal?: Goal;
}

export interface ScanBatch {
  readonly points: RelicScan['points'];
  readonly warnings: Warning[];
}

/** The columns of one point. */
function resultsAt(
  target: Target,
  options: TargetOptions,
  goal: Goal | undefined,
  values: Values,
): Record<string, number> {
  const solution = goal && solveForAbundance(target, goal, options, values);
  const { omegaH2, xF, sectors } = solution?.abundance ?? abundanceAt(target, options, values);
  return {
    ...(solution ? { [solution.name]: solution.value } : {}),
    omegaH2,
    ...(xF === null ? {} : { xF }),
    ...Object.fromEntries(
      sectors.length > 1 ? sectors.map(({ sector, fraction }) => [`fraction${sector}`, fraction]) : [],
    ),
  };
}

const job: Job<SharedScan, number[][], ScanBatch> = {
  name: 'relic-scan',
  prepare({ target: given, options: plain, dofRows, hubble, names, goal }) {
    const target =
      'table' in given ? given.table : new Model(given.source, given.options).point({ set: given.set, pin: given.pin });
    const warnings = new Map<string, Warning>();
    const options = {
      ...plain,
      ...(dofRows ? { dof: tabulatedDegreesOfFreedom(dofRows) } : {}),
      ...(hubble === undefined ? {} : { hubble: hubbleFormula(hubble) }),
      onWarning: (warning: Warning): void => void warnings.set(warning.message, warning),
    };
    return (batch) => {
      warnings.clear();
      const points = batch.map((values) => {
        try {
          return {
            values,
            results: resultsAt(target, options, goal, Object.fromEntries(names.map((name, k) => [name, values[k]]))),
          };
        } catch (error) {
          if (!isPointFailure(error)) throw error;
          return { values, results: {}, failure: { code: error.code, message: error.message } };
        }
      });
      return { points, warnings: [...warnings.values()] };
    };
  },
};

export default job;
