import { readFileSync } from 'node:fs';
import { tableFromIPC } from '@uwdata/flechette';
import { expect, test } from 'vitest';
import { evolve } from '../../../../entries/evolution.js';
import { BUILT_IN_INPUTS, EvolutionGenerator, writeEvolutionEvents } from '../../../../entries/methods.js';
import { integrate } from '../../../../entries/numerics.js';
import { expectClose, scratch } from '../../../support/checks.js';
import { expectWithinSigmas, monteCarloSettings } from '../../../support/methods.js';
import { reference } from '../../../support/reference.js';

const path = scratch();
const file = reference('methods/constrained-mc');
const settings = { ...monteCarloSettings(file), parton: 21, edges: file.bin_edges };
const theory = { order: 'LO', nf: 4, mu0: 2, alphas: { value: 0.3, mu: 2 } } as const;
const input = BUILT_IN_INPUTS['les-houches'];

function* eventsOf(batches) {
  for (const batch of batches) {
    for (const [k, weight] of batch.weight.entries()) {
      const [t, z, flavour] = [batch.t, batch.z, batch.flavour].map((list) => [
        ...list.subarray(batch.offsets[k], batch.offsets[k + 1]),
      ]);
      yield {
        weight,
        t,
        z,
        flavour,
        x: batch.x[k],
        x0: batch.x0[k],
        parton: batch.parton[k],
        initial: batch.initialParton[k],
        transitions: batch.transitions[k],
      };
    }
  }
}

test('both generators make the same exclusive events of a tagged quark, under a hard function', () => {
  const hard = (x: number) => x * x;
  const [constrained, forward] = [
    ['constrained', 3e4],
    ['forward', 3e5],
  ].map(([generator, count]) => {
    const made = new EvolutionGenerator({
      ...theory,
      input,
      mu: 100,
      parton: -2,
      edges: [0.01, 0.5],
      hard,
      transitions: 3,
      epsilon: 1e-3,
      generator,
    });
    const events = [...eventsOf(made.events(count))];
    const broken = events.filter(({ x, x0, z, t, flavour, parton, initial, transitions }) => {
      const before = [initial, ...flavour];
      const changes = flavour.filter((pid, k) => pid !== before[k]);
      return (
        Math.abs(z.reduce((product, value) => product * value, x0) / x - 1) > 1e-13 ||
        !t.every((time, k) => time > (t[k - 1] ?? Math.log(2)) && time < Math.log(100)) ||
        flavour.some((pid, k) => pid !== before[k] && pid !== 21 && before[k] !== 21) ||
        changes.length !== transitions ||
        parton !== -2
      );
    });
    expect(broken).toEqual([]);
    const observables = [
      () => 1,
      ({ z }) => z.filter((value) => value < 0.9).length,
      ({ z, t }) => t.reduce((sum, time, k) => sum + time * (1 - z[k]), 0),
      ({ initial }) => Number(initial === 2),
      ({ flavour, t }) => t[flavour.indexOf(21)] ?? 0,
    ];
    return observables.map((of) =>
      [1, 2].map((power) => events.reduce((sum, event) => sum + (event.weight * of(event)) ** power, 0)),
    );
  });
  const errors = constrained.map(([, variance], k) => Math.sqrt(variance + forward[k][1]));
  expectWithinSigmas(
    constrained.map(([sum]) => sum),
    errors,
    forward.map(([sum]) => sum),
  );
  const pdf = evolve({ ...theory, input });
  expectWithinSigmas(
    [constrained[0][0]],
    [Math.sqrt(constrained[0][1])],
    [integrate((x) => x * pdf.xfxQ2(-2, x, 1e4), 0.01, 0.5, { relative: 1e-6 })],
  );
});

test('unweighted events go to an Arrow file, in the right proportions', async () => {
  const generator = new EvolutionGenerator({ ...settings, transitions: 1 });
  const written = await writeEvolutionEvents(generator, path('events.arrow'), { events: 9000, unweighted: true });
  const table = tableFromIPC(readFileSync(path('events.arrow')));
  const rows = table.toArray();
  expect([written.events, written.sumOfWeights, rows.length]).toEqual([9000, 9000, 9000]);
  expectClose(
    rows.map(({ x0, z }) => z.reduce((a, b) => a * b, x0)),
    rows.map(({ x }) => x),
    1e-13,
  );
  expect(JSON.parse(table.schema.metadata.get('gridfold.evolution-events'))).toMatchObject({
    parton: 21,
    unweighted: true,
  });
  const shares = [0, 1].flatMap(
    (n) => file.rows.find((row) => row.parton === 'gluon' && row.transitions === n).momentum_in_bin,
  );
  const want = shares.map((share) => (9000 * share) / shares.reduce((a, b) => a + b));
  const counts = [0, 1].flatMap((n) =>
    file.bin_edges
      .slice(1)
      .map(
        (high, k) => rows.filter((row) => row.transitions === n && row.x < high && row.x >= file.bin_edges[k]).length,
      ),
  );
  expectWithinSigmas(counts, want.map(Math.sqrt), want);
});
