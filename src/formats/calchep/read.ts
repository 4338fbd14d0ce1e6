import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, isAbsolute, join, resolve } from 'node:path';
import type { ModelSource, SourceTable } from '../../../schemas/model-source.js';
import { FileError, FormatError } from '../../errors.js';
import { packageFile } from '../../package-files.js';
import { readBytes } from '../../store/read-file.js';
import { quote } from '../../wording.js';
import { readSlha } from '../slha/read.js';
import { decodeText } from '../text/decode.js';

// The tables of Belyaev, Christensen and Pukhov, arXiv:1207.6082.

/** A number, a Dirac matrix or a scalar product shows that a line holds data, and not the titles of the columns. */
const DATA_ROW = /\|\s*[-+]?\.?\d[\d.eE+-]*\s*(\||$)|\bG5\b|\bG\([pm]\d|\b[pm]\d\.[pm]\d/;

const builtInFolder = (): string => packageFile('grids', 'relic', 'models');
const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

export function builtInModels(): string[] {
  return readdirSync(builtInFolder()).sort();
}

/** The rows below the column titles, which are the first line with a bar. */
export function parseModelTable(file: string, text: string): SourceTable {
  const lines = text.split('\n');
  const titles = lines.findIndex((line) => line.includes('|') && !line.trimStart().startsWith('%'));
  if (titles < 0 || lines.slice(0, titles).every((line) => line.trim() === '') || DATA_ROW.test(lines[titles])) {
    const message = `${file} is no CalcHEP table: that starts with the model's name, the table's name, and column titles between bars.`;
    throw new FormatError('UNKNOWN_FORMAT', message);
  }
  const rows = lines.flatMap((line, index) =>
    index <= titles || /^\s*([%=]|$)/.test(line)
      ? []
      : [{ line: index + 1, fields: line.split('|').map((field) => field.trim()) }],
  );
  return { file, rows };
}

/** The folder that holds the tables, and their number: 1, or the only one there. */
function locate(model: string): [string, string] {
  const builtIn = builtInModels().find((name) => name.toLowerCase() === model.toLowerCase());
  const candidates =
    existsSync(model) && !isFolder(model) ? [] : [model, join(model, 'work', 'models'), join(model, 'models')];
  if (builtIn !== undefined) candidates.push(join(builtInFolder(), builtIn));
  for (const folder of candidates.filter(isFolder)) {
    const numbers = readdirSync(folder).flatMap((file) => /^prtcls(\d+)\.mdl$/.exec(file)?.[1] ?? []);
    if (numbers.length > 0) return [folder, numbers.length === 1 ? numbers[0] : '1'];
  }
  const problem = isFolder(model) ? 'holds no prtcls1.mdl' : 'is no folder and no built-in model';
  const remedy = `Give a folder with vars1.mdl, func1.mdl, prtcls1.mdl and lgrng1.mdl, or one of ${builtInModels().join(', ')}.`;
  throw new FileError('FILE_NOT_FOUND', `${quote(model)} ${problem}. ${remedy}`);
}

/**
 * A model may read SLHA files in and below its own folder. One elsewhere counts as missing, and the caller gives its data.
 * To test for such a file is refused, since the model would go on with other values in silence.
 */
function namedFiles(folder: string, constraints: SourceTable): ModelSource['files'] {
  const names = constraints.rows.flatMap(({ line, fields }) =>
    [...(fields[1] ?? '').split('%')[0].matchAll(/\b(slhaRead|access)\s*\(\s*"([^"]*)"/g)].flatMap(([, call, name]) => {
      if (!isAbsolute(name) && !name.split(/[\\/]/).includes('..')) return [name];
      if (call === 'slhaRead') return [];
      const message = `${constraints.file}, line ${line}: ${quote(name)} lies outside the model's folder. Copy it there.`;
      throw new FileError('FILE_ACCESS', message);
    }),
  );
  const present = names.filter((name) => existsSync(join(folder, name)));
  return Object.fromEntries(present.map((name) => [name, readSlha(join(folder, name))]));
}

/** Reads a folder of CalcHEP tables, a micrOMEGAs project that holds them, or a built-in model. */
export function readModelSource(model: string): ModelSource {
  const [folder, number] = locate(model);
  const [parameters, constraints, particles, vertices] = ['vars', 'func', 'prtcls', 'lgrng'].map((table) => {
    const file = join(folder, `${table}${number}.mdl`);
    const shown = folder.startsWith(builtInFolder()) ? join(basename(folder), basename(file)) : file;
    return parseModelTable(shown, decodeText(file, readBytes(file)));
  });
  const name = basename(folder.startsWith(builtInFolder()) ? folder : resolve(model));
  return { name, parameters, constraints, particles, vertices, files: namedFiles(folder, constraints) };
}
