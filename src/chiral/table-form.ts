/*
 * The parts 6RV scale with a power of L, and are linear in ln μ². So a table has three axes, whatever masses and boxes
 * it serves. It holds, in units of L and over exp(-mπ L), each quantity's value at μ² = 2 m_K² and its slope in ln μ².
 * Their size still changes by a factor of a thousand over a table, so both are divided by an envelope, whose logarithm
 * is stored on a few nodes of its own.
 */

export const TABLE_AXES = ['mpi L', 'mk/mpi', 'meta/mk'] as const;
export const ENVELOPE_NODES = [3, 3, 2];

export const pivotScale2 = (mk: number): number => 2 * mk * mk;

/** The absolute error of the stored functions, as a share of the accuracy: in places they fall well below the envelope. */
export const TENSOR_SHARE = 0.1;
