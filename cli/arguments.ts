import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ScalePoint } from '../src/grid/orders.js';
import { compileExpression } from '../src/numerics/expression/compile.js';

const MOST_IN_RANGE = 1e6;

/** A number as people type it: `0.5`, `1/2`, `1e6`. */
export function numberArgument(text: string): number {
  let value = Number.NaN;
  try {
    value = compileExpression(text)();
  } catch {
    // Reported below, in commander's words.
  }
  if (!Number.isFinite(value)) throw new InvalidArgumentError(`"${text}" is not a number.`);
  return value;
}

export function numbersArgument(text: string): number[] {
  return text.split(',').map(numberArgument);
}

export function wholeArgument(text: string): number {
  const value = numberArgument(text);
  if (!Number.isSafeInteger(value) || value < 0) throw new InvalidArgumentError('It must be a whole number.');
  return value;
}

export function xiArgument(text: string): ScalePoint {
  const factors = numbersArgument(text);
  if (factors.length < 2 || factors.length > 3 || !factors.every((factor) => factor > 0)) {
    throw new InvalidArgumentError('Give positive factors as xiR,xiF or xiR,xiF,xiA, as in 2,0.5.');
  }
  return { xiR: factors[0], xiF: factors[1], xiA: factors[2] ?? 1 };
}

/** `0,2-4,gg`: indices, ranges with both ends, and names. */
export function listArgument(text: string): (number | string)[] {
  return text.split(',').flatMap((item): (number | string)[] => {
    const range = /^(\d+)(?:-(\d+))?$/.exec(item.trim());
    if (range === null) return [item.trim()];
    const [first, last] = [Number(range[1]), Number(range[2] ?? range[1])];
    if (last < first || last - first > MOST_IN_RANGE)
      throw new InvalidArgumentError(`"${item}" is no range of indices.`);
    return Array.from({ length: last - first + 1 }, (_, k) => first + k);
  });
}

export function indicesArgument(text: string): number[] {
  const items = listArgument(text);
  if (items.every((item) => typeof item === 'number')) return items;
  throw new InvalidArgumentError('Give indices from 0, as in 0,2-4.');
}

/** Indices, or an accuracy. */
export function ordersArgument(text: string): number[] | string {
  return /^\s*\d/.test(text) ? indicesArgument(text) : text;
}

/** For an option that may be given several times. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** `L4=3e-4,L6=0`, which may be given several times. */
export function assignmentsArgument(
  text: string,
  earlier: Readonly<Record<string, number>> = {},
): Readonly<Record<string, number>> {
  const pairs = text.split(',').map((item) => {
    const [name, value, ...rest] = item.split('=');
    if (value === undefined || rest.length > 0) throw new InvalidArgumentError(`"${item}" must be name=value.`);
    return [name.trim(), numberArgument(value)];
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

export function withFormats(command: Command): Command {
  return command.option('--json', 'print JSON').addOption(new Option('--csv', 'print CSV').conflicts('json'));
}

const BYTE_UNITS = ['k', 'm', 'g', 't'];

export function memoryOption(): Option {
  return new Option(
    '--memory <size>',
    'read a large file in pieces to stay under this, as in 300MB or 2GB (default 500MB)',
  ).argParser((text) => {
    const match = /^\s*(\d+(?:\.\d*)?|\.\d+)\s*([kmgt])(i?)b?\s*$/i.exec(text);
    if (match === null) throw new InvalidArgumentError('Write a number and its unit, as in 300MB, 2G or 1.5GiB.');
    return Number(match[1]) * (match[3] ? 1024 : 1000) ** (1 + BYTE_UNITS.indexOf(match[2].toLowerCase()));
  });
}

export const GRID_FILE = 'a grid: Arrow, Parquet, PineAPPL, fastNLO or APPLgrid';

const HADRONS = new Map([
  ['p', 2212],
  ['proton', 2212],
  ['pbar', -2212],
  ['antiproton', -2212],
]);

export function beamsOption(): Option {
  return new Option(
    '--beams <list>',
    'the hadrons of an APPLgrid file, as in p,pbar or by PDG id (default: protons)',
  ).argParser((text) =>
    text.split(',').map((item) => {
      const id = HADRONS.get(item.trim().toLowerCase()) ?? Number(item);
      if (Number.isInteger(id) && id !== 0) return id;
      throw new InvalidArgumentError(`"${item}" is no hadron. Write p, pbar or a PDG id.`);
    }),
  );
}

export interface ToleranceFlags {
  readonly rtol?: number;
  readonly atol?: number;
}

export function withTolerances(command: Command): Command {
  return command
    .option('--rtol <r>', 'the relative tolerance of results (default 1e-10)', numberArgument)
    .option('--atol <a>', 'the absolute tolerance, which adds to it (default 0)', numberArgument);
}
