import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as relic from '../../entries/relic.js';
import { signalReportSchema } from '../../schemas/signals.js';
import { scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { dataPath, hasData } from '../support/data.js';
import { expectNear } from '../support/relic.js';

const path = scratch();

async function report(...args: string[]) {
  const { code, out, error } = await gridfold('signals', ...args, '--json');
  expect([code, error.replace(/^notice: .*\n/gm, '')]).toEqual([0, '']);
  return signalReportSchema.parse(JSON.parse(out));
}

test('without tables, the parts that need them are skipped with a notice', async () => {
  const { code, out, error } = await gridfold('signals', 'singlet');
  expect(code).toBe(0);
  for (const text of ['Omega h^2', 'SI p [pb]', 'sigma v =', 'invisible width']) expect(out).toContain(text);
  for (const text of ['limit curves', 'the Sun', 'the Earth', 'photons', 'CMB'])
    expect(error).toMatch(new RegExp(`^notice: .*${text}`, 'm'));
});

test('the flags reach the library', async () => {
  const flags =
    '--set Mdm=200 --target Ge --velocities SHM++ --speeds rotation=233 --halo density=0.4,alpha=0.2 --profile einasto --sigma-terms 59,43 --no-qcd --angle 20 --cone 3 --f-eff 0.2 --rescale --set laSH=0.2';
  const got = await report('singlet', ...flags.split(' '), '--experiment', 'grids/relic/experiment.yaml');
  const point = relic.loadPoint('singlet', { set: { Mdm: 200, laSH: 0.2 } });
  const share = relic.relic(point).omegaH2 / 0.12;
  const scatterers = relic.scatterersOf(point, {
    nucleon: { qcd: false, sigmaTerms: { pionNucleon: 0.059, strange: 0.043 } },
  });
  const local = { density: 0.4 * share, velocities: relic.velocitiesOf({ distribution: 'shm++', rotation: 233 }) };
  expectNear(got.recoil.rate, relic.recoilSpectrum(scatterers, 'Ge', local).rate(), 1e-9);
  expectNear(
    got.experiments[0].ratio,
    relic.exclusionBy(relic.readExperiment('grids/relic/experiment.yaml'), scatterers, local).ratio,
    1e-9,
  );
  const region = relic.regionInDegrees({ angle: 20, cone: 3 });
  expectNear(
    got.jFactor.annihilation * got.jFactor.solidAngle,
    relic.jFactor(relic.haloOf({ profile: 'einasto', alpha: 0.2, density: 0.4 }), region),
    1e-12,
  );
  expectNear(got.cmb.pAnn, (0.2 * relic.annihilationAtRest(point).sigmaV * share ** 2) / 200, 1e-6);
});

test('it solves for a parameter, and an asymmetry leaves less to annihilate', async () => {
  const { omegaH2, solved } = await report('singlet', '--solve', 'laSH');
  expect([omegaH2, solved.name]).toEqual([expect.closeTo(0.12, 4), 'laSH']);
  const [even, odd] = [await report('zprime'), await report('zprime', '--asymmetry', '2e-12')];
  const [more, fewer] = odd.nucleon.map(({ fraction }) => fraction);
  expect(fewer).toBeLessThan(0.4);
  expectNear(odd.annihilation.sigmaV, 4 * more * fewer * even.annihilation.sigmaV, 1e-9);
});

test('a page has the plots, and keeps a name as text', async () => {
  writeFileSync(path('<b>SI.txt'), '10 1e-44\n1000 1e-45\n');
  const args = ['signals', '--mass', '100', '--si', '1e-9', '--limit', path('<b>SI.txt'), '--html', path('page.html')];
  expect((await gridfold(...args)).out).toContain('allowed');
  const page = readFileSync(path('page.html'), 'utf8');
  expect(page.match(/<svg/g)).toHaveLength(2);
  expect(page).not.toContain('<b>');
  expectBadInput(await gridfold(...args), '--force');
});

test('stored tables are filled from cards and folded', async () => {
  const tables = [];
  for (const kind of ['recoil', 'line-of-sight', 'propagation']) {
    expect((await gridfold('fill', `grids/relic/${kind}.yaml`, '-o', path(`${kind}.arrow`))).code).toBe(0);
    tables.push('--table', path(`${kind}.arrow`));
  }
  const rows = [10, 1000].flatMap((mass) => [-4, -2, -1, -0.5, 0].map((x) => `${mass} ${x} 1\n`));
  writeFileSync(path('own.dat'), `mDM Log[10,x] b\n${rows.join('')}`);
  const given = [
    '--mass',
    '100',
    '--si',
    '1e-9',
    '--sigma-v',
    '3e-26',
    '--channel',
    'b',
    '--spectrum',
    `positrons=${path('own.dat')}`,
  ];
  const got = await report(...given, ...tables, '--propagation', 'modulation=0.5');
  const [recoil, sight, propagation] = got.tables.map(({ columns }) => Object.values(columns));
  const wimp = relic.scattererOf({ mass: 100, siProton: 1e-9, siNeutron: 1e-9 });
  expectNear(
    recoil[2][3],
    relic.recoilSpectrum(wimp, 'Xe', { efficiency: '0.9 / (1 + exp(7 - E))' }).rate(8, 10),
    1e-4,
  );
  expectNear(sight[2][0], got.jFactor.annihilation, 1e-4);
  expectNear(propagation[1][4], got.fluxes[0].at10GeV, 1e-4);
  expectBadInput(await gridfold('signals', ...given, ...tables, '--profile', 'einasto'), 'halo.profile');
});

test('a scan has the signals as columns', async () => {
  const { out } = await gridfold(
    'relic-scan',
    'singlet',
    '--over',
    'Mdm=100,300',
    '--signals',
    '--f-eff',
    '0.2',
    '--json',
  );
  const { results } = JSON.parse(out).points[1];
  const alone = await report('singlet', '--set', 'Mdm=300', '--f-eff', '0.2');
  expect(results).toMatchObject({ ...relic.signalColumns(alone), siProton: alone.nucleon[0].crossSections.siProton });
});

test.each([
  [['signals'], 'Give a model'],
  [['signals', 'singlet', '--mass', '5'], '--mass'],
  [['signals', '--mass', '50', '--rescale'], 'needs a model'],
  [['signals', '--mass', '50', '--sigma-v', '1'], 'cm³/s'],
  [['signals', 'singlet', '--halo', 'densty=1'], '"density"'],
  [['signals', 'singlet', '--cone', '200'], 'in degrees'],
  [['signals', 'singlet', '--limit', 'SI=missing.csv'], 'missing.csv'],
  [['relic-scan', 'singlet', '--over', 'Mdm=100,300', '--target', 'Ge'], '--signals'],
])('%j is refused', async (args, text) => expectBadInput(await gridfold(...args), text));

test('a fault in an experiment names its line', async () => {
  writeFileSync(path('bad.yaml'), 'target: Xe\nexposure: 10\nenergies: [40, 5]\n');
  expectBadInput(
    await gridfold('signals', '--mass', '50', '--experiment', path('bad.yaml')),
    'bad.yaml',
    'line 3',
    'energies',
  );
});

test.skipIf(!hasData)('a mass outside the spectra skips the fluxes alone', async () => {
  const got = await report(
    '--mass',
    '3',
    '--si',
    '1e-6',
    '--sigma-v',
    '1e-26',
    '--channel',
    'tau',
    '--spectrum',
    dataPath('relic/spectra/PPPC_gammas.dat.gz'),
  );
  expect([got.fluxes, got.recoil.rate > 0]).toEqual([[], true]);
  expect(got.notices).toContainEqual(expect.stringMatching(/photons is skipped.*3 GeV lies outside/));
});
