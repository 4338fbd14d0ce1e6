import type { ModelSource } from '../../schemas/model-source.js';
import type { RelicScan } from '../../schemas/relic.js';
import type { Table } from '../../src/grid/table.js';
import type { Job } from '../../src/pool.js';
import type { RelicOptions } from '../../src/relic/abundance/relic.js';
import type { Abundance } from '../../src/relic/abundance/result.js';
import { Model, type ModelOptions } from '../../src/relic/model/model.js';
import type { ModelPoint } from '../../src/relic/model/point.js';
import { type DegreesOfFreedomRow, tabulatedDegreesOfFreedom } from '../../src/thermo/degrees-of-freedom.js';
import type { Warning, WarningHandler } from '../../src/warnings.js';
import { hubbleFormula } from './hubble-formula.js';
import { signalColumns } from './signals/columns.js';
import { reportIn } from './signals/report.js';
import { Setting, type SignalOptions } from './signals/setting.js';
import { type Goal, isPointFailure, solveForAbundance } from './solve-for.js';
import { abundanceAt, pointWith, type Target, type TargetOptions, type Values } from './target.js';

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
  readonly signals?: SignalOptions;
}

export interface ScanBatch {
  readonly points: RelicScan['points'];
  readonly warnings: Warning[];
}

type MoreColumns = (values: Values, abundance: Abundance) => Record<string, number>;

/** The signals share the abundance's treatment of W and Z, and its Sommerfeld factor. Their notices become warnings. */
function signalsOf(
  point: ModelPoint,
  signals: SignalOptions,
  { offShell, crossSection }: RelicOptions,
  onWarning: WarningHandler,
): MoreColumns {
  const setting = new Setting({ offShell, crossSection, ...signals, onWarning });
  return (values, abundance) => {
    const report = reportIn(setting, pointWith(point, values), abundance, false);
    for (const message of report.notices) onWarning({ code: 'SKIPPED', message });
    return signalColumns(report);
  };
}

/** The columns of one point. */
function resultsAt(
  target: Target,
  options: TargetOptions,
  goal: Goal | undefined,
  values: Values,
  more?: MoreColumns,
): Record<string, number> {
  const solution = goal && solveForAbundance(target, goal, options, values);
  const abundance = solution?.abundance ?? abundanceAt(target, options, values);
  const { omegaH2, xF, sectors } = abundance;
  const solved = solution ? { [solution.name]: solution.value } : {};
  return {
    ...solved,
    omegaH2,
    ...(xF === null ? {} : { xF }),
    ...Object.fromEntries(
      sectors.length > 1 ? sectors.map(({ sector, fraction }) => [`fraction${sector}`, fraction]) : [],
    ),
    ...more?.({ ...values, ...solved }, abundance),
  };
}

const job: Job<SharedScan, number[][], ScanBatch> = {
  name: 'relic-scan',
  prepare({ target: given, options: plain, dofRows, hubble, names, goal, signals }) {
    const target =
      'table' in given ? given.table : new Model(given.source, given.options).point({ set: given.set, pin: given.pin });
    const warnings = new Map<string, Warning>();
    const options = {
      ...plain,
      ...(dofRows ? { dof: tabulatedDegreesOfFreedom(dofRows) } : {}),
      ...(hubble === undefined ? {} : { hubble: hubbleFormula(hubble) }),
      onWarning: (warning: Warning): void => void warnings.set(warning.message, warning),
    };
    const more = signals && signalsOf(target as ModelPoint, signals, options as RelicOptions, options.onWarning);
    return (batch) => {
      const points = batch.map((values) => {
        try {
          return {
            values,
            results: resultsAt(
              target,
              options,
              goal,
              Object.fromEntries(names.map((name, k) => [name, values[k]])),
              more,
            ),
          };
        } catch (error) {
          if (!isPointFailure(error)) throw error;
          return { values, results: {}, failure: { code: error.code, message: error.message } };
        }
      });
      const raised = [...warnings.values()];
      warnings.clear();
      return { points, warnings: raised };
    };
  },
};

export default job;
