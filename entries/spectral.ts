export {
  type CardOptions,
  readSolution,
  type SolvedCard,
  solveCard,
  writeSolution,
} from '../convolve/spectral/files.js';
export { type MomentsCard, readMomentSystem, writeMomentState } from '../convolve/spectral/moment-files.js';
export { plotSolution, type SolutionPlotOptions } from '../convolve/spectral/plot.js';
export type { MomentState, SystemSettings } from '../schemas/moments.js';
export type { FamilySettings, LaplaceSettings, MethodSettings } from '../schemas/spectral.js';
export { readLaplaceData } from '../src/formats/spectral/laplace-data.js';
export { readSequence } from '../src/formats/spectral/sequence.js';
export { Complex } from '../src/numerics/complex.js';
export { Rational } from '../src/numerics/rational.js';
export type { Problem } from '../src/spectral/equation/problem.js';
export { SpectralFunction } from '../src/spectral/function.js';
export { invertLaplace, type LaplaceData, type LaplaceInverse, laplaceInverter } from '../src/spectral/laplace.js';
export type { ClosedForm, HarmonicTerm } from '../src/spectral/moments/closed-form.js';
export { exactSequence } from '../src/spectral/moments/formulas.js';
export { type GuessOptions, guessRecurrence, type Recurrence, type Sequence } from '../src/spectral/moments/guess.js';
export { type Identified, type IdentifyOptions, identifySequence } from '../src/spectral/moments/identify.js';
export { MomentSystem, type SequenceName } from '../src/spectral/moments/moments.js';
export { sumSeries } from '../src/spectral/moments/sum.js';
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
