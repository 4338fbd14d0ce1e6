import { invalidArgument, SettingError } from '../../errors.js';
import type { Pdf } from '../../pdf/pdf.js';
import { flavoursOf } from '../../qcd/flavours.js';
import { quote } from '../../wording.js';
import { DisBatch, type DisOptions } from '../dis/batch.js';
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
  private readonly settings: SplineSettings;
  private prepared?: { nodes: Nodes; batch: DisBatch };

  /** `like` is a PDF of the kind that will be given, whose order and flavours are the defaults. */
  constructor(
    private readonly options: DisOptions,
    settings: SplineSettings,
    private readonly like?: Pdf,
  ) {
    const missing = (['x', 'q2'] as const).find((name) => settings[name] === undefined);
    if (missing !== undefined)
      throw new SettingError([missing], 'is missing: give its nodes, or the number at which it is fixed');
    const flavours =
      options.masses === undefined && options.nf === undefined ? like?.theory?.flavours : flavoursOf(options);
    const { a = 1, b = 0 } = options.muF2 ?? {};
    const jumps = [1, (options.xiF ?? 1) ** 2].flatMap(
      (factor) => flavours?.thresholds.map((muF2) => (muF2 / factor - b) / a) ?? [],
    );
    this.settings = { ...settings, thresholds: settings.thresholds ?? jumps.filter((q2) => q2 > 0 && q2 < Infinity) };
  }

  fill(pdf: Pdf): Spline {
    const batchOf = (points: readonly DisPoint[]): DisBatch => {
      // Nodes a little beyond the kinematic limit take the cross section's formula further.
      return new DisBatch(this.options, points, this.like ?? pdf, this.settings.energy !== undefined);
    };
    if (this.settings.tolerance !== undefined)
      return fillFrom(this.settings, (points) => batchOf(points).evaluate(pdf));
    if (this.prepared === undefined) {
      const nodes = Nodes.of(this.settings);
      this.prepared = { nodes, batch: batchOf(nodes.points) };
    }
    return this.prepared.nodes.fill(this.prepared.batch.evaluate(pdf));
  }
}
