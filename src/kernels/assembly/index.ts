// AssemblyScript. scripts/build-kernels.ts compiles this folder into ../simd-binary.ts.

export { barycentric } from './barycentric';
export { multiply } from './dense';
export { dot, dotBatch } from './dot';
export { blend, gather } from './interpolate';
export { combine, outer } from './products';
