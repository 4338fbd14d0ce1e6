import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { solveBbn } from '../../entries/bbn.js';
import { PUBLISHED } from '../../schemas/bbn-results.js';
import { QUICK, valuesOf } from '../support/bbn.js';
import { expectClose, scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';

const path = scratch();
const bbn = (...args) => gridfold('bbn', '--network', 'key', '--tolerance', '1e-4', ...args);
const TABLE = 'grids/bbn/planck.parquet';
const json = async (run, schema = 'bbn-result') => PUBLISHED[schema].parse(JSON.parse((await run).out));

test('prints abundances with their errors and the verdict, which --check turns into the exit code', async () => {
  const { code, out, error } = await bbn('--check');
  expect([code, error]).toEqual([0, '']);
  expect(out).toMatch(/# compatible with the observations/);
  expect(out).toMatch(/\nYp +2\.46\d+e-1 +1\.\d\de-4 +2\.450e-1/);
  const excluded = await bbn('--delta-neff', '2', '--errors', 'none', '--check');
  expect([excluded.code, excluded.out.includes('EXCLUDED')]).toEqual([1, true]);
});

test('the flags say what the settings say, and change what a card says', async () => {
  writeFileSync(
    path('card.yaml'),
    'omegaB: 0.03\nlifetime: 870\ncomponents:\n  - { type: dark-density, kappa: 1/10, exponent: 5 }\n',
  );
  const flags = [
    '--eta',
    '6e-10',
    '--xi',
    '0.01,0,0.2',
    '--without',
    'radiative,qedPlasma',
    '--scale',
    'd + p -> He3=1.1',
    '--errors',
    'none',
  ];
  const more = [
    '--add',
    'wimp particle=Dirac, coupling=neutrinos, mass=9 MeV',
    '--set',
    'dark-density.exponent=6',
    '--set',
    'decoupling=instantaneous',
  ];
  const result = await json(bbn(path('card.yaml'), ...flags, ...more, '--observe', 'li7/h=5e-10±1e-10', '--json'));
  const direct = solveBbn({
    ...QUICK,
    ...{
      eta: 6e-10,
      lifetime: 870,
      xiE: 0.01,
      xiTau: 0.2,
      decoupling: 'instantaneous',
      rateScale: { 'd(p,g)He3': 1.1 },
    },
    corrections: { radiative: false, qedPlasma: false },
    components: [
      { type: 'dark-density', kappa: 0.1, exponent: 6 },
      { type: 'wimp', particle: 'dirac', coupling: 'neutrinos', mass: 0.009 },
    ],
  });
  expectClose(valuesOf(result), valuesOf(direct), 1e-9);
  expect(result.verdict.observations.at(-1)).toMatchObject({ observable: 'Li7/H', value: 5e-10, error: 1e-10 });
});

test.each([
  ['nuclides', /\nBe7 +\d/],
  ['correlations', /\nD\/H +-?0\.\d+ +1\.0000 +-0\.8/],
  ['budget', /\nH2 \+ p -> He3 \+ g +\S+ +-1\.\de-2/],
  ['history', /time \[s\] +T \[MeV\]/],
  ['rates', /Coc et al\. 2015/],
])('--show %s', async (view, pattern) =>
  expect((await bbn('--show', view, '--errors', 'linear')).out).toMatch(pattern),
);

test.each(['wimp', 'own-physics'])('the card %s runs', async (name) => {
  const { code, error, out } = await gridfold('bbn', `grids/bbn/${name}.yaml`, '--errors', 'none');
  expect([code, error, out.includes('chi2')]).toEqual([0, '', true]);
});

test('a scan keeps its failed points apart, and is drawn with its border; so are the history and the diagram', async () => {
  const scan = [
    '--add',
    'reheating kappa=0 exponent=6',
    '--scan',
    'reheating.exponent=3:6:2',
    '--scan',
    'reheating.kappa=1e-3:1:3:log',
  ];
  const run = bbn(...scan, '--map', path('map.svg'), '--history', path('history.svg'), '--json');
  const { points } = await json(run, 'bbn-scan');
  expect(points.map(({ verdict }) => verdict?.excluded)).toEqual([undefined, undefined, undefined, false, true, true]);
  expect((await run).error).toMatch(/warning: 3 of 6 points have no result.*stops cooling/);
  await gridfold('bbn', '--table', TABLE, '--schramm', path('schramm.svg'));
  await gridfold(
    'bbn',
    '--table',
    TABLE,
    '--scan',
    'omegaB=0.02:0.025:5',
    '--scan',
    'deltaNeff=-1:1:5',
    '--map',
    path('map.svg'),
    '--force',
  );
  for (const [name, text] of [
    ['map', 'mark-line'],
    ['history', '>He4<'],
    ['schramm', '>Li7/H<'],
  ]) {
    expect(readFileSync(path(`${name}.svg`), 'utf8')).toContain(text);
  }
  expectBadInput(await bbn('--history', path('history.svg')), '--force');
});

test('a table answers in place of a solve, for its own card too, and is exported', async () => {
  const result = await json(
    gridfold(
      'bbn',
      'grids/bbn/planck.yaml',
      '--table',
      TABLE,
      '--eta',
      '6e-10',
      '--preset',
      'precise',
      '--network',
      'standard',
      '--json',
    ),
  );
  expectClose(valuesOf(result), valuesOf(solveBbn({ eta: 6e-10 })), 1e-5);
  expect((await gridfold('bbn-export', TABLE, '--format', 'class', '--rows', '4,5', '-o', path('sBBN.dat'))).code).toBe(
    0,
  );
  expect(readFileSync(path('sBBN.dat'), 'utf8')).toContain('\n4 5\n');
});

test.each([
  [['--table', TABLE, '--omega-b', '0.03'], 'and not 0.03'],
  [['--table', TABLE, '--network', 'key'], 'network = "standard"'],
  [['--table', TABLE, '--without', 'radiative'], 'corrections.radiative = true'],
  [['--table', TABLE, '--add', 'dark-density kappa=1 exponent=4'], 'components'],
  [['--table', TABLE, '--show', 'nuclides'], 'Leave out --table'],
  [['--add', 'wimp mass=1MeV'], 'components[0].particle is missing'],
  [['--set', 'decupling=alterbbn'], 'the nearest is "decoupling"'],
  [['--scan', 'omegab=0.01:0.02'], 'the nearest is "omegaB"'],
  [['--scan', 'omegaB=0.02'], 'is no range'],
  [['--scan', 'omegaB=0.02:0.01'], 'must rise'],
  [['--map', path('no.svg')], 'two parameters'],
  [['--draws', '10'], 'monte-carlo'],
  [['--observe', 'Yp=0.24'], 'a value and an error'],
  [['--add', 'dark-entropy kappa=10 exponent=4'], 'past T = 2.327 MeV'],
])('%j is refused', async (args, text) => expectBadInput(await gridfold('bbn', ...args), text));

test('a fault in a card is named with its line, and one in a flag is not', async () => {
  writeFileSync(path('bad.yaml'), 'kind: bbn\ndeltaNeff: -5\nparameters:\n  omegaB: { from: 0.01, to: 0.02 }\n');
  expectBadInput(await gridfold('bbn', path('bad.yaml')), 'line 2', 'deltaNeff');
  expectBadInput(await gridfold('fill', path('bad.yaml'), '-o', path('bad.parquet')), 'line 2');
  expect((await gridfold('bbn', path('bad.yaml'), '--delta-neff', '-6')).error).not.toContain('line');
});
