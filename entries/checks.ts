export { type CheckOptions, checkFiles } from '../convolve/checks/check.js';
export type { Tolerances } from '../convolve/checks/comparison.js';
export { type Conversion, type ConvertOptions, convertGrid } from '../convolve/checks/convert.js';
export { type DiffOptions, diffFiles, diffGrids } from '../convolve/checks/diff.js';
export { checkLogarithms, type LogarithmCheckOptions } from '../convolve/checks/logarithms.js';
export { reportLines, toJunit } from '../convolve/checks/report-formats.js';
export type { Check, Report } from '../schemas/checks.js';
