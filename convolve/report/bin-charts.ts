import type { ScanObservable, ScanResult, ScanValue, Sides } from '../../schemas/scan.js';
import type { Panel, Series } from '../plots/types.js';
import { LOG_SPAN, type Reading, type Slice, seriesOver } from './slices.js';

/** The panels of one slice, or none if the result holds nothing for them. */
export type PanelMaker = (result: ScanResult, observable: ScanObservable, slice: Slice) => Panel[];

/** More channels than this are drawn as one. */
const MOST_CHANNELS = 8;

const ERRORS = { scaleError: 'scale', pdfError: 'PDF', alphasError: 'αs' } as const;

function over(value: number | null, error: Sides | undefined, divisor: number | null = 1): Reading {
  if (value === null || !divisor) return [null];
  if (error === undefined) return [value / divisor];
  const [plus, minus] = divisor > 0 ? [error.plus, error.minus] : [error.minus, error.plus];
  return [value / divisor, plus / Math.abs(divisor), minus / Math.abs(divisor)];
}

function valuePanel({ quantity }: ScanObservable, series: readonly Series[]): Panel {
  const values = series.flatMap(({ y }) => Array.from(y)).filter((value) => Number.isFinite(value) && value !== 0);
  const least = Math.min(...values);
  return {
    y: { label: quantity.name, unit: quantity.unit, log: least > 0 && Math.max(...values) > LOG_SPAN * least },
    series,
  };
}

/**
 * Each PDF with its total error. Below, each source of error and each further PDF against the first: as a ratio, or
 * as a difference where the first changes its sign.
 */
export const spectrumPanels: PanelMaker = ({ pdfs }, observable, slice) => {
  const at = (place: number, pdf = 0): ScanValue => observable.bins[place].results[pdf];
  const values = pdfs.map(({ name }, pdf) =>
    seriesOver(slice, name, (place) => over(at(place, pdf).value, at(place, pdf).totalError)),
  );
  const isSigned = [1, -1].every((sign) => slice.places.some((place) => sign * at(place).value > 0));
  const against = (label: string, pdf: number, kind: keyof typeof ERRORS): Series =>
    seriesOver(slice, label, (place) => {
      const [own, { value }] = [at(place, pdf), at(place)];
      return isSigned ? over(own.value - value, own[kind]) : over(own.value, own[kind], value);
    });
  const panel = (label: string, series: Series[]): Panel[] =>
    series.length === 0
      ? []
      : [{ y: { label, unit: isSigned ? observable.quantity.unit : '' }, series, guides: [isSigned ? 0 : 1] }];
  const kinds = (Object.keys(ERRORS) as (keyof typeof ERRORS)[]).filter(
    (kind) => at(slice.places[0])[kind] !== undefined,
  );
  const word = isSigned ? 'difference' : 'ratio';
  return [
    valuePanel(observable, values),
    ...panel(
      `${word} to centre`,
      kinds.map((kind) => against(`${ERRORS[kind]} error`, 0, kind)),
    ),
    ...panel(`${word} of PDFs`, pdfs.length > 1 ? pdfs.map(({ name }, pdf) => against(name, pdf, 'pdfError')) : []),
  ];
};

/** Each accuracy with its scale band, and below over the leading order. */
export const orderPanels: PanelMaker = (_, observable, slice) => {
  const { orders: names = [], bins } = observable;
  if (names.length < 2) return [];
  const series = (isRatio: boolean): Series[] =>
    names.map((name, level) =>
      seriesOver(slice, name, (place) => {
        const orders = bins[place].results[0].orders ?? [];
        return over(orders[level].value, orders[level].scaleError, isRatio ? orders[0].value : 1);
      }),
    );
  return [
    valuePanel(observable, series(false)),
    { y: { label: 'K factor' }, series: series(true), guides: [1], height: 150 },
  ];
};

/** The channels that are largest in some bin, and the rest as one. */
function channelSeries(
  { channels = [], bins }: ScanObservable,
  slice: Slice,
  pdf: number,
  key: 'share' | 'pull',
  factor: number,
): Series[] {
  const at = (place: number, channel: number): number =>
    factor * (bins[place].results[pdf].channels?.[channel][key] ?? Number.NaN);
  const sizes = channels.map((_, c) =>
    bins.reduce((most, __, place) => Math.max(most, Math.abs(at(place, c)) || 0), 0),
  );
  const ranked = [...channels.keys()].filter((c) => sizes[c] > 0).sort((a, b) => sizes[b] - sizes[a]);
  const rest = ranked.length > MOST_CHANNELS + 1 ? ranked.splice(MOST_CHANNELS) : [];
  return [
    ...ranked.map((c) => seriesOver(slice, channels[c].name, (place) => [at(place, c)])),
    ...(rest.length > 0
      ? [seriesOver(slice, `${rest.length} others`, (place) => [rest.reduce((sum, c) => sum + at(place, c), 0)], true)]
      : []),
  ];
}

export const channelPanels: PanelMaker = (_, observable, slice) => {
  const series = channelSeries(observable, slice, 0, 'share', 100);
  return series.length === 0 ? [] : [{ y: { label: 'share', unit: '%' }, series, guides: [0] }];
};

/** A panel for each further PDF, with the part of each channel. */
export const pullPanels: PanelMaker = ({ pdfs }, observable, slice) =>
  pdfs.flatMap(({ name }, pdf): Panel[] => {
    if (observable.bins[0].results[pdf].pull === undefined) return [];
    const total = seriesOver(slice, 'all channels', (place) => [observable.bins[place].results[pdf].pull]);
    return [
      {
        y: { label: `pull of ${name}` },
        series: [total, ...channelSeries(observable, slice, pdf, 'pull', 1)],
        guides: [-1, 0, 1],
        height: 240,
      },
    ];
  });
