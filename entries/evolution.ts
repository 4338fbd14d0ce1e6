export { type DisCardResult, disCard, fillDisCard } from '../fill/dis/card.js';
export { type DisGridSettings, fillDisGrid } from '../fill/dis/grid.js';
export { splineCard } from '../fill/dis/spline-card.js';
export { type EvolvedCard, evolveCard, fillOperatorCard } from '../fill/evolution/card.js';
export type { AccuracySettings } from '../src/evolution/dglap/accuracy.js';
export { Convolver } from '../src/evolution/dglap/convolution.js';
export type { ChebyshevEvolution, Evolution } from '../src/evolution/dglap/evolution.js';
export type { EvolutionInput } from '../src/evolution/dglap/input.js';
export { type Densities, FlavourOperator } from '../src/evolution/dglap/operator.js';
export type { Parameterisation } from '../src/evolution/dglap/parameterisation.js';
export { splittingOperator } from '../src/evolution/dglap/sectors.js';
export type { TheorySettings } from '../src/evolution/dglap/theory.js';
export { createXGrid, type XGrid, type XGridSettings } from '../src/evolution/dglap/x-grid.js';
export { DisBatch, type DisOptions, structureFunctions } from '../src/evolution/dis/batch.js';
export type { DisCell } from '../src/evolution/dis/cells.js';
export type { HeavySettings } from '../src/evolution/dis/heavy.js';
export { type HeavyFunction, heavyCoefficients } from '../src/evolution/dis/heavy-kernels.js';
export type { HeavyTable } from '../src/evolution/dis/heavy-table.js';
export type { DisPoint, DisSettings } from '../src/evolution/dis/settings.js';
export type { QcdnumEvolveSettings } from '../src/evolution/evolve.js';
export { type EvolutionMethod, type EvolveSettings, evolve, type MethodSettings } from '../src/evolution/evolve.js';
export {
  evolutionOperators,
  fillOperatorTable,
  type OperatorSettings,
  StoredEvolution,
} from '../src/evolution/operators.js';
export { Qcdnum, type QcdnumSettings, type SingletAndGluon } from '../src/evolution/qcdnum/analysis.js';
export { combineDensities, type GluonDensity, type QuarkDensity } from '../src/evolution/qcdnum/density.js';
export type { QcdnumEvolution } from '../src/evolution/qcdnum/evolution.js';
export type { QcdnumGridSettings } from '../src/evolution/qcdnum/grid.js';
export { createSpline, StructureSplines } from '../src/evolution/spline/create.js';
export type { SplineSettings } from '../src/evolution/spline/layout.js';
export type { SplineAxis } from '../src/evolution/spline/nodes.js';
export type { Spline, SplineOptions, SplineRegion } from '../src/evolution/spline/spline.js';
export { splineFromTable, splineToTable } from '../src/evolution/spline/table.js';
export type { WriteSetOptions, WrittenSet } from '../src/formats/lhapdf/write.js';
export { PARTONS } from '../src/pdf/error-measure.js';
export { betaCoefficients } from '../src/qcd/beta.js';
export { coefficientFunctions, type StructureFunction } from '../src/qcd/coefficients.js';
export { combineKernels, type Kernel, mellinMoment } from '../src/qcd/kernel.js';
export { type MatchingFunctions, type MatchingOptions, matchingFunctions } from '../src/qcd/matching.js';
export {
  type DensityType,
  type PerturbativeOrder,
  type SplittingFunctions,
  splittingFunctions,
} from '../src/qcd/splitting.js';
export {
  type CouplingReference,
  type CouplingSettings,
  createCoupling,
  type StrongCoupling,
} from '../src/qcd/strong-coupling.js';
export { writePdfSet } from '../src/sets/pdf-sets.js';
