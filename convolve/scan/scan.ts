import type { ScanResult } from '../../schemas/scan.js';
import { invalidArgument, SettingError, UnsupportedError } from '../../src/errors.js';
import type { Grid } from '../../src/grid/grid.js';
import { withoutUndefined } from '../../src/options.js';
import type { PdfSet } from '../../src/pdf/pdf-set.js';
import { emitWarning, type Warning, type WarningHandler } from '../../src/warnings.js';
import { quote, refuseUnknownKeys } from '../../src/wording.js';
import { toyWarnings } from '../predict.js';
import { alphasErrorsOf } from './alphas-errors.js';
import type { Inputs } from './distribution.js';
import { SCAN_KEYS, type ScanGrid, type ScanOptions, type ScanPdf } from './options.js';
import { channelSplit, inputsByAccuracy } from './parts.js';
import { allPdfErrors, centralOf } from './pdf-errors.js';
import { type Plane, planeOf, planePoints } from './plane.js';
import { describeObservable, type Findings } from './results.js';
import { ScaleVariation } from './scales.js';
import { covarianceOf, inQuadrature, type Spread } from './spread.js';
import { asSet, Study } from './study.js';

/** One grid, or several by the names that formulas know them by. */
export type ScanGrids = Grid | Readonly<Record<string, Grid | ScanGrid>>;

/** A covariance of more bins would not fit into a result. */
const MOST_COVARIANCE_BINS = 2000;

export const pdfName = ({ name, defaultMember }: PdfSet): string =>
  defaultMember === 0 ? name : `${name}/${defaultMember}`;

function scaleFindings(study: Study, set: PdfSet, variation: ScaleVariation, byOrder = false): Omit<Findings, 'pdf'> {
  const [member, scales] = [centralOf(set), variation.all];
  const levels = byOrder ? inputsByAccuracy(study, member, scales) : undefined;
  const inputs = levels?.at(-1) ?? study.inputs([member], () => ({ scales }));
  const row = (own: Inputs): Float64Array => study.row(own);
  const looseRow = (own: Inputs): Float64Array => study.looseRow(own);
  const [central, ...atPoints] = inputs.map(row);
  return {
    central,
    atPoints,
    scale: variation.spread(inputs, row),
    orders: levels?.map((own) => ({ central: looseRow(own[0]), scale: variation.spread(own, looseRow) })),
  };
}

function planeRows(study: Study, set: PdfSet, plane: Plane, { centre }: ScaleVariation): Findings['plane'] {
  const rows = study
    .inputs([centralOf(set)], (grid) => ({ ...centre, scales: planePoints(plane, grid) }))
    .map((inputs) => study.looseRow(inputs));
  return plane.xiF.map((_, line) => rows.slice(line * plane.xiR.length, (line + 1) * plane.xiR.length));
}

function covariances({ scale, pdf, alphas, total }: Findings): NonNullable<ScanResult['covariance']>[number] {
  if (total === undefined)
    throw new SettingError(['covariance'], 'needs an error for each PDF: vary the scales, the PDF or alpha_s');
  const of = (spread?: Spread): number[][] | undefined => spread && covarianceOf(spread);
  return {
    ...withoutUndefined({ scale: of(scale), pdf: of(pdf.all), alphas: of(alphas) }),
    total: covarianceOf(total),
  };
}

/**
 * A study of the uncertainties of some grids, and of formulas over them, with one PDF or with several side by side.
 * A formula is worked out for each member and each scale point, so its errors carry all correlations.
 */
export function scan(grids: ScanGrids, pdfs: ScanPdf | readonly ScanPdf[], options: ScanOptions = {}): ScanResult {
  refuseUnknownKeys(options, SCAN_KEYS, 'scan');
  if (typeof grids !== 'object' || grids === null || Array.isArray(grids) || grids instanceof Promise)
    throw invalidArgument(`A scan needs a grid, or an object of grids by name, not ${quote(grids)}.`);
  const sets = [pdfs].flat().map(asSet);
  if (sets.length === 0) throw invalidArgument('A scan needs at least one PDF.');
  const warnings = new Map<string, Warning>();
  const collect: WarningHandler = (warning) => void warnings.set(warning.message, warning);
  const study = new Study(
    grids.kind === 'grid' ? { grid: grids as Grid } : (grids as Record<string, Grid>),
    options,
    collect,
  );
  if (options.covariance && study.size > MOST_COVARIANCE_BINS)
    throw new UnsupportedError(
      'TOO_LARGE',
      `A covariance holds at most ${MOST_COVARIANCE_BINS} bins, and the study has ${study.size}. Select fewer.`,
    );
  for (const warning of toyWarnings(sets.map((set) => set.member()))) collect(warning);
  const variation = new ScaleVariation(study, options);
  const { centre, points, method } = variation;
  const plane = options.plane === undefined || options.plane === false ? undefined : planeOf(options.plane);

  const byScale = sets.map((set) => scaleFindings(study, set, variation, options.byOrder));
  const coupling = options.alphas && alphasErrorsOf(study, sets[0], centre, options.alphas, collect);
  const all = allPdfErrors(study, sets, centre, options.pdfErrors, collect).map((pdf, k): Findings => {
    const alphas = k === 0 ? coupling?.spread : undefined;
    const total = inQuadrature([byScale[k].scale, pdf.all, alphas].filter((spread) => spread !== undefined));
    return {
      ...byScale[k],
      pdf,
      alphas,
      total,
      plane: plane && k === 0 ? planeRows(study, sets[0], plane, variation) : undefined,
    };
  });
  const observables = study.observables.map((own) =>
    describeObservable(
      own,
      all,
      own.source && options.byChannel ? channelSplit(own.source, sets.map(centralOf), centre) : undefined,
    ),
  );
  const result = withoutUndefined({
    title: options.title,
    pdfs: sets.map((set, k) => withoutUndefined({ name: pdfName(set), confidenceLevel: all[k].pdf.confidenceLevel })),
    xi: centre,
    ...(points.length > 0 && { scalePoints: [...points], scaleError: method }),
    plane,
    alphas: coupling?.record,
    observables,
    covariance: options.covariance ? all.map(covariances) : undefined,
    extrapolated: [...warnings.values()].some(({ code }) => code === 'EXTRAPOLATED'),
    warnings: [...warnings.values()],
  }) as ScanResult;
  for (const warning of warnings.values()) (options.onWarning ?? emitWarning)(warning);
  return result;
}
