import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeGrid } from '../../../index.js';
import { writeAtomically } from '../../../src/store/atomic-write.js';
import { expectRefusal, scratch } from '../../support/checks.js';
import { smallGrid } from '../../support/grids.js';

const path = scratch();
const write = (text) => (sink) => sink(Buffer.from(text));

test('a write that fails half-way leaves the old file and nothing else', async () => {
  mkdirSync(path('a'));
  writeFileSync(path('a', 'file'), 'old');
  const failing = (sink) => {
    sink(Buffer.from('half'));
    expect(readFileSync(path('a', 'file'), 'utf8')).toBe('old');
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC', syscall: 'write' });
  };
  await expectRefusal(() => writeAtomically(path('a', 'file'), failing), 'FILE_ACCESS', 'no space left');
  expect(readdirSync(path('a'))).toEqual(['file']);
  expect(readFileSync(path('a', 'file'), 'utf8')).toBe('old');
});

test('a file that appears during the write is not replaced', async () => {
  const racing = () => writeFileSync(path('raced'), 'theirs');
  await expectRefusal(() => writeAtomically(path('raced'), racing, { overwrite: false }), 'FILE_EXISTS');
  expect(readFileSync(path('raced'), 'utf8')).toBe('theirs');
});

test('a link stays a link', async () => {
  writeFileSync(path('target'), 'old');
  symlinkSync(path('target'), path('link'));
  await writeAtomically(path('link'), write('new'));
  expect(lstatSync(path('link')).isSymbolicLink()).toBe(true);
  expect(readFileSync(path('target'), 'utf8')).toBe('new');
});

test('a path that cannot hold a grid is refused with its cause', async () => {
  const grid = smallGrid([[0]]);
  mkdirSync(path('folder.arrow'));
  await expectRefusal(() => writeGrid(grid, path('folder.arrow')), 'FILE_ACCESS', 'it is a folder');
  await expectRefusal(() => writeGrid(grid, path('none', 'g.arrow')), 'FILE_ACCESS', 'does not exist');
  await expectRefusal(() => writeGrid(grid, path('g.root')), 'UNSUPPORTED', '.arrow or .parquet');
});
