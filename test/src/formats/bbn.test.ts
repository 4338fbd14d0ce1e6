import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { create } from 'tar';
import { describe, expect, test } from 'vitest';
import { listRates, readBbnCard, readPrimat, readRateTable, readReaclib, solveBbn } from '../../../entries/bbn.js';
import { Heat } from '../../../src/bbn/nuclear/curve.js';
import { Reaction } from '../../../src/bbn/nuclear/reaction.js';
import { QUICK, valuesOf } from '../../support/bbn.js';
import { expectClose, expectRefusal, quiet, scratch } from '../../support/checks.js';

const path = scratch();
function written(name, content) {
  mkdirSync(dirname(path(name)), { recursive: true });
  writeFileSync(path(name), content);
  return path(name);
}
const rateAt = (data, t9) => new Reaction(data).rate(new Heat().set(t9));

describe('REACLIB', () => {
  const field = (number, width) =>
    number
      .toExponential(width - 7)
      .replace(/e([+-])(\d)$/, 'e$10$2')
      .padStart(width);
  const set = (names, label, flags, release, a) =>
    [
      `${' '.repeat(5)}${names
        .map((name) => name.padStart(5))
        .join('')
        .padEnd(38)}${label.padStart(4)}${flags.padEnd(5)}${field(release, 12)}`,
      ...[a.slice(0, 4), a.slice(4)].map((row) => row.map((number) => field(number, 13)).join('')),
    ].join('\n');
  const sets = [
    [1, set(['n', 'p'], 'wc12', 'w', 0.78, [-6.78, 0, 0, 0, 0, 0, 0])],
    [1, set(['be7', 'li7'], 'ec', 'w', 0.86, [-23, 0, 0, 0, 0, 0, 0])],
    [1, set(['o19', 'f19'], 'wc12', 'w', 4.8, [-3.5, 0, 0, 0, 0, 0, 0])],
    [2, set(['o17', 'n', 'o16'], 'test', 'nv', -4.14, [3 + 21.9, -48, 0, 0, 0, 0, 1.5])],
    [2, set(['o17', 'n', 'o16'], 'test', 'rv', -4.14, [9 + 21.9, -48 - 2, 0, 0, 0, 0, 0])],
    [4, set(['n', 'o16', 'o17'], 'test', 'n', 4.14, [3, 0, 0, 0, 0, 0, 0])],
    [4, set(['n', 'o16', 'o17'], 'test', 'r', 4.14, [9, -2, 0, 0, 0, 0, -1.5])],
    [4, set(['p', 'd', 'he3'], 'test', 'n', 5.49, [8.9, 0, -3.72, 0.2, 0.1, -0.01, 0.33])],
    [4, set(['p', 'al*6', 'si27'], 'test', 'n', 7.7, [1, 0, 0, 0, 0, 0, 0])],
    [4, set(['p', 'fe56', 'co57'], 'test', 'n', 6, [1, 0, 0, 0, 0, 0, 0])],
  ];
  const second = sets.map(([chapter, text]) => `${chapter}\n${text}\n`).join('');
  const first = sets
    .map(([chapter, text], k) => `${chapter === sets[k - 1]?.[0] ? '' : `${chapter}\n   \n   \n`}${text}\n`)
    .join('');

  test('both layouts give the sums of their sets, the reverse rate, and warnings for the rest', () => {
    const warnings = [];
    const rates = readReaclib(written('two', second), { onWarning: ({ message }) => warnings.push(message) });
    expect(readReaclib(written('one', first.replaceAll('\n', '\r\n')), quiet)).toEqual(rates);
    expect(rates.map(({ reaction }) => reaction)).toEqual(['o19 -> f19', 'n + o16 -> o17', 'd + p -> he3']);
    expectClose([rateAt(rates[1], 2)], [Math.exp(3) + Math.exp(9 - 1) * 2 ** -1.5], 1e-12);
    expectClose([rates[1].reverse.factor, rates[1].reverse.q9], [Math.exp(21.9), 48], 1e-9);
    expect(warnings).toEqual([
      expect.stringContaining('1 electron capture'),
      expect.stringContaining('reverse of 1 reaction'),
    ]);
  });

  test('extends the network up to its mass cut, and replaces rates only when asked', () => {
    const file = written('two', second);
    const withFile = (options) => solveBbn({ tolerance: 1e-3, rates: readReaclib(file, { ...options, ...quiet }) });
    const [plain, extended] = [solveBbn({ tolerance: 1e-3 }), withFile({ massCut: 17 })];
    expect(Object.keys(extended.ratios).slice(26)).toEqual(['O17']);
    expect(extended.ratios.O17).toBeGreaterThan(0);
    expectClose(valuesOf(extended), valuesOf(plain), 1e-3);
    expect(Math.abs(withFile({ replace: true }).abundances['D/H'] / plain.abundances['D/H'] - 1)).toBeGreaterThan(0.01);
  });

  test.each([
    [second.slice(0, -30), 'line 40: 3 coefficients are needed'],
    [second.slice(2), 'line 1: a chapter'],
    ['1\nhello\n', 'line 2'],
    ['', 'holds no rate'],
  ])('a damaged file is refused', (text, place) =>
    expectRefusal(() => readReaclib(written('bad', text)), 'CORRUPT_FILE', place),
  );
});

