/** What the addon is compiled for, in the order of c/addon.c. */
export const INSTRUCTION_SETS = ['portable', 'avx2', 'avx512'] as const;

/** `native` is the addon with the best instruction set of the processor, and `simd` is WebAssembly. */
export const BACKENDS = ['native', 'simd', 'typescript', ...INSTRUCTION_SETS] as const;
export type Backend = (typeof BACKENDS)[number];
