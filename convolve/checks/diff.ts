import type { Check, Report } from '../../schemas/checks.js';
import { invalidArgument } from '../../src/errors.js';
import { isLabelKey } from '../../src/formats/pineappl/keys.js';
import { type ReadOptions, readStored } from '../../src/formats/read-grid.js';
import { checkedGrid } from '../../src/grid/create-grid.js';
import type { Grid } from '../../src/grid/grid.js';
import { firstDifference, isGrid, type Table } from '../../src/grid/table.js';
import type { PdfInput } from '../../src/pdf/beams.js';
import { quote, refuseUnknownKeys } from '../../src/wording.js';
import { usualPoints } from '../usual-points.js';
import { checkTolerances, findings, type Tolerances, toReport } from './comparison.js';
import { pdfsFor } from './pdfs.js';
import { ASPECTS, type Aspect, compareSnapshots, type Sides, takeSnapshot } from './snapshot.js';
import { compareTables, outlineFindings, outlineOf } from './tables.js';

export interface DiffOptions extends Tolerances {
  /** Default: the probes. */
  readonly pdf?: PdfInput;
  /** What may differ. With `bins`, they are matched by their place and not by their limits. */
  readonly ignore?: readonly Aspect[];
}

const KEYS = ['rtol', 'atol', 'pdf', 'ignore'];

function differences<T>(a: T, b: T, facts: Record<string, (value: T) => unknown>): string[] {
  return Object.entries(facts).flatMap(([name, of]) =>
    firstDifference(of(a), of(b)) === undefined ? [] : [`${name}: ${quote(of(a))} against ${quote(of(b))}`],
  );
}

/** Long texts are shown from where they part. */
function metadataFindings(a: Grid | Table, b: Grid | Table, names: Sides['names']): string[] {
  const sides = [a, b].map(({ metadata }) => new Map(Object.entries(metadata)));
  return [...new Set(sides.flatMap((side) => [...side.keys()]))].sort().flatMap((key) => {
    const [first, second] = sides.map((side) => side.get(key));
    if (first === second || (isGrid(a) && isLabelKey(key))) return [];
    if (first === undefined || second === undefined)
      return [`the key ${key} is only in ${names[first === undefined ? 1 : 0]}`];
    let common = 0;
    while (first[common] === second[common]) common++;
    const shown = (text: string): string => quote(common > 40 ? `...${text.slice(common - 20)}` : text);
    return [`the key ${key}: ${shown(first)} against ${shown(second)}`];
  });
}

function gridChecks(a: Grid, b: Grid, sides: Sides, pdf: PdfInput | undefined): Check[] {
  const { names, ignore = [] } = sides;
  const structure = differences(a, b, {
    convolutions: ({ convolutions }) => convolutions.map(({ type, hadron }) => `${type} of ${hadron}`),
    'FK table': ({ fkTable }) => fkTable,
    ...(!ignore.includes('channels') && { basis: ({ basis }) => basis, folded: ({ folded }) => folded }),
    ...(!ignore.includes('bins') && { denominators: ({ denominators }) => denominators ?? 'none' }),
    ...(!ignore.includes('orders') && { 'scale points that can be had': (grid) => usualPoints(grid).length }),
  });
  const labels = differences(a, b, {
    quantity: (grid) => grid.labels.value,
    dimensions: (grid) => grid.labels.dimensions,
    energy: (grid) => grid.energy ?? 'unknown',
  });
  const metadata = ignore.includes('metadata')
    ? []
    : [findings('metadata', [...labels, ...metadataFindings(a, b, names)], 'equal')];
  if (a.convolutions.length !== b.convolutions.length)
    return [
      findings('structure', structure, ''),
      ...metadata,
      { name: 'results by bin', status: 'skipped', message: 'no PDFs serve both grids' },
    ];
  const [first, second] = [a, b].map((grid) => takeSnapshot(grid, pdfsFor(pdf, a, b), usualPoints(a, b)));
  const compared = compareSnapshots(first, second, sides);
  return [findings('structure', [...structure, ...compared.structure], 'equal'), ...metadata, ...compared.results];
}

function diff(a: Grid | Table, b: Grid | Table, names: Sides['names'], options: DiffOptions): Report {
  const { pdf, ignore = [] } = options;
  if (!Array.isArray(ignore) || !ignore.every((aspect) => ASPECTS.includes(aspect)))
    throw invalidArgument(`What a comparison can ignore is ${ASPECTS.join(', ')}, not ${quote(ignore)}.`);
  const sides = { names, ignore, tolerances: checkTolerances(options) };
  const report = (checks: Check[]): Report => toReport([{ file: names.join(' against '), checks }]);
  if (isGrid(a) && isGrid(b)) return report(gridChecks(a, b, sides, pdf));
  if (isGrid(a) || isGrid(b)) return report([findings('structure', [`the kind is ${a.kind} against ${b.kind}`], '')]);
  return report([
    findings('structure', outlineFindings(outlineOf(a), outlineOf(b), names), 'equal'),
    ...(ignore.includes('metadata') ? [] : [findings('metadata', metadataFindings(a, b, names), 'equal')]),
    compareTables(a, b, sides),
  ]);
}

/** Compares the structure, the metadata, and the results by bin, order and channel. The history does not count. */
export function diffGrids(a: Grid, b: Grid, options: DiffOptions = {}): Report {
  refuseUnknownKeys(options, new Set(KEYS), 'diffGrids');
  return diff(checkedGrid(a), checkedGrid(b), ['the first', 'the second'], options);
}

/** As `diffGrids`, for two files in any formats. Tables are compared value by value. */
export async function diffFiles(a: string, b: string, options: DiffOptions & ReadOptions = {}): Promise<Report> {
  refuseUnknownKeys(options, new Set([...KEYS, 'beams', 'onWarning']), 'diffFiles');
  const { beams, onWarning } = options;
  return diff(await readStored(a, { beams, onWarning }), await readStored(b, { beams, onWarning }), [a, b], options);
}
