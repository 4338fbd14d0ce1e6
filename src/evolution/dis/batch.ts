import { ORDERS, OUTSIDE_CHOICES } from '../../../schemas/qcd-names.js';
import { InputError, invalidArgument } from '../../errors.js';
import { isMet, type Limit, outsideLimits, rangeLimits } from '../../limits.js';
import { Memo } from '../../memo.js';
import { PARTONS } from '../../pdf/error-measure.js';
import { knotTableOf } from '../../pdf/knot-table.js';
import { finiteCoupling, finiteDensity, type Pdf } from '../../pdf/pdf.js';
import { choiceSetting, positiveSetting } from '../../qcd/checks.js';
import { emitWarning } from '../../warnings.js';
import { brief, quote, refuseUnknownKeys } from '../../wording.js';
import type { Evolution } from '../dglap/evolution.js';
import { gridFor } from '../dglap/refine.js';
import { createXGrid, type NodeGrid, XGrid } from '../dglap/x-grid.js';
import { checkPoints, type DisCell, pointsOf } from './cells.js';
import { type Piece, piecesOf } from './pieces.js';
import { DIS_KEYS, Dis, type DisPoint, type DisSettings } from './settings.js';

export interface DisOptions extends Omit<DisSettings, 'order'> {
  /** By default that of the PDF, as `masses` or `nf` are. */
  readonly order?: DisSettings['order'];
  /** Factors of μR and μF. */
  readonly xiR?: number;
  readonly xiF?: number;
  /** For a point outside the PDF's range. Default `error`. `extrapolate` leaves it to the PDF. Both others warn. */
  readonly outside?: (typeof OUTSIDE_CHOICES)[number];
}

const KEYS = new Set([...DIS_KEYS, 'xiR', 'xiF', 'outside']);
const onKnots = new Memo<XGrid>(2);
/** An interpolant that misses a density by this share of the largest one does not resolve the PDF. */
const UNRESOLVED = 1e-2;

/** The nodes for some points. A member of a set is cubic between its knots, so on those it has no error. */
export function disGrid({ grid }: Pick<DisSettings, 'grid'>, xs: readonly number[], like?: Pdf): XGrid {
  if (grid !== undefined) return createXGrid(grid);
  const least = xs.reduce((lowest, x) => Math.min(lowest, x), 0.7);
  const knots = like && knotTableOf(like)?.knots.x.filter((x) => x > least * (1 + 1e-6) && x < 1 - 1e-6);
  if (knots === undefined || least < (like?.range?.xMin ?? 0)) return gridFor(least, 1e-8);
  const edges = [least, ...knots, 1];
  return onKnots.get(String(edges), () => new XGrid({ edges, degrees: edges.slice(1).map(() => 3) }));
}

/** The pieces that take the densities at one scale, each part with the index of its sum of partons. */
interface Scale {
  readonly muF2: number;
  readonly pieces: Piece[];
  readonly sums: Map<string, number>;
  readonly sumOfPart: number[];
  readonly groups: (readonly number[])[];
}

function readPartons(pdf: Pdf, x: number, q2: number, out: Float64Array): void {
  if ('partons' in pdf) (pdf as Evolution).partons(x, q2, out);
  else for (let k = 0; k < 13; k++) out[k] = finiteDensity(pdf, PARTONS[k], x, q2);
}

function sumOf(partons: Float64Array, group: readonly number[]): number {
  let sum = 0;
  for (const k of group) sum += partons[k];
  return sum;
}

/** An observable at a list of points. The weights are made once, and serve any PDF. */
export class DisBatch {
  private readonly dis: Dis;
  private readonly grid: NodeGrid;
  private readonly scales = new Map<number, Scale>();
  private readonly xiR2: number;
  private readonly xiF2: number;

