import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { FormatError, InputError, SettingError } from '../../src/errors.js';
import { gridFor } from '../../src/evolution/dglap/refine.js';
import { THEORY_KEYS, type Theory, type TheorySettings } from '../../src/evolution/dglap/theory.js';
import { limitsOf } from '../../src/evolution/dis/cells.js';
import { announcedTheory } from '../../src/evolution/evolve.js';
import { readGrid, writeGrid } from '../../src/formats/files.js';
import type { Grid } from '../../src/grid/grid.js';
import { firstDifference } from '../../src/grid/table.js';
import { ChebyshevGrid } from '../../src/numerics/chebyshev.js';
import { ALPHAS } from '../../src/sets/fitted-set.js';
import { writeError } from '../../src/store/atomic-write.js';
import { canonicalJson, contentHash } from '../../src/store/digest.js';
import { VERSION } from '../../src/version.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { quote, refuseUnknownKeys } from '../../src/wording.js';
import { type DataEntry, disCells, type Fillers, matchOf } from './entries.js';
import { checkedParameter, InputModel, type ModelSettings } from './model.js';
import { FitProblem, type FoldedData, type FreeCoupling } from './problem.js';

export interface ProblemSettings extends ModelSettings {
  readonly theory: TheorySettings;
  /** Frees `theory.alphas.value` between two limits, by default 0.8 and 1.1 times its start. It takes nine tables for one. */
  readonly freeAlphas?: boolean | { readonly min?: number; readonly max?: number };
  /** A folder in which the FK tables are kept, under names that follow from all that made them. */
  readonly tables?: string;
  readonly onWarning?: WarningHandler;
  readonly onProgress?: (done: number, total: number) => void;
}

const KEYS = new Set([
  'preset',
  'input',
  'parameters',
  'sumRules',
  'theory',
  'freeAlphas',
  'tables',
  'onWarning',
  'onProgress',
]);
const COUPLING_NODES = 9;
const TOLERANCE = 1e-7;

function freeCoupling({ freeAlphas, theory }: ProblemSettings): FreeCoupling | undefined {
  if (!freeAlphas) return undefined;
  const { value } = theory.alphas;
  const parameter = checkedParameter(
    ALPHAS,
    { value, min: 0.8 * value, max: 1.1 * value, ...(freeAlphas === true ? {} : freeAlphas) },
    ['freeAlphas'],
  );
  return { parameter, nodes: new ChebyshevGrid(parameter.min, parameter.max, COUPLING_NODES) };
}

function lowestX({ grid, data }: DataEntry): number {
  if (grid === undefined) return Math.min(...disCells(data).map(({ x }) => limitsOf(x)[0]));
  return grid.blocks.reduce(
    (least, { nodes }) => nodes.slice(grid.scales.axes).reduce((x, axis) => Math.min(x, ...axis), least),
    1,
  );
}

/** An FK table that the caller brings must hold the theory of the fit. */
function checkedTable(
  table: Grid,
  name: string,
  { settings, start }: Theory,
  isFree: boolean,
  onWarning: WarningHandler,
): Grid {
  if (isFree)
    throw new SettingError(['freeAlphas'], `needs grids, but that of ${name} is an FK table with its coupling inside`);
  const q2 = table.blocks[0]?.nodes[0][0] ?? start.q2;
  const difference = table.fk
    ? firstDifference(table.fk.theory, JSON.parse(JSON.stringify(settings)))
    : Math.abs(q2 / start.q2 - 1) > 1e-5 && ['mu0', Math.sqrt(q2), settings.mu0];
  if (difference)
    throw new InputError(
      'SETTINGS_MISMATCH',
      `The FK table of ${name} was made with ${difference[0]} = ${quote(difference[1])}, but the fit has ${quote(difference[2])}.`,
    );
  if (!table.fk)
    onWarning({
      code: 'DOUBTFUL_FIT',
      message: `The FK table of ${name} comes from another program, so only its mu0 is checked against the theory of the fit.`,
    });
  return table;
}

/** The stored table of a key, or a new one that is then stored. A damaged one is made again. */
async function kept(
  folder: string | undefined,
  key: unknown,
  make: () => Grid,
  onWarning: WarningHandler,
): Promise<Grid> {
  if (folder === undefined) return make();
  const path = join(
    folder,
    `${createHash('sha256')
      .update(canonicalJson([VERSION, key]))
      .digest('hex')
      .slice(0, 24)}.arrow`,
  );
  try {
    if (existsSync(path)) return await readGrid(path);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    onWarning({ code: 'IGNORED_CONTENT', message: `The stored table ${path} is damaged, and is made again.` });
  }
  try {
    mkdirSync(folder, { recursive: true });
  } catch (cause) {
    throw writeError(folder, cause);
  }
  const table = make();
  await writeGrid(table, path);
  return table;
}

/** Folds each entry's grid with the evolution, once. */
export async function foldProblem(
  settings: ProblemSettings,
  given: readonly DataEntry[],
  fillers: Fillers,
): Promise<FitProblem> {
  refuseUnknownKeys(settings, KEYS, 'A fit');
  refuseUnknownKeys(
    settings.theory,
    new Set(THEORY_KEYS.filter((key) => key !== 'kernels' && key !== 'type')),
    'The theory of a fit',
  );
  const { onWarning = emitWarning, onProgress, tables: folder } = settings;
  const theory = announcedTheory({ ...settings.theory, onWarning });
  // The formulas are checked before the tables take their time.
  new InputModel(settings, Float64Array.of(0.5));
  const entries = given.filter(({ data }) => data.values.length > 0);
  if (entries.length === 0) throw new InputError('INVALID_DATA', 'The cuts leave no point.');
  const matches = entries.map(matchOf);
  const coupling = freeCoupling(settings);
  const grid = gridFor(Number(`1e${Math.floor(Math.log10(Math.min(0.1, ...entries.map(lowestX))))}`), TOLERANCE);
  const values = [...(coupling?.nodes.nodes ?? [theory.settings.alphas.value])];
  const { order, masses, nf, matchAt } = theory.settings;
  const folded: FoldedData[] = [];
  for (const [k, entry] of entries.entries()) {
    const { data, orders, photon } = entry;
    const dis = entry.dis && {
      order,
      ...(entry.dis.nf === undefined && entry.dis.masses === undefined && { masses, nf, matchAt }),
      ...entry.dis,
    };
    const cells = dis ? disCells(data) : [];
    const origin = folder && (entry.grid ? contentHash(entry.grid) : [dis, cells]);
    let source = entry.grid;
    const tables: Grid[] = source?.fkTable
      ? [checkedTable(source, data.name, theory, coupling !== undefined, onWarning)]
      : [];
    for (const value of source?.fkTable ? [] : values) {
      const evolution = { ...theory.settings, alphas: { ...theory.settings.alphas, value }, grid: grid.settings };
      const make = (): Grid => {
        source ??= fillers.disGrid({ ...(dis as NonNullable<typeof dis>), onWarning }, cells);
        return fillers.fkTable(source, evolution, { orders, photon, basis: 'pdg', onWarning });
      };
      tables.push(await kept(folder, [origin, evolution, orders, photon], make, onWarning));
      onProgress?.(k * values.length + tables.length, entries.length * values.length);
    }
    folded.push({ data, match: matches[k], tables });
  }
  return new FitProblem(theory, grid, settings, folded, coupling);
}
