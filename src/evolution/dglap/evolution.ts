import { GridfoldError, InputError } from '../../errors.js';
import type { ConvolutionType } from '../../grid/grid.js';
import type { ErrorMeasure } from '../../pdf/error-measure.js';
import { checkScale, type Pdf, type PdfRange, type PdfTheory, type ScaleRange } from '../../pdf/pdf.js';
import { SCALE_SLACK } from '../../qcd/flavours.js';
import { brief } from '../../wording.js';
import { partonIndex } from './basis.js';
import { CONVOLUTION_TYPE, type EvolutionInput, isPdf, measureFor } from './input.js';
import type { Densities } from './operator.js';
import type { Span } from './solve.js';
import type { Theory, TheorySettings } from './theory.js';
import type { XGridSettings } from './x-grid.js';

/** The result of any solver. */
export interface Evolution extends Pdf {
  /** x f of the 13 partons, from t̄ to t with the gluon in the middle. */
  partons(x: number, q2: number, out?: Float64Array): Float64Array;
  /** One standard deviation of each of the 13, if they come from Monte Carlo. */
  statisticalErrors?(x: number, q2: number): Float64Array | undefined;
  /** The error up to another x, for a method that is much worse towards x = 0.9. */
  errorUpTo?(x: number, scales?: number[]): number;
  /** The largest relative error for x <= 0.9, over the scales that have been prepared. */
  readonly errorEstimate: number;
  readonly errorMeasure: ErrorMeasure;
  /** With every default filled in. */
  readonly settings: TheorySettings;
  readonly range: PdfRange;
  readonly theory: PdfTheory;
}

/** How far a new span reaches in μ². Downwards the Landau pole is near. */
const STEP_UP = 1e4;
const STEP_DOWN = 0.5;

export const holds = ({ q2Min, q2Max }: ScaleRange, q2: number): boolean =>
  q2 >= q2Min * (1 - SCALE_SLACK) && q2 <= q2Max * (1 + SCALE_SLACK);

export function pdfTheoryOf({ loops, flavours, coupling }: Theory, scales: ScaleRange): PdfTheory {
  return { loops, couplingLoops: coupling.loops, flavours, couplingFlavours: coupling.flavours, scales };
}

export function outsideScales(q2: number, { q2Min, q2Max }: ScaleRange): InputError {
  const limit =
    q2 < q2Min ? `below muMin = ${brief(Math.sqrt(q2Min), 6)}` : `above muMax = ${brief(Math.sqrt(q2Max), 6)}`;
  return new InputError(
    'OUT_OF_RANGE',
    `The scale ${brief(Math.sqrt(q2), 6)} GeV is ${limit} GeV of the evolution. Widen its range.`,
  );
}

/** What the results of all solvers share. `limits` are the scales that may be asked for, and `prepared` those that are ready. */
export abstract class EvolvedPdf implements Evolution {
  readonly name: string;
  readonly particle?: number;
  readonly type: ConvolutionType;
  readonly errorMeasure: ErrorMeasure;
  readonly range: PdfRange;
  readonly theory: PdfTheory;
  readonly settings: TheorySettings;
  readonly alphasQ2: (q2: number) => number;
  private readonly lastPoint = Float64Array.of(Number.NaN, Number.NaN);
  private readonly lastPartons = new Float64Array(13);

  constructor(theory: Theory, source: EvolutionInput, xMin: number, limits: ScaleRange, prepared: ScaleRange) {
    const from = isPdf(source) ? source : undefined;
    this.name = `${theory.settings.order} evolution${from?.name ? ` of ${from.name}` : ''}`;
    this.particle = from?.particle;
    this.errorMeasure = measureFor(source);
    this.type = CONVOLUTION_TYPE[theory.type];
    this.range = { xMin, xMax: 1, q2Min: limits.q2Min, q2Max: limits.q2Max };
    this.theory = pdfTheoryOf(theory, { q2Min: prepared.q2Min, q2Max: prepared.q2Max });
    this.settings = theory.settings;
    this.alphasQ2 = theory.coupling.alphasQ2;
  }

  abstract get errorEstimate(): number;

  abstract partons(x: number, q2: number, out?: Float64Array): Float64Array;

  readonly xfxQ2 = (pid: number, x: number, q2: number): number => {
    const { lastPoint, lastPartons } = this;
    if (x !== lastPoint[0] || q2 !== lastPoint[1]) {
      this.partons(x, q2, lastPartons);
      lastPoint[0] = x;
      lastPoint[1] = q2;
    }
    const index = partonIndex(pid);
    return index < 0 ? 0 : lastPartons[index];
  };
}

/** Densities on Chebyshev grids in x and in the scale. */
export class ChebyshevEvolution extends EvolvedPdf {
  /** Ascending, without gaps. */
  private readonly spans: Span[];

  /** `solve` makes the spans beyond the first, up to the limits. */
  constructor(
    theory: Theory,
    source: EvolutionInput,
    private readonly first: Span,
    limits: ScaleRange,
    private readonly solve?: (range: ScaleRange) => Span,
  ) {
    super(theory, source, first.table.grid.edges[0], limits, first);
    this.spans = [first];
  }

  get errorEstimate(): number {
    return Math.max(...this.spans.map(({ error }) => error));
  }

  /** That of the scales which were prepared first. */
  get grid(): XGridSettings {
    return this.first.table.grid.settings;
  }

  partons(x: number, q2: number, out: Float64Array = new Float64Array(13)): Float64Array {
    this.spanAt(q2).table.partons(x, q2, out);
    return out;
  }

  /** On the nodes of the grid, where operators act on them. */
  densities(q2: number): Densities {
    return this.spanAt(q2).table.densities(q2);
  }

  private spanAt(q2: number): Span {
    return holds(this.first, q2) ? this.first : (this.spans.find((span) => holds(span, q2)) ?? this.extendTo(q2));
  }

  /** The spans are the same in whichever order the scales are asked for, but for the last one above the Landau pole. */
  private extendTo(q2: number): Span {
    const { spans, range, solve } = this;
    checkScale(this.name, q2);
    if (solve === undefined || !holds(range, q2)) throw outsideScales(q2, range);
    this.first.table.theory.a({ q2, nf: this.theory.flavours.at(q2) });
    for (;;) {
      const [lowest, highest] = [spans[0].q2Min, spans[spans.length - 1].q2Max];
      if (q2 > highest) spans.push(solve({ q2Min: highest, q2Max: STEP_UP * highest }));
      else {
        const q2Min = STEP_DOWN * lowest;
        try {
          spans.unshift(solve({ q2Min, q2Max: lowest }));
        } catch (error) {
          if (!(error instanceof GridfoldError) || q2 <= q2Min) throw error;
          spans.unshift(solve({ q2Min: q2, q2Max: lowest }));
        }
      }
      const found = spans.find((span) => holds(span, q2));
      if (found !== undefined) return found;
    }
  }
}
