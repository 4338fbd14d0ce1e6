import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const DATA = resolve(process.env.GRIDFOLD_TEST_DATA ?? '../shared/data');
export const PDFS = join(DATA, 'pdfs');
export const hasData = existsSync(PDFS) && existsSync(join(DATA, 'grids'));

/** The path of a public file that a reference file names as `data/...`. */
export const dataPath = (file: string) => join(DATA, file.replace(/^data\//, ''));
export const publicGrid = (name: string) => dataPath(`grids/pineappl/${name}.pineappl.lz4`);
