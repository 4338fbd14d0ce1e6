import { dirname, resolve } from 'node:path';
import type { ScanResult } from '../../schemas/scan.js';
import { SettingError } from '../../src/errors.js';
import { readGrid } from '../../src/formats/files.js';
import { withoutUndefined } from '../../src/options.js';
import type { PdfSet } from '../../src/pdf/pdf-set.js';
import { loadPdfSetBeside } from '../../src/sets/pdf-sets.js';
import type { ScanGrid, ScanOptions, ScanPdf } from './options.js';
import { scan } from './scan.js';

/** The arguments of `scan`. */
export interface ScanRequest {
  readonly grids: Readonly<Record<string, ScanGrid>>;
  readonly pdfs: readonly ScanPdf[];
  readonly options: ScanOptions;
  /** Runs an action, and adds the card's file and line to its complaint about a setting. */
  blame<T>(action: () => T): T;
}

/** They stand in for those of the card. */
export interface ScanCardOptions extends ScanOptions {
  readonly pdfs?: readonly ScanPdf[];
}

/** The fits that the names of a series stand for. `name/all` takes each member of a set. */
export async function openSeries(
  names: readonly string[],
  open: (name: string) => Promise<PdfSet>,
): Promise<ScanPdf[]> {
  const series: ScanPdf[] = [];
  for (const name of names)
    series.push(...(name.endsWith('/all') ? (await open(name.slice(0, -4))).members() : [await open(name)]));
  return series;
}

/** Opens all that a card names. */
export async function readScanCard(
  file: string,
  { pdfs: chosen, ...given }: ScanCardOptions = {},
): Promise<ScanRequest> {
  const [{ readCard }, { scanCardSchema, TEXT_KEYS }] = await Promise.all([
    import('../../src/formats/card.js'),
    import('../../schemas/scan.js'),
  ]);
  const { settings, blame } = readCard(file, scanCardSchema, TEXT_KEYS);
  const { kind, $schema, title, grids: listed, pdfs: names = [], alphas, ...rest } = settings;
  const { onWarning } = given;
  const opened = new Map<string, PdfSet>();
  const open = async (name: string | number): Promise<PdfSet> => {
    const set = opened.get(String(name)) ?? (await loadPdfSetBeside(file, String(name), { onWarning }));
    opened.set(String(name), set);
    return set;
  };
  const pdfs = [...(chosen ?? [])];
  if (chosen === undefined) for (const name of names) pdfs.push(await open(name));
  blame(() => {
    if (pdfs.length === 0) throw new SettingError(['pdfs'], 'is missing: name the sets here, or with --pdf');
  });
  const grids: [string, ScanGrid][] = [];
  for (const [name, { file: path, beams, fixedPdfs = [], scaleGroup, ...selection }] of Object.entries(listed)) {
    const fixed: (PdfSet | null)[] = [];
    for (const set of fixedPdfs) fixed.push(set === null ? null : await open(set));
    const grid = await readGrid(resolve(dirname(file), path), { beams, onWarning });
    grids.push([name, { ...selection, grid, fixedPdfs: fixed, scaleGroup: scaleGroup?.toString() }]);
  }
  const own = {
    ...rest,
    title: title?.toString(),
    alphas: alphas && { ...alphas, series: await openSeries(alphas.series.map(String), open) },
  };
  const observables = { ...rest.observables, ...given.observables };
  return {
    grids: Object.fromEntries(grids),
    pdfs,
    options: { ...withoutUndefined(own), ...withoutUndefined(given), observables },
    blame,
  };
}

/** Runs the study that a card describes. */
export async function scanCard(file: string, given: ScanCardOptions = {}): Promise<ScanResult> {
  const { grids, pdfs, options, blame } = await readScanCard(file, given);
  return blame(() => scan(grids, pdfs, options));
}
