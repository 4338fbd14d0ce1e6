import { dirname, resolve } from 'node:path';
import type { LaplaceSettings } from '../../schemas/spectral.js';
import { equationCardSchema, laplaceCardSchema } from '../../schemas/spectral.js';
import { SettingError } from '../../src/errors.js';
import { readCard, readCardKind } from '../../src/formats/card.js';
import { readTable, writeTable } from '../../src/formats/files.js';
import { readLaplaceData } from '../../src/formats/spectral/laplace-data.js';
import type { Table } from '../../src/grid/table.js';
import { withoutUndefined } from '../../src/options.js';
import { functionOf, type Problem } from '../../src/spectral/equation/problem.js';
import type { SpectralFunction } from '../../src/spectral/function.js';
import { invertLaplace, type LaplaceInverse } from '../../src/spectral/laplace.js';
import { type SolveOptions, solve } from '../../src/spectral/solve/solve.js';
import { functionFromTable, functionToTable } from '../../src/spectral/stored.js';
import type { WriteOptions } from '../../src/store/atomic-write.js';

export async function readSolution(path: string): Promise<SpectralFunction> {
  return functionFromTable(await readTable(path), path);
}

/** As `.arrow` or `.parquet`. */
export function writeSolution(
  u: SpectralFunction,
  path: string,
  options: WriteOptions & Partial<Pick<Table, 'metadata'>> = {},
): Promise<void> {
  const { metadata, ...rest } = options;
  return writeTable(functionToTable(u, metadata), path, rest);
}

/** A solution, with what its card says about showing it. */
export interface SolvedCard {
  readonly u: SpectralFunction;
  readonly names: readonly [unknown: string, variable: string];
  readonly title?: string;
  readonly at?: readonly number[];
  readonly exact?: (x: number) => number;
  readonly inverse?: LaplaceInverse;
  readonly firstZero?: number;
}

export interface CardOptions extends SolveOptions {
  /** These replace the card's. */
  readonly problem?: Pick<Problem, 'tolerance' | 'parameters' | 'method'>;
  readonly laplace?: LaplaceSettings;
}

const TEXT_KEYS = new Set([
  'kind',
  'description',
  'equation',
  'conditions',
  'history',
  'guess',
  'exact',
  'data',
  'subtract',
  'unknown',
  'variable',
]);

export const isLaplaceCard = (file: string): boolean => readCardKind(file, ['equation', 'laplace']) === 'laplace';

/** Solves the equation of a card, or inverts the data that a card of the kind `laplace` names. */
export function solveCard(file: string, { problem = {}, laplace = {}, ...options }: CardOptions = {}): SolvedCard {
  if (isLaplaceCard(file)) {
    const card = readCard(file, laplaceCardSchema, TEXT_KEYS);
    const { kind: _, description, at, exact, data, ...settings } = card.settings;
    return card.blame(() => {
      const inverse = invertLaplace(readLaplaceData(resolve(dirname(file), data)), {
        ...settings,
        ...withoutUndefined(laplace),
      });
      const known = exact === undefined ? undefined : functionOf(exact, { variable: 't' }, ['exact']);
      return { u: inverse.f, names: ['f', 't'], title: description, at, exact: known, inverse };
    });
  }
  const card = readCard(file, equationCardSchema, TEXT_KEYS);
  const { kind: _, description, at, exact, ...settings } = card.settings;
  const { unknown = 'u', variable = 'x' } = settings;
  return card.blame(() => {
    for (const name of Object.keys(problem.parameters ?? {})) {
      if (!Object.hasOwn(settings.parameters ?? {}, name))
        throw new SettingError(['parameters'], `has no ${name} to change`);
    }
    const parameters = { ...settings.parameters, ...problem.parameters };
    const method = problem.method ? { ...settings.method, ...problem.method } : settings.method;
    const known = exact === undefined ? undefined : functionOf(exact, { variable, parameters }, ['exact']);
    const u = solve({ ...settings, tolerance: problem.tolerance ?? settings.tolerance, parameters, method }, options);
    const firstZero = settings.until === undefined ? undefined : u.domain[1];
    return { u, names: [unknown, variable], title: description ?? settings.equation, at, exact: known, firstZero };
  });
}
