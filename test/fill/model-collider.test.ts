import { expect, test } from 'vitest';
import * as relic from '../../entries/relic.js';
import { convolve, drellYan, fillProcess, loadPdfSet } from '../../index.js';
import { integrate } from '../../src/numerics/quadrature.js';
import { expectNear } from '../support/relic.js';

const pdf = (await loadPdfSet('gridfold-hera')).member();
const PICOBARN = 3.8937966e8;
/** ∫ dy x₁f₁ x₂f₂ at this mass. */
const luminosity = (a, b, mass, energy, scale = mass) => {
  const [root, most] = [mass / energy, Math.log(energy / mass)];
  const density = (pid, y) => pdf.xfxQ2(pid, root * Math.exp(y), scale * scale);
  return integrate((y) => density(a, y) * density(b, -y), -most, most, { relative: 1e-6 });
};

test.each([
  [[2212, 2212], 13000],
  [[2212, -2212], 1960],
])("the model's photon and Z give the Drell-Yan of %j", (beams, energy) => {
  const point = relic.loadPoint('zprime', {
    set: { gBL: 0, Mm: 1e-3 },
    pin: { Mb: 1e-3, Mc: 1e-3, LGGH: 0, wZ: 2.4952 },
  });
  const bins = { mass: [20, 66, 116, 500], rapidity: [-1, 0.5, 2] };
  const electroweak = {
    alpha: point.value('EE') ** 2 / (4 * Math.PI),
    sin2w: point.value('SW') ** 2,
    mZ: point.value('MZ'),
    widthZ: 2.4952,
  };
  const ours = fillProcess(drellYan({ boson: 'gamma-z', order: 'LO', energy, beams, bins, electroweak }), {
    method: 'gauss',
    events: 2500,
    axes: { x: { nodes: 40, order: 5 }, scale: { nodes: 12, order: 4 } },
  });
  const settings = { final: 'm,M', energy, beams, bins };
  const grid = relic.fillColliderGrid(point, settings);
  const direct = relic.hadronicCrossSection(point, settings, pdf);
  for (const xiF of [1, 2]) {
    const [got, want] = [grid, ours].map((each) => convolve(each, pdf, { xiF }));
    expect(got).toHaveLength(6);
    for (const [k, value] of want.entries()) expectNear(got[k], value, 1e-4, `bin ${k}`);
    if (xiF === 1) for (const [k, value] of direct.entries()) expectNear(got[k], value, 1e-4, `direct ${k}`);
  }
});

test("a Z' alone has the cross section of its width", () => {
  const point = relic.loadPoint('zprime');
  const quarks = [1, 2, 3, 4, 5].reduce((sum, pid) => sum + 2 * luminosity(pid, -pid, 1000, 13000), 0);
  const want = ((Math.PI / 3) * (0.13 / 3) ** 2 * PICOBARN * quarks) / 1000 ** 2;
  expectNear(convolve(relic.fillColliderGrid(point, { final: 'Zp', energy: 13000 }), pdf)[0], want, 2e-4);
  expect(relic.newFinalStates(point, 13000)).toEqual(['Zp', '~x,~X']);
});

test('top pairs have the powers of αs apart, and the textbook cross section in the strong one', () => {
  const point = relic.loadPoint('zprime', { set: { gBL: 0 }, pin: { Mt: 172.5, LGGH: 0 } });
  const settings = { final: 't,T', energy: 13000, scale: 172.5, flavours: 4, bins: { mass: [500, 501] } };
  const grid = relic.fillColliderGrid(point, settings);
  expect(grid.orders.map(({ alphas }) => alphas)).toEqual([0, 2]);
  const strong = (xiR) => convolve(grid, pdf, { xiR })[0];
  const [now, doubled] = [1, 2].map((xi) => pdf.alphasQ2((xi * 172.5) ** 2) ** 2);
  const mass = 500.5;
  const rho = (345 / mass) ** 2;
  const beta = Math.sqrt(1 - rho);
  const gluons = ((1 + rho + rho ** 2 / 16) * Math.log((1 + beta) / (1 - beta)) - beta * (7 / 4 + (31 * rho) / 16)) / 3;
  const at = (a, b) => luminosity(a, b, mass, 13000, 172.5);
  const quarks = [1, 2, 3, 4].reduce((sum, pid) => sum + 2 * at(pid, -pid), 0);
  const want = (2 * Math.PI * PICOBARN * (gluons * at(21, 21) + (4 / 27) * beta * (2 + rho) * quarks)) / mass ** 3;
  expectNear((strong(1) - strong(2)) / (now - doubled), want, 2e-4);
});

test('gluon fusion has the width to gluons, and follows the αs of the PDF', () => {
  const point = relic.loadPoint('singlet');
  const mass = point.value('Mh');
  const grid = relic.fillColliderGrid(point, { final: 'h', energy: 13000, flavours: 2 });
  const { width, channels } = relic.decays(point, 'h');
  const toGluons = width * channels.find(({ products }) => products.join() === 'G,G').branching;
  for (const xiR of [1, 2]) {
    const coupling = (pdf.alphasQ2((xiR * mass) ** 2) / point.alphas(mass)) ** 2;
    const want = (Math.PI ** 2 * toGluons * coupling * PICOBARN * luminosity(21, 21, mass, 13000)) / (8 * mass ** 3);
    expectNear(convolve(grid, pdf, { xiR })[0], want, 2e-4);
  }
});

test('a process that diverges or does not exist is refused', () => {
  const point = relic.loadPoint('zprime');
  expect(() => relic.fillColliderGrid(point, { final: 'Zp,G', energy: 13000 })).toThrow(/ptMin/);
  expect(() => relic.fillColliderGrid(point, { final: 'e,M', energy: 13000, bins: { mass: [50, 60] } })).toThrow(
    /no two partons/,
  );
  expect(() => relic.fillColliderGrid(point, { final: 'Zp', energy: 13 })).toThrow(/in GeV/);
});

test('the invisible widths', () => {
  const point = relic.loadPoint('singlet', { set: { Mdm: 30, laSH: 0.01 } });
  const { z, higgs } = relic.invisibleWidths(point);
  const mass = point.value('Mh');
  expectNear(
    higgs.width,
    ((0.01 * point.value('vev')) ** 2 * Math.sqrt(1 - (60 / mass) ** 2)) / (8 * Math.PI * mass),
    1e-9,
  );
  expect(z).toEqual({ width: 0, branching: 0, newWidth: 0, ratio: 0 });
});
