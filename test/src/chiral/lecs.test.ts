import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as chiral from '../../../entries/chiral.js';
import { expectClose, expectRefusal, scratch } from '../../support/checks.js';
import { referenceLecs } from '../../support/chiral.js';
import { reference, tolerancesIn } from '../../support/reference.js';

const { BE14, LEC_NAMES, Lecs, mesonInputs, randomLecs, readLecs, readMesonInputs, sameInputs, writeLecs } = chiral;
const path = scratch();
const K = 1 / (16 * Math.PI ** 2);
const { running, resonance_model, tolerance } = reference('chiral/lec_running');
const [relative, absolute] = tolerancesIn(tolerance);
const expectConstants = (got, want) =>
  expectClose(
    got,
    want,
    1,
    want.map((value) => Math.max(relative * Math.abs(value), absolute)),
  );

test.each(running)('$lecs runs from $mu_from to $mu_to, and back', ({ lecs, mu_from, mu_to, Li, Ci }) => {
  const start = referenceLecs(lecs, mu_from);
  expectConstants(start.runTo(mu_to).values, [...Li, ...Ci]);
  expectConstants(start.runTo(mu_to).runTo(3).runTo(mu_from).values, start.values);
});

test.each(resonance_model)('the resonance estimate', ({ inputs, Ci }) => {
  expectConstants(chiral.resonanceLecs(inputs).values.slice(12), Ci);
});

test('the built-in set is the published one', () => {
  expect(BE14.values).toEqual(referenceLecs('BE14', 0.77).values);
});

test('arithmetic keeps the scale, and a new label changes no value', async () => {
  const set = Lecs.of({ L4: 1e-3, C12: 2e-6 });
  expect(
    set
      .times(2)
      .minus(set)
      .plus(set)
      .plus(Lecs.of({ H2: 1 }))
      .toJSON(),
  ).toMatchObject({ mu: 0.77, L4: 2e-3, H2: 1, C12: 4e-6 });
  expect(set.with({ mu: 1 }).values).toEqual(set.values);
  await expectRefusal(() => set.plus(set.with({ mu: 1 })), 'SETTINGS_MISMATCH', '0.77', '1 GeV');
  await expectRefusal(() => Lecs.of({ l4: 1 }), 'INVALID_ARGUMENT', 'nearest is L4');
  await expectRefusal(() => Lecs.of({ L4: '1' }), 'NOT_FINITE', 'L4');
  await expectRefusal(() => chiral.resonanceLecs({ Mv: 1 }), 'INVALID_ARGUMENT', 'MV');
});

test.each([
  ['ignore', 1],
  ['third', 1 / 3],
  ['zero', 0],
] as const)('random sets fill their ranges: %s', (largeNc, share) => {
  const sets = Array.from({ length: 200 }, (_, seed) => randomLecs({ seed, largeNc }));
  const reach = (name: string) =>
    Math.max(...sets.map((set) => Math.abs(set.get(name)))) / K ** (name[0] === 'C' ? 2 : 1);
  for (const name of ['L1', 'L8', 'C1', 'C93']) expect(reach(name)).toBeCloseTo(0.975, 1.3);
  for (const name of ['L4', 'L6', 'L7', 'C2', 'C94']) expect(reach(name)).toBeCloseTo(0.975 * share, 1.3);
  expect(LEC_NAMES.filter((name) => name[0] === 'C' && reach(name) > 0.5).length).toBe(share === 1 ? 94 : 54);
  expect(randomLecs({ seed: 5, largeNc })).toEqual(sets[5]);
});

test('inputs are equal to seven digits', () => {
  expect(sameInputs(mesonInputs(), mesonInputs({ mk: 0.49500001 }))).toBe(true);
  expect(sameInputs(mesonInputs(), mesonInputs({ mk: 0.495001 }))).toBe(false);
});

test.each(['yaml', 'json', 'dat'])('sets and inputs come back whole from .%s', async (extension) => {
  const [set, inputs] = [randomLecs({ mu: 0.9 }).with({ name: 'fit: "A"' }), mesonInputs({ mpi: 1 / 7, mu: 1 })];
  await writeLecs(set, path(`set.${extension}`));
  await chiral.writeMesonInputs(inputs, path(`inputs.${extension}`));
  expect(readLecs(path(`set.${extension}`))).toEqual(set);
  expect(readMesonInputs(path(`inputs.${extension}`))).toEqual(inputs);
  await expectRefusal(() => readLecs(path(`inputs.${extension}`)), 'INVALID_DATA', 'no low-energy constants');
});

test("CHIRON's text has its labels, and is read as people save it", async () => {
  await writeLecs(BE14, path('clean.dat'));
  const text = readFileSync(path('clean.dat'), 'utf8');
  for (const label of ['#L1r  L2r  L3r :', '#L10r H1r  H2r :', '# C9r  C10r C11r C12r:', '# C93r C94r          :'])
    expect(text).toContain(label);
  const read = (content: string | Buffer) => {
    writeFileSync(path('changed.dat'), content);
    return readLecs(path('changed.dat'));
  };
  const typed = `// from: a fit\n\n${text}`
    .replaceAll('\n', ' \r\n')
    .replace(/e-/g, 'D-')
    .replace(/(\d)\.(\d)/g, '$1,$2');
  expect(read(Buffer.from(`\ufeff${typed}`, 'utf16le'))).toEqual(BE14);
  expect(read(text.slice(0, text.indexOf('# Ci set'))).values.slice(12)).toEqual(Array(94).fill(0));
  await expectRefusal(() => read(text.slice(0, text.indexOf('# C41r'))), 'INVALID_DATA', 'lacks C41');
  await expectRefusal(() => read(text + text), 'INVALID_DATA', 'line 33', 'second set');
  await expectRefusal(() => read(text.replace('3e-4', 'x')), 'INVALID_DATA', 'line 4', 'L4 is "x"');
  await expectRefusal(() => read(text.replace('# mu  : 0.77', '# mu  : 1')), 'SETTINGS_MISMATCH', 'C_i at 1');
  await expectRefusal(() => read('L4: 1e-3\nL11: 0\n'), 'INVALID_CARD', 'L11');
});
