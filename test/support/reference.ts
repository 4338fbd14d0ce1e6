import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The figures of `<area>/<file>`, from GRIDFOLD_REFERENCE if that is set. */
export function reference(name: string) {
  return JSON.parse(readFileSync(join(process.env.GRIDFOLD_REFERENCE ?? 'test/reference', `${name}.json`), 'utf8'));
}
