import { join, resolve } from 'node:path';

export const DATA = resolve(process.env.GRIDFOLD_TEST_DATA ?? '../shared/data');
export const CT10 = join(DATA, 'pdfs', 'CT10nlo');

export function gridPath(name: string): string {
  return join(DATA, 'grids', 'pineappl', `${name}.pineappl.lz4`);
}

export function tablePath(name: string): string {
  return join(DATA, 'grids', 'fastnlo', `${name}.tab.gz`);
}
