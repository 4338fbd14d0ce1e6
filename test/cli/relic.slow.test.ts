import { readFileSync } from 'node:fs';
import { tableFromIPC } from '@uwdata/flechette';
import { expect, test } from 'vitest';
import { relicScanSchema } from '../../schemas/relic.js';
import { expectClose, scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { json } from '../support/json-command.js';

const path = scratch();

test('relic prints for people, and draws Y(T)', async () => {
  const { out } = await gridfold('relic', 'singlet', '--solve', 'laSH', '--plot', path('y.svg'));
  expect(out).toMatch(
    /^# laSH = 0\.018\d+\n# Omega h\^2 = 0\.1200\n# ~S of 100 GeV.*x_f = 22\.9\d\nchannel +share \[%\]\n~S,~S->W\+,W- +73\.\d/,
  );
  expect(readFileSync(path('y.svg'), 'utf8')).toMatch(/<svg[\s\S]*x = m \/ T/);
  expect((await gridfold('relic', 'singlet', '--history', '--csv')).out).toMatch(
    /^T \[GeV\],Y ~S,Y_eq ~S\n100,0\.00\d+/,
  );
});

test('the example cards fill, and their tables serve relic', async () => {
  for (const name of ['singlet', 'zprime']) {
    const { relativeDifference, omegaH2 } = await json(
      'fill',
      `grids/relic/${name}.yaml`,
      '-o',
      path(`${name}.parquet`),
    );
    expect(Math.abs(relativeDifference)).toBeLessThan(1e-3);
    expectClose([(await json('relic', path(`${name}.parquet`))).omegaH2], [omegaH2], 1e-3);
  }
  expectBadInput(await gridfold('relic', path('singlet.parquet'), '--set', 'Mdm=60'), 'Mdm = 58');
  expectBadInput(await gridfold('relic', path('singlet.parquet'), '--no-off-shell'), 'offShell');
  await json('fill', 'grids/relic/thermal-weights.yaml', '-o', path('w.arrow'));
  const { omegaH2 } = await json('relic', path('w.arrow'), '--mass', '100', '--sigma', '0.7*(s-2*m^2)/(s*v/2)');
  expectClose([omegaH2], [(await json('relic', '--mass', '100', '--sigma-v', '0.7')).omegaH2], 1e-4);
});

test('a scan writes Arrow, CSV and a plot, and goes on after a failed point', async () => {
  const scan = ['relic-scan', 'MajoranaToy', '--over', 'Msl=90:130:3', '--over', 'yl=0.1:1:2:log'];
  const { code, out, error } = await gridfold(...scan, '-o', path('s.arrow'), '--plot', path('s.svg'), '--json');
  expect([code, error]).toEqual([0, expect.stringContaining('2 of 6 points failed')]);
  const { points } = relicScanSchema.parse(JSON.parse(out));
  const rows = tableFromIPC(readFileSync(path('s.arrow'))).toArray();
  expect(rows[0]).toEqual({
    Msl: 90,
    yl: 0.1,
    omegaH2: null,
    xF: null,
    failure: expect.stringContaining('electrically charged'),
  });
  expect(rows[5]).toEqual({ Msl: 130, yl: 1, ...points[5].results, failure: null });
  expect(readFileSync(path('s.svg'), 'utf8')).toContain('Ω h²');
  expectBadInput(await gridfold(...scan, '-o', path('s.arrow')), '--force');
  await gridfold(
    'relic-scan',
    'singlet',
    '--over',
    'Mdm=60,200',
    '--solve',
    'laSH',
    '--omega',
    '0.06',
    '-o',
    path('s.csv'),
  );
  expect(readFileSync(path('s.csv'), 'utf8')).toMatch(/^Mdm,laSH,omegaH2,xF,failure\n60,0\.000\d+,0\.0(5999|6000)\d+,/);
  expect((await gridfold('relic-scan', 'MajoranaToy', '--over', 'Msl=50,60')).code).toBe(1);
});
