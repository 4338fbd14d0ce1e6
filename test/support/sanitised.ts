// The program that sanitised.slow.test.ts runs.
import { ok } from 'node:assert';
import { convolveAll } from '../../convolve/convolve.js';
import { loadAddon } from '../../src/addon.js';
import { instructionSets } from '../../src/kernels/backends.js';
import { Bounds } from '../../src/kernels/bounds.js';
import { INSTRUCTION_SETS } from '../../src/kernels/names.js';
import { NativeKernels } from '../../src/kernels/native.js';
import { interpolatedDensity } from '../../src/pdf/knot-table.js';
import { Knots } from '../../src/pdf/knots.js';
import { denseGrid, randomGrid, smallGrid } from './grids.js';
import { naiveConvolution } from './naive.js';

const { addon } = loadAddon();
const SHORTFALL = process.argv.includes('--overrun') ? 1 : 0;
if (SHORTFALL) Bounds.prototype.reals = () => {};
let [calls, set] = [0, 0];

// Each program runs once more in a memory that ends where its bounds say that it does.
const { run } = NativeKernels.prototype;
NativeKernels.prototype.run = function (list, count, skip, lane) {
  run.call(this, list, count, skip, lane);
  const { high } = this.bounds.reachOf(list, count);
  const tight = new Float64Array(this.reals.length + high - SHORTFALL);
  tight.set(this.reals);
  run.call(new NativeKernels(addon, set, tight.buffer), list, count, 0, this.reals.length);
  calls++;
};

/** Their knots end at the last nodes of the grids, so that the ends of their arrays are read. */
function tables(pids: number[], count: number) {
  const knots = new Knots(Float64Array.of(1e-7, 1e-4, 0.01, 0.3, 1), [Float64Array.of(2, 20, 300, 1e4)], 'logcubic');
  const columns = new Map(pids.map((pid, column) => [pid, column]));
  return Array.from({ length: count }, (_, member) => {
    const values = new Float64Array(20 * pids.length).map((_, k) => 9 + Math.sin(k + member));
    return {
      xfxQ2: interpolatedDensity('table', { knots, columns, values, floor: 0 }, 'nearest'),
      alphasQ2: () => 0.1,
    };
  });
}

for (const backend of instructionSets()) {
  set = INSTRUCTION_SETS.indexOf(backend);
  for (let seed = 0; seed < 40; seed++) {
    const grid = seed === 0 ? denseGrid(4, 1) : randomGrid(seed);
    const members = tables([21, 2, -1, 1, -2, 3, 22].slice(0, 1 + (seed % 7)), seed % 2 ? 1 : 9).map((pdf) =>
      grid.convolutions.map(() => pdf),
    );
    const { values } = convolveAll(grid, members, { backend, xiR: seed === 0 ? 1 : 2, onWarning: () => {} });
    const { values: wanted, sizes } = naiveConvolution(grid, members.at(-1), { xiR: seed === 0 ? 1 : 2 });
    ok(
      values.subarray(-wanted.length).every((value, bin) => Math.abs(value - wanted[bin]) <= 1e-13 * sizes[bin]),
      `${backend}, seed ${seed}`,
    );
  }
  // Rebuilt logarithms take dense products.
  const [rebuilt, plain] = [backend, 'typescript'].map(
    (name) => convolveAll(smallGrid([[0], [1]]), tables([21, 2, -2, 1], 5), { backend: name, xiF: 2 }).values,
  );
  ok(
    rebuilt.every((value, k) => Math.abs(value / plain[k] - 1) < 1e-13),
    backend,
  );
}
console.log(`${instructionSets().join(' ')}: ${calls} calls`);
