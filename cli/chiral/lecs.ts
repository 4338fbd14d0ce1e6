import { existsSync } from 'node:fs';
import { readLecs, writeLecs } from '../../convolve/chiral/files.js';
import { LEC_NAMES } from '../../schemas/chiral-names.js';
import { BE14, randomLecs, resonanceLecs } from '../../src/chiral/lecs/estimates.js';
import { Lecs } from '../../src/chiral/lecs/lecs.js';
import { invalidArgument } from '../../src/errors.js';
import { printResult } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import type { LecsFlags } from './flags.js';

/** A file of that name, or else a built-in set. */
export function lecsNamed(name: string, { seed, largeNc, model }: LecsFlags = {}): Lecs {
  switch (existsSync(name) ? undefined : name.toLowerCase()) {
    case 'be14':
      return BE14;
    case 'zero':
      return Lecs.of({ name: 'zero' });
    case 'resonances':
      return resonanceLecs(model);
    case 'random':
      return randomLecs({ seed, largeNc });
    default:
      return readLecs(name);
  }
}

export async function runLecs(set: string, flags: LecsFlags, terminal: Terminal): Promise<void> {
  const { plus = [], minus = [], output } = flags;
  const uses = (name: string): boolean => [set, ...plus, ...minus].some((given) => given.toLowerCase() === name);
  if ((flags.seed ?? flags.largeNc) !== undefined && !uses('random'))
    throw invalidArgument('--seed and --large-nc serve the set random.');
  if (flags.model !== undefined && !uses('resonances')) throw invalidArgument('--model serves the set resonances.');
  let lecs = lecsNamed(set, flags);
  if (flags.times !== undefined) lecs = lecs.times(flags.times);
  for (const name of plus) lecs = lecs.plus(lecsNamed(name, flags));
  for (const name of minus) lecs = lecs.minus(lecsNamed(name, flags));
  lecs = lecs.with({ name: flags.name, ...flags.set });
  if (flags.runTo !== undefined) lecs = lecs.runTo(flags.runTo);
  if (output !== undefined) await writeLecs(lecs, output, { overwrite: flags.force ?? false });
  const names = LEC_NAMES.filter((name) => flags.csv || lecs.get(name) !== 0);
  printResult(
    terminal,
    flags,
    lecs,
    [`${lecs.name} at mu = ${lecs.mu} GeV; the other constants are 0`],
    [
      { title: 'constant', cells: names },
      { title: 'value', cells: names.map((name) => lecs.get(name)), format: (value) => value.toExponential(6) },
    ],
  );
}
