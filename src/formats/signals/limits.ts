import { basename } from 'node:path';
import { LIMIT_KINDS, type LimitCurve } from '../../../schemas/signal-data.js';
import { invalidArgument } from '../../errors.js';
import { quote, refuseUnknownKeys } from '../../wording.js';
import { columnOf, readTitledRows, sortedRows, unsound } from './columns.js';

type LimitKind = LimitCurve['kind'];

export interface LimitOptions {
  /** Default: the SI, SDp or SDn in the file's name. */
  readonly kind?: LimitKind;
  /** Default: pb if the titles name it, and else cm². */
  readonly unit?: 'cm2' | 'pb';
  /** From 1. Default: the column titled as the limit, and else the second. */
  readonly column?: number;
  /** Default: that of an experiment whose name is in the file's. */
  readonly target?: string;
}

/** cm². No limit on a nucleon cross section is this weak throughout, unless its unit is wrong. */
const WEAKEST = 1e-20;
/** GeV. No nucleus feels a lighter particle. */
const LIGHTEST = 1e-5;

const TARGETS: readonly [RegExp, string][] = [
  [/xenon|pandax|(?<![a-z])(lz|lux)(?![a-z])/i, 'Xe'],
  [/darkside|deap/i, 'Ar'],
  [/pico/i, 'C3F8'],
  [/cresst/i, 'CaWO4'],
  [/cdms|edelweiss|cdex/i, 'Ge'],
];

export function limitKindOf(path: string): LimitKind | undefined {
  const found = /(?:^|WIMP|[^A-Za-z])(SI|SD[-_]?[pn])(?![A-Za-z])/i.exec(basename(path))?.[1].replace(/[-_]/, '');
  return LIMIT_KINDS.find((kind) => kind.toLowerCase() === found?.toLowerCase());
}

/** The column of the limit, from 0, if a line has a title for each column and one of them says so. */
function titledColumn(head: readonly string[], width: number): number | undefined {
  for (const line of head.toReversed()) {
    const text = line.replace(/^[\s#"]+|[\s,;"]+$/g, '');
    const titles = text.split(/[,;\t|]/.test(text) ? /[,;\t|]/ : /\s+/);
    const column = titles.findIndex(
      (title, k) => k > 0 && /limit|observed/i.test(title) && !/expected|median|sigma/i.test(title),
    );
    // A limit that the titles have and the rows lack is an error.
    const isCut = column >= width && /[,;\t|]/.test(text) && /mass/i.test(titles[0]);
    if ((titles.length === width && column > 0) || isCut) return column;
  }
  return undefined;
}

/** Reads a published limit: rows of a mass in GeV and one or more cross sections. */
export function readLimitCurve(path: string, options: LimitOptions = {}): LimitCurve {
  refuseUnknownKeys(options, new Set(['kind', 'unit', 'column', 'target']), 'readLimitCurve');
  const { head, rows: given } = readTitledRows(path, 'a mass in GeV, and limits');
  const width = given[0].length;
  const { kind = limitKindOf(path), unit = /(?<![a-z])pb(?![a-z])/i.test(head.join(' ')) ? 'pb' : 'cm2' } = options;
  const { column = 1 + (titledColumn(head, width) ?? 1) } = options;
  if (kind === undefined || !LIMIT_KINDS.includes(kind))
    throw invalidArgument(`${path}: say whether the limit is SI, SDp or SDn, in the name of the file or as its kind.`);
  if (unit !== 'cm2' && unit !== 'pb') throw invalidArgument(`The unit of a limit is cm2 or pb, not ${quote(unit)}.`);
  if (!Number.isInteger(column) || column < 2 || column > width)
    throw invalidArgument(`${path}: the limit is in a column from 2 to ${width}, not in ${quote(column)}.`);
  const rows = sortedRows(path, given, 'mass');
  const bad = rows.find((row) => !(row[0] > 0 && row[column - 1] > 0));
  if (bad !== undefined)
    throw unsound(path, `the mass and the limit must be positive, not ${bad[0]} and ${bad[column - 1]}`);
  if (rows[rows.length - 1][0] < LIGHTEST)
    throw unsound(path, `the first column must be the mass in GeV, not ${rows[0][0]}`);
  const limits = columnOf(rows, column - 1);
  if (unit === 'cm2' && limits.every((limit) => limit > WEAKEST))
    throw unsound(path, `${limits[0]} is no limit in cm^2. If the unit is pb, say so in a line of titles`);
  if (unit === 'pb' && limits.every((limit) => limit < WEAKEST))
    throw unsound(path, `${limits[0]} is no limit in pb. If the unit is cm^2, take pb out of the titles`);
  const name = basename(path)
    .replace(/\.gz$/i, '')
    .replace(/\.[a-z]+$/i, '');
  const { target = TARGETS.find(([pattern]) => pattern.test(name))?.[1] } = options;
  return {
    name,
    kind,
    target,
    masses: columnOf(rows, 0),
    limits: limits.map((limit) => (unit === 'pb' ? limit : 1e36 * limit)),
  };
}
