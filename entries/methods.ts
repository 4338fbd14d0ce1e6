export {
  type Comparison,
  type ComparisonPoints,
  compareMethods,
  type MixedSettings,
} from '../fill/evolution/compare.js';
export {
  type EventFileOptions,
  generatorOfCard,
  type WrittenEvents,
  writeEvolutionEvents,
} from '../fill/evolution/events.js';
export type { CandiaEvolution } from '../src/evolution/methods/candia/evolution.js';
export type { CandiaSettings } from '../src/evolution/methods/candia/solve.js';
export { candiaFromTable, candiaToTable } from '../src/evolution/methods/candia/table.js';
export { BUILT_IN_INPUTS } from '../src/evolution/methods/inputs.js';
export { LaguerreEvolution } from '../src/evolution/methods/laguerre/evolution.js';
export {
  laguerreCoefficients,
  type MapSettings,
  sampledLaguerreCoefficients,
} from '../src/evolution/methods/laguerre/expansion.js';
export { LaguerreOperator } from '../src/evolution/methods/laguerre/operator.js';
export type {
  LaguerreOperatorSettings,
  LaguerreSettings,
  LaguerreUse,
} from '../src/evolution/methods/laguerre/settings.js';
export { LaplaceGluon, type LaplaceGluonSettings } from '../src/evolution/methods/laplace/gluon.js';
export {
  type F2Description,
  type F2Source,
  fittedF2,
  ZEUS_FIT,
} from '../src/evolution/methods/laplace/structure-function.js';
export { ChebyshevSolver, type ChebyshevSolverSettings } from '../src/evolution/methods/moments/chebyshev.js';
export {
  type EvolvedMoments,
  evolveTruncatedMoment,
  type MomentEquationSettings,
} from '../src/evolution/methods/moments/closed-equation.js';
export { type TruncatedMomentSettings, TruncatedMoments } from '../src/evolution/methods/moments/truncated.js';
export type { EventBatch } from '../src/evolution/methods/monte-carlo/events.js';
export type { MonteCarloEvolution, MonteCarloEvolveSettings } from '../src/evolution/methods/monte-carlo/evolution.js';
export {
  EvolutionGenerator,
  type GeneratorResult,
  type GeneratorSettings,
} from '../src/evolution/methods/monte-carlo/generator.js';
export {
  applyMonteCarloTable,
  fillMonteCarloTable,
  type MonteCarloTableSettings,
} from '../src/evolution/methods/monte-carlo/table.js';
export type { SliceResult, WeightSummary } from '../src/evolution/methods/monte-carlo/tally.js';
export type { Estimates, SamplingSettings } from '../src/evolution/methods/sampling.js';
export { Complex } from '../src/numerics/complex.js';
export {
  type InversionOptions,
  inverseLaplace,
  laplaceTransform,
  type PadePole,
  padePoles,
} from '../src/numerics/laplace.js';
export { LongComplex } from '../src/numerics/long-complex.js';
