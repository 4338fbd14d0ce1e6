import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { crossSection, decays, squaredAmplitude } from '../../../entries/relic.js';
import { Running } from '../../../src/relic/model/functions/running.js';
import { dataPath, hasData } from '../../support/data.js';
import { reference } from '../../support/reference.js';
import { caseName, casePoint, channelKey, expectNear, publicModel } from '../../support/relic.js';

const constraints = reference('relic/model-constraints');

test.each(constraints.qcd)('the QCD functions at Q = $Q', ({ Q, ...want }) => {
  const inputs = /initQCD5\((.*?)\)/.exec(constraints.definition)[1].split(',').map(Number);
  const qcd = new Running(...inputs, 5);
  const got = { alphaQCD: qcd.alphas(Q), bPoleMass: qcd.bottomPole };
  for (const [k, quark] of ['c', 'b', 't'].entries()) {
    got[`M${quark}Run`] = qcd.quarkMass(4 + k, Q);
    got[`M${quark}Eff`] = qcd.effectiveMass(4 + k, Q);
  }
  for (const name in want) expectNear(got[name], want[name], constraints.rel_tol.qcd_functions, name);
});

/** The tolerance of the roughest function that a constraint calls, directly or through others. */
function toleranceOf({ slots }, name) {
  const text = [...slots.sourcesOf(slots.named.get(name))].map((slot) => slots.list[slot].text).join(' ');
  const { algebraic, qcd_functions, hgg, h_gamma_gamma } = constraints.rel_tol;
  if (/Hgam1|AAeven|AAhiggs/.test(text)) return h_gamma_gamma;
  if (/Hgg|GGeven|GGhiggs/.test(text)) return hgg;
  return /QCD|Eff\(|Run\(|PoleMass/.test(text) ? qcd_functions : algebraic;
}

describe.skipIf(!hasData)('public models', () => {
  test('all load, with a value for every constraint and a width for every particle', () => {
    const names = readdirSync(dataPath('relic/models'));
    expect(names.length).toBeGreaterThanOrEqual(10);
    for (const model of names.map(publicModel)) {
      const point = model.point();
      for (const name of model.constraints) expect(point.value(name)).not.toBeNaN();
      for (const { name, width } of model.particles)
        if (width.name) expect(decays(point, name).width).toBeGreaterThanOrEqual(0);
    }
  });

  test.each(constraints.cases)('the constraints of $model at Q = $Q', ({ model: name, params, Q, values }) => {
    const model = publicModel(name);
    const point = model.point({ set: { ...params, Q } });
    for (const [key, want] of Object.entries(values)) {
      const { text = '' } = model.slots.list[model.slots.named.get(key)];
      const free = text.includes('MixMatrix') ? Math.abs : (x) => x;
      if (!text.includes('rDiagonal')) expectNear(free(point.value(key)), free(want), toleranceOf(model, key), key);
    }
  });

  const amplitudes = reference('relic/squared-amplitudes');
  test.each(amplitudes.cases)('|M|² of $model $incoming -> $outgoing', (each) => {
    const { point: base } = casePoint(amplitudes, each);
    const widths = base.model.particles.flatMap(({ width }) => (width.name ? [[width.name, 0]] : []));
    const point = base.with({ pin: { ...Object.fromEntries(widths), GG: each.gs } });
    const process = `${each.incoming}->${each.outgoing}`;
    for (const [k, name] of [...each.incoming, ...each.outgoing].entries())
      expectNear(point.mass(name), each.masses[k], 1e-8);
    for (const [k, cosine] of amplitudes.cos_theta.entries()) {
      expectNear(squaredAmplitude(point, process, each.sqrt_s, cosine), each.sqme[k], each.rel_tol);
    }
    const sigma = crossSection(point, process, each.sqrt_s, { cosTheta: [-0.9, 0.9] });
    expectNear(sigma, each.sigma_pb, Math.max(each.rel_tol, 2e-4), 'σ');
  });

  const widths = reference('relic/widths');
  test.each(widths.cases.map((each) => [caseName(each), each]))('the widths of %s', (_, each) => {
    const { point, offShell } = casePoint(widths, each);
    for (const [name, { total_GeV, branchings }] of Object.entries(each.widths)) {
      const { width, channels } = decays(point, name, { offShell });
      const threeBody = Object.keys(branchings).some((key) => key.split(',').length === 3);
      const rough = threeBody ? widths.rel_tol.three_body : widths.rel_tol[each.mode];
      expectNear(width, total_GeV, rough ?? widths.rel_tol.total_tree_two_body, name);
      for (const [key, want] of Object.entries(branchings).filter(([, value]) => value > 1e-3)) {
        const found = channels.find(
          ({ products }) => channelKey(point.model, products.join()) === channelKey(point.model, key),
        );
        expectNear(found?.branching, want, rough ?? widths.rel_tol.branching_above_1e_3, `${name} -> ${key}`);
      }
    }
  });
});
