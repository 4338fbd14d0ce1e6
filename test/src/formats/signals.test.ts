import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as relic from '../../../entries/relic.js';
import { scratch } from '../../support/checks.js';
import { dataPath, hasData } from '../../support/data.js';
import { expectNear } from '../../support/relic.js';

const path = scratch();
const file = (name: string, text: string) => {
  writeFileSync(path(name), text);
  return path(name);
};

describe.skipIf(!hasData)('the public tables', () => {
  const data = hasData && relic.readSignalData(dataPath('relic'));
  test.each([
    ['CRESST', 'SI', 'CaWO4', 0.16, 473.589],
    ['DarkSide', 'SI', 'Ar', 1.8126697339684945, 2.903498e-5],
    ['SI_LZ_2023', 'SI', 'Xe', 9, 3.88141e-10],
    ['SI_LZ_2024', 'SI', 'Xe', 9, 9.797484e-11],
    ['SDn_LZ', 'SDn', 'Xe', 9, 1.157356e-5],
    ['SDp_LZ', 'SDp', 'Xe', 9, 3.572334e-4],
    ['PandaX', 'SI', 'Xe', 5, 2.41e-8],
    ['XENON1T', 'SI', 'Xe', 6, 2.49e-8],
    ['XENONnT', 'SI', 'Xe', 10, 2.058802e-10],
    ['PICO60', 'SDp', 'C3F8', 3.8992, 9.7103e-2],
  ])('the limit of %s has its own column and unit', (part, kind, target, mass, picobarn) => {
    const curve = data.limits.find(({ name }) => name.includes(part));
    expect(curve).toMatchObject({ kind, target });
    expectNear(relic.limitAt(curve, mass), picobarn, 1e-6);
  });
  test('every file is found', () => {
    const count = (folder: string) =>
      readdirSync(dataPath(`relic/${folder}`)).filter((name) => name !== 'LICENSE').length;
    expect([data.limits.length, data.shellModels.length, data.spectra.length + 1]).toEqual(
      ['limits', 'nuclear', 'spectra'].map(count),
    );
    expect(data.spectra.map(({ product, channels }) => [product, Object.keys(channels).length])).toEqual([
      ['photons', 28],
      ['nuMu', 28],
      ['positrons', 28],
      ['antiprotons', 14],
    ]);
    expect([data.sun.name, data.earth.elements.Fe[0], data.deposition.rows.length]).toEqual(['Sun', 0.855, 40]);
    const xenon = data.shellModels.find(({ A }) => A === 131);
    expect([xenon.s00[0], xenon.s11[0], xenon.s01[0]]).toEqual([
      0.0417857,
      (0.0167361 + 0.0271052) / 2,
      (-0.0675438 - 0.0529487) / 2,
    ]);
  });
});

test('a limit as a spreadsheet saves it', () => {
  const curve = relic.readLimitCurve(
    file('my_SDn.csv', '\ufeffmass;median;observed [pb]\r\n100;9;2,5E-06\r\n10;9;1,5E-05\r\n'),
  );
  expect(curve).toMatchObject({ kind: 'SDn', masses: [10, 100], limits: [1.5e-5, 2.5e-6] });
});

test('a limit whose kind or unit is unclear is refused', () => {
  expect(() => relic.readLimitCurve(file('limit.txt', '10 1e-44\n100 1e-45\n'))).toThrow(/SI, SDp or SDn/);
  expect(() => relic.readLimitCurve(file('SI.txt', '10 1e-8\n100 1e-9\n'))).toThrow(/If the unit is pb/);
  expect(() => relic.readLimitCurve(file('SI_twice.txt', '10 1e-44\n10 1e-45\n'))).toThrow(/two rows/);
});

test.each([
  ['NaN,1e-44\n20,1e-45\n30,1e-45\n', /line 1: "NaN"/],
  ['10,1e-44\n#N/A,1e-45\n30,1e-45\n', /line 2: "#N\/A"/],
  ['1e-44,10\n1e-45,20\n', /first column must be the mass/],
  ['mass,median,limit\n10,1e-44\n20,1e-45\n', /column/],
])('a spoilt limit %j is refused', (text, message) => {
  expect(() => relic.readLimitCurve(file('spoilt_SI.csv', text))).toThrow(message);
});

test('spectra are linear in ln m at fixed x, and a cut file is refused', () => {
  const rows = [10, 1000].flatMap((mass, k) => [-3, -2, -1, -0.5, 0].map((x) => `${mass} ${x} ${1 + 2 * k} 5\n`));
  const head = '# mDM Log[10,x] dNdLog10x[b] dNdLog10x[tau]\n';
  const table = relic.readSpectra(file('AtProduction-Gamma.dat', head + rows.join('')));
  expectNear(relic.annihilationSpectrum(table, 'b', 100).at(4), 2 / (4 * Math.LN10), 1e-12);
  expect(() => relic.annihilationSpectrum(table, 'W', 100)).toThrow(/no channel "W"/);
  expect(() => relic.readSpectra(file('cut_gammas.dat', head + rows.slice(0, -1).join('')))).toThrow(/Is it cut/);
});

test('a folder without tables is an error', () => {
  mkdirSync(path('empty'));
  expect(() => relic.readSignalData(path('empty'))).toThrow(/no table with a known name/);
});
