import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  builtInModels,
  decays,
  formatSlha,
  loadModel,
  loadPoint,
  readParameterFile,
  readSlha,
  relic,
  slhaOf,
  slhaValue,
} from '../../../entries/relic.js';
import { axialLoop, fermionLoop, scalarLoop, vectorLoop } from '../../../src/relic/model/functions/form-factors.js';
import { expectClose, expectRefusal, scratch } from '../../support/checks.js';
import { writeModel } from '../../support/relic.js';

const path = scratch();
let made = 0;
const folder = (rows, base?) => writeModel(path(`model${made++}`), rows, base);
const valuesOf = (func: string[], options?) => loadModel(folder({ vars: ['a|2', 'b|-3'], func }), options).point();

describe('formulas', () => {
  test.each([
    ['-a^2 + pow(a, 3)/Sqrt2^2', 0],
    ['cabs(sqrt(b)) ^ 2', 3],
    ['sqrt(b)*sqrt(b)', -3],
    ['creal(exp(i*Pi)) + cimag(log(-1))', Math.PI - 1],
    ['creal(sin(asin(a))) + creal(cos(acos(b))) + cimag(tan(atan(a*i)))', 1],
    ['if(b, 1/0, a) % the other branch is never evaluated', 2],
    ['fabs(b) + 1.5D1', 18],
  ])('%s', (formula, want) => expect(valuesOf([`*x|${formula}`]).value('x')).toBeCloseTo(want, 12));

  test('a function of the user, and a pin, reach what follows them', () => {
    const point = valuesOf(['x|twice(a)', 'y|x+b'], { functions: { twice: (value) => 2 * value } });
    expect(
      [point, point.with({ set: { a: 5 } }), point.with({ pin: { x: 1 }, set: { a: 5 } })].map((each) =>
        each.value('y'),
      ),
    ).toEqual([1, 7, -2]);
  });

  test('mass matrices are rebuilt by their eigenvalues, in the order of size', () => {
    const indices = [1, 2, 3];
    const rebuilt = (id, left) =>
      indices.flatMap((i) =>
        indices.map(
          (j) =>
            `${id}${i}${j}|${indices.map((k) => `${left}(${id},${k},${i})*MassArray(${id},${k})*MixMatrix(${id},${k},${j})`).join('+')}`,
        ),
      );
    const point = valuesOf([
      's|rDiagonal(3, 1,2,3, -9,5, 6)',
      'g|rDiagonalA(3, 1,2,3, 4,-5,6, 7,8,9)',
      ...rebuilt('s', 'MixMatrix'),
      ...rebuilt('g', 'MixMatrixU'),
      ...indices.map((k) => `m${k}|MassArray(s,${k})`),
    ]);
    const entries = (id) => indices.flatMap((i) => indices.map((j) => point.value(`${id}${i}${j}`)));
    expectClose(entries('s'), [1, 2, 3, 2, -9, 5, 3, 5, 6], 1e-12);
    expectClose(entries('g'), [1, 2, 3, 4, -5, 6, 7, 8, 9], 1e-12);
    const masses = indices.map((k) => point.value(`m${k}`));
    expect(masses.map(Math.abs)).toEqual(masses.map(Math.abs).sort((x, y) => x - y));
    expect(masses[2]).toBeLessThan(0);
  });

  test('the loop functions have their heavy limits, and their series join the closed forms', () => {
    const loops = [fermionLoop, vectorLoop, scalarLoop, axialLoop];
    expectClose(
      loops.map((loop) => loop(0).re),
      [4 / 3, -7, 1 / 3, 2],
      1e-14,
    );
    expectClose(
      loops.map((loop) => loop(1e-3 - 1e-12).re),
      loops.map((loop) => loop(1e-3).re),
      1e-9,
    );
  });

  test('the loop of a pseudoscalar is found from its vertex', () => {
    const func = [
      'found|cabs(lGG5higgs(200, "a0"))',
      'listed|cabs(hGGodd(200, alphaQCD(200)/Pi, 1, 1, 3, Mtp, 0.5/Mt))/2',
    ];
    const point = loadModel(
      folder({ func, prtcls: ['a|a0|a0|36|0|MZ|0|1|'], lgrng: ['T|t|a0||0.5*i|G5'] }, 'singlet'),
    ).point();
    expect(point.value('found')).toBeGreaterThan(0);
    expectClose([point.value('found')], [point.value('listed')], 1e-12);
  });
});

