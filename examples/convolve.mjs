// A scale band and a PDF error: node examples/convolve.mjs [grid] [set]
import { fileURLToPath } from 'node:url';
import { convolveAll, loadPdfSet, readGrid } from 'gridfold';

const [file = fileURLToPath(new URL('../grids/quickstart.parquet', import.meta.url)), name = 'gridfold-hera'] =
  process.argv.slice(2);
const grid = await readGrid(file);
const set = await loadPdfSet(name);

const { values, points, bins } = convolveAll(grid, set.members(), { scales: 7 });
/** @type {(member: number, point: number, bin: number) => number} */
const at = (member, point, bin) => values[(member * points.length + point) * bins.length + bin];

console.log(`${grid.labels.value.name} [${grid.labels.value.unit}] with ${set.name}`);
console.table(
  bins.map((bin) => {
    const band = points.map((_, point) => at(0, point, bin));
    const members = Array.from({ length: set.size }, (_, member) => at(member, 0, bin));
    return {
      value: band[0],
      'scale low': Math.min(...band),
      'scale high': Math.max(...band),
      'PDF error': set.size > 1 ? set.uncertainty(members).symmetric : 'none',
    };
  }),
);
