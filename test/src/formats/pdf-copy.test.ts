import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convertPdfSet, loadPdfSet } from '../../../index.js';
import { RowParser } from '../../../src/kernels/row-parser.js';
import { knotTableOf } from '../../../src/pdf/knot-table.js';
import { expectRefusal, scratch } from '../../support/checks.js';
import { expectBadInput, gridfold } from '../../support/command.js';
import { memberText, Q_KNOTS, writeSet } from '../../support/lhapdf-files.js';

const path = scratch();

test('a copy has the bits and the keys of its set, also where members differ', async () => {
  const member = (k: number) =>
    k === 3 ? `ForcePositive: 2\n${memberText(k, { subgrids: Q_KNOTS.slice(1) })}` : memberText(k);
  const folder = writeSet(path('Own'), { member });
  expect(await gridfold('convert', folder, path('Copy.arrow'))).toMatchObject({
    code: 0,
    out: expect.stringContaining('Own, 5 members'),
  });
  const [text, copy] = [await loadPdfSet(folder), await loadPdfSet('Copy/2', { searchPath: [path()] })];
  expect([copy.name, copy.info, copy.defaultMember]).toEqual([text.name, text.info, 2]);
  const facts = (set) =>
    set.members().map((pdf) => [pdf.name, knotTableOf(pdf), pdf.alphasQ2(50), pdf.xfxQ2(1, 1e-7, 1)]);
  expect(facts(copy)).toEqual(facts(text));
  expectBadInput(await gridfold('convert', folder, path('Copy.arrow')), 'exists already');
});

test('a missing member stays missing, and a grid is no set', async () => {
  expect(await convertPdfSet(writeSet(path('Short'), { count: 4 }), path('short.arrow'))).toEqual({
    name: 'Short',
    members: 4,
    size: 5,
  });
  const short = await loadPdfSet(path('short.arrow'));
  expect(short.member(3).name).toBe('Short/3');
  await expectRefusal(() => short.member(4), 'MEMBER_NOT_FOUND');
  await expectRefusal(() => loadPdfSet('grids/quickstart.parquet'), 'SET_NOT_FOUND', 'holds a grid');
});

function parsed(text: string, count: number) {
  const out = new Float64Array(count);
  return RowParser.on(Buffer.from(text)).parse(0, 1, 1, out) === text.length ? [...out] : undefined;
}

test('the parser of rows rounds as the engine does', () => {
  const word = fc
    .tuple(fc.constantFrom('', '-'), fc.stringMatching(/^\d\.\d{0,18}[eE][+-][0-3]\d$/))
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(
      fc.array(word, { minLength: 1, maxLength: 30 }),
      fc.constantFrom(' ', '  ', '\t'),
      fc.constantFrom('\n', ' \r\n'),
      (words, gap, end) => {
        expect(parsed(gap + words.join(gap) + end, words.length)).toEqual(words.map(Number));
      },
    ),
    { numRuns: 500 },
  );
});

test.each([
  '1.0e+00\n',
  '1.0e+00 1.0e+00 1.0e+00\n',
  '1.0e+00 1.0e+100\n',
  '1.0e+00-1.0e+00\n',
  '1.0e+00 1.0:e+00\n',
  '1.0e+00 NaN\n',
  '1.0e+00 1.0e+00',
])('it gives up at %j', (text) => expect(parsed(text, 2)).toBeUndefined());
