import type { RelicScan } from '../../schemas/relic.js';
import { type WriteOptions, writeAtomically } from '../../src/store/atomic-write.js';

export interface ScanColumns {
  /** The scanned parameters, then the results. A failed point has null. */
  readonly numbers: ReadonlyMap<string, (number | null)[]>;
  readonly failures: readonly (string | null)[];
}

export function scanColumns({ parameters, solvedFor, points }: RelicScan): ScanColumns {
  const names = new Set([...(solvedFor === undefined ? [] : [solvedFor]), 'omegaH2']);
  for (const { results } of points) for (const name in results) names.add(name);
  const numbers = new Map<string, (number | null)[]>(
    parameters.map(({ name }, k) => [name, points.map(({ values }) => values[k])]),
  );
  for (const name of names)
    numbers.set(
      numbers.has(name) ? `${name} (result)` : name,
      points.map(({ results }) => results[name] ?? null),
    );
  return { numbers, failures: points.map(({ failure }) => failure?.message ?? null) };
}

/** Writes a scan as an Arrow file for data frames: a row a point, with nulls and the reason where one failed. */
export async function writeRelicScan(scan: RelicScan, path: string, options: WriteOptions = {}): Promise<void> {
  const { Float64, Table, tableToIPC, Utf8, vectorFromArray } = await import('apache-arrow');
  const { numbers, failures } = scanColumns(scan);
  const columns = Object.fromEntries(
    Array.from(numbers, ([name, values]) => [name, vectorFromArray(values, new Float64())]),
  );
  const table = new Table({ ...columns, failure: vectorFromArray([...failures], new Utf8()) });
  await writeAtomically(path, (sink) => sink(tableToIPC(table, 'file')), options);
}
