import { type CompareOptions, type Comparison, compareData } from '../convolve/fit/compare.js';
import type { DataEntry, Fillers } from '../convolve/fit/entries.js';
import type { FitProblem } from '../convolve/fit/problem.js';
import { CardRuns } from '../convolve/fit/runs.js';
import { foldProblem, type ProblemSettings } from '../convolve/fit/tables.js';
import { fillDisGrid } from '../fill/dis/grid.js';
import { fillFkTable } from '../fill/fk/table.js';
import type { PdfSet } from '../src/pdf/pdf-set.js';

export { Chi2, type Chi2Form, type Chi2Options, type Chi2Value } from '../convolve/fit/chi2.js';
export { type DataOptions, type DataSet, dataSetOf } from '../convolve/fit/data-set.js';
export { type FitOptions, type FitResult, fit } from '../convolve/fit/fit.js';
export { plotAgreement } from '../convolve/fit/pictures.js';
export {
  type Profile,
  profileSet,
  type Reweighting,
  type ReweightOptions,
  reweightSet,
} from '../convolve/fit/profile.js';
export { fitReport } from '../convolve/fit/report.js';
export { joinReplicas, readFitResult } from '../convolve/fit/results.js';
export type { FitCardOptions } from '../convolve/fit/runs.js';
export type { Measurement } from '../src/formats/measurements/measurement.js';
export { readMeasurement, readSymmetricMatrix } from '../src/formats/measurements/read.js';
export { type FittedSet, fittedPdfSet } from '../src/sets/fitted-set.js';
export type { CompareOptions, Comparison, DataEntry, FitProblem, ProblemSettings };

// A fit fills its tables and then uses them, so this is where the two stages meet.
const FILLERS: Fillers = { disGrid: fillDisGrid, fkTable: fillFkTable };

export const {
  fit: fitCard,
  problem: problemOfCard,
  compare: compareCard,
  members: predictMembers,
} = new CardRuns(FILLERS);

/** Folds the grids of some data into FK tables, and gives their predictions as functions of the parameters. */
export function prepareFit(settings: ProblemSettings, entries: readonly DataEntry[]): Promise<FitProblem> {
  return foldProblem(settings, entries, FILLERS);
}

/** Data against the predictions of a set's member. */
export function compare(entries: readonly DataEntry[], set: PdfSet, options: CompareOptions = {}): Comparison {
  return compareData(entries, set, options, FILLERS);
}
