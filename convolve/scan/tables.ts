import type { ScanObservable, ScanResult, ScanValue, Sides } from '../../schemas/scan.js';
import { invalidArgument } from '../../src/errors.js';
import { describeRebuilt } from '../../src/evolution/logarithms/wording.js';
import { brief, counted, quote } from '../../src/wording.js';
import { pdfRemark } from '../pdf-remark.js';

export const SCAN_TABLES = ['summary', 'points', 'plane', 'covariance'] as const;
export type ScanTableName = (typeof SCAN_TABLES)[number];

/** Null where a row has no such value. */
export type Cell = number | string | null;
export type Row = Record<string, Cell>;

export interface ScanColumn {
  readonly title: string;
  readonly cells: readonly Cell[];
}

type Bin = ScanObservable['bins'][number];

/** The columns of all rows, in the order in which they first come. */
export function columnsOf(rows: readonly Row[]): ScanColumn[] {
  const titles = new Set<string>();
  for (const row of rows) for (const title in row) titles.add(title);
  return [...titles].map((title) => ({ title, cells: rows.map((row) => row[title] ?? null) }));
}

function sides(name: string, error?: Sides): Row {
  return error ? { [`${name} +`]: error.plus, [`${name} -`]: error.minus } : {};
}

/** The errors of a result, and how it compares with the first PDF. The total is left out where it has one part. */
export function errorCells({ scaleError, pdfError, alphasError, totalError, ratio, pull }: ScanValue): Row {
  const isSum = [scaleError, pdfError, alphasError].filter(Boolean).length > 1;
  return {
    ...sides('scale', scaleError),
    ...sides('PDF', pdfError),
    ...sides('alpha_s', alphasError),
    ...sides('total', isSum ? totalError : undefined),
    ...(ratio !== undefined && { ratio }),
    ...(pull !== undefined && { pull }),
  };
}

export function orderCells({ orders: names = [] }: ScanObservable, { orders = [] }: ScanValue): Row {
  return Object.assign(
    {},
    ...orders.map(({ value, scaleError, kFactor }, level) => ({
      [names[level]]: value,
      ...sides(`${names[level]} scale`, scaleError),
      ...(level > 0 && { [`K ${names[level]}`]: kFactor }),
    })),
  );
}

export function channelCells(
  { channels: names = [] }: ScanObservable,
  { channels = [] }: ScanValue,
  key: 'share' | 'pull',
): Row {
  const titleOf = ({ name, index }: (typeof names)[number]): string =>
    names.filter((other) => other.name === name).length > 1 ? `${index}: ${name}` : name;
  return Object.fromEntries(
    channels.flatMap((own, c) => (own[key] === undefined ? [] : [[`${key} ${titleOf(names[c])}`, own[key]]])),
  );
}

function overResults(
  { observables, pdfs }: ScanResult,
  rowsOf: (own: ScanValue, observable: ScanObservable) => Row[],
): Row[] {
  const dimensions = Math.max(...observables.map((own) => own.dimensions.length));
  const limitCells = ({ limits }: Bin): Row =>
    Object.fromEntries(
      Array.from({ length: dimensions }, (_, d) =>
        ['low', 'high'].map((end, k) => [`x${d + 1} ${end}`, limits[d]?.[k] ?? null]),
      ).flat(),
    );
  return observables.flatMap((observable) =>
    pdfs.flatMap(({ name: pdf }, place) =>
      observable.bins.flatMap((bin) => {
        const start = {
          observable: observable.name,
          pdf,
          bin: bin.index,
          ...limitCells(bin),
          unit: observable.quantity.unit,
        };
        return rowsOf(bin.results[place], observable).map((row) => ({ ...start, ...row }));
      }),
    ),
  );
}

/** Null for a bin without an error. */
export function correlationAt(covariance: readonly (readonly number[])[], i: number, j: number): number | null {
  const size = Math.sqrt(covariance[i][i]) * Math.sqrt(covariance[j][j]);
  return size > 0 ? covariance[i][j] / size : null;
}

