import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { SignalData } from '../../../schemas/signal-data.js';
import { invalidArgument } from '../../errors.js';
import { readError } from '../../store/read-file.js';
import { emitWarning, type WarningHandler } from '../../warnings.js';
import { readDeposition } from './columns.js';
import { limitKindOf, readLimitCurve } from './limits.js';
import { readBody, readShellModel, SHELL_MODEL_NAME } from './nuclei.js';
import { productOf, readSpectra } from './spectra.js';

type DataKind = keyof SignalData;

const DEPTH = 3;
const TABLE = /^[^.].*\.(dat|csv|tsv|txt)(\.gz)?$/i;

function filesIn(folder: string, depth: number): string[] {
  try {
    return readdirSync(folder)
      .sort()
      .flatMap((name) => {
        const path = join(folder, name);
        if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return TABLE.test(name) ? [path] : [];
        return depth > 1 && !name.startsWith('.') ? filesIn(path, depth - 1) : [];
      });
  } catch (error) {
    throw error instanceof Error && 'syscall' in error ? readError(folder, error) : error;
  }
}

/** What a file holds, by its name. */
function kindOf(path: string): DataKind | undefined {
  const name = basename(path);
  if (SHELL_MODEL_NAME.test(name)) return 'shellModels';
  if (/^SSM\./i.test(name)) return 'sun';
  if (/^EarthModel\./i.test(name)) return 'earth';
  if (/f_?eff/i.test(name)) return 'deposition';
  if (limitKindOf(path) !== undefined) return 'limits';
  return productOf(path) !== undefined && /^(AtProduction|PPPC|Pythia)/i.test(name) ? 'spectra' : undefined;
}

export interface SignalDataOptions {
  readonly onWarning?: WarningHandler;
}

/** Reads the tables in a folder and its subfolders, each told by the name of its file. */
export function readSignalData(folder: string, { onWarning = emitWarning }: SignalDataOptions = {}): SignalData {
  if (statSync(folder, { throwIfNoEntry: false })?.isFile())
    throw invalidArgument(`${folder} is a file. Give the folder of the tables.`);
  const files = filesIn(folder, DEPTH).filter((path) => kindOf(path) !== undefined);
  if (files.length === 0)
    throw invalidArgument(
      `${folder} has no table with a known name, such as AtProduction_gammas.dat, SSM.dat or WIMPSI_LZ.csv.`,
    );
  const pathsOf = (kind: DataKind, key: (path: string) => unknown = (path) => basename(path)): string[] =>
    files
      .filter((path) => kindOf(path) === kind)
      .filter((path, _, all) => {
        const first = all.find((other) => key(other) === key(path));
        if (first !== path) onWarning({ code: 'IGNORED_CONTENT', message: `${path} is passed over for ${first}.` });
        return first === path;
      });
  return {
    spectra: pathsOf('spectra', productOf).map((path) => readSpectra(path)),
    deposition: pathsOf('deposition', () => 0).map(readDeposition)[0],
    limits: pathsOf('limits').map((path) => readLimitCurve(path)),
    shellModels: pathsOf('shellModels').map((path) => readShellModel(path)),
    sun: pathsOf('sun', () => 0).map(readBody)[0],
    earth: pathsOf('earth', () => 0).map(readBody)[0],
  };
}
