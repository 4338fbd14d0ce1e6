import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { invalidArgument } from '../errors.js';
import { quote } from '../wording.js';

export interface MemoryOptions {
  /** The bytes that the process may take, beside its PDFs and results. Larger files go in pieces. Default 500 MB. */
  readonly memory?: number;
}

const DEFAULT_BYTES = 500e6;
/** What Node and gridfold take before any weight is read. */
const BASE_BYTES = 180e6;
const LEAST_BYTES = 200e6;
/** The weights of a piece are copied for logarithms and mirror channels, and then again into each plan. */
const COPIES = 20;

/** The bytes of a file that are held at a time. */
export function pieceBytes({ memory = DEFAULT_BYTES }: MemoryOptions): number {
  if (typeof memory === 'number' && memory >= LEAST_BYTES) return (memory - BASE_BYTES) / COPIES;
  throw invalidArgument(`The memory must be at least 200 MB, or ${LEAST_BYTES} bytes, not ${quote(memory)} bytes.`);
}

let collector: (() => void) | undefined;

/** Left alone, V8 lets hundreds of megabytes of dead arrays and plans pile up between its collections. */
export function collectGarbage(): void {
  if (collector === undefined) {
    setFlagsFromString('--expose-gc');
    collector = runInNewContext('gc') as () => void;
  }
  collector();
}
