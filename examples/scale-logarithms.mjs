// A scale variation from central weights alone, against that from the stored logarithms.
import { fileURLToPath } from 'node:url';
import { convolve, loadPdfSet, readGrid } from 'gridfold';
import { deleteLogarithms, storeLogarithms } from 'gridfold/toolbox';

const grid = await readGrid(fileURLToPath(new URL('../grids/quickstart.parquet', import.meta.url)));
const pdf = (await loadPdfSet('gridfold-hera')).member(0);
const bare = deleteLogarithms(grid);

const [original, rebuilt, storedAgain] = [grid, bare, storeLogarithms(bare)].map((own) =>
  convolve(own, pdf, { xiR: 0.5, xiF: 2 }),
);
console.log('rebuilt:', rebuilt.rebuilt);
console.table(
  grid.bins.map((_, k) => ({ original: original[k], rebuilt: rebuilt[k], 'stored again': storedAgain[k] })),
);
