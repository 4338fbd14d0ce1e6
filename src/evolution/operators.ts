import { invalidArgument, SettingError } from '../errors.js';
import { requireSettings, type Table } from '../grid/table.js';
import { checkScale } from '../pdf/pdf.js';
import { positiveSetting } from '../qcd/checks.js';
import { emitWarning, type WarningHandler } from '../warnings.js';
import { brief, quote, refuseUnknownKeys } from '../wording.js';
import { ACCURACY_KEYS, type Accuracy, accuracyOf } from './dglap/accuracy.js';
import { BatchEvolver } from './dglap/batch.js';
import { estimateErrors, totalError } from './dglap/estimate.js';
import { ChebyshevEvolution, holds, outsideScales } from './dglap/evolution.js';
import { type EvolutionInput, Input, measureFor } from './dglap/input.js';
import { type Densities, FlavourOperator } from './dglap/operator.js';
import { fromOperatorTable, OPERATOR_KIND, type OperatorSet, toOperatorTable } from './dglap/operator-table.js';
import { gridFor } from './dglap/refine.js';
import { cellWidthFor, patchAt, patchesOf, stopWeights } from './dglap/scale-axis.js';
import { sampleOn, solveSpan } from './dglap/solve.js';
import type { Theory, TheorySettings } from './dglap/theory.js';
import { transportOperators } from './dglap/transport.js';
import type { XGrid } from './dglap/x-grid.js';
import { announcedTheory, EVOLVE_KEYS, type EvolveSettings } from './evolve.js';

/** An input is optional. The grid is then fitted to it, and otherwise to usual densities. */
export type OperatorSettings = Omit<EvolveSettings, 'input'> & { readonly input?: EvolutionInput };

const APPLY_KEYS = new Set(['onWarning']);

function prepare(
  settings: OperatorSettings,
  owner: string,
): { theory: Theory; accuracy: Accuracy; grid: XGrid; cellWidth: number } {
  if ((settings?.method ?? 'chebyshev') !== 'chebyshev')
    throw new SettingError(['method'], `is ${settings.method}, but operators are made by chebyshev`);
  refuseUnknownKeys(settings, EVOLVE_KEYS, owner);
  const { input, onWarning = emitWarning } = settings;
  const theory = announcedTheory(settings);
  const accuracy = accuracyOf(settings, theory);
  const { xMin, tolerance, first } = accuracy;
  if (input === undefined)
    return { theory, accuracy, grid: accuracy.grid ?? gridFor(xMin, tolerance), cellWidth: cellWidthFor(tolerance) };
  const { table, cellWidth } = solveSpan(theory, new Input(input, theory, onWarning), accuracy, first, onWarning);
  return { theory, accuracy, grid: table.grid, cellWidth };
}

/** The operator from mu0 to each of the scales μ, solved directly. */
export function evolutionOperators(settings: OperatorSettings, scales: readonly number[]): FlavourOperator[] {
  if (!Array.isArray(scales)) throw invalidArgument(`The scales must be a list, not ${quote(scales)}.`);
  const { theory, grid } = prepare(settings, 'evolutionOperators');
  const stops = scales.map((mu) => ({ q2: positiveSetting('scales', mu) ** 2, nf: theory.flavours.at(mu ** 2) }));
  return transportOperators(theory, grid, stops);
}

/** The operators from mu0 to all scales of a range, as a table of the kind `evolution-operator`. */
export function fillOperatorTable(settings: OperatorSettings): Table {
  const { theory, accuracy, grid, cellWidth } = prepare(settings, 'fillOperatorTable');
  if (settings.kernels !== undefined)
    throw new SettingError(['kernels'], 'cannot be recorded in a table: use evolutionOperators');
  const { first: range, tolerance } = accuracy;
  const patches = patchesOf(theory, range, cellWidth);
  const anchors = patches.map(({ nf, q2Min, q2Max }) => ({
    q2: Math.min(q2Max, Math.max(q2Min, theory.start.q2)),
    nf,
  }));
  const entries = transportOperators(theory, grid, anchors);
  const legs = patches.map(({ stops }, k) => transportOperators(theory, grid, stops, anchors[k]));
  return toOperatorTable({ theory, grid, tolerance, range, cellWidth, patches, entries, legs });
}

