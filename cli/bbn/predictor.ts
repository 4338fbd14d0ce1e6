import { scanBbn, scanBbnTable } from '../../convolve/bbn/scan.js';
import { readBbnTable } from '../../convolve/bbn/table.js';
import { pointOfSettings } from '../../convolve/bbn/table-settings.js';
import type { BbnPrediction, BbnResult, BbnScan } from '../../schemas/bbn-results.js';
import type { ParameterRanges } from '../../src/bbn/parameters.js';
import { listRates, type RateRecord } from '../../src/bbn/record.js';
import { solveBbn } from '../../src/bbn/solve.js';
import { invalidArgument } from '../../src/errors.js';
import { brief } from '../../src/wording.js';
import { progressBar } from '../output/progress.js';
import type { Terminal } from '../output/terminal.js';
import { resultRemarks } from './columns.js';
import type { BbnFlags } from './flags.js';
import type { Request } from './request.js';

/** Where the numbers come from: a direct solve, or a stored table. */
export interface Predictor {
  point(): Promise<{ result: BbnPrediction | BbnResult; remarks: string[] }>;
  scan(ranges: ParameterRanges): Promise<BbnScan>;
  rates(): readonly RateRecord[];
  /** The range of Schramm's diagram. */
  readonly baryons: ParameterRanges;
}

const SCHRAMM = { points: 40, log: true };

export function directPredictor(
  { settings, errors, comparison }: Request,
  flags: BbnFlags,
  terminal: Terminal,
): Predictor {
  const onWarning = terminal.warn;
  return {
    async point() {
      const progress = await progressBar(terminal, 'draws');
      try {
        const result = solveBbn(settings, { errors: 'covariance', ...errors, onWarning, onProgress: progress.update });
        return { result, remarks: resultRemarks(result) };
      } finally {
        progress.stop();
      }
    },
    async scan(ranges) {
      const progress = await progressBar(terminal, 'points');
      const options = { ...errors, ...comparison, threads: flags.threads, onWarning, onProgress: progress.update };
      return scanBbn(settings, ranges, options).finally(progress.stop);
    },
    rates: () => listRates(settings),
    baryons: { omegaB: { from: 0.003, to: 0.04, ...SCHRAMM } },
  };
}

export async function tablePredictor(
  file: string,
  request: Request,
  flags: BbnFlags,
  terminal: Terminal,
): Promise<Predictor> {
  const method = request.errors.errors ?? 'covariance';
  const needsSolve =
    flags.history === undefined ? ['history', 'nuclides'].find((view) => view === flags.show) : 'history';
  if (needsSolve !== undefined || method !== 'covariance') {
    throw invalidArgument(
      `A table holds the observables and their covariance, but no ${needsSolve ?? `errors by ${method}`}. Leave out --table.`,
    );
  }
  const table = await readBbnTable(file);
  const { point, rateScale } = pointOfSettings(table, request.settings);
  const options = { rateScale, onWarning: terminal.warn };
  const { name, from, to } =
    table.parameters.find((range) => range.name === 'omegaB' || range.name === 'eta') ?? table.parameters[0];
  const place = table.parameters
    .map((range) => `${range.name} ${brief(point[range.name] ?? range.central, 6)}`)
    .join(', ');
  return {
    point: async () => ({
      result: table.predict(point, options),
      remarks: [`${file} at ${place}; within ${brief(table.record.checked.abundances, 1)} of direct solves`],
    }),
    scan: async (ranges) => scanBbnTable(table, ranges, { ...request.comparison, ...options, at: point }),
    rates: () => table.record.rates,
    baryons: { [name]: { from, to, ...SCHRAMM, log: from > 0 } },
  };
}
