import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { problemOfCard } from 'gridfold/fit';
import { DATA } from '../data.js';
import { printTargets } from '../report.js';
import { sink, time } from '../timing.js';

const CARD = 'grids/fit/hera.yaml';

export async function run(): Promise<void> {
  const [folder, output] = [join(DATA, 'measurements', 'hera'), mkdtempSync(join(tmpdir(), 'gridfold-'))];
  const command = (): number => {
    const start = performance.now();
    execFileSync(process.execPath, ['dist/cli.js', 'fit', CARD, '--folder', folder, '-o', output, '--force'], {
      stdio: 'ignore',
    });
    return (performance.now() - start) / 1e3;
  };
  try {
    const [fresh, stored] = [command(), command()];
    const problem = await problemOfCard(CARD, { folder, tables: join(output, 'tables') });
    const one = time((call) => {
      sink[0] = problem.predict(problem.start.map((value) => value * (1 + 1e-6 * (call % 100))))[0];
    });
    printTargets('The NLO fit of 14 parameters to 1145 points; the command writes its set and its report too', [
      ['the command, from the data files', { ...one, seconds: fresh }, 30],
      ['the command, from stored tables', { ...one, seconds: stored }, 10],
      ['one set of predictions', one, 1e-3],
    ]);
  } finally {
    rmSync(output, { recursive: true, force: true });
  }
}

export const needsData = true;
