import { OBSERVABLES, type Observable } from '../../schemas/bbn-names.js';
import type { BbnScan } from '../../schemas/bbn-results.js';
import type { Observations } from '../../schemas/bbn-settings.js';
import { MEV } from '../../src/bbn/constants.js';
import type { BbnHistory } from '../../src/bbn/history.js';
import { DEFAULT_OBSERVATIONS } from '../../src/bbn/verdict.js';
import { invalidArgument } from '../../src/errors.js';
import { withoutUndefined } from '../../src/options.js';
import { brief, quote } from '../../src/wording.js';
import { plotChart } from '../plots/chart.js';
import { contourOf } from '../plots/contour.js';
import { plotHeatMap } from '../plots/heat-map.js';
import type { Panel, PlotAxis, Series } from '../plots/types.js';

const LEAST_FRACTION = 1e-16;
/** There are no more colours. */
const MOST_NUCLIDES = 16;
/** The colours reach this factor below and above the limit: blue is allowed, and orange excluded. */
const CHI2_SPAN = 10;
const PARAMETER_LABELS: Readonly<Record<string, string>> = { omegaB: 'Ω_b h²', eta: 'η', deltaNeff: 'ΔN_eff' };

function axisOf({ name, log }: BbnScan['parameters'][number]): PlotAxis {
  const unit = name === 'lifetime' ? 's' : /\.(mass|cut|width|reheatingTemperature)$/.test(name) ? 'GeV' : undefined;
  return { label: Object.hasOwn(PARAMETER_LABELS, name) ? PARAMETER_LABELS[name] : name, unit, log };
}

/** The mass fractions and the temperatures against time, as the text of an SVG file. */
export function plotBbnHistory({ time, temperature, neutrinoTemperature, massFractions }: BbnHistory): Promise<string> {
  const peakOf = (fractions: Float64Array): number => fractions.reduce((a, b) => Math.max(a, b));
  const peaks = Object.values(massFractions)
    .map(peakOf)
    .sort((a, b) => b - a);
  const least = Math.max(10 * LEAST_FRACTION, peaks[MOST_NUCLIDES - 1] ?? 0);
  const series = Object.entries(massFractions).flatMap(([label, y]) =>
    peakOf(y) >= least ? [{ label, x: time, y }] : [],
  );
  const inMev = (values: Float64Array): Float64Array => values.map((T) => T / MEV);
  return plotChart({
    title: 'Nucleosynthesis',
    x: { label: 'time', unit: 's', log: true },
    panels: [
      { y: { label: 'mass fraction', log: true, range: [LEAST_FRACTION, 3] }, series, height: 380 },
      {
        y: { label: 'T, and T_ν dashed', unit: 'MeV', log: true },
        series: [
          { x: time, y: inMev(temperature) },
          { x: time, y: inMev(neutrinoTemperature), dashed: true },
        ],
      },
    ],
  });
}

/** A scan of one parameter: the abundances with their errors, and the observations. Over the baryons, it is Schramm's diagram. */
export function plotSchramm({ preset, parameters, points }: BbnScan, observations: Observations = {}): Promise<string> {
  if (parameters.length !== 1)
    throw invalidArgument(`This plot needs a scan of one parameter, not of ${parameters.length}.`);
  const [{ values: x }] = parameters;
  const observed = { ...DEFAULT_OBSERVATIONS[preset], ...withoutUndefined(observations) };
  const seriesOf = (label: Observable): Series[] => {
    if (!points.some(({ abundances }) => abundances?.[label] !== undefined)) return [];
    const shifted = (sigmas: number): number[] =>
      points.map(({ abundances, sigma }) => (abundances?.[label] ?? Number.NaN) + sigmas * (sigma?.[label] ?? 0));
    const predicted = { label, x, y: shifted(0), low: shifted(-1), high: shifted(1) };
    const measurement = observed[label];
    if (measurement === undefined) return [predicted];
    const level = (sigmas: number): number[] => [0, 1].map(() => measurement.value + sigmas * measurement.error);
    return [
      predicted,
      { label, x: [x[0], x[x.length - 1]], y: level(0), low: level(-1), high: level(1), dashed: true },
    ];
  };
  const groups: Observable[][] = [['Yp'], ['D/H', 'He3/H'], ['Li7/H']];
  const panels = groups.map(
    (group, k): Panel => ({
      y: { label: group.join(', '), log: k > 0 },
      series: group.flatMap(seriesOf),
      height: k === 1 ? 220 : 150,
    }),
  );
  const title = 'Predicted (solid) and observed (dashed), with one standard deviation';
  return plotChart({ title, x: axisOf(parameters[0]), panels: panels.filter(({ series }) => series.length > 0) });
}

/** A scan of two parameters, coloured by chi2 or by an observable, with the border of the excluded region. */
export function plotExclusionMap(
  { parameters, points }: BbnScan,
  colour: Observable | 'chi2' = 'chi2',
): Promise<string> {
  if (parameters.length !== 2)
    throw invalidArgument(`A map needs a scan of two parameters, not of ${parameters.length}.`);
  if (colour !== 'chi2' && !(OBSERVABLES.includes(colour) && points.some(({ abundances }) => abundances?.[colour]))) {
    throw invalidArgument(`A map is coloured by chi2 or by an observable of its scan, not by ${quote(colour)}.`);
  }
  const [x, y] = parameters.map((parameter) => ({ ...axisOf(parameter), nodes: parameter.values }));
  const cells = points.map((_, k) => points[(k % x.nodes.length) * y.nodes.length + Math.floor(k / x.nodes.length)]);
  const { limit = 0, confidence = 0 } = points.find(({ verdict }) => verdict)?.verdict ?? {};
  // The root of chi2 is nearly linear in the parameters away from the best fit.
  const border = contourOf(
    { x, y },
    cells.map(({ verdict }) => Math.sqrt(verdict?.chi2 ?? Number.NaN)),
    Math.sqrt(limit),
  );
  const allowed = points.filter(({ verdict }) => verdict && !verdict.excluded).length;
  return plotHeatMap({
    title: `${allowed} of ${points.length} points are allowed at ${brief(100 * confidence)}% (the line is chi2 = ${brief(limit, 3)})`,
    x,
    y,
    colour:
      colour === 'chi2'
        ? { label: colour, log: true, centre: limit, range: [limit / CHI2_SPAN, limit * CHI2_SPAN] }
        : { label: colour, log: colour !== 'Yp' },
    values: cells.map(
      ({ verdict, abundances }) => (colour === 'chi2' ? verdict?.chi2 : abundances?.[colour]) ?? Number.NaN,
    ),
    curves: border.x.length > 0 ? [border] : [],
  });
}
