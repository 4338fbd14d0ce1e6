import type { ScanObservable, ScanResult } from '../../schemas/scan.js';
import { invalidArgument } from '../../src/errors.js';
import { choiceSetting } from '../../src/qcd/checks.js';
import { nearestName, quote, refuseUnknownKeys } from '../../src/wording.js';
import { plotChart } from '../plots/chart.js';
import { plotHeatMap } from '../plots/heat-map.js';
import { tiled } from '../plots/tiles.js';
import type { ScanPdf } from '../scan/options.js';
import { channelPanels, orderPanels, type PanelMaker, pullPanels, spectrumPanels } from './bin-charts.js';
import { type DensityOptions, densityCharts } from './densities.js';
import { correlationMap, MOST_CORRELATED, planeMap } from './maps.js';
import { slicesOf } from './slices.js';

export const FIGURES = ['spectrum', 'orders', 'channels', 'pulls', 'plane', 'correlation'] as const;
export type FigureName = (typeof FIGURES)[number];

export interface FigureOptions {
  /** Default `spectrum`. */
  readonly figure?: FigureName;
  /** The name of a grid or a formula. Default: all. */
  readonly observable?: string;
  /** The bin whose scale plane is shown. Default: the integral of a grid, and the first bin of a formula. */
  readonly planeBin?: number;
}

const PANELS: Record<Exclude<FigureName, 'plane' | 'correlation'>, [PanelMaker, string]> = {
  spectrum: [spectrumPanels, ''],
  orders: [orderPanels, ': order by order'],
  channels: [channelPanels, ': shares by channel'],
  pulls: [pullPanels, ': pulls'],
};

const NEEDS: Record<FigureName, string> = {
  spectrum: 'a bin',
  orders: 'a scan by order of a grid beyond the leading order',
  channels: 'a scan by channel, and a grid that is no formula',
  pulls: 'two PDFs, of which one has errors',
  plane: 'a scan with a plane',
  correlation: `a scan with a covariance of at most ${MOST_CORRELATED} bins`,
};

/** A picture for each slice, or none if the result holds nothing for this figure. */
export async function picturesOf(
  result: ScanResult,
  observable: ScanObservable,
  figure: Exclude<FigureName, 'correlation'>,
  planeBin?: number,
): Promise<string[]> {
  if (figure === 'plane') {
    const map = planeMap(result, observable, planeBin);
    return map ? [await plotHeatMap(map)] : [];
  }
  const [panelsOf, subject] = PANELS[figure];
  const pictures: string[] = [];
  for (const slice of slicesOf(observable)) {
    const panels = panelsOf(result, observable, slice);
    const title = `${observable.name}${slice.caption && `, ${slice.caption}`}${subject}`;
    if (panels.length > 0) pictures.push(await plotChart({ title, x: slice.x, panels }));
  }
  return pictures;
}

export async function correlationPictures(result: ScanResult): Promise<string[]> {
  const map = correlationMap(result);
  return map ? [await plotHeatMap(map)] : [];
}

export function chosenObservables({ observables }: ScanResult, name?: string): ScanObservable[] {
  const chosen = observables.filter((own) => name === undefined || own.name === name);
  if (chosen.length > 0) return chosen;
  const names = observables.map((own) => own.name);
  throw invalidArgument(
    `The scan has no observable ${quote(name)}; the nearest is ${quote(nearestName(String(name), names))}.`,
  );
}

/** One figure of a scan as the text of an SVG file. Several slices and observables stand side by side. */
export async function plotScan(result: ScanResult, options: FigureOptions = {}): Promise<string> {
  refuseUnknownKeys(options, new Set(['figure', 'observable', 'planeBin']), 'plotScan');
  const figure = choiceSetting('figure', options.figure ?? 'spectrum', FIGURES);
  const pictures = figure === 'correlation' ? await correlationPictures(result) : [];
  if (figure !== 'correlation')
    for (const observable of chosenObservables(result, options.observable))
      pictures.push(...(await picturesOf(result, observable, figure, options.planeBin)));
  if (pictures.length === 0) throw invalidArgument(`There is no figure ${figure} to draw: it needs ${NEEDS[figure]}.`);
  return tiled(pictures);
}

export async function densityPictures(pdfs: readonly ScanPdf[], options?: DensityOptions): Promise<string[]> {
  const pictures: string[] = [];
  for (const chart of densityCharts(pdfs, options)) pictures.push(await plotChart(chart));
  return pictures;
}

/** x f against x for some partons, as the text of an SVG file. */
export async function plotPdfs(pdfs: ScanPdf | readonly ScanPdf[], options?: DensityOptions): Promise<string> {
  return tiled(await densityPictures([pdfs].flat(), options));
}
