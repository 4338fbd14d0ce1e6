// Averages two runs, makes the grid smaller, edits it, and writes it for PineAPPL.
import { convolve, drellYan, fillProcess, toyPdf, writeGrid } from 'gridfold';
import { mergeBins, mergeGrids, optimiseGrid, pruneGrid, scaleGrid } from 'gridfold/toolbox';

const wPlus = drellYan({
  boson: 'w-plus',
  energy: 7000,
  order: 'LO',
  bins: { mass: [60, 100], rapidity: [0, 1, 2, 4] },
});
const runs = [1, 2].map((seed) => fillProcess(wPlus, { seed, events: 2000 * seed }));

const average = mergeGrids(runs, { mode: 'average' });
const { grid: small } = pruneGrid(optimiseGrid(average, { fold: true }), 1e-5, { pdfs: [toyPdf] });
const grid = scaleGrid(mergeBins(small, [1, 2]), 1.02);
await writeGrid(grid, 'w-plus.pineappl.lz4');

console.log(grid.provenance.history.join('\n'));
console.log([...convolve(grid, toyPdf)]);
