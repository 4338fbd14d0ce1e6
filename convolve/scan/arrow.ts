import type { ScanResult } from '../../schemas/scan.js';
import { type ScanTableName, scanRemarks, scanTable } from './tables.js';

/** A table of a scan as the bytes of an Arrow file. Its metadata hold the labels, the remarks and the warnings. */
export async function scanArrow(result: ScanResult, name?: ScanTableName): Promise<Uint8Array> {
  const { columnsToArrow } = await import('../../src/formats/columns.js');
  const labels = result.observables.map(({ name: own, formula, dimensions, quantity }) => ({
    name: own,
    formula,
    dimensions,
    quantity,
  }));
  const about = JSON.stringify({ observables: labels, remarks: scanRemarks(result), warnings: result.warnings });
  return columnsToArrow(scanTable(result, name), ['bin', 'other bin'], { 'gridfold.scan': about });
}
