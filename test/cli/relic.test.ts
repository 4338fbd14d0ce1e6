import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { crossSection, decays, freezeIn, loadPoint, relic, relicOfCrossSection } from '../../entries/relic.js';
import { relicResultSchema } from '../../schemas/relic.js';
import { expectClose, scratch } from '../support/checks.js';
import { expectBadInput, gridfold } from '../support/command.js';
import { json } from '../support/json-command.js';

const path = scratch();

test('relic passes its flags on', async () => {
  writeFileSync(path('p.par'), 'Mdm 70\nlaSH 1\n');
  const result = await json(
    'relic',
    'singlet',
    '--par',
    path('p.par'),
    '--set',
    'laSH=1/20',
    '--pin',
    'Mb=3',
    '--pin',
    'LGGH=0',
    '--no-off-shell',
  );
  const point = loadPoint('singlet', { set: { Mdm: 70, laSH: 0.05 }, pin: { Mb: 3, LGGH: 0 } });
  expect(relicResultSchema.parse(result).omegaH2).toBe(relic(point, { offShell: false }).omegaH2);
  const made = await json('relic', 'singlet', '--set', 'Mdm=1,laSH=1e-11', '--freeze-in', '1e4', '--decay-of', 'h');
  expect(made.omegaH2).toBe(
    freezeIn(loadPoint('singlet', { set: { Mdm: 1, laSH: 1e-11 } }), { reheatingTemperature: 1e4, decayOf: 'h' })
      .omegaH2,
  );
  const own = await json('relic', '--mass', '100', '--sigma-v', '0.2+3/x', '--semi', '1', '--hubble', '2*H');
  expectClose(
    [own.omegaH2],
    [
      relicOfCrossSection(
        { mass: 100, annihilation: (T) => 0.2 + 0.03 * T, semiAnnihilation: () => 1 },
        { hubble: (_, H) => 2 * H },
      ).omegaH2,
    ],
    1e-9,
  );
  const { classes, checks } = await json('relic', 'MajoranaToy', '--sector', '2=~sl,~n2', '--rates', '5');
  expect([classes.map(({ name }) => name), checks[0].particles]).toEqual([
    expect.arrayContaining(['1100', '2010', '1020', '2->10']),
    ['~sl'],
  ]);
});

test('relic warns of a sector that is not in equilibrium with itself', async () => {
  const at = (yl) => gridfold('relic', 'MajoranaToy', '--set', `Msl=103,Mn2=2000,gx=0,ys=0,yp=0,yl=${yl}`);
  expect((await at(2e-7)).error).toMatch(/^warning: ~sl and ~chi convert at only .* different sectors/);
  expect((await at(1e-3)).error).toBe('');
});

test('model lists particles, parameters, decays and cross sections', async () => {
  const point = loadPoint('zprime');
  const { particles, parameters } = await json('model', 'zprime');
  expect(particles.find(({ name }) => name === 'Zp')).toMatchObject({
    mass: 1000,
    width: decays(point, 'Zp').width,
    widthFrom: 'computed',
    charge: 0,
  });
  expect(parameters.find(({ name }) => name === 'CW')).toMatchObject({ kind: 'constraint', value: point.value('CW') });
  expect((await json('model', 'zprime', '--decays', 'h,Zp')).decays[1]).toEqual(decays(point, 'Zp'));
  const { crossSections } = await json(
    'model',
    'zprime',
    '--process',
    'W+,W-->*',
    '--sqrt-s',
    '500',
    '--cos',
    '-0.9,0.9',
    '--write-slha',
    path('z.slha'),
  );
  expect(crossSections.find(({ process }) => process === 'W+,W-->Z,Z').picobarn).toBe(
    crossSection(point, 'W+,W-->Z,Z', 500, { cosTheta: [-0.9, 0.9] }),
  );
  expect(readFileSync(path('z.slha'), 'utf8')).toContain('24 -24 2 23 23');
});

test('among all processes, one that diverges is left out with a warning', async () => {
  const { code, out, error } = await gridfold('model', 'MajoranaToy', '--process', 'l,L->*', '--sqrt-s', '500');
  expect([code, out, error]).toEqual([
    0,
    expect.stringContaining('l,L->~chi,~chi'),
    expect.stringContaining('l,L->l,L diverges'),
  ]);
});

test.each([
  ['relic', 'Give a model'],
  ['relic singlet --set Mdn=3', '"Mdm"'],
  ['relic singlet --set Mdm=0,5', 'not a number'],
  ['relic singlet --statistics quantum', 'needs --freeze-in'],
  ['relic singlet --freeze-in 1e3 --asymmetry 1e-10', '--asymmetry does not go with'],
  ['relic singlet --mass 10', '--set'],
  ['relic singlet --exclude 1200', 'no class'],
  ['relic singlet --omega 0.1', 'needs --solve'],
  ['relic grids/relic/singlet.yaml', 'is a card'],
  ['relic --mass 10 --sigma-v process.exit(1)', 'no meaning'],
  ['relic-scan singlet --over Mdm=1:2', 'low:high:count'],
  ['relic-scan singlet --over Mdn=1,2', '"Mdm"'],
  ['relic-scan singlet --over Mdm=1,2 --tolerance 1', 'tolerance'],
  ['model singlet --process e,E->e,M --sqrt-s 10', 'no tree diagram'],
  ['model singlet --process t,T->e,E --sqrt-s 10', 'below'],
  ['model singlet --sqrt-s 10', 'needs --process'],
])('%s is refused', async (line, text) => expectBadInput(await gridfold(...line.split(' ')), text));
