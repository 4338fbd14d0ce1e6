import { invalidArgument, SettingError } from '../../errors.js';
import type { Pdf } from '../../pdf/pdf.js';
import { quote } from '../../wording.js';
import { DisBatch, type DisOptions } from '../dis/batch.js';
import { jumpsOf } from '../dis/cells.js';
import type { DisPoint } from '../dis/settings.js';
import { Nodes, type SplineSettings } from './layout.js';
import { fillFrom } from './refine.js';
import type { Spline } from './spline.js';

/** The spline of a function of x and μ². One with a single axis, and no number for the other, takes that variable alone. */
export function createSpline(f: (first: number, q2: number) => number, settings: SplineSettings): Spline {
  if (typeof f !== 'function') throw invalidArgument(`A spline is made of a function, not of ${quote(f)}.`);
  return fillFrom(settings, (points) => points.map(({ x, q2 }) => f(settings.x === undefined ? q2 : x, q2)));
}

/** Splines of a structure function or a cross section. The weights of the nodes are made once, and serve any PDF. */
export class StructureSplines {
  private prepared?: { nodes: Nodes; batch: DisBatch };

  constructor(
    private readonly options: DisOptions,
    private readonly settings: SplineSettings,
  ) {
    const missing = (['x', 'q2'] as const).find((name) => settings[name] === undefined);
    if (missing !== undefined)
      throw new SettingError([missing], 'is missing: give its nodes, or the number at which it is fixed');
  }

  /** The first PDF gives the order and the flavours, unless the options have them. */
  fill(pdf: Pdf): Spline {
    const { options, settings } = this;
    // Nodes a little beyond the kinematic limit take the cross section's formula further.
    const batchOf = (points: readonly DisPoint[]): DisBatch =>
      new DisBatch(options, points, pdf, settings.energy !== undefined);
    const withThresholds = (): SplineSettings => ({
      ...settings,
      thresholds: settings.thresholds ?? jumpsOf(options, pdf?.theory?.flavours),
    });
    if (settings.tolerance !== undefined) return fillFrom(withThresholds(), (points) => batchOf(points).evaluate(pdf));
    if (this.prepared === undefined) {
      const nodes = Nodes.of(withThresholds());
      this.prepared = { nodes, batch: batchOf(nodes.points) };
    }
    return this.prepared.nodes.fill(this.prepared.batch.evaluate(pdf));
  }
}
