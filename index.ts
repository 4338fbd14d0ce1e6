export { type ArrayPlan, createPlan, type PlanNodes, type PlanOptions } from './convolve/array-plan.js';
export { compareWithDirectSum } from './convolve/closure.js';
export { type BinValues, type Convolutions, convolve, convolveAll } from './convolve/convolve.js';
export { convolveFile, predictFile } from './convolve/convolve-file.js';
export { convolveMany } from './convolve/convolve-many.js';
export { type Diagnosis, diagnose } from './convolve/doctor.js';
export type { ConvolveAllOptions, ConvolveOptions, Mask, ScaleDefinition, Split } from './convolve/options.js';
export { type PredictOptions, predict } from './convolve/predict.js';
export { type ScaleChoice, type ScalePoint, type ScalePointInput, scalePoints } from './convolve/scale-points.js';
export type { Part } from './convolve/selection.js';
export type { AxesOptions, ScaleAxisOptions, XAxisOptions } from './fill/axis-options.js';
export { fillCard } from './fill/card.js';
export { createFiller, type FillerSettings, type GridSettings, resumeFiller } from './fill/create-filler.js';
export type { Filler, FillerOptions } from './fill/filler.js';
export type { ChannelFill, Fill, FillBatch } from './fill/intake.js';
export type { Emit, Process } from './fill/process.js';
export { drellYan } from './fill/processes/drell-yan/process.js';
export type { DrellYanBin, DrellYanEdges, DrellYanSettings } from './fill/processes/drell-yan/settings.js';
export type { Electroweak } from './fill/processes/electroweak.js';
export { fillProcess } from './fill/run.js';
export type { RunOptions } from './fill/run-options.js';
export type { SampleOptions } from './fill/tally.js';
export { createWarmUp, type WarmUp } from './fill/warm-up.js';
export type { Closure, Prediction, Rebuilt } from './schemas/results.js';
export { type ErrorCode, FileError, FormatError, GridfoldError, InputError, UnsupportedError } from './src/errors.js';
export {
  type ReadGridOptions,
  type ReadOptions,
  readGrid,
  readTable,
  writeGrid,
  writeTable,
} from './src/formats/files.js';
export type { PdfSetOptions } from './src/formats/lhapdf/options.js';
export type { OpenOptions } from './src/formats/open-grid.js';
export type { WriteGridOptions } from './src/formats/write-grid.js';
export type { AxisSettings } from './src/grid/axis-settings.js';
export { type ChannelPreset, channelPreset, type PresetOptions } from './src/grid/channel-presets.js';
export { createGrid, type GridHeaderInput } from './src/grid/create-grid.js';
export type {
  Bin,
  BinColumn,
  Block,
  Channel,
  ChannelEntry,
  Convolution,
  ConvolutionType,
  Denominator,
  DirectSum,
  Filling,
  Grid,
  GridHeader,
  Label,
  Order,
  Scales,
} from './src/grid/grid.js';
export type { FormName, ScaleForm } from './src/grid/scale-forms.js';
export { type SparseArray, toDense, toSparse } from './src/grid/sparse.js';
export { type GridSummary, summariseGrid } from './src/grid/summary.js';
export { createTable, type Table, type TableArray, type TableInput } from './src/grid/table.js';
export type { Backend } from './src/kernels/names.js';
export type { PdfInput } from './src/pdf/beams.js';
export type { Pdf, PdfRange } from './src/pdf/pdf.js';
export { PdfSet, type PdfSetDefinition } from './src/pdf/pdf-set.js';
export { probePdfs } from './src/pdf/probe.js';
export { toyPdf } from './src/pdf/toy.js';
export type { Uncertainty, UncertaintyOptions } from './src/pdf/uncertainty.js';
export { convertPdfSet, loadPdfSet } from './src/sets/pdf-sets.js';
export type { WriteOptions } from './src/store/atomic-write.js';
export { contentHash } from './src/store/digest.js';
export { VERSION } from './src/version.js';
export type { Warning, WarningCode, WarningHandler } from './src/warnings.js';