  /** `like` is a PDF of the kind that will be given, whose order and flavours are the defaults. `beyondLimit` allows y > 1. */
  constructor(
    private readonly options: DisOptions,
    private readonly points: readonly DisPoint[],
    like?: Pdf,
    beyondLimit = false,
  ) {
    refuseUnknownKeys(options, KEYS, 'A structure function');
    checkPoints(points);
    const order = options.order ?? ORDERS[(like?.theory?.loops ?? 0) - 1];
    this.dis = new Dis({ ...options, order }, like?.theory?.flavours, beyondLimit);
    choiceSetting('outside', options.outside ?? 'error', OUTSIDE_CHOICES);
    [this.xiR2, this.xiF2] = [
      positiveSetting('xiR', options.xiR ?? 1) ** 2,
      positiveSetting('xiF', options.xiF ?? 1) ** 2,
    ];
    const least = options.outside === 'extrapolate' ? 0 : (like?.range?.xMin ?? 0);
    this.grid = disGrid(
      options,
      points.map(({ x }) => Math.max(x, least)),
      like,
    );
    // A point below the grid only keeps its place, since it is outside the PDF's range too.
    const held = points.map((point) => (point.x < least ? { ...point, x: 1, y: 0 } : point));
    for (const piece of piecesOf(this.dis, this.grid, held, this.xiR2 !== 1 || this.xiF2 !== 1)) this.add(piece);
    for (const message of this.dis.notes) (options.onWarning ?? emitWarning)({ code: 'APPROXIMATE', message });
  }

  private add(piece: Piece): void {
    const muF2 = this.xiF2 * piece.muF2;
    const scale: Scale = this.scales.get(muF2) ?? { muF2, pieces: [], sums: new Map(), sumOfPart: [], groups: [] };
    this.scales.set(muF2, scale);
    scale.pieces.push(piece);
    for (const { partons } of piece.parts) {
      const key = partons.join();
      if (!scale.sums.has(key)) scale.sums.set(key, scale.groups.push(partons) - 1);
      scale.sumOfPart.push(scale.sums.get(key) as number);
    }
  }

  /** A value for each point. */
  evaluate(pdf: Pdf): Float64Array {
    const outside = this.pointsOutside(pdf);
    const values = new Float64Array(this.points.length);
    for (const scale of this.scales.values()) {
      if (scale.pieces.some(({ point }) => !outside.has(point))) this.addScale(pdf, scale, outside, values);
    }
    return values;
  }

  private addScale(
    pdf: Pdf,
    { muF2, pieces, groups, sumOfPart }: Scale,
    outside: ReadonlySet<number>,
    values: Float64Array,
  ): void {
    const { x: nodes, size, stride, firsts, edges } = this.grid;
    const [partons, sums] = [new Float64Array(13), new Float64Array(groups.length * stride)];
    const sample = (x: number, node: number): void => {
      readPartons(pdf, x, muF2, partons);
      for (let g = 0; g < groups.length; g++) sums[g * stride + node] = sumOf(partons, groups[g]);
    };
    const firstOf = (x: number): number =>
      firsts[
        Math.max(
          0,
          edges.findLastIndex((edge) => edge <= x),
        )
      ];
    const least = pieces.reduce((x, piece) => (outside.has(piece.point) ? x : Math.min(x, piece.x)), 1);
    for (let node = firstOf(least); node < size; node++) sample(nodes[node], node);
    const [lR, lF] = [Math.log(this.xiR2), Math.log(this.xiF2)];
    let next = 0;
    for (const { point, x, muR2, parts } of pieces) {
      next += parts.length;
      if (outside.has(point) || x === 1) continue;
      sample(x, size);
      const a = this.dis.power === 0 ? 0 : finiteCoupling(pdf, this.xiR2 * muR2) / (4 * Math.PI);
      for (let p = 0, first = firstOf(x); p < parts.length; p++) {
        const { power, logR, logF, weights } = parts[p];
        let sum = 0;
        for (let k = first, at = sumOfPart[next - parts.length + p] * stride; k <= size; k++)
          sum += weights[k] * sums[at + k];
        values[point] +=
          sum * (power === 0 ? 1 : power === 1 ? a : a * a) * (logR + logF === 0 ? 1 : lR ** logR * lF ** logF);
      }
      if (!('partons' in pdf)) this.requireResolved(pdf, x, sums);
    }
  }

