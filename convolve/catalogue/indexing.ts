import type { CatalogueEntry, StoredResult } from '../../schemas/catalogue.js';
import { GridfoldError } from '../../src/errors.js';
import type { Grid } from '../../src/grid/grid.js';
import { isGrid, type Table } from '../../src/grid/table.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import { probesFor } from '../../src/pdf/probe.js';
import type { WarningHandler } from '../../src/warnings.js';
import { type NamedPdfs, pdfsFor } from '../checks/pdfs.js';
import { type ScaleChoice, scalePoints } from '../scale-points.js';
import { usualPoints } from '../usual-points.js';
import { byPdfs, pointOf, resultsOf } from './entry.js';

export interface Request {
  readonly pdfs: NamedPdfs;
  readonly chosen: readonly Pdf[] | undefined;
  readonly scales: ScaleChoice | undefined;
  readonly onWarning: WarningHandler;
}

/** The results to keep for a file: those with the probes, those that are asked for, and, if its content is new, those that it had. */
export async function resultsFor(
  value: Grid | Table,
  { path, hash }: CatalogueEntry,
  before: readonly StoredResult[],
  request: Request,
): Promise<StoredResult[]> {
  if (!isGrid(value)) return [];
  const { pdfs, chosen, scales } = request;
  const onWarning: WarningHandler = ({ code, message }) => request.onWarning({ code, message: `${path}: ${message}` });
  const points = scales === undefined ? usualPoints(value) : scalePoints(scales);
  const results = [probesFor(value), ...(chosen ? [pdfsFor(chosen, value)] : [])].flatMap((members) =>
    resultsOf(value, hash, members, points, onWarning),
  );
  for (const old of byPdfs(before.filter((result) => result.hash !== hash))) {
    try {
      results.push(...resultsOf(value, hash, await pdfs.load(old[0].pdfs), old.map(pointOf), onWarning));
    } catch (error) {
      if (!(error instanceof GridfoldError)) throw error;
      onWarning({
        code: 'IGNORED_CONTENT',
        message: `Its results with ${old[0].pdfs.join(', ')} cannot be made anew, and are dropped. ${error.message}`,
      });
    }
  }
  return results;
}
