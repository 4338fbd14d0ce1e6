import { describe, expect, test } from 'vitest';
import { crossSection, decays, loadModel, spinAmplitudes, squaredAmplitude } from '../../../entries/relic.js';
import { gradedRule } from '../../../src/numerics/graded-rule.js';
import { integrate } from '../../../src/numerics/quadrature.js';
import { Amplitude, pairMomentum } from '../../../src/relic/amplitudes/amplitude.js';
import { parseProcess, processesFrom } from '../../../src/relic/amplitudes/process.js';
import { PICOBARN } from '../../../src/relic/units.js';
import { expectClose, expectRefusal, scratch } from '../../support/checks.js';
import { writeModel } from '../../support/relic.js';

const path = scratch();
const singlet = loadModel('singlet');
const toy = loadModel('MajoranaToy');
const withoutWidths = (model, set = {}) =>
  model.point({
    set,
    pin: Object.fromEntries(model.particles.flatMap(({ width }) => (width.name ? [[width.name, 0]] : []))),
  });
const [standard, majorana] = [singlet, toy].map((model) => withoutWidths(model));
const amplitude = (point, name, extra = {}) =>
  new Amplitude(parseProcess(point.model, name), point, { width: () => 0, ...extra });

test('the graded rule resolves a narrow peak', () => {
  let sum = 0;
  gradedRule(0, 1, [{ re: 0.3, im: 1e-9 }], 1e-8, 3, (x, weight) => {
    sum += (weight * 1e-9) / ((x - 0.3) ** 2 + 1e-18);
  });
  expectClose([sum], [Math.PI], 1e-7);
});

test('textbook cross sections of QED and QCD', () => {
  const point = standard.with({ pin: { GG: 1, Mu: 0, Md: 0, LGGH: 0, LAAH: 0 }, set: { Me: 0 } });
  const [s, t, u] = [1, -0.35, -0.65];
  const got = ['G,G->G,G', 'u,U->G,G', 'u,G->u,G', 'e,A->e,A'].map((name) => squaredAmplitude(point, name, 50, 0.3));
  const want = [
    (9 / 4) * (3 - (t * u) / s ** 2 - (s * u) / t ** 2 - (s * t) / u ** 2),
    ((16 / 27) * (t * t + u * u)) / (t * u) - (4 / 3) * (t * t + u * u),
    (s * s + u * u) / t ** 2 - ((4 / 9) * (s * s + u * u)) / (s * u),
    -2 * point.value('EE') ** 4 * (u / s + s / u),
  ];
  expectClose(got, want, 1e-12);
});

test('the angular integral follows a forward peak of any sharpness', async () => {
  const rows = {
    vars: ['m|1', 'g|1'],
    prtcls: ['a|a|a|1|0|0|0|1|', 'b|b|b|2|0|0|0|1|', 'x|x|x|3|0|m|0|1|'],
    lgrng: ['a|a|x||g|1', 'b|b|x||g|1'],
  };
  const model = loadModel(writeModel(path('peak'), rows));
  for (const m of [30, 1, 1e-6])
    expectClose(
      [crossSection(model.point({ set: { m } }), 'a,b->a,b', 10)],
      [PICOBARN / (16 * Math.PI * 100 * m * m * (100 + m * m))],
      1e-8,
    );
  await expectRefusal(() => crossSection(standard, 'e,m->e,m', 10), 'OUT_OF_RANGE', 'diverges by the exchange of A');
});

describe.each([
  [standard, ['W+,W-->A,A', 'u,D->A,W+', 't,T->G,G', 'G,G->G,G', 't,G->A,t', 'W+,Z->A,W+']],
  [majorana, ['~chi,~sl->A,l', '~sl,~SL->A,A']],
])('Ward identities', (point, names) => {
  test.each(names)('%s', (name) => {
    const leak = amplitude(point, name, { contracted: 2 }).squared(900, 0.3) / 900 ** 2;
    expect(leak).toBeLessThan(1e-24 * amplitude(point, name).squared(900, 0.3));
  });
});