const T9 = Array.from({ length: 60 }, (_, k) => 0.01 * 1000 ** (k / 59));
const capture = (t9) => 2650 * t9 ** (-2 / 3) * Math.exp(-3.72 / Math.cbrt(t9)) * (1 + 4 * t9);
const TABLE = T9.map((t9) => `${t9} ${capture(t9)} 1.04\n`).join('');

describe('a table of a rate', () => {
  test('is interpolated, in any order of its rows and as a spreadsheet saves it', () => {
    const data = readRateTable(written('a.txt', `# d + p [d_p__He3_g] ref=Somebody 2020\n${TABLE}`));
    expect([data.reaction, data.source]).toEqual(['d_p__He3_g', 'Somebody 2020']);
    expectClose([rateAt(data, 0.77), new Reaction(data).bound(new Heat(), 1)], [capture(0.77), 1.04], 1e-6);
    expect(rateAt(data, 0.005)).toBeLessThan(capture(0.01) / 10);
    const saved = `\ufeffT9;rate;factor\r\n${TABLE.trim().split('\n').reverse().join('\r\n').replaceAll(' ', ';').replaceAll('.', ',')}`;
    expect(readRateTable(written('b.csv', saved), { reaction: 'd(p,g)He3' }).rate).toEqual(data.rate);
  });

  test('of a reaction that costs energy keeps its reverse finite below the rows', () => {
    const rows = T9.filter((t9) => t9 > 0.15).map((t9) => `${t9} ${5e8 * Math.exp(-8.863 / t9)}\n`);
    const reverse = { factor: 1, q9: -8.863 };
    const table = { ...readRateTable(written('c.txt', rows.join('')), { reaction: 't(p,n)He3' }), reverse };
    const [tabulated, exact] = [table, { ...table, rate: '5e8 * exp(-8.863 / T9)' }].map((data) =>
      valuesOf(solveBbn({ ...QUICK, rates: [data] })),
    );
    expectClose(tabulated, exact, 1e-5);
  });

  test.each([
    [TABLE.replaceAll('1.04', '0.04'), 'write 1.05 for 5%'],
    [`${TABLE}10 5 1.1\n`, 'two rows'],
    [`${TABLE}0.5 0 1.1\n`, 'is 0 at T9 = 0.5'],
    [`${TABLE}0.5 -1 1.1\n`, 'no rate negative'],
    [`rate,T9,factor\n${TABLE}`, 'in the order'],
    ['1 2\n2 3\n', 'at least 4 rows'],
  ])('with a fault is refused', (text, problem) =>
    expectRefusal(() => readRateTable(written('bad.txt', text), { reaction: 'd(p,g)He3' }), 'CORRUPT_FILE', problem),
  );

  test('in kelvin is warned of', () => {
    const warnings = [];
    readRateTable(written('k.txt', '1e8 1\n2e8 2\n1e9 3\n2e9 4\n'), {
      reaction: 'd(p,g)He3',
      onWarning: ({ code }) => warnings.push(code),
    });
    expect(warnings).toEqual(['EXTRAPOLATED']);
  });
});

