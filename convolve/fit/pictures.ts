import { COMBINATIONS } from '../../src/pdf/error-measure.js';
import type { PdfSet } from '../../src/pdf/pdf-set.js';
import { brief } from '../../src/wording.js';
import { plotChart } from '../plots/chart.js';
import type { PlotAxis, Series } from '../plots/types.js';
import type { Comparison } from './compare.js';
import type { Agreement, SetSummary } from './summary.js';

/** Results for the same data, each with its name in the legend. */
type Results = readonly (Agreement & Partial<Pick<Comparison, 'pdf' | 'pdfErrors'>>)[];

const spans = (values: readonly number[]): boolean =>
  values.every((value) => value > 0) && Math.max(...values) > 100 * Math.min(...values);

/** A table of one variable is drawn against it, and anything else against the index of its points. */
function abscissa(sets: readonly SetSummary[]): { axis: PlotAxis; x: number[]; edges?: number[] } {
  const points = sets.flatMap((set) => set.points);
  if (sets.length > 1 || sets[0].variables.length !== 1)
    return { axis: { label: 'point' }, x: points.map((_, i) => i + 1) };
  const limits = points.map((point) => point.limits[0]);
  const x = limits.map(([low, high]) => (low + high) / 2);
  const isRow = limits.every(([low, high], i) => high > low && (i === 0 || low === limits[i - 1][1]));
  const [{ name: label, unit }] = sets[0].variables;
  return {
    axis: { label, unit, log: spans(x) },
    x,
    edges: isRow ? [limits[0][0], ...limits.map(([, high]) => high)] : undefined,
  };
}

/** The data of one set, or of all, with each prediction, their ratio, and the pulls after the shifts. */
export function plotAgreement(results: Results, only?: number): Promise<string> {
  const setsOf = ({ sets }: Agreement): readonly SetSummary[] => (only === undefined ? sets : [sets[only]]);
  const sets = setsOf(results[0]);
  const first = results[0].sets.slice(0, only ?? 0).reduce((sum, set) => sum + set.points.length, 0);
  const points = sets.flatMap((set) => set.points);
  const { axis, x, edges } = abscissa(sets);
  const measured = (over: (value: number) => number): Series => {
    const at = (side: number): number[] => points.map(({ value, error }) => (value + side * error) / over(value));
    return { style: 'points', x, y: at(0), low: at(-1), high: at(1) };
  };
  const theory = (over: (value: number) => number): Series[] =>
    results.flatMap((result) => {
      const own = setsOf(result).flatMap((set) => set.points);
      const at = (key: 'prediction' | 'shifted', side = 0): number[] =>
        own.map((point, i) => (point[key] + side * (result.pdfErrors?.[first + i] ?? 0)) / over(point.value));
      const line = { label: result.pdf ?? 'fit', style: edges ? 'step' : 'line', x: edges ?? x } as const;
      return [
        {
          ...line,
          y: at('prediction'),
          ...(result.pdfErrors && { low: at('prediction', -1), high: at('prediction', 1) }),
        },
        { ...line, y: at('shifted'), dashed: true },
      ];
    });
  const pulls = results.map(
    (result): Series => ({
      label: result.pdf ?? 'fit',
      style: 'points',
      x,
      y: setsOf(result).flatMap((set) => set.points.map(({ pull }) => pull)),
    }),
  );
  const quantity = sets.length === 1 ? sets[0].quantity : { name: 'value', unit: '' };
  return plotChart({
    title: `${sets.length === 1 ? sets[0].name : 'All data'} (dashed: after the correlated shifts)`,
    x: axis,
    panels: [
      {
        y: { label: quantity.name, unit: quantity.unit, log: spans(points.map(({ value }) => value)) },
        series: [measured(() => 1), ...theory(() => 1)],
      },
      { y: { label: 'over data' }, series: [measured((value) => value), ...theory((value) => value)], guides: [1] },
      { y: { label: 'pull' }, series: pulls, guides: [0] },
    ],
  });
}

/** The valence quarks, the gluon and the light sea of a set against x, with their errors if it has any. */
export function plotDensities(set: PdfSet, q2: number): Promise<string> {
  const x = Array.from({ length: 120 }, (_, k) => 1 / (1 + Math.exp(9.2 - 0.1 * k)));
  const curves = {
    'u - ubar': ['u_v', 1],
    'd - dbar': ['d_v', 1],
    'g / 20': ['g', 0.05],
    '2 (ubar + dbar) / 20': ['L_p', 0.05],
  } as const;
  const series = Object.entries(curves).map(([label, [name, factor]]): Series => {
    const byMember = x.map((at) =>
      set
        .members()
        .map((pdf) =>
          Object.entries(COMBINATIONS[name]).reduce(
            (sum, [pid, weight]) => sum + factor * weight * pdf.xfxQ2(Number(pid), at, q2),
            0,
          ),
        ),
    );
    if (set.errorType === undefined) return { label, x, y: byMember.map(([central]) => central) };
    const errors = byMember.map((values) => set.uncertainty(values));
    return {
      label,
      x,
      y: errors.map(({ central }) => central),
      low: errors.map(({ central, minus }) => central - minus),
      high: errors.map(({ central, plus }) => central + plus),
    };
  });
  return plotChart({
    title: `${set.name} at Q2 = ${brief(q2)} GeV^2`,
    x: { label: 'x', log: true },
    panels: [{ y: { label: 'x f' }, series, guides: [0] }],
  });
}
