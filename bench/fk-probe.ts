// Runs in a process of its own: `fk-probe.ts <grid>` prints the time of its FK table, its closure and the peak memory.
import { readGrid } from 'gridfold';
import { fillFkTable, fkClosure } from 'gridfold/fk';

const start = performance.now();
const grid = await readGrid(process.argv[2]);
const table = fillFkTable(
  grid,
  { order: 'NNLO', mu0: 1.65, alphas: { value: 0.118, mu: 91.2 }, masses: { c: 1.51, b: 4.92 } },
  { photon: 'drop' },
);
const seconds = (performance.now() - start) / 1e3;
const bytes = 1024 * process.resourceUsage().maxRSS;
console.log(JSON.stringify({ seconds, bytes, closure: fkClosure(grid, table).largestDifference }));