describe('a model is refused with its file and line', () => {
  test.each([
    [{ func: ['x|sqr(2)'] }, 'INVALID_MODEL', /func1.mdl, line 19: unknown function "sqr"; the nearest is "sqrt"/],
    [{ func: ['x|constructor(2)'] }, 'INVALID_MODEL', /unknown function/],
    [{ func: ['x|System("ls")'] }, 'UNSUPPORTED', /line 19: System starts a program/],
    [{ func: ['x|openAppend("f")'] }, 'UNSUPPORTED', /writes a file/],
    [{ func: ['x|access("../f", 0)'] }, 'FILE_ACCESS', /outside the model's folder/],
    [{ func: ['x|y', 'y|x'] }, 'INVALID_MODEL', /depends on itself/],
    [{ func: ['x|2*(MW'] }, 'INVALID_MODEL', /func1.mdl, line 19: .*"\)" is missing/],
    [{ func: ['x|MWW'] }, 'INVALID_MODEL', /"MWW".*the nearest is "MW"/],
    [{ vars: ['MW|80'] }, 'INVALID_MODEL', /MW is already defined/],
    [{ prtcls: ['x|x|X|99|0|MW|0|6|'] }, 'UNSUPPORTED', /prtcls1.mdl, line 22: x is a colour sextet/],
    [{ prtcls: ['x|x|X|99|3|MW|0|1|'] }, 'UNSUPPORTED', /2\*spin = 3/],
    [{ prtcls: ['x|x|X|99|0'] }, 'INVALID_MODEL', /needs 9 fields/],
    [{ prtcls: ['x|x|X|99|0|MW|0|3|'], lgrng: ['u|d|x||1|1'] }, 'UNSUPPORTED', /lgrng1.mdl, line \d+: .*ε_ijk/],
    [{ lgrng: ['E|m|Zq||1|G(m3)'] }, 'INVALID_MODEL', /"Zq" is no particle/],
    [{ lgrng: ['E|m|Z||1|G5'] }, 'INVALID_MODEL', /m3 must stand once/],
    [{ lgrng: ['E|m|h||1|1'] }, 'INVALID_MODEL', /conjugate, of e, M, h, is missing/],
    [{ lgrng: ['e|E|h||1|1'] }, 'INVALID_MODEL', /already have a vertex/],
  ])('%j', (rows, code, text) => expectRefusal(() => loadModel(folder(rows, 'singlet')), code, text));
});

describe('a point is refused with its cause', () => {
  const scalar = (name, anti, mass, aux = '') => `new|${name}|${anti}|99|0|${mass}|0|1|${aux}`;
  test.each([
    [
      { func: ['Mx|sqrt(-MW)'], prtcls: [scalar('~x', '~x', 'Mx')] },
      'UNPHYSICAL_POINT',
      /func1.mdl, line 19: the mass of ~x is tachyonic/,
    ],
    [{ func: ['Mx|-MW'], prtcls: [scalar('~x', '~x', 'Mx')] }, 'UNPHYSICAL_POINT', /is negative/],
    [
      { prtcls: [scalar('~x', '~X', 'MW', '3')] },
      'NO_DARK_MATTER',
      /prtcls1.mdl, line 22: .*~x of 80.38 GeV, is electrically charged/,
    ],
    [{ prtcls: [scalar('~x', '~X', 'MW')], lgrng: ['A|~x|~X||EE|m1.p2-m1.p3'] }, 'NO_DARK_MATTER', /charged/],
    [{ prtcls: [scalar('~x', '~x', '0')] }, 'NO_DARK_MATTER', /massless/],
    [{ func: ['g|sqrt(1-MW)'], lgrng: ['~S|~S|Z|Z|g|m3.m4'] }, 'UNPHYSICAL_POINT', /line 19: g = .* is not real/],
    [{ func: ['g|1/(MW-MW)'], lgrng: ['~S|~S|Z|Z|g|m3.m4'] }, 'UNPHYSICAL_POINT', /line 19: g = .*division by zero/],
  ])('%j', (rows, code, text) => expectRefusal(() => relic(loadModel(folder(rows, 'singlet')).point()), code, text));

  test('no dark particle, no equilibrium, and wrong names', async () => {
    const model = loadModel('singlet');
    await expectRefusal(
      () => relic(loadModel(folder({ vars: ['m|1'], prtcls: [scalar('u~', 'u~', 'm')] })).point()),
      'NO_DARK_MATTER',
      'no dark particle',
      'prtcls1.mdl',
    );
    await expectRefusal(() => relic(model.point({ set: { laSH: 1e-11 } })), 'NO_EQUILIBRIUM', 'freeze-in');
    await expectRefusal(() => relic(model.point({ set: { laSH: 0 } })), 'NO_EQUILIBRIUM');
    await expectRefusal(() => model.point({ set: { mdm: 1 } }), 'INVALID_ARGUMENT', '"Mdm"');
    await expectRefusal(() => model.point({ set: { Mb: 1 } }), 'INVALID_ARGUMENT', 'Pin it');
    await expectRefusal(() => model.point({ pin: { wh: -1 } }), 'UNPHYSICAL_POINT', 'negative');
    await expectRefusal(() => loadModel('singlett'), 'FILE_NOT_FOUND', ...builtInModels());
  });
});

describe('files', () => {
  test('a model saved with other line ends and in UTF-16 gives the same result', () => {
    const copy = folder({}, 'singlet');
    for (const table of ['vars', 'func', 'prtcls', 'lgrng']) {
      const file = join(copy, `${table}1.mdl`);
      writeFileSync(
        file,
        Buffer.from(`\ufeff${readFileSync(file, 'utf8').replaceAll('\n', '\r\n')}=====\r\n`, 'utf16le'),
      );
    }
    expect(relic(loadPoint(copy)).omegaH2).toBe(relic(loadPoint('singlet')).omegaH2);
  });

  test('a parameter file as people type it', async () => {
    writeFileSync(path('a.par'), '# point\r\nMdm\t60 GeV\r\n\r\nlaSH = 1.5D-3 # portal\r\nGG 1.2');
    expect(loadPoint('singlet', { par: path('a.par'), set: { Mdm: 61 } }).set).toEqual({ Mdm: 61, laSH: 1.5e-3 });
    for (const row of ['Mdm 60,5', 'Mdm', 'Mdm 60 5', 'mdm 60', 'Mdm 60\nMdm 61']) {
      writeFileSync(path('b.par'), `laS 1\n${row}`);
      await expectRefusal(
        () => readParameterFile(path('b.par'), ['Mdm', 'laS']),
        'INVALID_ARGUMENT',
        /b.par, line [23]/,
      );
    }
  });

  test('SLHA that is written reads back, and gives its masses and widths to a point', () => {
    const point = loadPoint('zprime', { set: { Mdm: 222, MZp: 900, gDM: 0.2 } });
    const sections = [{ sqrtS: 500, incoming: [11, -11], outgoing: [13, -13], picobarn: 0.4 }];
    writeFileSync(path('a.slha'), formatSlha(slhaOf(point), sections));
    const slha = readSlha(path('a.slha'));
    const { width, channels } = slha.decays.find(({ pdg }) => pdg === 32);
    expectClose(
      [width, channels.reduce((sum, { branching }) => sum + branching, 0)],
      [decays(point, 'Zp').width, 1],
      1e-9,
    );
    expect(readFileSync(path('a.slha'), 'utf8')).toMatch(/BLOCK QNUMBERS 52[\s\S]*XSECTION +5.0+E\+02 11 -11 2 13 -13/);
    const read = loadPoint('zprime', { slha: path('a.slha'), slhaWidths: true });
    expect([read.mass('~x'), read.mass('Zp'), read.pin.wZp]).toEqual([222, 900, width]);
  });

  test('constraints read an SLHA file, with its scales and modes', async () => {
    const func = [
      'rd|if(1+access("in.lha", 0), slhaRead("in.lha", 2), -1)',
      'x|slhaVal("Au", 100, 2, 1, 1)',
      'has|slhaValExists("AU", 2, 2, 2)',
      'before|slhaDecayExists(25)',
      'again|slhaRead("in.lha", 5)',
      'w|slhaWidth(25)+slhaVal("au", 1e9, 2, 1, 1)',
      'named|slhaValFormat("EFF", 0, "L2 %lf 7") % a comment',
      'no|slhaVal("MASS", 0, 1, 25)',
    ];
    const model = folder({ func });
    writeFileSync(
      join(model, 'in.lha'),
      'BLOCK EFF\n L1 0.5 7\n L2 0.25 7\nBlock SPINFO\n 1 SomeCode\nBLOCK Au Q= 10\n 1 1 2.0\nblock AU Q=1000 # high\n 1 1 4.0\nDECAY 25 0.5\n 1.0 2 5 -5\n',
    );
    const point = loadModel(model).point();
    expectClose(
      ['x', 'has', 'before', 'w'].map((name) => point.value(name)),
      [3, 0, -1, 4.5],
      1e-14,
      [1, 1, 1, 1],
    );
    expect(point.value('named')).toBe(0.25);
    expect(slhaValue(readSlha(join(model, 'in.lha')), 'au', [1, 1], 1)).toBe(2);
    await expectRefusal(() => point.value('no'), 'UNPHYSICAL_POINT', 'entry 25 in the block "MASS"');
  });
});
