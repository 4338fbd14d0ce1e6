// A loop over inputs in the caller's own arrays, and several grids at once: node examples/fit-loop.mjs [grid]
import { fileURLToPath } from 'node:url';
import { convolveFile, convolveMany, createPlan, loadPdfSet, readGrid } from 'gridfold';

const [file = fileURLToPath(new URL('../grids/quickstart.parquet', import.meta.url))] = process.argv.slice(2);
const pdf = (await loadPdfSet('gridfold-hera')).member(0);
const grid = await readGrid(file);

// All arrays are made once, before the loop.
const plan = createPlan(grid);
const [{ x, q2, pids }] = plan.nodes;
const densities = new Float64Array(x.length * pids.length);
const alphas = plan.couplingScales.map((mu2) => pdf.alphasQ2(mu2));
const values = new Float64Array(plan.bins.length);
for (const tilt of [-0.02, 0, 0.02]) {
  for (let node = 0, at = 0; node < x.length; node++)
    for (const pid of pids) densities[at++] = pdf.xfxQ2(pid, x[node], q2[node]) * x[node] ** tilt;
  plan.set(0, densities, alphas);
  plan.run(values);
  console.log(`densities times x^${tilt}: ${values[0].toPrecision(7)} in the first bin`);
}

const parts = [await readGrid(file, { bins: [0] }), await readGrid(file, { bins: [1] })];
const [first, second] = convolveMany(parts, [pdf]);
console.log(`two grids in one plan: ${first.values[0].toPrecision(7)}, ${second.values[1].toPrecision(7)}`);

const direct = await convolveFile(file, [pdf], { bins: [0], memory: 300e6 });
console.log(`straight from the file: ${direct.values[0].toPrecision(7)}`);
