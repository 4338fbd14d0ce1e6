import { invalidArgument, SettingError } from '../../errors.js';
import { ABOVE_THRESHOLD } from '../../pdf/tabulate.js';
import { positiveSetting } from '../../qcd/checks.js';
import { refuseUnknownKeys } from '../../wording.js';
import type { DisPoint } from '../dis/settings.js';
import { axisNodes, regionNodes, type SplineAxis } from './nodes.js';
import { activeNodes, buildPatch, type SplinePatch } from './patch.js';
import { Spline } from './spline.js';

export interface SplineSettings {
  /** One axis or both. A number in place of one fixes that variable. */
  readonly x?: SplineAxis | number;
  readonly q2?: SplineAxis | number;
  /** The μ² at which the function jumps or has a kink. Each region between them gets its own spline. */
  readonly thresholds?: readonly number[];
  /** √s. Only the cells that reach below μ² = x s are filled, so the function must exist a little beyond. */
  readonly energy?: number;
  /** Nodes are added until the error is below this share of the values nearby, or of 1e-3 of the largest at that scale. */
  readonly tolerance?: number;
  readonly metadata?: Readonly<Record<string, string>>;
}

type Layout = Omit<SplinePatch, 'coefficients'>;

const KEYS = new Set(['x', 'q2', 'thresholds', 'energy', 'tolerance', 'metadata']);
const isAxis = (axis: SplineSettings['x']): axis is SplineAxis => typeof axis === 'object';

/** The nodes of a spline, which can be filled again and again. */
export class Nodes {
  readonly layouts: readonly Layout[];

  constructor(
    readonly settings: SplineSettings,
    y: Float64Array,
    regions: readonly Float64Array[],
  ) {
    const logS = 2 * Math.log(settings.energy ?? Infinity);
    this.layouts = regions.map((t) => ({ y, t, active: activeNodes(y, t, logS) }));
    if (this.layouts[0].active[0] === 0)
      throw new SettingError(['energy'], `= ${settings.energy} GeV leaves no cell below the limit`);
  }

  static of(settings: SplineSettings): Nodes {
    refuseUnknownKeys(settings, KEYS, 'A spline');
    const { x, q2, thresholds = [], energy } = settings;
    if (!isAxis(x) && !isAxis(q2)) throw invalidArgument('A spline needs nodes in x, in q2 or in both.');
    if (energy !== undefined && !(isAxis(x) && isAxis(q2) && positiveSetting('energy', energy))) {
      throw new SettingError(['energy'], 'serves only a spline in both x and q2');
    }
    const y = isAxis(x)
      ? Float64Array.from(axisNodes('x', x).reverse(), (node) => 0 - Math.log(node))
      : new Float64Array(1);
    return new Nodes(
      settings,
      y,
      isAxis(q2) ? regionNodes(axisNodes('q2', q2), thresholds, 'min' in q2) : [new Float64Array(1)],
    );
  }

  /** A region's first node is taken just above its threshold. */
  point(region: number, y: number, t: number): DisPoint {
    const { x, q2, thresholds = [] } = this.settings;
    const isFirst = t === this.layouts[region].t[0];
    const nudge = isFirst && thresholds.some((at) => Math.abs(Math.log(at) - t) < 1e-9) ? ABOVE_THRESHOLD : 1;
    return {
      x: isAxis(x) ? Math.exp(-y) : (x ?? Number.NaN),
      q2: isAxis(q2) ? nudge * Math.exp(t) : (q2 ?? Number.NaN),
    };
  }

  get points(): DisPoint[] {
    return this.layouts.flatMap(({ y, t, active }, region) =>
      Array.from(y, (atY, i) => Array.from(t.subarray(0, active[i]), (atT) => this.point(region, atY, atT))).flat(),
    );
  }

  fill(values: Float64Array, errorEstimate?: number): Spline {
    let at = 0;
    const patches = this.layouts.map(({ y, t, active }) => {
      const first = at;
      at = active.reduce((sum, count) => sum + count, at);
      return buildPatch(y, t, active, values.subarray(first, at));
    });
    return new Spline({
      patches,
      energy: this.settings.energy,
      errorEstimate,
      metadata: { ...this.settings.metadata },
    });
  }
}