  private requireResolved(pdf: Pdf, x: number, sums: Float64Array): void {
    const { size, stride } = this.grid;
    const weights = this.grid.weights(x);
    let [miss, largest] = [0, 0];
    for (let row = 0; row < sums.length; row += stride) {
      miss = Math.max(
        miss,
        Math.abs(weights.reduce((sum, weight, k) => sum + weight * sums[row + k], -sums[row + size])),
      );
      largest = Math.max(largest, Math.abs(sums[row + size]));
    }
    if (x > 0.9 || miss <= UNRESOLVED * largest) return;
    const message = `The nodes in x do not resolve ${pdf.name ?? 'the PDF'} near x = ${brief(x, 1)}, so the terms beyond leading order are rough. Give a finer grid.`;
    (this.options.onWarning ?? emitWarning)({ code: 'INTERPOLATION_ERROR', message });
  }

  /** The points that give zero. Checks the PDF against the settings too. */
  private pointsOutside(pdf: Pdf): Set<number> {
    const { dis, points, options } = this;
    const name = pdf?.name ?? 'The PDF';
    if (typeof pdf?.xfxQ2 !== 'function')
      throw invalidArgument(`A PDF is needed, not ${quote(pdf)}. Of a set, give a member.`);
    const wanted = dis.observable === 'xg1' ? 'polarised-pdf' : 'pdf';
    if ((pdf.type ?? wanted) !== wanted)
      throw new InputError(
        'PDF_MISMATCH',
        `${name} is of the type ${pdf.type}, but ${dis.observable} needs ${wanted}.`,
      );
    const { theory } = pdf;
    const otherOrder = options.order === undefined && theory?.loops !== dis.power + 1;
    const otherFlavours =
      (options.masses ?? options.nf) === undefined && JSON.stringify(theory?.flavours) !== JSON.stringify(dis.flavours);
    if (otherOrder || otherFlavours) {
      const what = otherOrder ? 'order' : 'masses or nf';
      throw new InputError(
        'PDF_MISMATCH',
        `${name} differs in ${what} from the PDF that this batch took them from. Give ${what} in its options.`,
      );
    }
    const { xMin = 0, xMax = 1, q2Min = 0, q2Max = Infinity } = pdf.range ?? {};
    const outside = new Set<number>();
    for (const { muF2, pieces } of this.scales.values()) {
      const active = pdf.theory?.flavours.at(muF2) ?? 0;
      if (dis.heavy !== undefined && active > dis.flavours.most) {
        const message = `${name} has ${active} flavours at ${brief(Math.sqrt(muF2))} GeV, so massive quarks would count twice. Use one with ${dis.flavours.most}.`;
        throw new InputError('PDF_MISMATCH', message);
      }
      for (const { point } of pieces) {
        const { x, q2 } = points[point];
        if (x >= xMin && x <= xMax && muF2 >= q2Min && muF2 <= q2Max && pdf.cuts === undefined) continue;
        const limits: Limit[] = pdf.cuts?.(x, muF2) ?? [
          ...rangeLimits('x', x, xMin, xMax),
          ...rangeLimits('muF2', muF2, q2Min, q2Max),
        ];
        if (limits.every(isMet)) continue;
        const error = outsideLimits(
          `The point x = ${brief(x, 6)}, Q2 = ${brief(q2, 6)} is outside ${pdf.name ?? 'the PDF'}`,
          limits,
          'Set outside to zero or extrapolate to go on.',
        );
        if ((options.outside ?? 'error') === 'error') throw error;
        const fate = options.outside === 'zero' ? 'gives 0' : 'is extrapolated';
        (options.onWarning ?? emitWarning)({
          code: 'EXTRAPOLATED',
          message: error.message.replace(/Set outside.*/, `Point ${point} ${fate}.`),
        });
        if (options.outside === 'zero') outside.add(point);
      }
    }
    return outside;
  }
}

/** A structure function or a cross section at each point or in each bin, directly from a PDF. */
export function structureFunctions(pdf: Pdf, options: DisOptions, cells: readonly DisCell[]): Float64Array {
  const { points, cellOf, shares } = pointsOf(cells, options, pdf?.theory?.flavours);
  const values = new Float64Array(cells.length);
  for (const [k, value] of new DisBatch(options, points, pdf).evaluate(pdf).entries())
    values[cellOf[k]] += shares[k] * value;
  return values;
}
