// Converts a grid, stores its expected results, indexes it, and sees a result move.
import { fileURLToPath } from 'node:url';
import { readGrid, writeGrid } from 'gridfold';
import { Catalogue } from 'gridfold/catalogue';
import { checkFiles, convertGrid, diffGrids, reportLines } from 'gridfold/checks';
import { scaleByBin } from 'gridfold/toolbox';

const source = fileURLToPath(new URL('../grids/quickstart.parquet', import.meta.url));
await convertGrid(source, 'guarded.arrow');
const grid = await readGrid('guarded.arrow');
console.log(reportLines(await checkFiles(['guarded.arrow'], { update: true })).join('\n'));

const catalogue = await Catalogue.open('guarded.sqlite');
await catalogue.add(['guarded.arrow'], { pdfs: ['toy'] });
console.log(catalogue.find({ process: 'drell-yan', accuracy: 'NLO' }).map(({ path }) => path));

const changed = scaleByBin(grid, [1, 1, 1.001, 1]);
await writeGrid(changed, 'guarded.arrow');
console.log('within 1%:', diffGrids(grid, changed, { rtol: 0.01 }).passed);
console.log('expected results hold:', (await checkFiles(['guarded.arrow'])).passed);
console.log('the catalogue holds:', (await catalogue.verify()).passed);
catalogue.close();
