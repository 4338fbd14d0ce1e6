export { relicOfTable, type TableRelicOptions } from '../convolve/relic/channel-table.js';
export { hubbleFormula } from '../convolve/relic/hubble-formula.js';
export { plotAbundance, plotRelicScan } from '../convolve/relic/plots.js';
export { type ScanOptions, scanRelic } from '../convolve/relic/scan.js';
export { writeRelicScan } from '../convolve/relic/scan-file.js';
export { signalColumns } from '../convolve/relic/signals/columns.js';
export { signalPage } from '../convolve/relic/signals/page.js';
export { antiprotonsOfTable, positronsOfTable } from '../convolve/relic/signals/propagation-table.js';
export { recoilOfTable } from '../convolve/relic/signals/recoil-table.js';
export { signals } from '../convolve/relic/signals/report.js';
export type { SignalOptions } from '../convolve/relic/signals/setting.js';
export { dFactorsOfTable, jFactorsOfTable } from '../convolve/relic/signals/sight-table.js';
export type { GivenDarkMatter } from '../convolve/relic/signals/subject.js';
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
export { readExperiment } from '../fill/relic/signals/cards.js';
export { type ColliderGridOptions, fillColliderGrid } from '../fill/relic/signals/collider.js';
export { fillPropagationTable, type PropagationTableOptions } from '../fill/relic/signals/propagation-table.js';
export { fillRecoilTable, type RecoilTableOptions } from '../fill/relic/signals/recoil-table.js';
export { fillLineOfSightTable, type LineOfSightOptions } from '../fill/relic/signals/sight-table.js';
export { fillThermalWeights, type ThermalWeightOptions } from '../fill/relic/thermal-weights.js';
export type { Slha } from '../schemas/model-source.js';
export type { RelicScan } from '../schemas/relic.js';
export type {
  BodyModel,
  Deposition,
  LimitCurve,
  Product,
  ShellModel,
  SignalData,
  SpectrumTable,
} from '../schemas/signal-data.js';
export type { SignalReport } from '../schemas/signals.js';
export { readParameterFile } from '../src/formats/calchep/parameters.js';
export { builtInModels } from '../src/formats/calchep/read.js';
export { readDegreesOfFreedom } from '../src/formats/dof/read.js';
export { readCurve, readDeposition } from '../src/formats/signals/columns.js';
export { readSignalData } from '../src/formats/signals/folder.js';
export { readLimitCurve } from '../src/formats/signals/limits.js';
export { readBody, readShellModel } from '../src/formats/signals/nuclei.js';
export { readSpectra } from '../src/formats/signals/spectra.js';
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
export { type Capture, captureRate } from '../src/relic/signals/capture/capture.js';
export { annihilationRateIn, type Captured } from '../src/relic/signals/capture/equilibrium.js';
export { hadronicCrossSection } from '../src/relic/signals/collider/hadronic.js';
export { type InvisibleWidths, invisibleWidths } from '../src/relic/signals/collider/invisible.js';
export { type ColliderSettings, newFinalStates } from '../src/relic/signals/collider/settings.js';
export {
  type Exclusion,
  type Experiment,
  exclusionBy,
  exclusionCurve,
} from '../src/relic/signals/direct/experiment.js';
export { fermiFormFactor } from '../src/relic/signals/direct/form-factors.js';
export { compareWithLimit, type LimitComparison, limitAt } from '../src/relic/signals/direct/limits.js';
export { type DetectorTarget, type Nucleus, nucleiOf } from '../src/relic/signals/direct/nuclei.js';
export { type ScatteringOptions, scatterersOf } from '../src/relic/signals/direct/nucleon.js';
export { type NucleonSettings, scalarFormFactors } from '../src/relic/signals/direct/nucleon-content.js';
export {
  type LocalHalo,
  type RecoilOptions,
  type RecoilSpectrum,
  recoilSpectrum,
} from '../src/relic/signals/direct/recoil.js';
export {
  type ByNucleon,
  nucleonAmplitudes,
  nucleonCrossSections,
  type Scatterer,
  type Scatterers,
  scattererOf,
} from '../src/relic/signals/direct/scatterer.js';
export {
  chi2PValue,
  feldmanCousinsLimit,
  feldmanCousinsPValue,
  maximumGapLimit,
  maximumGapPValue,
  poissonLimit,
  poissonPValue,
} from '../src/relic/signals/direct/statistics.js';
export { type Velocities, type VelocitySettings, velocitiesOf } from '../src/relic/signals/direct/velocities.js';
export {
  type Annihilation,
  type AnnihilationOptions,
  annihilationAtRest,
} from '../src/relic/signals/indirect/at-rest.js';
export { type CmbBound, cmbBound } from '../src/relic/signals/indirect/cmb.js';
export { antiprotonFlux, type CosmicRayOptions, positronFlux } from '../src/relic/signals/indirect/cosmic-rays.js';
export type { Propagation } from '../src/relic/signals/indirect/diffusion.js';
export { type Halo, type HaloSettings, haloOf } from '../src/relic/signals/indirect/halo.js';
export { dFactor, jFactor, solidAngle } from '../src/relic/signals/indirect/line-of-sight.js';
export {
  modelDecaySpectrum,
  modelSpectrum,
  type SpectrumOptions,
} from '../src/relic/signals/indirect/model-spectra.js';
export { finalStateRadiation } from '../src/relic/signals/indirect/radiation.js';
export { regionInDegrees, type SkyRegion } from '../src/relic/signals/indirect/sky.js';
export {
  type SommerfeldForce,
  sommerfeldHook,
  sommerfeldHulthen,
  sommerfeldYukawa,
} from '../src/relic/signals/indirect/sommerfeld.js';
export { neutralFlux, type Source } from '../src/relic/signals/indirect/source.js';
export {
  boostSpectrum,
  lineAt,
  type Spectrum,
  spectrumContent,
  sumOfSpectra,
} from '../src/relic/signals/indirect/spectrum.js';
export { annihilationSpectrum, decaySpectrum } from '../src/relic/signals/indirect/tabulated.js';
export { type DegreesOfFreedom, tabulatedDegreesOfFreedom } from '../src/thermo/degrees-of-freedom.js';
export { elapsedTime, entropyDensity, freeStreamingLength, hubbleRate } from '../src/thermo/expansion.js';
export { STANDARD_MODEL_DOF } from '../src/thermo/standard-model-fit.js';
