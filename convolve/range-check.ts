import { type GridHeader, isFragmentation } from '../src/grid/grid.js';
import type { Beams } from '../src/pdf/beams.js';
import { type Pdf, type PdfRange, type ScaleRange, withoutMember } from '../src/pdf/pdf.js';
import type { Warning } from '../src/warnings.js';
import { brief, indexRanges } from '../src/wording.js';
import type { Extent, Extents } from './plan/extents.js';
import type { ScalePoint } from './scale-points.js';

/** A node that misses the edge of a set by rounding is not extrapolated. */
const SLACK = 1 + 1e-10;

type Range = ScaleRange & Partial<PdfRange>;

function leaves(extent: Extent, place: number, range: Range, least: number, most: number): boolean {
  return (
    extent.mu2Min[place] * least * SLACK < range.q2Min ||
    extent.mu2Max[place] * most > range.q2Max * SLACK ||
    extent.xMin[place] * SLACK < (range.xMin ?? 0) ||
    extent.xMax[place] > (range.xMax ?? 1) * SLACK
  );
}

function describe(subject: string, extent: Extent, range: Range, least: number, most: number): string {
  const { all } = extent;
  const bins = Array.from({ length: all }, (_, bin) => bin).filter((bin) => leaves(extent, bin, range, least, most));
  const scale = (q2: number): string => `Q = ${brief(Math.sqrt(q2))} GeV`;
  const reasons = [
    extent.mu2Min[all] * least < range.q2Min && `${scale(extent.mu2Min[all] * least)} is below ${scale(range.q2Min)}`,
    extent.mu2Max[all] * most > range.q2Max && `${scale(extent.mu2Max[all] * most)} is above ${scale(range.q2Max)}`,
    extent.xMin[all] < (range.xMin ?? 0) && `x = ${brief(extent.xMin[all])} is below ${brief(range.xMin ?? 0)}`,
    extent.xMax[all] > (range.xMax ?? 1) && `x = ${brief(extent.xMax[all])} is above ${brief(range.xMax ?? 1)}`,
  ];
  return `${subject} is extrapolated in bin ${indexRanges(bins)}: ${reasons.filter(Boolean).join(', and ')}, where its table ends.`;
}

/** Finds where a convolution needs densities or a coupling from outside the range of their tables. */
export class RangeCheck {
  /** By text, so that the members of a set give one warning. */
  readonly warnings = new Map<string, Warning>();

  constructor(
    private readonly header: GridHeader,
    private readonly points: readonly ScalePoint[],
  ) {}

  add({ densities, coupling }: Extents, { sources, sourceOf }: Beams, couplingPdf: Pdf): void {
    for (let k = 0; k < densities.length; k++) {
      const pdf = sources[sourceOf[k]];
      this.examine('', pdf, densities[k], pdf.range, isFragmentation(this.header.convolutions[k]) ? 'xiA' : 'xiF');
    }
    this.examine('alpha_s of ', couplingPdf, coupling, couplingPdf.alphasRange, 'xiR');
  }

  private examine(prefix: string, pdf: Pdf, extent: Extent, range: Range | undefined, factor: keyof ScalePoint): void {
    if (range === undefined) return;
    let least = Infinity;
    let most = 0;
    for (const point of this.points) {
      const xi = factor === 'xiR' ? point.xiR : factor === 'xiF' ? point.xiF : point.xiA;
      least = Math.min(least, xi * xi);
      most = Math.max(most, xi * xi);
    }
    if (!leaves(extent, extent.all, range, least, most)) return;
    const message = describe(prefix + withoutMember(pdf.name ?? 'the PDF'), extent, range, least, most);
    this.warnings.set(message, { code: 'EXTRAPOLATED', message });
  }
}
