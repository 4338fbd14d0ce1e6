import { readSpectra } from '../../entries/relic.js';
import { dataPath } from './data.js';

const tables = new Map();

export function publicSpectra(name: string) {
  if (!tables.has(name)) tables.set(name, readSpectra(dataPath(`relic/spectra/${name}.dat.gz`)));
  return tables.get(name);
}
