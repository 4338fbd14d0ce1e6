import { invalidArgument } from '../../src/errors.js';
import { GLUON, standardPid } from '../../src/grid/partons.js';
import { finiteDensity } from '../../src/pdf/pdf.js';
import type { UncertaintyOptions } from '../../src/pdf/uncertainty.js';
import { positiveSetting } from '../../src/qcd/checks.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { brief, quote, refuseUnknownKeys } from '../../src/wording.js';
import type { Chart, Series } from '../plots/types.js';
import type { ScanPdf } from '../scan/options.js';
import { partonName } from '../scan/parts.js';
import { hasErrorMembers, spreadOver } from '../scan/pdf-errors.js';
import { pdfName } from '../scan/scan.js';
import { asSet } from '../scan/study.js';

export interface DensityOptions {
  /** The scale in GeV. Default 100. */
  readonly mu?: number;
  /** PDG ids. Default: the gluon, u, d, ubar, dbar and s. */
  readonly partons?: readonly number[];
  /** Default: a band for each set whose error members are installed. */
  readonly pdfErrors?: boolean | UncertaintyOptions;
  readonly onWarning?: WarningHandler;
}

export const DENSITY_KEYS = ['mu', 'partons', 'pdfErrors', 'onWarning'];
const [X_MIN, X_MAX, POINTS] = [1e-4, 0.9, 70];
/** A ratio is clipped here, where the densities vanish. */
const RATIO_REACH = 0.3;

/** For each parton, x f against x, and below it over the first PDF. */
export function densityCharts(pdfs: readonly ScanPdf[], options: DensityOptions = {}): Chart[] {
  refuseUnknownKeys(options, new Set(DENSITY_KEYS), 'A plot of PDFs');
  const { partons = [GLUON, 2, 1, -2, -1, 3], pdfErrors, onWarning = emitWarning } = options;
  const q2 = positiveSetting('mu', options.mu ?? 100) ** 2;
  const sets = pdfs.map(asSet);
  if (sets.length === 0) throw invalidArgument('A plot of PDFs needs at least one.');
  if (!Array.isArray(partons) || partons.length === 0 || !partons.every(Number.isInteger))
    throw invalidArgument(`partons must be a list of PDG ids, not ${quote(partons)}.`);
  const ranges = sets.map((set) => set.member().range);
  for (const [k, range] of ranges.entries()) {
    if (range && (q2 < range.q2Min || q2 > range.q2Max))
      onWarning({
        code: 'EXTRAPOLATED',
        message: `${sets[k].name} is extrapolated to Q = ${brief(Math.sqrt(q2))} GeV in the plot of the PDFs.`,
      });
  }
  const banded = sets.filter((set) => (pdfErrors === undefined ? hasErrorMembers(set) : pdfErrors && set.size > 1));
  const xMin = Math.max(X_MIN, ...ranges.map((range) => range?.xMin ?? 0));
  const x = Float64Array.from({ length: POINTS }, (_, k) => xMin * (X_MAX / xMin) ** (k / (POINTS - 1)));
  return partons.map(standardPid).map((pid): Chart => {
    const series = sets.map((set): Series & { y: Float64Array; low?: Float64Array; high?: Float64Array } => {
      const rowOf = (member?: number): Float64Array => x.map((at) => finiteDensity(set.member(member), pid, at, q2));
      const line = { label: pdfName(set), x, y: rowOf() };
      if (!banded.includes(set)) return line;
      const rows = Array.from({ length: set.errors.size }, (_, member) => rowOf(member));
      const { plus, minus } = spreadOver(set, rows, typeof pdfErrors === 'object' ? pdfErrors : {});
      return {
        ...line,
        low: line.y.map((value, k) => value - minus[k]),
        high: line.y.map((value, k) => value + plus[k]),
      };
    });
    const over = (values: Float64Array): Float64Array => values.map((value, k) => value / series[0].y[k]);
    const ratios = series.map(({ label, y, low, high }) => ({
      label,
      x,
      y: over(y),
      low: low && over(low),
      high: high && over(high),
    }));
    const hasRatio = series.length > 1 || series[0].low !== undefined;
    return {
      title: `${partonName(pid)} at Q = ${brief(Math.sqrt(q2))} GeV`,
      x: { label: 'x', log: true },
      panels: [
        { y: { label: `x ${partonName(pid)}(x)` }, series, height: 220 },
        ...(hasRatio
          ? [{ y: { label: 'ratio', range: [1 - RATIO_REACH, 1 + RATIO_REACH] as const }, series: ratios, guides: [1] }]
          : []),
      ],
    };
  });
}