test('the Feynman and the unitary gauge agree in every process of the heavy particles', () => {
  const particles = ['A', 'Z', 'W+', 'W-', 'h', 't', 'T', 'B', 'l', 'Nl'].map((name) => singlet.particle(name));
  const all = particles.flatMap((a, k) => particles.slice(k).flatMap((b) => processesFrom(singlet, [a, b], 2)));
  const differing = all.filter(({ diagrams }) => diagrams.some(({ exchanged }) => exchanged?.role === 'goldstone'));
  expect(differing.length).toBeGreaterThan(100);
  const inGauge = (gauge) => differing.map(({ name }) => squaredAmplitude(standard, name, 900, 0.3, { gauge }));
  expectClose(inGauge('unitary'), inGauge('feynman'), 1e-8);
});

describe('crossing', () => {
  // With two scalars beside a fermion line, or none, |M|² is a rational function, which a polynomial fit continues to the other channel.
  test('massless scattering is annihilation with s and t exchanged', () => {
    const point = standard.with({ set: { Me: 0, Mm: 0 }, pin: { MZ: 1e7, CW: 0.88 } });
    const [s, t] = [100, -35];
    const annihilation = (a, b, c) => (2 * point.value('EE') ** 4 * (b * b + c * c)) / (a * a);
    expectClose(
      [squaredAmplitude(point, 'e,E->m,M', 10, 0.3), squaredAmplitude(point, 'e,m->e,m', 10, 0.3)],
      [annihilation(s, t, -s - t), annihilation(t, s, -s - t)],
      1e-9,
    );
  });

  test('a three-body decay is the collision with one leg crossed', () => {
    const point = withoutWidths(toy, { yl: 0, y2: 0, Mn2: 140, Md: 0 });
    const [m, M, mZ] = [100, 140, 450];
    // The vector current of ~n2 and ~chi with the axial current of a massless quark, summed over spins and colours.
    const summed = (s, t) => {
      const u = m * m + M * M - s - t;
      return (
        (3 * 8 * (0.3 * 0.2) ** 2 * ((t - m * m) * (t - M * M) + (u - m * m) * (u - M * M) + 2 * m * M * s)) /
        (s - mZ * mZ) ** 2
      );
    };
    const [collision, decay] = ['~n2,~chi->d,D', '~n2->~chi,d,D'].map((name) => amplitude(point, name));
    const at = (each, energy) => [each.squared(energy, 0.4), each.tMost - 1.2 * each.p * each.k];
    const [[inCollision, t], [inDecay, crossedT]] = [at(collision, 300), at(decay, 25)];
    expectClose([4 * inCollision, 2 * inDecay], [summed(300 ** 2, t), -summed(25 ** 2, crossedT)], 1e-10);
  });

  test.each([
    [standard, 't,T->Z,h'],
    [standard, 'u,G->W+,d'],
    [majorana, '~chi,~sl->l,phi'],
    [majorana, '~chi,~n2->Zp,Zp'],
  ])('detailed balance and charge conjugation %#', (point, name) => {
    const { incoming, outgoing } = parseProcess(point.model, name);
    const weighted = (from, to) => {
      const momentum = pairMomentum(1000, point.atScale(1000).mass(from[0]), point.atScale(1000).mass(from[1]));
      const sigma = crossSection(
        point,
        [from, to].map((side) => side.map((field) => field.name).join()).join('->'),
        1000,
        { cosTheta: [-0.8, 0.8] },
      );
      return (sigma * momentum ** 2 * from[0].states * from[1].states) / (from[0] === from[1] ? 2 : 1);
    };
    const conjugates = [incoming, outgoing].map((side) => side.map(({ anti }) => anti));
    expectClose(
      [weighted(outgoing, incoming), weighted(...conjugates)],
      new Array(2).fill(weighted(incoming, outgoing)),
      1e-8,
    );
  });
});

