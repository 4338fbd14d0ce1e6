import { InvalidArgumentError } from 'commander';
import type { ChiralOrder, LargeNcRule, VolumeMethod } from '../../schemas/chiral-names.js';
import { numberArgument, wholeArgument } from '../arguments.js';
import type { Formats } from '../output/table.js';

export type Assignments = Readonly<Record<string, number>>;
const VARIABLES = ['mpi', 'mk', 'L', 'mpiL'] as const;

export interface Scan {
  readonly along: (typeof VARIABLES)[number];
  readonly values: readonly number[];
}

export interface ChiralFlags extends Formats {
  readonly inputs?: string;
  readonly mpi?: number;
  readonly mk?: number;
  readonly meta?: number;
  readonly fpi?: number;
  readonly mu?: number;
  readonly consistent?: ChiralOrder;
  readonly holdStrange?: boolean;
  readonly lecs: string;
  readonly set?: Assignments;
  readonly run?: boolean;
  readonly box?: number;
  readonly mpiL?: number;
  readonly method?: VolumeMethod;
  readonly tolerance?: number;
  readonly table?: string | true;
  readonly coefficients?: boolean;
  readonly scan?: Scan;
  readonly plot?: string;
  readonly force?: boolean;
}

export interface LecsFlags extends Formats {
  readonly seed?: number;
  readonly largeNc?: LargeNcRule;
  readonly model?: Assignments;
  readonly times?: number;
  readonly plus?: readonly string[];
  readonly minus?: readonly string[];
  readonly set?: Assignments;
  readonly runTo?: number;
  readonly name?: string;
  readonly output?: string;
  readonly force?: boolean;
}

/** ħc, in GeV fm. */
export const FERMI = 0.1973269804;
const MOST_POINTS = 10_000;

/** In 1/GeV, or with `fm` after it. */
export function sideArgument(text: string): number {
  return /fm\s*$/i.test(text) ? numberArgument(text.replace(/fm\s*$/i, '')) / FERMI : numberArgument(text);
}

export function scanArgument(text: string): Scan {
  const [, name, from, to, points = '21'] = /^(\w+)=([^:]+):([^:]+)(?::([^:]+))?$/.exec(text.trim()) ?? [];
  const along = VARIABLES.find((variable) => variable.toLowerCase() === name?.toLowerCase());
  if (along === undefined)
    throw new InvalidArgumentError(`Write name=from:to[:points], with one of ${VARIABLES.join(', ')}.`);
  if (/fm/i.test(from) !== /fm/i.test(to)) throw new InvalidArgumentError('Give both ends the same unit.');
  const [low, high] = [from, to].map((end) => (along === 'L' ? sideArgument(end) : numberArgument(end)));
  const count = wholeArgument(points);
  if (count < 2 || count > MOST_POINTS) throw new InvalidArgumentError(`A scan has from 2 to ${MOST_POINTS} points.`);
  return { along, values: Array.from({ length: count }, (_, k) => low + ((high - low) * k) / (count - 1)) };
}
