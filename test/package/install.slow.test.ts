import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { convolve, loadPdfSet, readGrid, toyPdf } from '../../index.js';
import { expectClose, scratch } from '../support/checks.js';
import { hasData, publicGrid } from '../support/data.js';
import { reference } from '../support/reference.js';

const path = scratch();
/** A user's shell has none of what the npm that runs these tests hands down about this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env)
    .filter(([key]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|INIT_CWD|NODE_ENV|NODE_PATH)/.test(key))
    .map(([key, value]) => [key, key === 'PATH' ? value.replace(/[^:]*node_modules[^:]*:/g, '') : value]),
);
const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const expected = [...convolve(await readGrid('grids/quickstart.parquet'), toyPdf)];
const physical = [
  ...convolve(await readGrid('grids/quickstart.parquet'), (await loadPdfSet('gridfold-hera')).member(0)),
];
const valuesOf = (json: string) => JSON.parse(json).bins.map(({ value }) => value);

// A repository of the working tree, so that uncommitted changes are tested too.
beforeAll(() => {
  const files = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter(existsSync)) cpSync(file, path('source', file));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Source']])
    run(path('source'), 'git', ...identity, ...args);
  run(path(), 'git', 'clone', 'source', 'clone');
});

test('npm start works in a fresh clone, and leaves it clean', () => {
  const out = run(path('clone'), 'npm', 'start');
  for (const text of [
    'for trying things out',
    'PDF + [pb]',
    /sigma \[pb\] +scale \+ \[pb\] +scale - \[pb\]/,
    ...physical.map((value) => value.toPrecision(7)),
  ])
    expect(out).toMatch(text);
  expect([existsSync(path('clone', 'quickstart.parquet')), run(path('clone'), 'git', 'status', '--short')]).toEqual([
    true,
    '',
  ]);
});

describe.each([
  ['npm pack', () => path('clone', JSON.parse(run(path('clone'), 'npm', 'pack', '--json'))[0].filename)],
  ['a git URL', () => `git+${pathToFileURL(path('source'))}`],
])('the package from %s', (name, source) => {
  const folder = path(name);
  const gridfold = (...args: string[]) => run(folder, path(name, 'node_modules/.bin/gridfold'), ...args);

  beforeAll(() => {
    mkdirSync(folder);
    writeFileSync(path(name, 'package.json'), '{ "type": "module" }');
    run(folder, 'npm', 'install', source());
  });

  test('fills, converts and convolves', () => {
    gridfold('fill', 'node_modules/gridfold/grids/quickstart.yaml', '-o', 'z.parquet');
    gridfold('convert', 'z.parquet', 'z.arrow');
    expectClose(valuesOf(gridfold('convolve', 'z.arrow', '--pdf', 'toy', '--json')), expected, 1e-10);
  });

  test('is a typed library', () => {
    const program = `import { convolve, readGrid, toyPdf } from 'gridfold';
      const grid = await readGrid('node_modules/gridfold/grids/quickstart.parquet');
      console.log(JSON.stringify([...convolve(grid, toyPdf, { xiR: 1 })]));
      // @ts-expect-error: a factor is a number
      export const wrong = () => convolve(grid, toyPdf, { xiR: '2' });`;
    writeFileSync(path(name, 'main.ts'), program);
    run(
      folder,
      process.execPath,
      resolve('node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'main.ts',
    );
    expectClose(JSON.parse(run(folder, process.execPath, 'main.js')), expected, 1e-10);
  });

  test.skipIf(!hasData)("prints the README's table for the LHCb grid, on the native kernels", () => {
    const args = ['convolve', publicGrid('LHCB_WP_7TEV_opt'), '--pdf', 'CT10nlo', '--scales', '7', '--pdf-errors'];
    const [, shown] = /^# PDF: CT10nlo\/0; kernels: \w+\n(.*?)(?=^\.\.\.)/ms.exec(readFileSync('README.md', 'utf8'));
    expect(gridfold(...args)).toContain(`kernels: native\n${shown}`);
    const { pineappl, pdf_set, member, rel_tolerance } = reference('grids/real-pdf');
    const { scales } = pineappl.find(({ file }) => file.includes('LHCB_WP_7TEV_opt'));
    expectClose(
      valuesOf(gridfold(...args.slice(0, 3), `${pdf_set}/${member}`, '--json')),
      scales.find(({ xi }) => xi.every((factor) => factor === 1)).values,
      rel_tolerance,
    );
  });
});
