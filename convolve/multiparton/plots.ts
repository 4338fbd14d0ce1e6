import type { Dpd } from '../../src/evolution/dpd/dpd.js';
import type { Partons } from '../../src/evolution/dpd/partons.js';
import type { Twist3 } from '../../src/evolution/twist3/distribution.js';
import { pointAt, pointOf, radiusOf } from '../../src/evolution/twist3/hexagon.js';
import { brief } from '../../src/wording.js';
import { plotChart } from '../plots/chart.js';
import { plotHeatMap } from '../plots/heat-map.js';

const evenly = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, k) => from + ((to - from) * (k + 0.5)) / count);

/** x₁ x₂ F over the plane of the two fractions, at one y. The colours are logarithmic if it is positive. */
export function plotDpdPlane(dpd: Dpd, partons: Partons, y?: number): Promise<string> {
  const [x1, x2] = dpd.frame.x.map(({ edges }) => evenly(Math.log(edges[0]), 0, 44).map(Math.exp));
  const values = x2.flatMap((b) => x1.map((a) => (dpd.isCut && a + b >= 1 ? Number.NaN : dpd.xxf(partons, a, b, y))));
  const largest = Math.max(...values.filter(Number.isFinite).map(Math.abs));
  const isPositive = largest > 0 && !values.some((value) => value < -1e-6 * largest);
  const colour = { label: 'x₁ x₂ F', unit: 'GeV²' };
  return plotHeatMap({
    title: `${[partons].flat().join(' ')} at μ = ${dpd.mu.map((mu) => brief(mu)).join(', ')} GeV and y = ${brief(y ?? dpd.frame.y.y[0])}/GeV`,
    x: { label: 'x₁', log: true, nodes: x1 },
    y: { label: 'x₂', log: true, nodes: x2 },
    colour: isPositive
      ? {
          ...colour,
          log: true,
          range: [Math.max(1e-6 * largest, Math.min(...values.filter((value) => value > 0))), largest],
        }
      : { ...colour, centre: 0 },
    values,
  });
}

/** A twist-3 function over the hexagon, with the three lines on which a fraction is 0. */
export function plotHexagon(distribution: Twist3, name: string): Promise<string> {
  const [across, up] = [evenly(-1.6, 1.6, 128), evenly(-1.05, 1.05, 84)];
  const values = up.flatMap((x2) =>
    across.map((u) => {
      const x1 = (Math.sqrt(3) * u - x2) / 2;
      const r = radiusOf(...pointOf(x1, x2));
      return r < 1 && r >= distribution.grid.settings.xMin ? distribution.value(name, x1, x2) : Number.NaN;
    }),
  );
  const through = (sectors: number[], dashed: boolean): { x: number[]; y: number[]; dashed: boolean } => {
    const corners = sectors.map((sector) => pointAt(1, sector, 0));
    return { x: corners.map(([x1, , x3]) => (x1 - x3) / Math.sqrt(3)), y: corners.map(([, x2]) => x2), dashed };
  };
  const hasBothSigns = values.some((value) => value < 0) && values.some((value) => value > 0);
  return plotHeatMap({
    title: `${name} at μ = ${brief(distribution.mu)} GeV`,
    x: { label: '(x₁ - x₃)/√3', nodes: across },
    y: { label: 'x₂', nodes: up },
    colour: { label: name, centre: hasBothSigns ? 0 : undefined },
    values,
    curves: [
      ...[0, 1, 2, 3, 4, 5].map((k) => through([k, (k + 1) % 6], false)),
      ...[0, 1, 2].map((k) => through([k, k + 3], true)),
    ],
  });
}

/** Functions at (-x, 0, x), where a quark's T is the Qiu-Sterman function. The last scale is solid, and the others dashed. */
export function plotTwist3Slice(distributions: readonly Twist3[], names: readonly string[]): Promise<string> {
  const x = evenly(Math.log(distributions[0].grid.settings.xMin), 0, 120).map(Math.exp);
  const series = distributions.flatMap((distribution, k) =>
    names.map((label) => ({
      label,
      x,
      y: x.map((at) => distribution.value(label, -at, 0)),
      dashed: k < distributions.length - 1,
    })),
  );
  return plotChart({
    title: `At μ = ${distributions.map(({ mu }) => brief(mu)).join(', ')} GeV`,
    x: { label: 'x', log: true },
    panels: [{ y: { label: 'f(-x, 0, x)' }, series, guides: [0] }],
  });
}
