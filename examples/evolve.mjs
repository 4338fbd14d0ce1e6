// Evolves an input at NNLO, uses the result in a convolution, and applies stored operators to many inputs.
import { fileURLToPath } from 'node:url';
import { convolve, readGrid } from 'gridfold';
import { evolve, fillOperatorTable, StoredEvolution } from 'gridfold/evolution';

/** @type {import('gridfold/evolution').TheorySettings} */
const theory = {
  order: 'NNLO',
  mu0: 1.4,
  alphas: { value: 0.118, mu: 91.1876 },
  masses: { c: 1.43, b: 4.81, t: 171.5 },
};
/** @param {number} power @returns {import('gridfold/evolution').Parameterisation} */
const inputWith = (power) => ({
  parameters: { power },
  g: '1.7 x^-0.1 (1-x)^power',
  u_v: '5.1072 x^0.8 (1-x)^3',
  d_v: '3.06432 x^0.8 (1-x)^4',
  dbar: '0.1939875 x^-0.1 (1-x)^6',
  ubar: '(1-x) * dbar',
  s_p: '0.4 (ubar + dbar)',
});

const pdf = evolve({ ...theory, input: inputWith(5), tolerance: 1e-7 });
console.log(`x g(0.01, 100 GeV) = ${pdf.xfxQ2(21, 0.01, 1e4).toFixed(6)}, good to ${pdf.errorEstimate.toPrecision(1)}`);

const grid = await readGrid(fileURLToPath(new URL('../grids/quickstart.parquet', import.meta.url)));
const stored = new StoredEvolution(fillOperatorTable({ ...theory, input: inputWith(5.2), tolerance: 1e-5 }));
const powers = [4.8, 5, 5.2];
for (const [k, member] of stored.evolveAll(powers.map(inputWith)).entries()) {
  console.log(`gluon power ${powers[k]}: first bin ${convolve(grid, member)[0].toPrecision(6)}`);
}
