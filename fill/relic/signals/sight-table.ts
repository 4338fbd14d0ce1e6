import { LINE_OF_SIGHT_TABLE } from '../../../schemas/signal-names.js';
import { createTable, type Table } from '../../../src/grid/table.js';
import { lagrangeWeights } from '../../../src/numerics/lagrange.js';
import { findRoot } from '../../../src/numerics/root.js';
import { edgesWithin, overPanels, refined } from '../../../src/relic/signals/curve.js';
import { SUN_DISTANCE } from '../../../src/relic/signals/indirect/halo.js';
import { type Rings, ringsOf, type SkyRegion } from '../../../src/relic/signals/indirect/sky.js';
import { demand, plainSettings, positive } from '../../../src/relic/signals/settings.js';
import { CM_PER_KPC } from '../../../src/relic/units.js';
import { counted, refuseUnknownKeys } from '../../../src/wording.js';

export interface LineOfSightOptions {
  readonly regions: readonly SkyRegion[];
  /** kpc. Default 8.5. */
  readonly sunDistance?: number;
}

type Visit = (r: number, length: number) => void;

const ORDER = 9;
/** Over the Sun's distance: the first and the last radius. Beyond them a profile goes on as a power. */
const [INNERMOST, OUTERMOST] = [1e-8, 1e4];
/** Radians. An edge of a region that passes the centre more closely is not resolved. */
const NARROWEST = 100 * INNERMOST;
/** The place of a node, by ln(r/R_sun): even, and four times finer on the scale of the Galaxy, where profiles bend. */
const radialMap = (logarithm: number): number => logarithm / 0.3 + 20 * Math.atan((logarithm - 0.35) / 2);

/** Nodes of one ray from the Sun, in units of its distance. With r = closest cosh t, dl = r dt. */
function alongRay(angle: number, visit: Visit): void {
  const closest = Math.max(Math.sin(angle), 1e-6 * INNERMOST);
  const start = -Math.asinh(Math.cos(angle) / closest);
  const [hole, end] = [Math.max(1, INNERMOST / closest), OUTERMOST / closest].map(Math.acosh);
  for (const [low, high] of [
    [start, -hole],
    [Math.max(start, hole), end],
  ]) {
    const count = Math.ceil((high - low) / 0.25);
    const edges = Array.from({ length: Math.max(0, count + 1) }, (_, k) => low + ((high - low) * k) / count);
    overPanels(edges, 5, (t, weight) => visit(closest * Math.cosh(t), weight * closest * Math.cosh(t)));
  }
}

function overRegion({ solidAngle, edges, arc }: Rings, visit: Visit): void {
  if (solidAngle === 0) {
    alongRay(edges[0], visit);
    return;
  }
  const panels = refined(edgesWithin(edges[0] || INNERMOST / 1e3, edges[edges.length - 1], [...edges, INNERMOST]), 0.7);
  for (let k = 1; k < panels.length; k++) {
    // The arc opens as a root at each edge, which the cosine takes out.
    const half = (panels[k] - panels[k - 1]) / 2;
    overPanels([0, Math.PI], 14, (t, weight) => {
      const angle = panels[k - 1] + half * (1 - Math.cos(t));
      const ring = weight * half * Math.sin(t) * Math.sin(angle) * arc(angle);
      alongRay(angle, (r, length) => visit(r, ring * length));
    });
  }
}

/** The length for a unit of ln r, at the first and at the last radius. */
function endsOf({ solidAngle, edges, arc }: Rings): [number, number] {
  const inner = solidAngle === 0 ? 2 * INNERMOST : 2 * arc(INNERMOST) * INNERMOST ** 3;
  return [edges[0] === 0 ? inner : 0, (solidAngle || 1) * OUTERMOST];
}

/** The path lengths that turn any round halo, known at some radii, into the J factor of each region. */
export function fillLineOfSightTable(options: LineOfSightOptions): Table {
  refuseUnknownKeys(options, new Set(['regions', 'sunDistance']), 'fillLineOfSightTable');
  const { regions, sunDistance = SUN_DISTANCE } = options;
  const centimetres = positive(sunDistance, 'sunDistance') * CM_PER_KPC;
  demand(Array.isArray(regions) && regions.length > 0, ['regions'], regions, 'a list of one or more');
  const [first, last] = [INNERMOST, OUTERMOST].map((r) => radialMap(Math.log(r)));
  const count = 1 + Math.ceil(last - first);
  const step = (last - first) / (count - 1);
  const radius = Float64Array.from(
    { length: count },
    (_, k) => sunDistance * Math.exp(findRoot((at) => radialMap(at) - first - k * step, -30, 30, { relative: 1e-14 })),
  );
  const rings = regions.map((region, k) => ringsOf(region, ['regions', k]));
  const lengths = new Float64Array(regions.length * count);
  const taps = new Float64Array(ORDER + 1);
  for (const [region, each] of rings.entries()) {
    const isResolved = each.edges.every((edge) => edge === 0 || edge >= NARROWEST);
    demand(
      isResolved,
      ['regions', region],
      regions[region],
      `a region whose edges meet the centre, or miss it by ${NARROWEST} rad`,
    );
    overRegion(each, (r, length) => {
      const place = (radialMap(Math.log(r)) - first) / step;
      const start = Math.max(0, Math.min(count - 1 - ORDER, Math.floor(place) - (ORDER - 1) / 2));
      lagrangeWeights(ORDER, place - start, taps);
      for (let k = 0; k <= ORDER; k++) lengths[region * count + start + k] += centimetres * length * taps[k];
    });
  }
  return createTable({
    kind: LINE_OF_SIGHT_TABLE,
    settings: plainSettings({ sunDistance, regions }),
    axes: { region: Float64Array.from(rings.keys()), radius, end: Float64Array.of(radius[0], radius[count - 1]) },
    arrays: {
      length: { axes: ['region', 'radius'], values: lengths },
      endLength: {
        axes: ['region', 'end'],
        values: Float64Array.from(rings.flatMap(endsOf), (each) => centimetres * each),
      },
      solidAngle: { axes: ['region'], values: Float64Array.from(rings, ({ solidAngle }) => solidAngle) },
    },
    provenance: { history: [`lines of sight through ${counted(regions.length, 'region')} of the sky`] },
  });
}
