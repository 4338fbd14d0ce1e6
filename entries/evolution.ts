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
export { type EvolveSettings, evolve } from '../src/evolution/evolve.js';
export {
  evolutionOperators,
  fillOperatorTable,
  type OperatorSettings,
  StoredEvolution,
} from '../src/evolution/operators.js';
export type { WriteSetOptions, WrittenSet } from '../src/formats/lhapdf/write.js';
export { writePdfSet } from '../src/formats/pdf-sets.js';
export { PARTONS } from '../src/pdf/error-measure.js';
export { betaCoefficients } from '../src/qcd/beta.js';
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
