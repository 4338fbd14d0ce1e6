import { invalidArgument } from '../../src/errors.js';
import { checkWritable, writeAtomically } from '../../src/store/atomic-write.js';

/** Refuses a plot's path before any work is done for it, and gives the function that writes the picture there. */
export function plotFile(path: string, force = false): (svg: string) => Promise<void> {
  if (!/\.svg$/i.test(path)) throw invalidArgument(`${path}: a plot is an SVG file. End its name in .svg.`);
  checkWritable(path, { overwrite: force });
  return (svg) => writeAtomically(path, (sink) => sink(Buffer.from(`${svg}\n`)), { overwrite: force });
}
