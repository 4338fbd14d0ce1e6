import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as relic from '../../entries/relic.js';
import { loadPdfSet } from '../../index.js';
import { signalReportSchema } from '../../schemas/signals.js';
import { scratch } from '../support/checks.js';
import { gridfold } from '../support/command.js';
import { dataPath, hasData } from '../support/data.js';
import { json } from '../support/json-command.js';
import { expectNear, publicModel } from '../support/relic.js';

const path = scratch();

test('a collider card gives a grid with scale and PDF errors', async () => {
  const filled = await json('fill', 'grids/relic/dileptons.yaml', '-o', path('mumu.parquet'));
  for (const { relativeDifference } of filled.bins) expect(Math.abs(relativeDifference)).toBeLessThan(1e-4);
  const { bins } = await json(
    'convolve',
    path('mumu.parquet'),
    '--pdf',
    'gridfold-hera',
    '--scales',
    '7',
    '--pdf-errors',
  );
  const settings = { final: 'm,M', energy: 13000, bins: { mass: [900, 1100] }, ptMin: 30 };
  const [want] = relic.hadronicCrossSection(
    relic.loadPoint('zprime'),
    settings,
    (await loadPdfSet('gridfold-hera')).member(),
  );
  expectNear(bins[2].value, want, 2e-4);
});

test.skipIf(!hasData)('the whole report of the inert doublet', async () => {
  const model = dataPath('relic/models/IDM');
  const flags = [
    '--par',
    `${model}/data1.par`,
    '--data',
    dataPath('relic'),
    '--collider',
    '13600',
    '--html',
    path('idm.html'),
    '--json',
  ];
  const { code, out } = await gridfold('signals', model, ...flags);
  const { limits, fluxes, capture, collider, cmb } = signalReportSchema.parse(JSON.parse(out));
  expect([code, limits.length, fluxes.length, capture.length, cmb.ratio > 0]).toEqual([0, 8, 4, 2, true]);
  expect(collider.processes[0].final).toContain('~H+');
  expect(readFileSync(path('idm.html'), 'utf8').match(/<svg/g)).toHaveLength(3);
});

test.skipIf(!hasData)('a light inert doublet has the invisible Z width of two scalars', () => {
  const point = publicModel('IDM').point({ set: { MHX: 30, MH3: 30, MHC: 100, Mh: 125 } });
  const [mass, sine2] = [point.mass(23), point.value('SW') ** 2];
  const want = (point.value('EE') ** 2 * mass * (1 - (60 / mass) ** 2) ** 1.5) / (192 * Math.PI * sine2 * (1 - sine2));
  const { z } = relic.invisibleWidths(point);
  expectNear(z.width, want, 1e-9);
  expectNear(z.ratio, want / 5e-4, 1e-9);
});

test.skipIf(!hasData)('two components add in the recoils, and annihilate with their mean mass', () => {
  const point = publicModel('Z5M').point();
  const [first, second, both] = [{ '~x1': 1 }, { '~~x2': 1 }, { '~x1': 0.3, '~~x2': 0.7 }].map((fractions) =>
    relic.signals(point, { fractions }),
  );
  expectNear(both.recoil.rate, 0.3 * first.recoil.rate + 0.7 * second.recoil.rate, 1e-6);
  expectNear(1 / both.annihilation.mass, 0.3 / point.mass('~x1') + 0.7 / point.mass('~~x2'), 1e-12);
});

test.skipIf(!hasData)('a scan with tables gives the same on two threads as on one', async () => {
  const scan = async (threads: string) =>
    JSON.parse(
      (
        await gridfold(
          'relic-scan',
          'singlet',
          '--over',
          'Mdm=70,100,200,400',
          '--signals',
          '--data',
          dataPath('relic'),
          '--threads',
          threads,
          '--json',
        )
      ).out,
    ).points;
  const one = await scan('1');
  expect(Object.keys(one[3].results)).toEqual(
    expect.arrayContaining(['limitRatio', 'antiprotonsAt10GeV', 'cmbRatio', 'captureSun']),
  );
  expect(await scan('2')).toEqual(one);
});
