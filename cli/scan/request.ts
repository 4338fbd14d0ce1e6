import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { openSeries, readScanCard, type ScanRequest } from '../../convolve/scan/card.js';
import { type ScanGrid, type ScanOptions, SELECTION_KEYS } from '../../convolve/scan/options.js';
import { invalidArgument } from '../../src/errors.js';
import { readGrid } from '../../src/formats/files.js';
import { withoutUndefined } from '../../src/options.js';
import type { PdfSet } from '../../src/pdf/pdf-set.js';
import { loadPdfSet } from '../../src/sets/pdf-sets.js';
import type { Terminal } from '../output/terminal.js';
import type { StudyFlags } from './flags.js';

const isCard = (input: string): boolean => /\.(ya?ml|json)$/i.test(input);

/** `name=file`, or a file, which gives its name up to the first dot, as a formula can write it. */
function nameAndFile(input: string): [string, string] {
  const named = existsSync(input) ? null : /^\s*([A-Za-z_]\w*)\s*=(.+)$/.exec(input);
  if (named !== null) return [named[1], named[2].trim()];
  return [
    basename(input)
      .replace(/(?<=.)\..*$/, '')
      .replace(/\W/g, '_')
      .replace(/^(?=\d)/, '_'),
    input,
  ];
}

/** The study that a card, or some grids, and the flags describe. */
export async function requestOf(
  inputs: readonly string[],
  flags: StudyFlags,
  terminal: Terminal,
): Promise<ScanRequest> {
  const onWarning = terminal.warn;
  const opened = new Map<string, PdfSet>();
  const open = async (name: string): Promise<PdfSet> => {
    opened.set(name, opened.get(name) ?? (await loadPdfSet(name, { onWarning })));
    return opened.get(name) as PdfSet;
  };
  const {
    title,
    scales,
    scaleError,
    plane,
    byOrder,
    byChannel,
    covariance,
    pdfErrors,
    cl,
    percentiles,
    alphasSet,
    alphasDelta,
    fixedPdf,
    beams,
  } = flags;
  if (alphasDelta !== undefined && alphasSet === undefined)
    throw invalidArgument('--alphas-delta serves only --alphas-set. Give that too.');
  const pdfs: PdfSet[] = [];
  for (const name of flags.pdf ?? []) pdfs.push(await open(name));
  const options: ScanOptions = withoutUndefined({
    ...Object.fromEntries(SELECTION_KEYS.map((key) => [key, flags[key]])),
    ...{ title, scales, scaleError, plane, byOrder, byChannel, covariance, onWarning, ...flags.xi },
    rebuild: flags.rebuild === false ? false : undefined,
    observables: flags.observable,
    pdfErrors: (cl ?? percentiles) === undefined ? pdfErrors : { confidenceLevel: cl, percentiles },
    alphas: alphasSet && { series: await openSeries(alphasSet, open), delta: alphasDelta },
  });
  if (inputs.some(isCard)) {
    if (inputs.length > 1) throw invalidArgument('Give one card, or grids, but not both. A card names its own grids.');
    if (fixedPdf ?? beams)
      throw invalidArgument('--fixed-pdf and --beams serve grids. In a card, give fixedPdfs and beams for each grid.');
    return readScanCard(inputs[0], { ...options, pdfs: flags.pdf && pdfs });
  }
  if (pdfs.length === 0) throw invalidArgument('A PDF is missing. Give a set with --pdf.');
  const grids = new Map<string, ScanGrid>();
  for (const [name, file] of inputs.map(nameAndFile)) {
    if (grids.has(name)) throw invalidArgument(`Two grids are called ${name}. Name them, as in a=${file}.`);
    const grid = await readGrid(file, { beams, onWarning });
    const fixedPdfs = grid.convolutions.map((): PdfSet | null => null);
    for (const [convolution, set] of fixedPdf ?? []) {
      if (convolution >= fixedPdfs.length)
        throw invalidArgument(`${file} has no convolution ${convolution} for --fixed-pdf. They count from 0.`);
      fixedPdfs[convolution] = await open(set);
    }
    grids.set(name, { grid, fixedPdfs });
  }
  return { grids: Object.fromEntries(grids), pdfs, options, blame: (action) => action() };
}
