import { rmSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { create } from 'tar';
import { describe, expect, test, vi } from 'vitest';
import { loadPdfSet } from '../../../index.js';
import { expectClose, expectRefusal, scratch } from '../../support/checks.js';
import { bilinear, INFO, memberText, writeSet } from '../../support/lhapdf-files.js';

const path = scratch();
const own = writeSet(path('sets', 'Own'));
const searchPath = [path('none'), path('sets')];
writeFileSync(path('sets', 'pdfsets.index'), '100 Other 1\n9000 Own 1\n');
create({ gzip: true, sync: true, file: path('Own.tar.gz'), cwd: path('sets') }, ['Own']);

const POINTS = [
  [21, 0.3, 5],
  [2, 2e-5, 4.5 ** 2],
  [-1, 1, 1e6],
  [1, 0.011, 777],
] as const;
const valuesOf = (pdf) => POINTS.map((point) => pdf.xfxQ2(...point));
const wanted = (member: number) => POINTS.map((point) => bilinear(member, ...point));
let count = 0;
const changed = (files, options = {}) => loadPdfSet(writeSet(path(`set${count++}`), files), options);

describe('a set is found', () => {
  test.each([
    ['by name', 'Own', 0],
    ['by name and member', 'Own/3', 3],
    ['by ID', 9002, 2],
    ['by folder', `${own}/`, 0],
    ['by its .info file', `${own}/Own.info`, 0],
    ['in an archive', path('Own.tar.gz'), 0],
  ])('%s', async (_, source, member) => {
    const set = await loadPdfSet(source, { searchPath });
    expect([set.name, set.size, set.info.SetDesc]).toEqual(['Own', 5, 'A set for tests: café']);
    expectClose(valuesOf(set.member()), wanted(member), 1e-13);
  });

  test('on LHAPDF_DATA_PATH, also as an archive', async () => {
    vi.stubEnv('LHAPDF_DATA_PATH', `${path('none')}:${path()}::`);
    const set = await loadPdfSet('Own').finally(vi.unstubAllEnvs);
    expectClose(valuesOf(set.member(4)), wanted(4), 1e-13);
  });

  test('or the search is described', async () => {
    await expectRefusal(
      () => loadPdfSet('own', { searchPath }),
      'SET_NOT_FOUND',
      path('sets'),
      'LHAPDF_DATA_PATH',
      'nearest name there is Own',
    );
    await expectRefusal(() => loadPdfSet(9005, { searchPath }), 'MEMBER_NOT_FOUND', 'no member 5', '0 to 4');
    await expectRefusal(() => loadPdfSet(9000, { searchPath: [own] }), 'SET_NOT_FOUND', 'pdfsets.index');
  });
});

test('members are read when they are first asked for', async () => {
  const set = await changed({ count: 4, member: (k) => (k === 1 ? 'damaged' : memberText(k)) });
  expect(set.member(2)).toBe(set.member(2));
  await expectRefusal(() => set.member(1), 'CORRUPT_FILE', '_0001.dat');
  await expectRefusal(() => set.member(4), 'MEMBER_NOT_FOUND', '_0004.dat is missing');
});

test('a key of the caller wins over the member, the set and lhapdf.conf, in that order', async () => {
  const beyond = async (files, overrides = {}) =>
    (await changed(files, { searchPath: [path()], overrides })).member(0).xfxQ2(21, 1e-7, 100);
  const nearest = bilinear(0, 21, 1e-5, 100);
  const info = `${INFO}Extrapolator: error\n`;
  const member = (k) => `Extrapolator: nearest\n${memberText(k)}`;
  expect(await beyond({})).toBeGreaterThan(1.2 * nearest);
  writeFileSync(path('lhapdf.conf'), 'Extrapolator: nearest\n');
  expectClose([await beyond({}), await beyond({ info, member })], [nearest, nearest], 1e-13);
  await expectRefusal(() => beyond({ info }), 'OUT_OF_RANGE', 'x = 1e-7');
  await expectRefusal(() => beyond({ info, member }, { Extrapolator: 'error' }), 'OUT_OF_RANGE');
  rmSync(path('lhapdf.conf'));
});

test.each([
  ['Windows line ends and a byte-order mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['old Mac line ends', (text) => text.replaceAll('\n', '\r')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['gzip', (text) => gzipSync(text)],
  ['comments, blank lines and no last line end', (text) => text.replaceAll('\n', '  \n\n# note\n').trimEnd()],
  [
    'Fortran exponents, tabs and 0 for the gluon',
    (text) => text.replace(/(\d)e([+-])/g, '$1D$2').replace(' 21 ', '\t0\t'),
  ],
])('files with %s give the same set', async (_, save) => {
  const [set, clean] = [await changed({ info: save(INFO), member: (k) => save(memberText(k)) }), await loadPdfSet(own)];
  expect(set.info).toEqual(clean.info);
  expect(valuesOf(set.member(1))).toEqual(valuesOf(clean.member(1)));
});

test.each([
  ['a cut', (text) => text.split('\n').slice(0, 70).join('\n'), /line 70: the subgrid ends after \d+ of its 40 rows/],
  ['a missing value', (text) => text.replace(/ \S+e[+-]\d\n/, '\n'), /line 7: the row has 4 values for 5/],
  ['NaN', (text) => text.replace(/\S+e[+-]\d\n/, 'NaN\n'), /line 7: "NaN" is not a finite number/],
  ['knots out of order', (text) => text.replace('0.2 0.5', '0.5 0.2'), /line 4: the x knots/],
  ['other flavours', (text) => text.replaceAll('21 1 2\n', '21 1 3\n'), /line 6: Flavors lists/],
])('a member with %s is refused at its line', async (_, damage, text) => {
  const set = await changed({ member: (k) => damage(memberText(k)) });
  await expectRefusal(() => set.member(0), 'CORRUPT_FILE', text);
});

test('a wrong key is refused at its line; one of alpha_s only when that is needed', async () => {
  await expectRefusal(
    () => changed({ info: INFO.replace('NumMembers: 5', 'NumMembers: five') }),
    'CORRUPT_FILE',
    '.info, line 4',
    '"five"',
  );
  const pdf = (await changed({ info: INFO.replace('0.35, ', '') })).member(0);
  expectClose(valuesOf(pdf), wanted(0), 1e-13);
  await expectRefusal(() => pdf.alphasQ2(100), 'CORRUPT_FILE', 'line 10', 'AlphaS_Vals 6');
});

test('an absent parton is 0, the gluon is 0 or 21, and an unphysical point is refused', async () => {
  const pdf = (await loadPdfSet(own)).member(0);
  expect([pdf.xfxQ2(5, 0.1, 100), pdf.xfxQ2(0, 0.1, 100)]).toEqual([0, pdf.xfxQ2(21, 0.1, 100)]);
  for (const [x, q2] of [
    [0, 10],
    [1.1, 10],
    [0.1, -1],
    [Number.NaN, 10],
  ])
    await expectRefusal(() => pdf.xfxQ2(21, x, q2), 'OUT_OF_RANGE');
});
