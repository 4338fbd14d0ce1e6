import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The figures of `<area>/<file>`, from GRIDFOLD_REFERENCE if that is set. */
export function reference(name: string) {
  return JSON.parse(readFileSync(join(process.env.GRIDFOLD_REFERENCE ?? 'test/reference', `${name}.json`), 'utf8'));
}

/** The figures in a sentence on tolerances, in their order. */
export const tolerancesIn = (text: string) => (text.match(/\de-\d+/g) ?? []).map(Number);
