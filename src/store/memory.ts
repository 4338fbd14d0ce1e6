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

export function collectGarbage(): void {
  if (collector === undefined) {
    setFlagsFromString('--expose-gc');
    collector = runInNewContext('gc') as () => void;
  }
  collector();
}

/**
 * Between pieces of so many bytes. Left alone, V8 may let hundreds of megabytes of dead arrays and plans pile up. But a
 * forced collection also throws away the compiled code of the plan, so it waits until room is short.
 */
export function makeRoom(piece: number): void {
  const { heapTotal, external } = process.memoryUsage();
  if (heapTotal + external > BASE_BYTES / 2 + (COPIES / 2) * piece) collectGarbage();
}