test('a negative Majorana mass is a positive one with the field multiplied by γ5', () => {
  const rows = (sign, mixed, own) => ({
    vars: [`Ma|${sign * 100}`, 'MB|130'],
    prtcls: ['a|~a|~a|91|1|Ma|0|1|', 'b|~b|~b|92|1|MB|0|1|'],
    lgrng: [`~a|~b|Z||0.3|${mixed}`, '~a|~a|Z||0.2|G(m3)*G5', `~a|~a|h||${own}|1`],
  });
  const results = [rows(-1, 'G(m3)*G5', 0.4), rows(1, 'i*G(m3)', -0.4)].map((each, k) => {
    const point = loadModel(writeModel(path(`sign${k}`), each, 'singlet')).point();
    return [
      ...['~a,~a->Z,h', '~a,~b->Z,Z', '~b,~b->Z,Z', 'Z,h->~a,~b'].map((name) =>
        squaredAmplitude(point, name, 500, 0.3),
      ),
      decays(point, '~b').width,
    ];
  });
  expectClose(results[0], results[1], 1e-10);
});

test('a heavy auxiliary field is a contact, and ε gives the width of a pseudoscalar', () => {
  const rows = (aux) => ({
    vars: ['Mx|1e6'],
    prtcls: [`x|x|x|91|2|Mx|0|1|${aux}`, 'a|a0|a0|36|0|MZ|0|1|'],
    lgrng: ['E|e|x||1e4|G(m3)', 'M|m|x||1e4|G(m3)*G5', 'A|A|a0||-4e-3|eps(p1,m1,p2,m2)'],
  });
  const [contact, heavy] = ['*', ''].map((aux, k) =>
    loadModel(writeModel(path(`aux${k}`), rows(aux), 'singlet')).point(),
  );
  expectClose([squaredAmplitude(contact, 'e,E->m,M', 200, 0.3)], [squaredAmplitude(heavy, 'e,E->m,M', 200, 0.3)], 1e-6);
  expectClose([decays(contact, 'a0').width], [(1e-6 * contact.mass('a0') ** 3) / (4 * Math.PI)], 1e-12);
});

test('the amplitudes by spin add up to the square', () => {
  const sum = spinAmplitudes(standard, 't,G->t,G', 500, 0.3)
    .flatMap(({ values }) => values)
    .reduce((total, value) => total + value.abs() ** 2, 0);
  expectClose([sum / (6 * 16)], [squaredAmplitude(standard, 't,G->t,G', 500, 0.3)], 1e-12);
});

test('the elastic amplitude at rest is the mean over colours, and keeps the spins', () => {
  const [m, mb] = [standard.mass('~S'), standard.mass('b')];
  const bySpin = amplitude(standard, '~S,b->~S,b', { output: 'elastic' }).bySpin(m + mb, 1);
  const higgsExchange = (4 * standard.value('laSH') * mb * mb) / standard.mass('h') ** 2;
  const want = bySpin.map(({ spins }) => (spins[1] === spins[3] ? higgsExchange : 0));
  expectClose(
    bySpin.map(({ values }) => values[0].abs()),
    want,
    1e-9,
    want.map(() => higgsExchange),
  );
});

test('the three-body width of the muon is that of Fermi', () => {
  const point = singlet.point({ set: { Me: 0 } });
  const fermi = 1 / (Math.SQRT2 * point.value('vev') ** 2);
  expectClose([decays(point, 'm').width], [(fermi ** 2 * point.mass('m') ** 5) / (192 * Math.PI ** 3)], 1e-3);
});

test('h -> W* W* is the double integral over the two masses', () => {
  const point = singlet.point();
  const [M, m, width, vev] = [point.mass('h'), point.mass('W+'), decays(point, 'W+').width, point.value('vev')];
  const spread = (q) => (2 * q * m * width) / Math.PI / ((q * q - m * m) ** 2 + (m * width) ** 2);
  const onShell = (a, b) =>
    (pairMomentum(M, a, b) * ((M * M - a * a - b * b) ** 2 + 8 * a * a * b * b)) / (8 * Math.PI * M * M * vev * vev);
  const options = { relative: 1e-6, breaks: [m] };
  const want = integrate(
    (a) => spread(a) * integrate((b) => spread(b) * onShell(a, b), 0, M - a, options),
    0,
    M,
    options,
  );
  expectClose([decays(point, 'h').channels.find(({ products }) => products[0] === 'W+').width], [want], 1e-4);
});
