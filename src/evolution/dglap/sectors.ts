import type { Kernel } from '../../qcd/kernel.js';
import type { SplittingPart } from '../../qcd/series.js';
import type { SplittingFunctions } from '../../qcd/splitting.js';
import { GLUON_LANE, plusLane, SINGLET, VALENCE } from './basis.js';
import { kernelMatrix } from './convolution.js';
import { type Block, FlavourOperator } from './operator.js';
import type { NodeGrid } from './x-grid.js';

/** Lanes that evolve among themselves. */
export interface Sector {
  /** The lanes of each copy of the sector. */
  readonly copies: readonly (readonly number[])[];
  /** The kernels, by the places of their lanes within a copy. */
  readonly links: readonly (readonly [out: number, into: number, part: SplittingPart])[];
}

export function sectorsOf(nf: number): Sector[] {
  const differences = (shift: number): number[][] =>
    Array.from({ length: nf - 1 }, (_, k) => [plusLane(k + 2) + shift]);
  return [
    {
      copies: [[SINGLET, GLUON_LANE]],
      links: [
        [0, 0, 'ns+'],
        [0, 0, 'ps'],
        [0, 1, 'qg'],
        [1, 0, 'gq'],
        [1, 1, 'gg'],
      ],
    },
    {
      copies: [[VALENCE]],
      links: [
        [0, 0, 'ns-'],
        [0, 0, 'nss'],
      ],
    },
    { copies: differences(0), links: [[0, 0, 'ns+']] },
    { copies: differences(1), links: [[0, 0, 'ns-']] },
  ];
}

/** The kernels that a sector takes from one order's splitting functions. */
export function kernelsOf(
  { links }: Sector,
  functions: SplittingFunctions,
): { out: number; in: number; kernel: Kernel }[] {
  return links.flatMap(([out, into, part]) => (functions[part] ? [{ out, in: into, kernel: functions[part] }] : []));
}

/** Blocks within a copy, repeated on each copy of the sector. */
export function onEachCopy({ copies }: Sector, blocks: readonly Block[]): Block[] {
  return copies.flatMap((lanes) => blocks.map((block) => ({ ...block, out: lanes[block.out], in: lanes[block.in] })));
}

/** The convolution with one order's splitting functions, for nf flavours. */
export function splittingOperator(grid: NodeGrid, nf: number, functions: SplittingFunctions): FlavourOperator {
  const blocks = sectorsOf(nf).flatMap((sector) =>
    onEachCopy(
      sector,
      kernelsOf(sector, functions).map(({ kernel, ...place }) => ({ ...place, matrix: kernelMatrix(grid, kernel) })),
    ),
  );
  // The sum merges the blocks that share a place.
  return new FlavourOperator(grid, nf, nf, blocks).times(1);
}
