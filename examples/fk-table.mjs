// An FK table from a grid, its closure, and the gradient of a bin by the input PDF.
import { fileURLToPath } from 'node:url';
import { readGrid, toyPdf } from 'gridfold';
import { fillFkTable, fkClosure, fkGradient } from 'gridfold/fk';

const grid = await readGrid(fileURLToPath(new URL('../grids/quickstart.parquet', import.meta.url)));
const table = fillFkTable(grid, {
  order: 'NLO',
  mu0: 1.65,
  alphas: { value: 0.118, mu: 91.1876 },
  masses: { c: 1.51, b: 4.92 },
});
console.log('closure:', fkClosure(grid, table).largestDifference);

// The table takes the densities at mu0, so a PDF that is not evolved serves.
const { values, q2, pids, x, gradients } = fkGradient(table, toyPdf);
const responses = pids.map((pid, p) => {
  const change = x.reduce((sum, at, i) => sum + gradients[0][p * x.length + i] * toyPdf.xfxQ2(pid, at, q2), 0);
  return { pid, 'd ln sigma / d ln f': change / values[0] };
});
console.log(`bin 0: ${values[0]} ${table.labels.value.unit}`);
console.table(responses);
