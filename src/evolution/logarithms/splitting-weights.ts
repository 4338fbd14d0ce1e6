import type { ConvolutionType } from '../../grid/grid.js';
import { Memo } from '../../memo.js';
import { multiplyMatrices } from '../../numerics/product.js';
import { combineKernels, type Kernel } from '../../qcd/kernel.js';
import type { SplittingPart } from '../../qcd/series.js';
import { splittingFunctions } from '../../qcd/splitting.js';
import { densityTypeOf } from '../density-types.js';
import { Convolver, kernelMatrix } from '../dglap/convolution.js';
import { createXGrid, type XGrid } from '../dglap/x-grid.js';
import type { SplittingName } from './series.js';

/** Splitting functions that act on the densities of one convolution. */
export interface Splitting {
  readonly name: SplittingName;
  readonly nf: number;
  readonly type: ConvolutionType;
}

export const splittingKey = ({ name, nf, type }: Splitting): string => `${name} ${nf} ${type}`;

/**
 * An active quark gets `same` ⊗ itself + `anti` ⊗ its antiquark + `sea` ⊗ Σ + `fromGluon` ⊗ g, and the gluon
 * `fromQuarks` ⊗ Σ + `gluon` ⊗ g, where Σ sums the active quarks and antiquarks.
 */
export const LINKS = ['same', 'anti', 'sea', 'fromGluon', 'fromQuarks', 'gluon'] as const;
export type Link = (typeof LINKS)[number];

/** For each link that is not zero, [x][node] with the grid's stride: x (P ⊗ f) from x f on the nodes. */
export type SplittingWeights = Readonly<Partial<Record<Link, Float64Array>>>;

/** Narrow subgrids, so that the roughness of a tabulated set at one x does not spill to where it is far smaller. */
const EDGES = [1e-11, 1e-9, 1e-7, 1e-5, 1e-3, 0.02, 0.15, 0.45, 0.75, 0.92, 1];
const DEGREE = 8;

/** The nodes on which densities are taken for a convolution with splitting functions at x ≥ xMin. */
export function splittingGrid(xMin: number): XGrid {
  const lowest = Math.min(xMin, 0.9);
  const edges = [lowest, ...EDGES.filter((edge) => edge === 1 || edge > 1.01 * lowest)];
  return createXGrid({ edges, degrees: edges.slice(1).map(() => DEGREE) });
}

const kernels = new Memo<Partial<Record<Link, Kernel>>>();

function kernelsOf(order: 'LO' | 'NLO', nf: number, type: ConvolutionType): Partial<Record<Link, Kernel>> {
  return kernels.get(`${order} ${nf} ${type}`, () => {
    const parts = splittingFunctions(order, nf, densityTypeOf(type));
    const sum = (...terms: [number, SplittingPart][]): Kernel | undefined => {
      const present = terms.flatMap(([factor, part]) =>
        parts[part] && nf > 0 ? [[factor, parts[part]] as const] : [],
      );
      return present.length === 0 ? undefined : combineKernels(present);
    };
    const share = 1 / (2 * nf);
    return {
      same: sum([0.5, 'ns+'], [0.5, 'ns-']),
      anti: parts['ns+'] === parts['ns-'] ? undefined : sum([0.5, 'ns+'], [-0.5, 'ns-']),
      sea: sum([share, 'ps']),
      fromGluon: sum([share, 'qg']),
      fromQuarks: sum([1, 'gq']),
      gluon: parts.gg,
    };
  });
}

/** P0 ⊗ P0 as sums of (factor, second link, first link). */
function squared(nf: number): Partial<Record<Link, [number, Link, Link][]>> {
  return {
    same: [[1, 'same', 'same']],
    sea: [[1, 'fromGluon', 'fromQuarks']],
    fromGluon: [
      [1, 'same', 'fromGluon'],
      [1, 'fromGluon', 'gluon'],
    ],
    fromQuarks: [
      [1, 'fromQuarks', 'same'],
      [1, 'gluon', 'fromQuarks'],
    ],
    gluon: [
      [2 * nf, 'fromQuarks', 'fromGluon'],
      [1, 'gluon', 'gluon'],
    ],
  };
}

/** The weights of splitting functions at a list of x. All of them share one quadrature. */
export class SplittingRows {
  private readonly convolver: Convolver;
  private readonly kept = new Memo<SplittingWeights>();

  constructor(
    private readonly grid: XGrid,
    private readonly x: Float64Array,
  ) {
    this.convolver = new Convolver(
      grid,
      x.map((value) => Math.min(1, Math.max(grid.edges[0], value))),
    );
  }

  weights(splitting: Splitting): SplittingWeights {
    return this.kept.get(splittingKey(splitting), () => {
      const { name, nf, type } = splitting;
      const own = kernelsOf(name === 'P1' ? 'NLO' : 'LO', nf, type);
      const weights: Partial<Record<Link, Float64Array>> = {};
      if (name !== 'P0P0') {
        for (const link of LINKS) if (own[link]) weights[link] = this.convolver.weights(own[link]);
        return weights;
      }
      const once = this.weights({ ...splitting, name: 'P0' });
      for (const link of LINKS) {
        for (const [factor, second, first] of squared(nf)[link] ?? []) {
          if (once[second] === undefined || own[first] === undefined) continue;
          const outer = once[second].map((weight) => factor * weight);
          const inner = kernelMatrix(this.grid, own[first], 'by result');
          weights[link] = multiplyMatrices(outer, inner, this.x.length, this.grid.stride, weights[link]);
        }
      }
      return weights;
    });
  }
}
