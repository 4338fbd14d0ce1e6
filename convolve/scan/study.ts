import type { Rebuilt } from '../../schemas/results.js';
import { GridfoldError, InputError, invalidArgument, SettingError } from '../../src/errors.js';
import { checkedGrid } from '../../src/grid/create-grid.js';
import type { Grid, Label } from '../../src/grid/grid.js';
import { withoutUndefined } from '../../src/options.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import { PdfSet } from '../../src/pdf/pdf-set.js';
import type { WarningHandler } from '../../src/warnings.js';
import { counted, quote, refuseUnknownKeys } from '../../src/wording.js';
import { type Convolutions, convolveAll } from '../convolve.js';
import type { ConvolveAllOptions } from '../options.js';
import { type Selection, select } from '../selection.js';
import type { Distribution, Inputs } from './distribution.js';
import { compileFormula } from './formula.js';
import {
  type Formula,
  GRID_KEYS,
  type GridSelection,
  type ScanGrid,
  type ScanOptions,
  type ScanPdf,
  SELECTION_KEYS,
} from './options.js';

const FORMULA_KEYS = new Set(['formula', 'label', 'unit']);

export function asSet(pdf: ScanPdf): PdfSet {
  if (pdf instanceof PdfSet) return pdf;
  if (typeof pdf?.xfxQ2 === 'function') return new PdfSet({ name: pdf.name ?? 'a PDF', size: 1, load: () => pdf });
  const hint = pdf instanceof Promise ? ' It is a promise: await it.' : '';
  throw invalidArgument(`A scan needs a set from loadPdfSet or a PDF, not ${quote(pdf)}.${hint}`);
}

/** Which member serves a convolution: given its fixed set, or nothing where the PDF under study serves. */
export type MemberChoice = (fixed: PdfSet | undefined) => Pdf;

/** A grid of a study. */
export class StudyGrid {
  readonly grid: Grid;
  readonly group: string;
  readonly fixed: readonly (PdfSet | undefined)[];
  readonly selection: Selection;
  /** All that its results have taken from the formula so far. */
  rebuilt?: Rebuilt;
  private readonly options: GridSelection;

  constructor(
    readonly name: string,
    given: Grid | ScanGrid,
    common: ScanOptions,
    private readonly onWarning: WarningHandler,
  ) {
    const use: ScanGrid = Object.hasOwn(Object(given), 'grid') ? (given as ScanGrid) : { grid: given as Grid };
    refuseUnknownKeys(use, GRID_KEYS, `The grid ${name}`);
    this.grid = checkedGrid(use.grid);
    this.group = String(use.scaleGroup ?? '');
    const { convolutions } = this.grid;
    const { fixedPdfs = [] } = use;
    if (!Array.isArray(fixedPdfs) || fixedPdfs.length > convolutions.length)
      throw new SettingError(
        ['grids', name, 'fixedPdfs'],
        `must list at most ${counted(convolutions.length, 'PDF')}, one for each convolution`,
      );
    this.fixed = convolutions.map((_, k) => (fixedPdfs[k] ? asSet(fixedPdfs[k]) : undefined));
    this.options = {
      alphasFrom: Math.max(0, this.fixed.indexOf(undefined)),
      ...withoutUndefined(Object.fromEntries(SELECTION_KEYS.map((key) => [key, use[key] ?? common[key]]))),
    };
    this.selection = this.named(() => select(this.grid, this.options));
  }

  /** Whether αs comes from a fixed set, and not from the PDF under study. */
  get hasFixedCoupling(): boolean {
    return this.fixed[this.options.alphasFrom ?? 0] !== undefined;
  }

  fold(members: readonly MemberChoice[], options: ConvolveAllOptions): Convolutions {
    const isPlain = this.fixed.every((set) => set === undefined);
    const pdfs = members.map((choose) => (isPlain ? choose(undefined) : this.fixed.map((set) => choose(set))));
    const result = this.named(() =>
      convolveAll(this.grid, pdfs, { ...this.options, ...options, onWarning: this.onWarning }),
    );
    const { rebuilt } = result;
    if (rebuilt)
      this.rebuilt = { ...rebuilt, orders: [...new Set([...(this.rebuilt?.orders ?? []), ...rebuilt.orders])].sort() };
    return result;
  }

