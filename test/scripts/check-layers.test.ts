import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/checks.js';

const path = scratch();

function check(name: string, files: Record<string, string>) {
  for (const [file, text] of Object.entries({ 'package.json': '{}', ...files })) {
    mkdirSync(dirname(path(name, file)), { recursive: true });
    writeFileSync(path(name, file), text);
  }
  return spawnSync(process.execPath, ['--import', 'tsx', 'scripts/check-layers.ts', path(name)], { encoding: 'utf8' });
}

test('imports that run down pass', () => {
  const result = check('good', { 'fill/a.ts': "import '../src/grid/b.js';", 'src/grid/b.ts': '' });
  expect(result).toMatchObject({ status: 0, stdout: 'Layering: 2 modules, 0 violations.\n' });
});

test('imports that run up or across, and input in an engine, fail', () => {
  const { status, stderr } = check('bad', {
    'convolve/a.ts': 'export type A = 1;',
    'fill/b.ts': "import type { A } from '../convolve/a.js';",
    'src/grid/c.ts': "import '../../fill/b.js';",
    'src/bbn/d.ts': "import 'node:fs';",
  });
  expect(status).toBe(1);
  for (const text of ['fill/b.ts -> convolve/a.ts', 'src/grid/c.ts -> fill/b.ts', 'no-input-or-output: src/bbn/d.ts'])
    expect(stderr).toContain(text);
});

test('seeing no modules fails', () => {
  expect(check('empty', {})).toMatchObject({ status: 1, stderr: expect.stringContaining('saw 0 of 0') });
});
