export {
  type CardOptions,
  readSolution,
  type SolvedCard,
  solveCard,
  writeSolution,
} from '../convolve/spectral/files.js';
export { plotSolution, type SolutionPlotOptions } from '../convolve/spectral/plot.js';
export type { FamilySettings, LaplaceSettings, MethodSettings } from '../schemas/spectral.js';
export { readLaplaceData } from '../src/formats/spectral/laplace-data.js';
export { Complex } from '../src/numerics/complex.js';
export type { Problem } from '../src/spectral/equation/problem.js';
export { SpectralFunction } from '../src/spectral/function.js';
export { invertLaplace, type LaplaceData, type LaplaceInverse, laplaceInverter } from '../src/spectral/laplace.js';
export {
  fourierTransform,
  hankelTransform,
  PoissonTransform,
  type Transformed,
  type TransformOptions,
} from '../src/spectral/poisson.js';
export { gaussQuadrature, type PolynomialRule, radauQuadrature } from '../src/spectral/rules.js';
export { antiderivative, approximate, type SolveOptions, solve } from '../src/spectral/solve/solve.js';
export { functionFromTable, functionToTable } from '../src/spectral/stored.js';
