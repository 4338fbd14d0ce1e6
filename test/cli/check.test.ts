import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkFiles } from '../../entries/checks.js';
import { scaleByOrder, scaleGrid } from '../../entries/toolbox.js';
import { createGrid, createTable, type Grid, probePdfs, readGrid, writeGrid, writeTable } from '../../index.js';
import { reportSchema } from '../../schemas/checks.js';
import { scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { block, smallGrid } from '../support/grids.js';

const path = scratch();
const grid = smallGrid([[1], [2], [2, 0, 1], [2, 0, 0, 1]]);
let folders = 0;

async function folderWith(value: Grid, name = 'g.arrow') {
  const folder = path(String(folders++));
  mkdirSync(folder);
  await writeGrid(value, join(folder, name));
  return [folder, join(folder, name)];
}

/** The exit code, and the status of each check. */
async function check(...args: string[]) {
  const { code, out } = await gridfold('check', '--json', ...args);
  const checks = reportSchema.parse(JSON.parse(out)).files.flatMap((file) => file.checks);
  return { code, ...Object.fromEntries(checks.map(({ name, status }) => [name, status])) };
}

test('the probes are positive, and differ by parton, member and scale', () => {
  const pids = [21, 22, 11, -11, ...[1, 2, 3, 4, 5, 6].flatMap((quark) => [quark, -quark])];
  for (const x of [1e-9, 0.1, 1]) {
    const values = probePdfs.flatMap((pdf) => pids.flatMap((pid) => [1e-3, 1e12].map((q2) => pdf.xfxQ2(pid, x, q2))));
    expect([new Set(values).size, Math.min(...values) > 0]).toEqual([values.length, true]);
  }
});

test.each(['g.arrow', 'g.parquet'])(
  '%s fails on any flipped bit of a weight, and when it is cut or empty',
  async (name) => {
    const weights = [Math.PI, Math.E];
    const [folder, file] = await folderWith(
      smallGrid([[1]], { blocks: [block([0, 0, 0], [[100], [0.3], [0.2, 0.1]], weights)] }),
      name,
    );
    const whole = readFileSync(file);
    const start = whole.indexOf(Buffer.from(Float64Array.from(weights).buffer));
    expect([start > 0, (await gridfold('check', folder)).code]).toEqual([true, 0]);
    const flipped = (at: number, bit: number) => Buffer.from(whole).fill(whole[at] ^ (1 << bit), at, at + 1);
    for (let bit = 0; bit < 128; bit++) {
      writeFileSync(file, flipped(start + (bit >> 3), bit & 7));
      expect((await checkFiles([folder])).passed).toBe(false);
    }
    const hidden = Buffer.from(whole.toString('latin1').replaceAll('gridfold.header', 'gridfold.heades'), 'latin1');
    for (const damaged of [
      flipped(start, 0),
      flipped(0, 0),
      hidden,
      ...[0, 4, 100, whole.length - 1].map((length) => whole.subarray(0, length)),
    ]) {
      writeFileSync(file, damaged);
      const { code, out, error } = await gridfold('check', folder);
      expect([code, error]).toEqual([1, '']);
      expect(out).toContain(`FAILED   file: ${file}`);
      expect(out).not.toMatch(/\n\s+at /);
    }
  },
);

test('expected results are written, met, and missed when anything moves', async () => {
  const [folder, file] = await folderWith(grid);
  const stored = `${file}.expected.json`;
  expect(await check(folder)).toMatchObject({ code: 0, 'expected results': 'skipped' });
  expect((await check(folder, '--strict')).code).toBe(1);
  expect((await check(folder, '--update')).code).toBe(0);
  // Its logarithms are arbitrary numbers.
  expect(await check(folder, '--strict')).toMatchObject({ code: 1, 'scale logarithms': 'failed' });
  expect((await check(folder, '--strict', '--logarithms', '100')).code).toBe(0);
  const text = readFileSync(stored, 'utf8');

  await writeGrid(scaleGrid(grid, 1 + 1e-12), file);
  await check(folder, '--update');
  expect(readFileSync(stored, 'utf8')).toBe(text);
  writeFileSync(stored, Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'));
  expect((await check(folder, '--strict', '--logarithms', '100')).code).toBe(0);

  for (const moved of [
    scaleByOrder(grid, [1, 1, 1, 1 + 1e-6]),
    createGrid({ ...grid, bins: [1, 3] }),
    smallGrid([[1], [2]]),
    smallGrid(grid.orders, { convolutions: [-2212, 2212] }),
  ]) {
    await writeGrid(moved, file);
    expect(await check(folder)).toMatchObject({ code: 1, file: 'passed', 'expected results': 'failed' });
  }
  await writeGrid(scaleGrid(grid, 1.001), file);
  expect([(await check(folder)).code, (await check(folder, '--rtol', '0.01')).code]).toEqual([1, 0]);
  await check(folder, '--update', '--pdf', 'toy', '--rtol', '0.1');
  await writeGrid(scaleGrid(grid, 2), file);
  await check(folder, '--update');
  expect(JSON.parse(readFileSync(stored, 'utf8'))).toMatchObject({ rtol: 0.1, results: { pdfs: ['toy', 'toy'] } });

  for (const broken of ['{', text.replace('"points"', '"pionts"'), text.replace('probe/0', 'NoSuchSet')]) {
    writeFileSync(stored, broken);
    expect(await check(folder)).toMatchObject({ code: 1, 'expected results': 'failed' });
  }
  rmSync(file);
  expect(await check(folder)).toEqual({ code: 1, file: 'failed' });
});

test('the direct sum and the bins are checked, and a failing grid gets no expected results', async () => {
  const filled = await readGrid('grids/quickstart.parquet');
  const blocks = scaleGrid(filled, 1.01).blocks;
  const [folder] = await folderWith(createGrid({ ...filled, blocks }));
  expect(await check(folder, '--update')).toMatchObject({
    code: 1,
    'direct sum': 'failed',
    'expected results': 'skipped',
  });
  expect(await check(folder, '--closure', '0.02')).toMatchObject({ code: 0, 'direct sum': 'passed' });
  const [absent] = await folderWith(createGrid({ ...filled, directSum: { ...filled.directSum, pdf: 'NoSuchSet/0' } }));
  expect(await check(absent)).toMatchObject({ code: 0, 'direct sum': 'skipped' });

  const bin = (low: number, high: number, normalisation = 1) => ({ limits: [[low, high]], normalisation });
  for (const [bins, status] of [
    [[bin(0, 1), bin(1, 2)], 'passed'],
    [[bin(0, 1), bin(0, 1)], 'failed'],
    [[bin(0, 1), bin(1, 2, -1)], 'failed'],
    [[bin(0, 2), bin(1, 2)], 'warning'],
    [[bin(0, 1), bin(1, 2), bin(2, 3)], 'warning'],
  ]) {
    const [own] = await folderWith(
      smallGrid([[1]], { bins, blocks: [0, 1].map((k) => ({ ...grid.blocks[0], bin: k })) }),
    );
    expect((await check(own)).bins).toBe(status);
  }
});

test('tables are checked too, and other files in a folder are passed over', async () => {
  const [folder] = await folderWith(grid);
  const write = (...values: number[]) =>
    writeTable(
      createTable({
        kind: 'own',
        settings: { n: 1 },
        axes: { x: Float64Array.of(1, 2, 3) },
        arrays: { y: { axes: ['x'], values: Float64Array.from(values) } },
      }),
      join(folder, 't.parquet'),
    );
  await write(1, 2, 3);
  await writeGrid(grid, join(folder, 'long.arrow'), { long: true });
  writeFileSync(join(folder, 'notes.txt'), 'no grid');
  expect((await check(folder, '--update')).code).toBe(0);
  expect((await check(folder)).code).toBe(0);
  expect((await check(join(folder, 'long.arrow'))).code).toBe(1);
  await write(3, 2, 1);
  expect((await check(folder)).code).toBe(1);
});

test('JUnit XML keeps names as text, and bad usage is exit code 2', async () => {
  const [folder, file] = await folderWith(grid, 'a<b&"\x01.arrow');
  writeFileSync(file, '');
  const { code, out } = await gridfold('check', folder, '--junit', '--report', path('report.xml'));
  expect([code, readFileSync(path('report.xml'), 'utf8')]).toEqual([1, out]);
  expect(out).toMatch(
    /<testsuites name="gridfold" tests="1" failures="1".*a&#60;b&#38;&#34; \.arrow.*<failure message="[^"<]*it is empty/s,
  );
  expectBadInput(await gridfold('check', folder, '--report', path('report.xml')), '--force');
  expectBadInput(await gridfold('check', path('none')), 'no such file or folder');
  expectBadInput(await gridfold('check', folder, '--rtol', '-1'), 'rtol');
  mkdirSync(path('bare'));
  expectBadInput(await gridfold('check', path('bare')), 'no grid in');
});
