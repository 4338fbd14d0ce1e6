import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { loadAddon } from '../src/addon.js';
import { GridfoldError } from '../src/errors.js';
import { defaultSearchPath, findOnPath, setsOn } from '../src/formats/lhapdf/find-set.js';
import { instructionSets, wishedBackend } from '../src/kernels/backends.js';
import type { Backend } from '../src/kernels/names.js';
import { Workspace } from '../src/kernels/workspace.js';
import { allottedCores, threadCount } from '../src/pool.js';
import { VERSION } from '../src/version.js';

/** What gridfold uses on this machine. */
export interface Diagnosis {
  readonly version: string;
  readonly node: string;
  readonly processor: string;
  readonly kernels: {
    /** Missing if GRIDFOLD_BACKEND names one that cannot be had; `problem` then says why. */
    readonly backend?: Backend;
    readonly problem?: string;
    /** For the addon. */
    readonly instructionSet?: Backend;
    /** The value of GRIDFOLD_BACKEND. */
    readonly forced?: string;
    readonly available: readonly Backend[];
  };
  readonly addon: { readonly file: string } | { readonly reason: string };
  readonly threads: { readonly most: number; readonly cores: number; readonly allotted?: number };
  readonly searchPath: readonly { readonly folder: string; readonly exists: boolean; readonly sets: number }[];
  /** The files `lhapdf.conf` and `pdfsets.index` that are used. */
  readonly configuration?: string;
  readonly index?: string;
}

function tried(wish?: Backend): Pick<Diagnosis['kernels'], 'backend' | 'problem'> {
  try {
    return { backend: new Workspace(0, wishedBackend(wish)).backend };
  } catch (error) {
    if (error instanceof GridfoldError) return { problem: error.message };
    throw error;
  }
}

/** With `rebuild`, the addon is compiled anew, also after a failure. */
export function diagnose({ rebuild = false }: { readonly rebuild?: boolean } = {}): Diagnosis {
  const state = loadAddon(rebuild);
  const sets = instructionSets();
  const kernels = tried();
  const searchPath = defaultSearchPath();
  return {
    version: VERSION,
    node: `${process.version} on ${process.platform} ${process.arch}`,
    processor: cpus()[0]?.model.trim() ?? 'unknown',
    kernels: {
      ...kernels,
      instructionSet: kernels.backend === 'native' ? sets.at(-1) : sets.find((set) => set === kernels.backend),
      forced: process.env.GRIDFOLD_BACKEND?.trim() || undefined,
      available: [
        ...sets.toReversed(),
        ...(['simd', 'typescript'] as const).filter((name) => tried(name).backend === name),
      ],
    },
    addon: 'file' in state ? { file: state.file } : { reason: state.reason },
    threads: { most: threadCount(), cores: availableParallelism(), allotted: allottedCores() },
    searchPath: searchPath.map((folder) => ({ folder, exists: existsSync(folder), sets: setsOn([folder]).length })),
    configuration: findOnPath('lhapdf.conf', searchPath),
    index: findOnPath('pdfsets.index', searchPath),
  };
}
