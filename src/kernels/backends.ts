import { loadAddon } from '../addon.js';
import { invalidArgument, messageOf, UnsupportedError } from '../errors.js';
import { quote } from '../wording.js';
import type { Kernels } from './kernels.js';
import { BACKENDS, type Backend, INSTRUCTION_SETS } from './names.js';
import { NativeKernels } from './native.js';
import { PlainKernels } from './plain.js';
import { instantiateSimd, moduleFor, PAGE_BYTES, simdMemory } from './simd.js';

/** The back end of an option or else of GRIDFOLD_BACKEND, if either names one. */
export function wishedBackend(option?: Backend): Backend | undefined {
  const wish = option ?? (process.env.GRIDFOLD_BACKEND?.trim().toLowerCase() || undefined);
  const known = BACKENDS.find((name) => name === wish);
  if (wish === undefined || known !== undefined) return known;
  const subject = option === undefined ? 'GRIDFOLD_BACKEND' : 'backend';
  throw invalidArgument(`${subject} must be one of ${BACKENDS.join(', ')}, not ${quote(wish)}.`);
}

/** The instruction sets for which the addon can be used here, the fastest last. */
export function instructionSets(): Backend[] {
  const { addon } = loadAddon();
  return INSTRUCTION_SETS.filter((_, k) => addon !== undefined && (addon.sets & (1 << k)) !== 0);
}

/** Memory, as it can be handed to another thread, and the back end that works on it. */
export interface Store {
  readonly memory: WebAssembly.Memory | ArrayBufferLike;
  readonly backend: Backend;
  /** Why WebAssembly could not be had, if the plain kernels stand in for it. */
  readonly fallbackReason?: string;
}

function refuseNative(wish: Backend): never {
  const state = loadAddon();
  const reason = 'reason' in state ? state.reason : `this processor has no ${wish}`;
  const message = `The native kernels are not available (${reason}). Choose the 'simd' back end, or see "gridfold doctor".`;
  throw new UnsupportedError('UNSUPPORTED', message);
}

/** Without a wish, the first that can be had of the addon, WebAssembly and TypeScript. */
export function createStore(bytes: number, wish: Backend | undefined, shared: boolean): Store {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  const plain = (): ArrayBufferLike => new (shared ? SharedArrayBuffer : ArrayBuffer)(pages * PAGE_BYTES);
  if (wish === 'typescript') return { memory: plain(), backend: wish };
  const sets = wish === 'simd' ? [] : instructionSets();
  if (wish !== undefined && wish !== 'simd' && !sets.includes(wish === 'native' ? 'portable' : wish))
    refuseNative(wish);
  const backend = wish ?? (sets.length > 0 ? 'native' : 'simd');
  try {
    if (backend === 'simd') moduleFor(shared);
    // The addon takes such a memory too, since it starts on a page.
    return { memory: simdMemory(pages, shared), backend };
  } catch (cause) {
    if (backend !== 'simd') return { memory: plain(), backend };
    if (wish === undefined) return { memory: plain(), backend: 'typescript', fallbackReason: messageOf(cause) };
    const message = `The SIMD kernels are not available (${messageOf(cause)}). Choose the 'typescript' back end.`;
    throw new UnsupportedError('UNSUPPORTED', message, { cause });
  }
}

export function bufferOf({ memory }: Store): ArrayBufferLike {
  return 'buffer' in memory ? memory.buffer : memory;
}

export function kernelsOn(store: Store): Kernels {
  const { memory, backend } = store;
  const buffer = bufferOf(store);
  if (backend === 'simd' && 'buffer' in memory) return instantiateSimd(memory);
  if (backend === 'typescript')
    return new PlainKernels({ reals: new Float64Array(buffer), integers: new Int32Array(buffer) });
  const set = backend === 'native' ? instructionSets().at(-1) : backend;
  const index = (INSTRUCTION_SETS as readonly unknown[]).indexOf(set);
  return new NativeKernels(loadAddon().addon ?? refuseNative(backend), index, buffer);
}