/** A stored table of operators, ready to be applied. */
export class StoredEvolution {
  private readonly set: OperatorSet;
  private readonly approximation?: string;
  private batch?: BatchEvolver;

  constructor(table: Table) {
    this.set = fromOperatorTable(table);
    this.approximation = table.metadata.approximation;
  }

  get settings(): TheorySettings {
    return this.set.theory.settings;
  }

  /** Refuses settings that differ from those with which the table was made, and names the first. */
  require(settings: OperatorSettings, source = 'The operator table'): void {
    const { theory, grid, tolerance, range } = this.set;
    const made = {
      ...theory.settings,
      grid: grid.settings,
      tolerance,
      xMin: grid.edges[0],
      muMin: Math.sqrt(range.q2Min),
      muMax: Math.sqrt(range.q2Max),
    };
    const accuracy = ACCURACY_KEYS.filter((key) => settings[key] !== undefined).map((key) => [key, settings[key]]);
    const wanted = {
      ...announcedTheory({ ...settings, onWarning: () => {} }).settings,
      ...Object.fromEntries(accuracy),
    };
    requireSettings({ kind: OPERATOR_KIND, settings: JSON.parse(JSON.stringify(made)) }, OPERATOR_KIND, wanted, source);
  }

  get grid(): XGrid {
    return this.set.grid;
  }

  /** The operator from mu0 to a scale. */
  operator(q2: number): FlavourOperator {
    const { range, patches, entries, legs } = this.set;
    checkScale('The operator table', q2);
    if (!holds(range, q2)) throw outsideScales(q2, range);
    const patch = patchAt(patches, q2);
    const terms = stopWeights(patches[patch], q2).map(([stop, weight]) => [weight, legs[patch][stop]] as const);
    return FlavourOperator.sum(terms).times(entries[patch]);
  }

  /** An input on the nodes, for an operator to act on. */
  sample(input: EvolutionInput, onWarning: WarningHandler = emitWarning): Densities {
    return new Input(input, this.set.theory, onWarning).densities(this.set.grid);
  }

  /** Evolves many inputs in one product. One that the table's grid does not give to its tolerance gets a warning. */
  evolveAll(
    inputs: readonly EvolutionInput[],
    options: { readonly onWarning?: WarningHandler } = {},
  ): ChebyshevEvolution[] {
    refuseUnknownKeys(options, APPLY_KEYS, 'evolveAll');
    if (!Array.isArray(inputs)) throw invalidArgument(`The inputs must be a list, not ${quote(inputs)}.`);
    const { onWarning = emitWarning } = options;
    const { theory, grid, tolerance, range, cellWidth } = this.set;
    if (this.approximation !== undefined) onWarning({ code: 'APPROXIMATE', message: this.approximation });
    const samples = inputs.map((input) => sampleOn(grid, new Input(input, theory, onWarning)));
    this.batch ??= new BatchEvolver(this.set);
    const results = this.batch.tables(samples.map(({ densities }) => densities)).map((table, k) => {
      const error = totalError(estimateErrors(table, samples[k].errors, measureFor(inputs[k])));
      return new ChebyshevEvolution(theory, inputs[k], { ...range, table, error, cellWidth }, range);
    });
    const missed = results.map(({ errorEstimate }) => errorEstimate).filter((error) => error > tolerance);
    if (missed.length > 0) {
      const message =
        `The stored operators give ${missed.length} of ${inputs.length} inputs with an error up to ${brief(Math.max(...missed), 1)}, ` +
        `above their tolerance ${brief(tolerance)}. Fill them with such an input, or with a smaller tolerance.`;
      onWarning({ code: 'INTERPOLATION_ERROR', message });
    }
    return results;
  }
}