  private named<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (error instanceof GridfoldError && !(error instanceof SettingError))
        error.message = `${this.name}: ${error.message}`;
      throw error;
    }
  }
}

export interface Observable extends Distribution {
  readonly name: string;
  readonly quantity: Label;
  readonly formula?: string;
  /** The grid, if it is one. */
  readonly source?: StudyGrid;
  /** The place of its first bin in a row. */
  readonly offset: number;
}

/** The rows of a result, each with a value for every bin. */
export function rowsOf({ values, bins }: Convolutions): Float64Array[] {
  return Array.from({ length: values.length / bins.length }, (_, row) =>
    values.subarray(row * bins.length, (row + 1) * bins.length),
  );
}

/** From [grid][row] to [row][grid]. */
export function transposed(byGrid: readonly (readonly Float64Array[])[]): Inputs[] {
  return byGrid[0].map((_, row) => byGrid.map((rows) => rows[row]));
}

/** The grids of a scan and its formulas. A row holds the bins of all of them, for one member and one scale point. */
export class Study {
  readonly grids: readonly StudyGrid[];
  readonly observables: Observable[] = [];
  size = 0;

  constructor(grids: Readonly<Record<string, Grid | ScanGrid>>, options: ScanOptions, onWarning: WarningHandler) {
    this.grids = Object.entries(grids).map(([name, given]) => new StudyGrid(name, given, options, onWarning));
    if (this.grids.length === 0) throw new SettingError(['grids'], 'must name at least one grid');
    const known = new Map<string, Distribution>();
    const add = (own: Omit<Observable, 'offset'>): void => {
      known.set(own.name, own);
      this.observables.push({ ...own, offset: this.size });
      this.size += own.bins.length;
    };
    for (const [place, source] of this.grids.entries()) {
      const { grid, name, selection } = source;
      const { dimensions, value } = grid.labels;
      const isWhole = selection.bins.length === grid.bins.length && selection.bins.every((bin, k) => bin === k);
      const bins = selection.bins.map((index) => ({ ...grid.bins[index], index }));
      const denominators = isWhole ? grid.denominators : undefined;
      add({
        name,
        source,
        bins,
        dimensions,
        unit: value.unit,
        quantity: value,
        denominators,
        evaluate: (inputs) => inputs[place],
      });
    }
    for (const [name, given] of Object.entries(options.observables ?? {})) {
      const own: Formula = typeof given === 'string' ? { formula: given } : given;
      refuseUnknownKeys(own, FORMULA_KEYS, `The observable ${name}`);
      if (known.has(name)) throw new SettingError(['observables', name], 'has the name of a grid. Give it another');
      const { bins, dimensions, evaluate, denominators, unit: derived } = compileFormula(name, own.formula, known);
      const unit = own.unit ?? derived ?? '';
      add({
        name,
        formula: own.formula,
        bins,
        dimensions,
        evaluate,
        denominators,
        unit,
        quantity: { name: own.label ?? name, unit },
      });
    }
  }

  get fixedSets(): PdfSet[] {
    return this.grids.flatMap(({ fixed }) => fixed.filter((set) => set !== undefined));
  }

  /** A row in which a formula may have no value. */
  looseRow(inputs: Inputs): Float64Array {
    const row = new Float64Array(this.size);
    for (const { evaluate, offset } of this.observables) row.set(evaluate(inputs), offset);
    return row;
  }

  row(inputs: Inputs): Float64Array {
    const row = this.looseRow(inputs);
    const bad = row.findIndex((value) => !Number.isFinite(value));
    if (bad < 0) return row;
    const { name, formula, offset } = this.observables.findLast((own) => own.offset <= bad) as Observable;
    throw new InputError(
      'NOT_FINITE',
      `${name} = ${formula} is ${row[bad]} in its bin ${bad - offset}. Leave that bin out, with the key bins or with bins(a, first, last).`,
    );
  }

  /** The inputs for each member, and within it for each scale point. */
  inputs(members: readonly MemberChoice[], optionsFor: (grid: Grid) => ConvolveAllOptions): Inputs[] {
    return transposed(this.grids.map((source) => rowsOf(source.fold(members, optionsFor(source.grid)))));
  }
}
