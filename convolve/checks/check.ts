import { existsSync } from 'node:fs';
import type { Check, Report } from '../../schemas/checks.js';
import { ForeignFileError, GridfoldError } from '../../src/errors.js';
import { checkedFlavours } from '../../src/evolution/logarithms/flavours.js';
import { readTable } from '../../src/formats/files.js';
import { type FoundFile, findFiles } from '../../src/formats/find-files.js';
import { GRID_NAME } from '../../src/formats/grid-formats.js';
import { openGrid } from '../../src/formats/open-grid.js';
import type { Table } from '../../src/grid/table.js';
import { OtherKindError } from '../../src/store/container-kinds.js';
import { GridSource } from '../../src/store/grid-pieces.js';
import { type MemoryOptions, pieceBytes } from '../../src/store/memory.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { counted, refuseUnknownKeys } from '../../src/wording.js';
import { checkTolerances, type Tolerances, toReport } from './comparison.js';
import { checkExpected, EXPECTED_ENDING, type ExpectedOptions, updateExpected } from './expected.js';
import { checkBins, checkDirectSum } from './grid-checks.js';
import { checkLogarithmsOf } from './logarithms.js';
import { NamedPdfs } from './pdfs.js';

/** `rtol` and `atol` stand in for those that are stored with the expected results. */
export interface CheckOptions extends Tolerances, MemoryOptions {
  /** Writes the expected results of each sound file. */
  readonly update?: boolean;
  /** Sets, as `loadPdfSet` takes them: for an update, and for records that name a set which is on no search path. */
  readonly pdfs?: readonly string[];
  /** How far a grid may lie from its direct sum, relatively. Default 1e-3. */
  readonly closure?: number;
  /** How far stored scale logarithms may lie from the formula, as a share of the bin. Without it, more than 1e-3 is a warning. */
  readonly logarithms?: number;
  /** For that formula. Default: from the header or the channels. */
  readonly flavours?: number;
  /** Fails also on a warning or a skipped check. */
  readonly strict?: boolean;
  readonly onWarning?: WarningHandler;
}

const KEYS = new Set([
  'rtol',
  'atol',
  'update',
  'pdfs',
  'closure',
  'logarithms',
  'flavours',
  'strict',
  'memory',
  'onWarning',
]);
const DEFAULT_CLOSURE = 1e-3;

/** An error of the file or of its PDFs is the outcome of that check, and the run goes on. */
export async function attempt(name: string, run: () => Check | Check[] | Promise<Check | Check[]>): Promise<Check[]> {
  try {
    return [await run()].flat();
  } catch (error) {
    if (!(error instanceof GridfoldError)) throw error;
    return [{ name, status: 'failed', message: error.message }];
  }
}

/** All of it has been read and checked. */
async function soundContent(path: string, { memory, onWarning }: CheckOptions): Promise<GridSource | Table> {
  try {
    const source = await openGrid(path, { memory, onWarning });
    await source.eachPiece(() => {});
    return source;
  } catch (error) {
    if (error instanceof OtherKindError) return readTable(path);
    throw error;
  }
}

function soundFile(value: GridSource | Table): Check {
  const content =
    value instanceof GridSource ? counted(value.weights, 'finite weight') : `a table of kind ${value.kind}`;
  return { name: 'file', status: 'passed', message: `sound, with ${content}` };
}

async function checkFile(
  { path, named }: FoundFile,
  options: CheckOptions & { readonly closure: number },
  expected: ExpectedOptions,
): Promise<Check[]> {
  let value: GridSource | Table;
  try {
    value = await soundContent(path, options);
  } catch (error) {
    if (!(error instanceof GridfoldError)) throw error;
    const isOther = error instanceof ForeignFileError && !named && !existsSync(path + EXPECTED_ENDING);
    return [{ name: 'file', status: isOther ? 'skipped' : 'failed', message: error.message }];
  }
  const grid = value instanceof GridSource ? value : undefined;
  const checks = [soundFile(value)];
  if (grid !== undefined)
    checks.push(
      checkBins(grid.outline),
      ...(await attempt('direct sum', () => checkDirectSum(grid, expected.pdfs, options.closure))),
      ...(await attempt('scale logarithms', () =>
        checkLogarithmsOf(grid, { tolerance: options.logarithms, flavours: options.flavours }),
      )),
    );
  if (options.update && checks.some(({ status }) => status === 'failed'))
    return [...checks, { name: 'expected results', status: 'skipped', message: 'not written for a file that fails' }];
  return [
    ...checks,
    ...(await attempt('expected results', () =>
      (options.update ? updateExpected : checkExpected)(path, value, expected),
    )),
  ];
}

/**
 * Checks grids and tables, given as files or folders: their schema, checksums and weights, their bins, their direct
 * sum, their scale logarithms, and the expected results beside them. A bad file is a failed check; only bad arguments throw.
 */
export async function checkFiles(paths: readonly string[], options: CheckOptions = {}): Promise<Report> {
  refuseUnknownKeys(options, KEYS, 'checkFiles');
  const { rtol, atol, closure = DEFAULT_CLOSURE, onWarning = emitWarning } = options;
  checkTolerances(options);
  pieceBytes(options);
  checkTolerances({ rtol: closure });
  checkTolerances({ rtol: options.logarithms });
  if (options.flavours !== undefined) checkedFlavours(options.flavours);
  const gridOf = (path: string): string | undefined =>
    path.endsWith(EXPECTED_ENDING) ? path.slice(0, -EXPECTED_ENDING.length) : undefined;
  const found = findFiles(paths, (name) => GRID_NAME.test(gridOf(name) ?? name));
  // Expected results stand for their grid, so that one which is gone does not pass unseen.
  const files = new Map(found.map(({ path, named }) => [gridOf(path) ?? path, { path: gridOf(path) ?? path, named }]));
  const pdfs = new NamedPdfs(onWarning);
  const chosen = options.pdfs && (await pdfs.load(options.pdfs));
  const results: { file: string; checks: Check[] }[] = [];
  for (const file of files.values())
    results.push({
      file: file.path,
      checks: await checkFile(file, { ...options, closure, onWarning }, { rtol, atol, pdfs, chosen }),
    });
  return toReport(results, options.strict);
}
