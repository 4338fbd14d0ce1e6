import type { Kernels } from './kernels.js';
import { SHARED_SIMD_BINARY, SIMD_BINARY } from './simd-binary.js';

export const PAGE_BYTES = 65_536;

/** Its `gather` takes one member, whose values lie in the workspace. */
type Exports = Omit<Kernels, 'gather'> & { gather(...addresses: number[]): void };

const compiled = new Map<boolean, WebAssembly.Module>();

/** A module says whether its memory is shared, so there are two. */
export function moduleFor(shared: boolean): WebAssembly.Module {
  const module =
    compiled.get(shared) ?? new WebAssembly.Module(Buffer.from(shared ? SHARED_SIMD_BINARY : SIMD_BINARY, 'base64'));
  compiled.set(shared, module);
  return module;
}

/**
 * Such a memory never shrinks, so each workspace has one, and it goes with its owner. Throws where WebAssembly
 * or the address space for a memory is missing.
 */
export function simdMemory(pages: number, shared: boolean): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
}

/** `parseSlowly` gives the number between two bytes of the memory, for the parser of rows. */
export function simdExports(
  memory: WebAssembly.Memory,
  parseSlowly: (start: number, end: number) => number = () => Number.NaN,
): WebAssembly.Exports {
  return new WebAssembly.Instance(moduleFor(memory.buffer instanceof SharedArrayBuffer), {
    env: { memory },
    numbers: { parseSlowly },
  }).exports;
}

export function instantiateSimd(memory: WebAssembly.Memory): Kernels {
  const loops = simdExports(memory) as unknown as Exports;
  const reals = new Float64Array(memory.buffer);
  return {
    ...loops,
    gather(entryList, count, columns, width, stage, { arrays, stretches, room }, gathered): void {
      for (let member = 0; member < arrays.length; member++) {
        for (let k = 0; k < stretches.length; k += 2)
          reals.set(arrays[member].subarray(stretches[k], stretches[k + 1]), room + stretches[k]);
        loops.gather(entryList, count, columns, width, stage, room, gathered + member);
      }
    },
  };
}
