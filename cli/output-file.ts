import { checkWritable, type WriteOptions } from '../src/store/atomic-write.js';
import { containerForPath } from '../src/store/container-kinds.js';

/** Refuses an output file before any work is done for it, and gives the options to write it with. */
export function checkOutput(path: string, force = false): WriteOptions {
  containerForPath(path);
  checkWritable(path, { overwrite: force });
  return { overwrite: force };
}