describe('a folder in the layout of PRIMAT', () => {
  const history = [0.05, 0.5, 2, 8, 20].map((x) => `${x},1,1.002,1.001,1.001,0.001,0\n`).join('');
  const files = {
    'nuclear/networks/Mine.txt': '# a comment\nd_p__He3_g, d_p__He3_g_other.txt\nt__He3_Bm\n',
    'nuclear/tables/d_p__He3_g/d_p__He3_g_other.txt.gz': gzipSync(`# ref=Somebody 2020\n${TABLE}`),
    'nuclear/tables/decays.txt': '#name halflife rate\nt__He3_Bm 3.9e8 1.8e-9 1 Somebody 2003\n',
    'csv/detailed_balance.csv': 'reaction,Q_keV,alpha,beta,gamma\nd_p__He3_g,5493,1.6e10,1.5,-63.75\n',
    'NEVO/NEVOPRIMAT_col_1_7.csv': history,
    'weak/nTOp_thermal_a.txt': '# {"QED_corrections":false}\n1 9 9\n2 9 9\n3 9 9\n4 9 9\n',
    'weak/nTOp_thermal_b.txt': '# {"QED_corrections":true}\n1e9 1 2\n2e9 1 2\n3e9 1 2\n4e9 1 2\n',
  };
  for (const [name, content] of Object.entries(files)) written(`primat/data/${name}`, content);

  test('is read, also from an archive', async () => {
    const { networks, decoupling, thermal } = await readPrimat(path('primat'));
    expect(networks.mine.map(({ source, reverse }) => [source, reverse])).toEqual([
      ['Somebody 2020', { factor: 1.6e10, q9: 63.75 }],
      ['Somebody 2003', undefined],
    ]);
    expect([decoupling.massOverT, decoupling.spectra, thermal.toNeutron]).toEqual([
      [0.05, 0.5, 2, 8, 20],
      undefined,
      [2, 2, 2, 2],
    ]);
    await create({ gzip: true, file: path('all.tgz'), cwd: path() }, ['primat']);
    expect((await readPrimat(path('all.tgz'))).networks).toEqual(networks);
  });

  test('that lacks a table says so when the table is needed', async () => {
    const primat = await readPrimat(path('primat'));
    await expectRefusal(
      () => solveBbn({ primat, network: 'key', corrections: { spectralDistortions: true } }),
      'INVALID_ARGUMENT',
      'NEVOGrid.csv',
    );
    await expectRefusal(() => solveBbn({ primat }), 'INVALID_ARGUMENT', 'has no large network');
    const warnings = [];
    solveBbn(
      { ...QUICK, primat, corrections: { thermal: false } },
      { onWarning: ({ message }) => warnings.push(message) },
    );
    expect(warnings).toEqual([expect.stringContaining('spectralDistortions')]);
    written('empty/readme.txt', 'nothing');
    await expectRefusal(() => readPrimat(path('empty')), 'FILE_NOT_FOUND', 'none of');
    await expectRefusal(() => readPrimat(path('nowhere')), 'FILE_NOT_FOUND', 'nowhere');
  });
});

test('a card finds its files beside itself, and a complaint about it names the line', async () => {
  written('cards/luna.txt', TABLE);
  const text =
    'network: key\ncomponents:\nrates:\n  - { reaction: "d(p,g)He3", file: luna.txt, source: mine }\n  - { reaction: "O16(p,g)F17", rate: 1 }\n';
  const card = await readBbnCard(written('cards/card.yaml', text));
  expect(
    listRates({ ...card.settings, rates: card.settings.rates.slice(0, 1) }).filter(({ source }) => source === 'mine'),
  ).toHaveLength(1);
  const blamed = async () => {
    throw card.blamed(await (async () => solveBbn(card.settings))().catch((error) => error));
  };
  await expectRefusal(blamed, 'INVALID_CARD', 'line 5', 'rates[1]');
  await expectRefusal(
    () => readBbnCard(written('bad.yaml', 'rates:\n  - { file: a, replace: true }\n')),
    'INVALID_CARD',
    'does not go with file',
  );
});
