import { invalidArgument } from '../../src/errors.js';
import { quote } from '../../src/wording.js';
import { canShow, plainText, type Spec } from './axes.js';
import type { PlotAxis, Series } from './types.js';

/** Where series are drawn. */
export interface Frame {
  readonly x: PlotAxis;
  readonly y: PlotAxis;
  /** The lowest height shown: a band that reaches zero on a logarithmic axis ends there. */
  readonly floor: number;
  /** All names in the legend, in their order. */
  readonly labels: readonly string[];
}

function checkLengths({ label = '', style, x, y, low, high }: Series): void {
  const wanted = style === 'step' ? y.length + 1 : y.length;
  const name = `The series ${quote(label)}`;
  if (x.length !== wanted) throw invalidArgument(`${name} needs ${wanted} values of x, but has ${x.length}.`);
  if ((low ?? high) !== undefined && (low?.length !== y.length || high?.length !== y.length)) {
    throw invalidArgument(`${name} needs ${y.length} values of both low and high.`);
  }
}

/** A row for each corner of the line. `piece` changes at each gap. */
function rowsOf(series: Series, frame: Frame): Spec[] {
  const { style, x, y, low, high } = series;
  const label = plainText(series.label ?? '');
  const rows: Spec[] = [];
  for (let k = 0, piece = 0; k < y.length; k++) {
    const places = style === 'step' ? [x[k], x[k + 1]] : [x[k]];
    if (!canShow(y[k], frame.y) || !places.every((place) => canShow(place, frame.x))) {
      piece++;
      continue;
    }
    const end = (value = y[k]): number => (canShow(value, frame.y) ? value : value <= 0 ? frame.floor : y[k]);
    for (const place of places) {
      rows.push({ x: place, y: y[k], low: end(low?.[k]), high: end(high?.[k]), piece, label, order: rows.length });
    }
  }
  return rows;
}

export function labelsOf(series: readonly Series[]): string[] {
  return [...new Set(series.flatMap(({ label }) => (label ? [plainText(label)] : [])))];
}

/** The layers that draw one series. They inherit the encodings of `x` and `y`. Points move by `xOffset` pixels. */
export function seriesLayers(series: Series, frame: Frame, xOffset = 0): Spec[] {
  checkLengths(series);
  const data = { values: rowsOf(series, frame) };
  const scale = { domain: frame.labels, scheme: frame.labels.length > 10 ? 'category20' : 'category10' };
  const legend = { title: null, symbolOpacity: 1, symbolType: 'square' };
  const color = series.label ? { field: 'label', type: 'nominal', scale, legend } : { value: 'black' };
  const detail = { field: 'piece', type: 'nominal' };
  const spread = { y: { field: 'low', type: 'quantitative' }, y2: { field: 'high' } };
  const layer = (mark: Spec, encoding: Spec): Spec => ({
    data,
    mark: { ...mark, clip: true },
    encoding: { color, ...encoding },
  });
  if (series.style === 'points') {
    const dots = layer({ type: 'circle', size: 36, opacity: 1, xOffset }, {});
    return series.low === undefined ? [dots] : [layer({ type: 'rule', xOffset }, spread), dots];
  }
  const dashes = series.dashed ? { strokeDash: [6, 4] } : {};
  const line = layer({ type: 'line', strokeWidth: 1.6, ...dashes }, { detail, order: { field: 'order' } });
  if (series.low === undefined) return [line];
  return [layer({ type: 'area', opacity: 0.25, order: false }, { ...spread, detail }), line];
}
