export { type IntegrateOptions, integrateOut } from '../convolve/edit/integrate.js';
export { type Pruned, type PruneOptions, pruneGrid } from '../convolve/edit/prune.js';
export { deleteLogarithms, type StoreLogarithmsOptions, storeLogarithms } from '../src/evolution/logarithms/store.js';
export { readKFactors } from '../src/formats/k-factors.js';
export { type MergeFilesOptions, type MergeOptions, mergeFiles, mergeGrids } from '../src/formats/merge.js';
export { type MergeToFileOptions, mergeToFile, type WrittenGrid } from '../src/formats/merge-to-file.js';
export { type ConjugateOptions, conjugateBeam } from '../src/grid/edit/beams.js';
export {
  deleteBins,
  keepBins,
  relabelBins,
  setNormalisations,
} from '../src/grid/edit/bins.js';
export { changeBasis, deleteChannels, keepChannels, rewriteChannel, splitChannels } from '../src/grid/edit/channels.js';
export { type Properties, setMetadata, setProperties, setScaleForms } from '../src/grid/edit/describe.js';
export { type MergeBinsOptions, mergeBins } from '../src/grid/edit/merge-bins.js';
export { type OptimiseOptions, optimiseGrid } from '../src/grid/edit/optimise.js';
export { deleteOrders, includeTerms, keepOrders, type OrderMask, rewriteOrder } from '../src/grid/edit/orders.js';
export { applyKFactors, type KFactorOptions, scaleByBin, scaleByOrder, scaleGrid } from '../src/grid/edit/scale.js';
export type { MergeMode } from '../src/grid/merge/merger.js';
