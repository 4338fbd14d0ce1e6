import type { Kernels } from './kernels.js';
import { SIMD_BINARY } from './simd-binary.js';

export const PAGE_BYTES = 65_536;

let compiled: WebAssembly.Module | undefined;

/**
 * The WebAssembly SIMD kernels on a memory of their own. Such a memory never shrinks, so each workspace has one,
 * and it goes with its owner. Throws where WebAssembly, SIMD or the address space for a memory is missing.
 */
export function instantiateSimd(pages: number): { buffer: ArrayBuffer; kernels: Kernels } {
  compiled ??= new WebAssembly.Module(Buffer.from(SIMD_BINARY, 'base64'));
  const memory = new WebAssembly.Memory({ initial: pages });
  const instance = new WebAssembly.Instance(compiled, { env: { memory } });
  return { buffer: memory.buffer, kernels: instance.exports as unknown as Kernels };
}
