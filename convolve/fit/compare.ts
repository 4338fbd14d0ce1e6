import { ORDERS } from '../../schemas/qcd-names.js';
import { SettingError } from '../../src/errors.js';
import type { Grid } from '../../src/grid/grid.js';
import { multiplyMatrices } from '../../src/numerics/product.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import type { PdfSet } from '../../src/pdf/pdf-set.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { refuseUnknownKeys } from '../../src/wording.js';
import { convolveAll } from '../convolve.js';
import type { ScaleChoice } from '../scale-points.js';
import { Chi2, type Chi2Form } from './chi2.js';
import { type DataEntry, disCells, type Fillers, matchOf, warnOfScale } from './entries.js';
import { errorDirections } from './profile.js';
import { type Agreement, agreementOf } from './summary.js';

export interface CompareOptions {
  /** Default `hera`. With `t0`, the set's own predictions are the reference. */
  readonly chi2?: Chi2Form;
  /** Adds the covariance of the set at one standard deviation. */
  readonly pdfCovariance?: boolean;
  /** Adds that of the 7-point variation of the scales, as fully correlated among all data. */
  readonly scaleCovariance?: boolean;
  readonly onWarning?: WarningHandler;
}

export interface Comparison extends Agreement {
  readonly pdf: string;
  /** Of each point's prediction, where its covariance was asked for. */
  readonly pdfErrors?: readonly number[];
  readonly scaleErrors?: readonly number[];
}

const KEYS = new Set(['chi2', 'pdfCovariance', 'scaleCovariance', 'onWarning']);

/** DIS data without an order or flavours of their own take those of the PDF. */
function gridOf(
  { grid, dis, data }: DataEntry,
  { theory, name }: Pdf,
  fillers: Fillers,
  onWarning: WarningHandler,
): Grid {
  if (grid !== undefined || dis === undefined) return grid as Grid;
  const order = dis.order ?? ORDERS[(theory?.loops ?? 0) - 1];
  const own = dis.masses !== undefined || dis.nf !== undefined;
  if (order === undefined || (!own && theory === undefined))
    throw new SettingError(
      ['dis'],
      `needs its order, and masses or nf, since ${name ?? 'the PDF'} does not state them`,
    );
  const { fewest = 3, thresholds = [] } = theory?.flavours ?? {};
  const flavours =
    thresholds.length === 0
      ? { nf: fewest }
      : { masses: Object.fromEntries(thresholds.map((q2, k) => ['cbt'[k], Math.sqrt(q2)])) };
  return fillers.disGrid({ ...(own ? {} : flavours), ...dis, order, onWarning }, disCells(data));
}

/** Folds the grids of some data with any PDFs. */
export class DataPredictor {
  readonly entries: readonly DataEntry[];
  private readonly parts: readonly {
    grid: Grid;
    bins: readonly number[];
    factors: Float64Array;
    orders: DataEntry['orders'];
  }[];

  /** `like` is a PDF of the kind that will be given. */
  constructor(
    entries: readonly DataEntry[],
    like: Pdf,
    fillers: Fillers,
    private readonly onWarning: WarningHandler = emitWarning,
  ) {
    this.entries = entries.filter(({ data }) => data.values.length > 0);
    this.parts = this.entries.map((entry) => ({
      ...matchOf(entry),
      grid: gridOf(entry, like, fillers, onWarning),
      orders: entry.orders,
    }));
  }

  /** [member][scale point][data point]. */
  predict(members: readonly Pdf[], scales: ScaleChoice = 1): Float64Array {
    const results = this.parts.map(({ grid, orders, bins }) =>
      convolveAll(grid, members, { scales, orders, bins: [...new Set(bins)], onWarning: this.onWarning }),
    );
    const rows = members.length * (results[0]?.points.length ?? 0);
    const row = (r: number): number[] =>
      this.parts.flatMap(({ bins, factors }, k) =>
        bins.map((bin, i) => factors[i] * results[k].values[r * results[k].bins.length + results[k].bins.indexOf(bin)]),
      );
    return Float64Array.from(Array.from({ length: rows }, (_, r) => row(r)).flat());
  }

  /** Warns of data that seem to have another unit. */
  chi2(form: Chi2Form | undefined, central: Float64Array, theory?: { name: string; values: Float64Array }[]): Chi2 {
    const chi2 = new Chi2(
      this.entries.map(({ data }) => data),
      { form, t0: central, theory },
    );
    for (const [s, set] of chi2.sets.entries())
      warnOfScale(set, central.subarray(chi2.starts[s], chi2.starts[s + 1]), this.onWarning);
    return chi2;
  }
}

/** Data against the predictions of a set's member. */
export function compareData(
  entries: readonly DataEntry[],
  set: PdfSet,
  options: CompareOptions,
  fillers: Fillers,
): Comparison {
  refuseUnknownKeys(options, KEYS, 'compare');
  const member = set.member();
  const predictor = new DataPredictor(entries, member, fillers, options.onWarning);
  const central = predictor.predict([member]);
  const count = central.length;
  let [ofPdf, ofScales]: Float64Array[][] = [[], []];
  if (options.pdfCovariance) {
    const directions = errorDirections(set);
    const all = predictor.predict(set.members());
    ofPdf = directions.map((direction) => multiplyMatrices(direction, all, 1, count));
  }
  if (options.scaleCovariance) {
    // Two scales over six variations: arXiv:1906.10698.
    const varied = predictor.predict([member], 7);
    ofScales = [1, 2, 3, 4, 5, 6].map((point) =>
      central.map((value, i) => (varied[point * count + i] - value) / Math.sqrt(3)),
    );
  }
  const named = (stem: string, sources: Float64Array[]): { name: string; values: Float64Array }[] =>
    sources.map((values, k) => ({ name: `${stem} ${k + 1}`, values }));
  const sizes = (sources: Float64Array[]): number[] | undefined =>
    sources.length === 0
      ? undefined
      : Array.from(central, (_, i) => Math.sqrt(sources.reduce((sum, values) => sum + values[i] ** 2, 0)));
  const chi2 = predictor.chi2(options.chi2, central, [...named('PDF', ofPdf), ...named('scales', ofScales)]);
  return {
    pdf: member.name ?? set.name,
    ...agreementOf(chi2, central),
    pdfErrors: sizes(ofPdf),
    scaleErrors: sizes(ofScales),
  };
}
