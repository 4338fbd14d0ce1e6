export { readLecs, readMesonInputs, writeLecs, writeMesonInputs } from '../convolve/chiral/files.js';
export { plotChiralScan, type ScanVariable } from '../convolve/chiral/plot.js';
export { type ChiralPlace, type ChiralPoint, type ChiralScanOptions, scanChiral } from '../convolve/chiral/scan.js';
export { readVolumeTable, VolumeTable } from '../convolve/chiral/table.js';
export { fillVolumeTable, type VolumeTableOptions } from '../fill/chiral/table.js';
export type { VolumeRanges } from '../schemas/chiral.js';
export {
  type ChiralPart,
  type ChiralQuantity,
  LEC_NAMES,
  type MesonQuantity,
  type VolumePart,
} from '../schemas/chiral-names.js';
export { consistentInputs, type NewMasses } from '../src/chiral/consistent.js';
export {
  type ShiftOptions,
  type VolumeExpansion,
  type VolumeShifts,
  volumeExpansion,
  volumeShifts,
} from '../src/chiral/finite-volume.js';
export { type ChiralExpansion, type ChiralParts, chiralExpansion, chiralParts } from '../src/chiral/infinite-volume.js';
export { type MesonInputs, mesonInputs, sameInputs } from '../src/chiral/inputs.js';
export {
  BE14,
  type RandomLecOptions,
  type ResonanceModel,
  randomLecs,
  resonanceLecs,
} from '../src/chiral/lecs/estimates.js';
export { type LecData, Lecs } from '../src/chiral/lecs/lecs.js';
export { type Bubbles, bubbles, tadpole } from '../src/chiral/loops/one-loop.js';
export { complexSunsets, type Sunsets, sunsets } from '../src/chiral/loops/sunset.js';
export { type VolumeOptions, type VolumeSunsets, volumeSunsets } from '../src/chiral/volume/sunsets.js';
export { type VolumeTadpoles, volumeTadpoles } from '../src/chiral/volume/tadpoles.js';
