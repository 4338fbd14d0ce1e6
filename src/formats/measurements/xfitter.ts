import { basename } from 'node:path';
import { UnsupportedError } from '../../errors.js';
import { quote } from '../../wording.js';
import { typedNumber } from '../text/typed-number.js';
import {
  badData,
  type ErrorColumn,
  type ErrorKind,
  type Measurement,
  pairedColumns,
  symmetrised,
} from './measurement.js';

const MOST_COLUMNS = 100_000;
const KINDS: Readonly<Record<string, ErrorKind>> = {
  stat: 'statistical',
  uncor: 'uncorrelated',
  'stat const': 'constant',
  'uncor const': 'constant',
  ignore: 'ignore',
  total: 'ignore',
};

/** The values of a Fortran namelist by their keys in small letters, with repeat counts written out. */
function parseNamelist(file: string, text: string): Map<string, string[]> {
  const entries = new Map<string, string[]>();
  let values: string[] = [];
  const tokens = /([A-Za-z]\w*)\s*(\([^)\n]*\))?\s*=|(?:(\d+)\s*\*\s*)?(?:"([^"\n]*)"|'([^'\n]*)'|([^\s,"'!]+))|!.*/g;
  for (const [, key, index, count = '1', double, single, bare] of text.matchAll(tokens)) {
    if (key !== undefined) {
      values = (index && entries.get(key.toLowerCase())) || [];
      entries.set(key.toLowerCase(), values);
    }
    const value = double ?? single ?? bare;
    if (values.length + Number(count) > MOST_COLUMNS)
      throw badData(file, `a list of its namelist has over ${MOST_COLUMNS} entries`);
    if (value !== undefined) for (let k = 0; k < Number(count); k++) values.push(value.trim());
  }
  return entries;
}

function errorColumn(file: string, name: string, values: Float64Array): ErrorColumn {
  const [stem, ...flags] = name.replace(/[+-]$/, '').split(':');
  const unknown = flags.find((flag) => !/^[AMNC]$/i.test(flag));
  if (unknown !== undefined)
    throw new UnsupportedError(
      'UNSUPPORTED',
      `${file}: the error ${quote(name)} has the modifier :${unknown}. gridfold knows :A, :M, :N and :C.`,
    );
  const additive = flags.some((flag) => flag.toUpperCase() === 'A');
  const known = Object.hasOwn(KINDS, stem.toLowerCase()) ? KINDS[stem.toLowerCase()] : undefined;
  const kind = additive
    ? known === undefined
      ? 'additive'
      : known === 'ignore'
        ? known
        : 'constant'
    : (known ?? 'multiplicative');
  return { label: stem + (/[+-]$/.exec(name) ?? ''), kind, values };
}

function disOf(entries: ReadonlyMap<string, string[]>): Measurement['dis'] {
  const text = (key: string): string => entries.get(key)?.join(' ') ?? '';
  const info = Object.fromEntries(
    text('terminfo')
      .split(':')
      .map((pair) => pair.toLowerCase().split('=')),
  );
  const current = /^(NC|CC) e\+-p$/i.exec(text('reaction'))?.[1].toUpperCase();
  const isPlain =
    (info.flav ?? 'incl') === 'incl' &&
    [text('termname'), ''].includes(text('theorexpr')) &&
    Math.abs(Number(info.echarge)) === 1;
  if (current === undefined || !isPlain || !['sigred', 'signonred'].includes(info.type)) return undefined;
  return {
    observable: info.type === 'sigred' ? 'reduced' : 'differential',
    exchange: current === 'NC' ? 'neutral' : 'charged',
    lepton: Number(info.echarge) > 0 ? 'positron' : 'electron',
    polarisation: Number(info.epolarity ?? 0),
  };
}

/** The rows of numbers outside the namelists, each with its line. */
function numberRows(file: string, lines: readonly string[], width: number): number[][] {
  const rows: number[][] = [];
  let [inNamelist, started] = [false, false];
  for (const [index, line] of lines.entries()) {
    const content = line.split('!')[0].trim();
    if (/^[&$]\w/.test(content)) [inNamelist, started] = [true, true];
    if (inNamelist || !started || content === '' || /^[*#]/.test(content)) {
      if (/[&$]end\b|^\/$/i.test(content)) inNamelist = false;
      continue;
    }
    const words = content.split(/[\s,]+/).filter((word) => word !== '');
    const bad = words.find((word) => typedNumber(word) === undefined);
    if (bad !== undefined) throw badData(`${file}, line ${index + 1}`, `${quote(bad)} is no number`);
    if (words.length !== width)
      throw badData(`${file}, line ${index + 1}`, `the row has ${words.length} numbers, but NColumn is ${width}`);
    rows.push(words.map((word) => typedNumber(word) as number));
  }
  return rows;
}

/** A data file of xFitter (arXiv:1410.4412). */
export function parseXfitter(file: string, text: string): Measurement {
  const body = /^\s*[&$]data\b([\s\S]*?)(?:[&$]end\b|^\s*\/\s*$)/im.exec(text)?.[1];
  if (body === undefined) throw badData(file, 'its namelist &Data has no &End');
  const entries = parseNamelist(file, body.replace(/^\s*\*.*$/gm, ''));
  const [count, width] = ['NData', 'NColumn'].map((key) => {
    const value = Number(entries.get(key.toLowerCase())?.[0]);
    if (Number.isInteger(value) && value > 0) return value;
    throw badData(file, `${key} must be a positive whole number`);
  });
  const [types, names] = ['ColumnType', 'ColumnName'].map((key) => {
    const list = entries.get(key.toLowerCase()) ?? [];
    if (list.length >= width) return list.slice(0, width);
    throw badData(file, `${key} has ${list.length} entries, but NColumn is ${width}`);
  });
  const unknown = types.find((type) => !/^(bin|sigma|error|flag|dummy)$/i.test(type));
  const columnsOf = (wanted: string): number[] =>
    types.flatMap((type, k) => (type.toLowerCase() === wanted ? [k] : []));
  const [bins, sigma, errors, flags] = ['bin', 'sigma', 'error', 'flag'].map(columnsOf);
  if (unknown !== undefined || sigma.length !== 1)
    throw badData(file, 'ColumnType must hold one Sigma, and else only Bin, Error, Flag and Dummy');
  const percent = (entries.get('percent') ?? []).map((word) => /^\.?t/i.test(word));
  if (percent.length < errors.length)
    throw badData(file, `Percent has ${percent.length} entries for ${errors.length} columns of errors`);
  const all = numberRows(file, text.split('\n'), width);
  if (all.length !== count) throw badData(file, `it has ${all.length} rows, but NData is ${count}`);
  const rows = [...all.keys()].filter((row) => flags.every((k) => all[row][k] !== 0));
  const values = Float64Array.from(rows, (row) => all[row][sigma[0]]);
  const variables = pairedColumns(bins.map((k) => names[k]));
  const columns = errors.map((k, place) =>
    errorColumn(
      file,
      names[k],
      values.map((value, i) => all[rows[i]][k] * (percent[place] ? value / 100 : 1)),
    ),
  );
  return {
    name: entries.get('name')?.[0] || basename(file),
    format: 'xfitter',
    variables: variables.map(({ name }) => ({ name, unit: '' })),
    limits: rows.map((row) => variables.map(({ columns: [low, high] }) => [all[row][bins[low]], all[row][bins[high]]])),
    quantity: { name: names[sigma[0]], unit: '' },
    values,
    errors: symmetrised(file, columns),
    rows,
    rowCount: count,
    dis: disOf(entries),
  };
}
