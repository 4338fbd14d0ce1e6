import type { DecouplingTable, PrimatTables, ReactionData, ReverseRate } from '../../../schemas/bbn-rates.js';
import { FileError, FormatError } from '../../errors.js';
import { quote } from '../../wording.js';
import { parseNumberRows } from '../text/number-rows.js';
import { indexFiles, type TextFile } from './primat-files.js';
import { parseRateTable } from './rate-table.js';

type Files = ReadonlyMap<string, readonly TextFile[]>;

function damaged({ path }: TextFile, problem: string): FormatError {
  return new FormatError('CORRUPT_FILE', `${path}: ${problem}. Copy it again from PRIMAT.`);
}

/** The words of each line that is no comment. */
function wordsOf(file: TextFile | undefined, separator: RegExp): string[][] {
  const lines = (file?.text() ?? '').split('\n').map((line) => line.split('#')[0].trim());
  return lines.filter((line) => line !== '').map((line) => line.split(separator).map((word) => word.trim()));
}

function numbersIn(file: TextFile, name: string, words: readonly string[]): number[] {
  const numbers = words.map((word) => (word ? Number(word) : Number.NaN));
  if (numbers.every(Number.isFinite)) return numbers;
  throw damaged(file, `the line of ${quote(name)} lacks a number`);
}

function reverseRates(file: TextFile | undefined): Map<string, ReverseRate> {
  const rows = wordsOf(file, /,/).filter(([name]) => name.includes('__'));
  return new Map(
    rows.map(([name, , alpha, , gamma]) => {
      const [factor, exponent] = numbersIn(file as TextFile, name, [alpha, gamma]);
      return [name, { factor, q9: -exponent }];
    }),
  );
}

function decays(file: TextFile | undefined): Map<string, ReactionData> {
  return new Map(
    wordsOf(file, /\s+/).map(([reaction, , perSecond, error, ...source]) => {
      const [rate, factor] = numbersIn(file as TextFile, reaction, [perSecond, error]);
      return [reaction, { reaction, source: source.join(' '), rate, error: { factor } }];
    }),
  );
}

function networksOf(files: Files): PrimatTables['networks'] {
  const reverse = reverseRates(files.get('detailed_balance.csv')?.[0]);
  const known = decays(files.get('decays.txt')?.[0]);
  const reactionOf = (list: TextFile, reaction: string, name: string): ReactionData => {
    const earlier = known.get(reaction) ?? known.get(name);
    if (earlier !== undefined) return earlier;
    const file = files.get(name)?.[0];
    if (file === undefined) throw damaged(list, `it names ${reaction}, whose table ${name} is missing`);
    const data = { ...parseRateTable(file.path, file.text(), { reaction }), reverse: reverse.get(reaction) };
    known.set(name, data);
    return data;
  };
  const lists = [...files].flatMap(([name, found]) => {
    const list = found.find(({ folder }) => folder === 'networks');
    return list === undefined || !/^[^.].*\.txt$/.test(name) ? [] : [[name.slice(0, -4).toLowerCase(), list] as const];
  });
  return Object.fromEntries(
    lists.map(([network, list]) => [
      network,
      wordsOf(list, /,/).map(([reaction, name]) => reactionOf(list, reaction, name || `${reaction}_primat.txt`)),
    ]),
  );
}

/** The columns of the neutrino table before the spectrum. */
const HISTORY_COLUMNS = 6;

function requireRising(file: TextFile, values: readonly number[]): void {
  if (values.length < 4 || !values.every((value, k) => value > (values[k - 1] ?? 0))) {
    throw damaged(file, 'its first column does not rise through at least 4 rows');
  }
}

function decouplingOf(files: Files): DecouplingTable | undefined {
  const [full, grid, short] = ['NEVOPRIMAT.csv', 'NEVOGrid.csv', 'NEVOPRIMAT_col_1_7.csv'].map(
    (name) => files.get(name)?.[0],
  );
  const momenta = full && grid ? parseNumberRows(grid.path, grid.text(), [1], 'a momentum').flat() : undefined;
  const file = momenta === undefined ? short : full;
  if (file === undefined) return undefined;
  const rows = parseNumberRows(
    file.path,
    file.text(),
    [HISTORY_COLUMNS + (momenta?.length ?? 1)],
    'x, z, three temperatures, N and a spectrum',
  );
  const massOverT = rows.map(([x, z]) => x / z);
  requireRising(file, massOverT);
  if (massOverT[0] > 0.1 || massOverT[rows.length - 1] < 10)
    throw damaged(file, 'it does not cover m_e/T from 0.1 to 10');
  if (grid && momenta) requireRising(grid, momenta);
  return {
    massOverT,
    heating: rows.map((row) => row[5]),
    electronOverComoving: rows.map((row) => row[2]),
    electronOverMean: rows.map(([, , e, mu, tau]) => e / ((e ** 4 + mu ** 4 + tau ** 4) / 3) ** 0.25),
    spectra: momenta && { momenta, rows: rows.map((row) => row.slice(HISTORY_COLUMNS)) },
  };
}

/** PRIMAT keeps one file for each of its settings, and says in a comment which they were. */
function thermalOf(files: Files): PrimatTables['thermal'] {
  const candidates = [...files]
    .filter(([name]) => /^(weak_rates_thermal|nTOp_thermal_\w+)\.txt$/.test(name))
    .flatMap(([, found]) => found);
  const file = candidates.find((one) => !/"(QED_corrections|incomplete_decoupling)":\s*false/.test(one.text()));
  if (file === undefined) return undefined;
  const rows = parseNumberRows(file.path, file.text(), [3], 'T in K, and the terms of n -> p and of p -> n');
  const [kelvin, toProton, toNeutron] = [0, 1, 2].map((column) => rows.map((row) => row[column]));
  requireRising(file, kelvin);
  return { kelvin, toProton, toNeutron };
}

/**
 * Reads PRIMAT's rates, networks, neutrino history and thermal corrections from its repository, from its folder
 * `data`, or from any folder or tar archive that holds those files. They may be gzipped.
 */
export async function readPrimat(path: string): Promise<PrimatTables> {
  const files = await indexFiles(path);
  const tables = {
    origin: path,
    networks: networksOf(files),
    decoupling: decouplingOf(files),
    thermal: thermalOf(files),
  };
  if (Object.keys(tables.networks).length > 0 || tables.decoupling || tables.thermal) return tables;
  throw new FileError(
    'FILE_NOT_FOUND',
    `${path} holds none of PRIMAT's tables. Give the folder primat/data of github.com/CyrilPitrou/pyprimat.`,
  );
}
