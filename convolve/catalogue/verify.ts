import type { CatalogueEntry, StoredResult } from '../../schemas/catalogue.js';
import type { Check } from '../../schemas/checks.js';
import { readStored } from '../../src/formats/read-grid.js';
import { firstDifference, isGrid } from '../../src/grid/table.js';
import type { WarningHandler } from '../../src/warnings.js';
import { quote } from '../../src/wording.js';
import { attempt } from '../checks/check.js';
import { findings, type Tolerances } from '../checks/comparison.js';
import type { NamedPdfs } from '../checks/pdfs.js';
import { byPdfs, compareResults, entryOf, pointOf, resultsOf } from './entry.js';

/** A file against its entry, and its results against the stored ones. */
export function verifyEntry(
  entry: CatalogueEntry,
  stored: readonly StoredResult[],
  pdfs: NamedPdfs,
  tolerances: Required<Tolerances>,
  onWarning: WarningHandler,
): Promise<Check[]> {
  return attempt('content', async () => {
    const value = await readStored(entry.path, { onWarning });
    const now = entryOf(entry.path, value);
    const changed = (Object.keys(entry) as (keyof CatalogueEntry)[]).flatMap((key) => {
      const [is, was] = [now, entry].map((side) => quote(key === 'hash' ? side.hash.slice(0, 12) : side[key]));
      return firstDifference(now[key], entry[key]) === undefined ? [] : [`${key} is ${is}, and was ${was}`];
    });
    const checks = [findings('content', changed, `unchanged, with the hash ${entry.hash.slice(0, 12)}`)];
    if (!isGrid(value)) return checks;
    for (const old of byPdfs(stored)) {
      const name = `results with ${[...new Set(old[0].pdfs)].join(', ')}`;
      const compare = async (): Promise<Check> => {
        const members = await pdfs.find(old[0].pdfs);
        if (members === undefined)
          return {
            name,
            status: 'skipped',
            message: 'the set is not at hand; give it with --pdf, or put it on LHAPDF_DATA_PATH',
          };
        return compareResults(
          name,
          resultsOf(value, now.hash, members, old.map(pointOf), () => {}),
          old,
          tolerances,
        );
      };
      checks.push(...(await attempt(name, compare)));
    }
    return checks;
  });
}
