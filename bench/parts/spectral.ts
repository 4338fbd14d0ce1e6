import { readdirSync, readFileSync } from 'node:fs';
import { type Problem, solve } from 'gridfold/spectral';
import { printTargets } from '../report.js';
import { sink, time } from '../timing.js';

const FOLDER = 'test/reference/spectral';

interface Case extends Partial<Problem> {
  readonly id: string;
  readonly first_zero?: number;
}

export async function run(): Promise<void> {
  const cases: Case[] = readdirSync(FOLDER).flatMap(
    (file) => JSON.parse(readFileSync(`${FOLDER}/${file}`, 'utf8')).problems ?? [],
  );
  const jobs = cases.flatMap(({ id, equation, domain = [], conditions, first_zero }): [string, Problem][] => {
    if (equation === undefined) return [];
    const toZero: Problem = { equation, domain: [0, 'inf'], conditions, until: 'zero' };
    return [
      [id, { equation, domain, conditions }],
      ...(first_zero ? [[`${id}, first zero`, toZero] as [string, Problem]] : []),
    ];
  });
  printTargets(
    'Equations, from their text to the default accuracy',
    jobs.map(([id, problem]) => [id, time(() => sink.fill(solve(problem).coefficients[0]), 8), 0.05]),
  );
}
