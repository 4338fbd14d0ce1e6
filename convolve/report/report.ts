import type { ScanResult } from '../../schemas/scan.js';
import { VERSION } from '../../src/version.js';
import { refuseUnknownKeys } from '../../src/wording.js';
import { htmlPage, type PagePart } from '../plots/page.js';
import type { ScanPdf } from '../scan/options.js';
import { scanRemarks } from '../scan/tables.js';
import { viewsOf } from '../scan/views.js';
import { DENSITY_KEYS, type DensityOptions } from './densities.js';
import { chosenObservables, correlationPictures, densityPictures, type FigureOptions, picturesOf } from './figures.js';

export interface ReportOptions extends Omit<FigureOptions, 'figure'>, DensityOptions {
  /** With these, the report also shows the PDFs against x. */
  readonly pdfs?: ScanPdf | readonly ScanPdf[];
}

const KEYS = new Set([...DENSITY_KEYS, 'observable', 'planeBin', 'pdfs']);

const section = (heading: string, pictures: readonly string[]): PagePart[] =>
  pictures.length === 0 ? [] : [{ heading }, { pictures }];

/** All that a scan holds, as the text of one HTML file that needs nothing else. */
export async function scanReport(result: ScanResult, options: ReportOptions = {}): Promise<string> {
  refuseUnknownKeys(options, KEYS, 'scanReport');
  const { observable: chosen, planeBin, pdfs, ...densities } = options;
  const parts: PagePart[] = [
    { items: [...scanRemarks(result), ...result.warnings.map(({ message }) => `warning: ${message}`)] },
  ];
  for (const observable of chosenObservables(result, chosen)) {
    const { name, formula, bins } = observable;
    const pictures: string[] = [];
    for (const figure of ['spectrum', 'orders', 'channels', 'pulls', 'plane'] as const)
      pictures.push(...(await picturesOf(result, observable, figure, bins.length === 1 ? undefined : planeBin)));
    parts.push(...section(formula ? `${name} = ${formula}` : name, pictures));
    for (const { heading, columns } of viewsOf(result, observable))
      parts.push({
        summary: heading,
        titles: columns.map(({ title }) => title),
        rows: bins.map((_, k) => columns.map(({ cells }) => cells[k])),
      });
  }
  parts.push(...section('Correlations', await correlationPictures(result)));
  if (pdfs !== undefined) parts.push(...section('PDFs', await densityPictures([pdfs].flat(), densities)));
  return htmlPage(result.title ?? 'Uncertainty report', [...parts, { text: `Made by gridfold ${VERSION}.` }]);
}
