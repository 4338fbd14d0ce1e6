// AssemblyScript. scripts/build-kernels.ts compiles this folder into ../simd-binary.ts.

export { barycentric } from './barycentric';
export { multiply } from './dense';
export { blend, gather } from './interpolate';
export { parseRows } from './numbers';
export { run } from './program';