function covarianceRows({ observables, pdfs, covariance = [] }: ScanResult): Row[] {
  const places = observables.flatMap(({ name, bins }) => bins.map(({ index }) => [name, index] as const));
  return covariance.flatMap((matrices, pdf) =>
    places.flatMap(([observable, bin], i) =>
      places.map(([other, otherBin], j) => ({
        pdf: pdfs[pdf].name,
        observable,
        bin,
        'other observable': other,
        'other bin': otherBin,
        ...Object.fromEntries(
          Object.entries(matrices).map(([source, matrix]) => [
            source === 'pdf' ? 'PDF' : source === 'alphas' ? 'alpha_s' : source,
            matrix[i][j],
          ]),
        ),
        correlation: correlationAt(matrices.total, i, j),
      })),
    ),
  );
}

/** The tables that a result holds. */
export function tablesOf({ scalePoints, plane, covariance }: ScanResult): ScanTableName[] {
  const present = { summary: true, points: scalePoints, plane, covariance };
  return SCAN_TABLES.filter((name) => present[name]);
}

/** A result as columns for a data frame: a row for each bin and PDF, for each scale point, or for each pair of bins. */
export function scanTable(result: ScanResult, name: ScanTableName = 'summary'): ScanColumn[] {
  if (!tablesOf(result).includes(name))
    throw invalidArgument(
      `The scan has no table ${quote(name)}, only ${tablesOf(result).join(', ')}. Ask the scan for it.`,
    );
  const { scalePoints = [], plane } = result;
  const builders: Record<ScanTableName, () => Row[]> = {
    summary: () =>
      overResults(result, (own, observable) => [
        {
          value: own.value,
          ...errorCells(own),
          ...orderCells(observable, own),
          ...channelCells(observable, own, 'share'),
          ...channelCells(observable, own, 'pull'),
        },
      ]),
    points: () =>
      overResults(result, ({ scaleValues = [] }) => scaleValues.map((value, k) => ({ ...scalePoints[k], value }))),
    plane: () =>
      overResults(result, (own) =>
        (own.plane ?? []).flatMap((line, f) =>
          line.map((value, r) => ({ xiR: plane?.xiR[r] ?? null, xiF: plane?.xiF[f] ?? null, value })),
        ),
      ),
    covariance: () => covarianceRows(result),
  };
  return columnsOf(builders[name]());
}

/** How a result was made, for people. */
export function scanRemarks({
  pdfs,
  xi,
  scalePoints,
  scaleError,
  alphas,
  observables,
  extrapolated,
}: ScanResult): string[] {
  const factors = Object.entries(xi).filter(([, value]) => value !== 1);
  const levels = [
    ...new Set(pdfs.flatMap(({ confidenceLevel }) => (confidenceLevel ? `${brief(confidenceLevel)}%` : []))),
  ];
  return [
    `PDF: ${pdfs.map(({ name }) => pdfRemark(name)).join(', ')}${pdfs.length > 1 ? '; ratios and pulls are against the first' : ''}`,
    factors.length > 0 && `scale factors: ${factors.map(([name, value]) => `${name} = ${value}`).join(', ')}`,
    scalePoints && `scale error: the ${scaleError} of ${counted(scalePoints.length, 'point')}`,
    levels.length > 0 && `PDF error: at ${levels.join(' and ')} confidence`,
    alphas &&
      `alpha_s error: ${brief(alphas.value)} +- ${brief(alphas.delta)}, along ${alphas.series.map(({ name }) => name).join(', ')}`,
    ...observables.map(({ name, rebuilt }) => rebuilt && `${name}: ${describeRebuilt(rebuilt)}`),
    extrapolated && 'extrapolated PDF or alpha_s values entered this result',
  ].filter((remark) => typeof remark === 'string');
}
