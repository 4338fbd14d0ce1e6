import { LIMIT_KINDS, type LimitCurve } from '../../../schemas/signal-data.js';
import type { SignalReport } from '../../../schemas/signals.js';
import { CM2_PER_PB } from '../../../src/relic/units.js';
import { brief } from '../../../src/wording.js';
import { plotChart } from '../../plots/chart.js';
import { htmlPage, type PagePart } from '../../plots/page.js';
import type { Series } from '../../plots/types.js';
import { HEADINGS, sectionsOf } from './sections.js';

const KIND_NAMES = { SI: 'spin independent', SDp: 'spin dependent, on protons', SDn: 'spin dependent, on neutrons' };

/** The highest value, and no more than so many decades below it. */
function topDecades(series: readonly Series[], decades: number): [number, number] | undefined {
  const values = series.flatMap(({ y }) => Array.from(y)).filter((value) => value > 0);
  const top = Math.max(...values);
  return values.length > 0 ? [Math.max(top / 10 ** decades, Math.min(...values) / 2), 2 * top] : undefined;
}

/** cm²: each component as the strongest curve of this kind sees it; without one, on a proton or a neutron. */
function pointsOf(
  { components, limits, nucleon }: SignalReport,
  kind: LimitCurve['kind'],
): { particle: string; mass: number; crossSection: number }[] {
  const key = ({ SI: 'siProton', SDp: 'sdProton', SDn: 'sdNeutron' } as const)[kind];
  return components.map(({ particle, mass }) => {
    const compared = limits
      .filter((each) => each.kind === kind && each.particle === particle)
      .sort((a, b) => b.ratio - a.ratio);
    const own = nucleon.filter(({ component }) => component === particle);
    const plain = CM2_PER_PB * own.reduce((sum, { fraction, crossSections }) => sum + fraction * crossSections[key], 0);
    return { particle, mass, crossSection: compared[0]?.crossSection ?? plain };
  });
}

/** A picture for each kind of scattering that the point has. */
function limitPlots(report: SignalReport, curves: readonly LimitCurve[]): Promise<string>[] {
  return LIMIT_KINDS.flatMap((kind) => {
    const points = pointsOf(report, kind).filter(({ crossSection }) => crossSection > 0);
    const lines = curves
      .filter((curve) => curve.kind === kind && curve.masses.length > 1)
      .map((curve) => ({ ...curve, limits: curve.limits.map((limit) => CM2_PER_PB * limit) }));
    if (points.length === 0 || lines.length === 0) return [];
    const series = [
      ...lines.map(({ name, masses, limits: y }): Series => ({ label: name, x: masses, y })),
      ...points.map(
        ({ particle, mass, crossSection }): Series => ({
          label: particle,
          style: 'points',
          x: [mass],
          y: [crossSection],
        }),
      ),
    ];
    const least = Math.min(...series.flatMap(({ y }) => Array.from(y)));
    const most = Math.max(
      ...points.map(({ crossSection }) => 100 * crossSection),
      ...lines.map((line) => 1e3 * Math.min(...line.limits)),
    );
    const y = { label: 'cross section with a nucleon', unit: 'cm²', log: true, range: [least / 3, most] as const };
    return [
      plotChart({ title: KIND_NAMES[kind], x: { label: 'mass', unit: 'GeV', log: true }, panels: [{ y, series }] }),
    ];
  });
}

function curvePlot(series: readonly Series[], x: [string, string], y: [string, string]): Promise<string>[] {
  const range = topDecades(series, 7);
  if (range === undefined) return [];
  const shown = series.map((each) => ({
    ...each,
    y: Array.from(each.y, (value) => value && Math.max(value, range[0] / 1e3)),
  }));
  return [
    plotChart({
      x: { label: x[0], unit: x[1], log: true },
      panels: [{ y: { label: y[0], unit: y[1], log: true, range }, series: shown }],
    }),
  ];
}

/** A report as one HTML page, with the point against the limit curves, the recoil spectrum and the fluxes. */
export async function signalPage(
  report: SignalReport,
  {
    title = 'Dark-matter signals',
    limits = [],
  }: { readonly title?: string; readonly limits?: readonly LimitCurve[] } = {},
): Promise<string> {
  const { recoil, fluxes, notices } = report;
  const weighted = fluxes
    .filter(({ flux }) => flux.some((value) => value > 0))
    .map(
      ({ product, energies, flux }): Series => ({
        label: product,
        x: energies,
        y: flux.map((value, k) => value * energies[k] ** 2),
      }),
    );
  const plots = {
    [HEADINGS.nucleon]: limitPlots(report, limits),
    [HEADINGS.recoil]: curvePlot(
      recoil ? [{ x: recoil.energies, y: recoil.spectrum }] : [],
      ['recoil energy', 'keV'],
      ['dR/dE', '1/(keV kg day)'],
    ),
    [HEADINGS.fluxes]: curvePlot(weighted, ['kinetic energy', 'GeV'], ['E² dΦ/dE', 'GeV/(cm² s sr)']),
  };
  const parts: PagePart[] = [];
  for (const { heading, remarks, titles, rows } of sectionsOf(report)) {
    parts.push({ heading }, ...remarks.map((text) => ({ text })));
    if (rows.length > 0)
      parts.push({
        titles,
        rows: rows.map((row) =>
          row.map((cell) => (typeof cell === 'number' ? brief(cell).replaceAll('-', '\u2212') : cell)),
        ),
      });
    for (const svg of await Promise.all(plots[heading] ?? [])) parts.push({ svg });
  }
  if (notices.length > 0) parts.push({ heading: 'Notices' }, ...notices.map((text) => ({ text })));
  return htmlPage(title, parts);
}
