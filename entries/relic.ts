export { relicOfTable, type TableRelicOptions } from '../convolve/relic/channel-table.js';
export { hubbleFormula } from '../convolve/relic/hubble-formula.js';
export { plotAbundance, plotRelicScan } from '../convolve/relic/plots.js';
export { type ScanOptions, scanRelic } from '../convolve/relic/scan.js';
export { writeRelicScan } from '../convolve/relic/scan-file.js';
export { type Goal, type Solution, solveForAbundance } from '../convolve/relic/solve-for.js';
export type { Target, TargetOptions } from '../convolve/relic/target.js';
export {
  freezeInOfWeights,
  type PairCrossSection,
  relicOfWeights,
  thermalAverage,
} from '../convolve/relic/thermal-weights.js';
export { type ChannelTableOptions, fillChannelTable } from '../fill/relic/channels.js';
export { type LoadOptions, type LoadPointOptions, loadModel, loadPoint } from '../fill/relic/load.js';
export { fillThermalWeights, type ThermalWeightOptions } from '../fill/relic/thermal-weights.js';
export type { Slha } from '../schemas/model-source.js';
export type { RelicScan } from '../schemas/relic.js';
export { readParameterFile } from '../src/formats/calchep/parameters.js';
export { builtInModels } from '../src/formats/calchep/read.js';
export { readDegreesOfFreedom } from '../src/formats/dof/read.js';
export { readSlha } from '../src/formats/slha/read.js';
export { formatSlha, type SlhaCrossSection } from '../src/formats/slha/write.js';
export type { Inflaton, Reheating } from '../src/relic/abundance/inflaton.js';
export {
  type ClassRate,
  type EquilibriumCheck,
  equilibriumChecks,
  type ThermalRates,
  thermalRates,
} from '../src/relic/abundance/inspect.js';
export {
  type RelicOptions,
  relic,
  relicOfCrossSection,
  type ThermalCrossSections,
} from '../src/relic/abundance/relic.js';
export type { Abundance, ChannelShare, Evolution, SectorAbundance } from '../src/relic/abundance/result.js';
export type { SolveOptions } from '../src/relic/abundance/solve.js';
export type { Collision, CrossSectionHook } from '../src/relic/abundance/thermal.js';
export type { SpinAmplitude } from '../src/relic/amplitudes/amplitude.js';
export {
  type AmplitudeOptions,
  type CrossSectionOptions,
  crossSection,
  type Decays,
  decays,
  spinAmplitudes,
  squaredAmplitude,
} from '../src/relic/amplitudes/observables.js';
export { slhaOf } from '../src/relic/amplitudes/slha.js';
export { type FreezeInOptions, freezeIn } from '../src/relic/freeze-in/freeze-in.js';
export type { Field } from '../src/relic/model/fields.js';
export { slhaValue } from '../src/relic/model/functions/spectrum.js';
export type { Model } from '../src/relic/model/model.js';
export type { ModelPoint, PointOptions } from '../src/relic/model/point.js';
export { type DegreesOfFreedom, tabulatedDegreesOfFreedom } from '../src/thermo/degrees-of-freedom.js';
export { elapsedTime, entropyDensity, freeStreamingLength, hubbleRate } from '../src/thermo/expansion.js';
export { STANDARD_MODEL_DOF } from '../src/thermo/standard-model-fit.js';
