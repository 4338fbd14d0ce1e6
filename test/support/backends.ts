import { instructionSets } from '../../src/kernels/backends.js';

/** Every back end that this machine can run. */
export const BACKENDS_HERE = ['typescript', 'simd', ...instructionSets()] as const;

if (process.env.GRIDFOLD_REQUIRE_ADDON && instructionSets().length === 0) throw new Error('The addon is required.');
