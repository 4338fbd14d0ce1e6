import { twoLoopNumerators } from '../../src/chiral/finite-volume.js';
import { pivotScale2, TABLE_AXES } from '../../src/chiral/table-form.js';
import { GridfoldError, UnsupportedError } from '../../src/errors.js';
import type { Job } from '../../src/pool.js';
import { brief } from '../../src/wording.js';

/** For each quantity its value and its slope in ln μ². */
function solveNode(at: readonly number[], tolerance: number): Float64Array {
  const masses = { mpi: at[0], mk: at[0] * at[1], meta: at[0] * at[1] * at[2] };
  try {
    const numerators = twoLoopNumerators(masses, { L: 1, tolerance });
    const [values, shifted] = [1, Math.E].map((factor) => numerators(factor * pivotScale2(masses.mk)));
    const fall = Math.exp(-masses.mpi);
    return Float64Array.from([...values].flatMap((value, q) => [value / fall, (shifted[q] - value) / fall]));
  } catch (error) {
    if (!(error instanceof GridfoldError)) throw error;
    const place = TABLE_AXES.map((name, d) => `${name} = ${brief(at[d])}`).join(', ');
    throw new UnsupportedError(
      error.code,
      `The table cannot be filled at ${place}. In units of L: ${error.message} Narrow the ranges.`,
    );
  }
}

const job: Job<number, readonly number[], Float64Array> = {
  name: 'chiral-node',
  prepare: (tolerance) => (at) => solveNode(at, tolerance),
};

export default job;
