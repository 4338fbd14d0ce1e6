import { GridfoldError } from '../../src/errors.js';
import type { ScanGrid, ScanOptions, ScanPdf } from '../scan/options.js';
import { hasErrorMembers } from '../scan/pdf-errors.js';
import { scan } from '../scan/scan.js';
import { asSet } from '../scan/study.js';

/** Whether the grids give scales for which they store no table. */
function giveAnyScale(
  grids: Readonly<Record<string, ScanGrid>>,
  pdfs: readonly ScanPdf[],
  options: ScanOptions,
): boolean {
  const unasked = {
    observables: {},
    alphas: undefined,
    pdfErrors: false,
    byOrder: false,
    byChannel: false,
    covariance: false,
  };
  try {
    scan(grids, pdfs[0], { ...options, ...unasked, scales: 1, plane: { xiR: [1.1], xiF: [1.2] }, onWarning: () => {} });
    return true;
  } catch (error) {
    if (error instanceof GridfoldError && error.code === 'SCALE_VARIATION') return false;
    throw error;
  }
}

/** The options with all switched on that a report shows, as far as they leave it open and the grids can give it. */
export function reportOptions(
  grids: Readonly<Record<string, ScanGrid>>,
  pdfs: readonly ScanPdf[],
  options: ScanOptions,
): ScanOptions {
  const plane = options.plane ?? (options.scales !== 1 && giveAnyScale(grids, pdfs, options));
  const fixed = Object.values(grids).flatMap(({ fixedPdfs = [] }) => fixedPdfs.flatMap((pdf) => pdf ?? []));
  const pdfErrors = options.pdfErrors ?? ([...pdfs, ...fixed].map(asSet).every(hasErrorMembers) || undefined);
  return { byOrder: true, byChannel: true, ...options, plane, pdfErrors };
}
