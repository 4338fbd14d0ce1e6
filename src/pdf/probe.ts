import type { Grid } from '../grid/grid.js';
import { standardPid } from '../grid/partons.js';
import { checkPoint, checkScale, type Pdf } from './pdf.js';

// Stored results hold these functions to the last digit: they must never change.

const PROBES = 4;

/** A number in [0, 1) that differs for every parton, member and use: a multiple of an irrational number, less its whole part. */
function scatter(pid: number, member: number, root: number): number {
  const multiple = (pid + 1000 * (member + 1)) * Math.sqrt(root);
  return multiple - Math.floor(multiple);
}

function createProbe(member: number): Pdf {
  const name = `probe/${member}`;
  return Object.freeze({
    name,
    xfxQ2(id: number, x: number, q2: number): number {
      checkPoint(name, x, q2);
      const pid = standardPid(id);
      const t = Math.log1p(Math.log1p(q2));
      const rise = 0.1 + 0.1 * scatter(pid, member, 3) + 0.05 * t;
      const fall = 3 + 2 * scatter(pid, member, 5) + 0.3 * t;
      return (pid === 21 ? 2 : 0.2) * (0.5 + scatter(pid, member, 2)) * x ** -rise * (1 - 0.99 * x) ** fall;
    },
    alphasQ2(q2: number): number {
      checkScale(name, q2);
      return 1 / (3 + 0.6 * Math.log1p(q2));
    },
  });
}

/**
 * Densities for checks, with no physical meaning. Each is positive for every parton at every x and scale, depends on
 * both, and differs from parton to parton and from member to member, so that no weight can change unseen.
 */
export const probePdfs: readonly Pdf[] = Object.freeze(
  Array.from({ length: PROBES }, (_, member) => createProbe(member)),
);

/** A probe of its own for each convolution, which shows exchanged beams; but one for both beams if a grid is folded. */
export function probesFor(...grids: readonly Pick<Grid, 'convolutions' | 'folded'>[]): Pdf[] {
  const folded = grids.some((grid) => grid.folded);
  return grids[0].convolutions.map((_, k) => probePdfs[folded && k === 1 ? 0 : k % PROBES]);
}
