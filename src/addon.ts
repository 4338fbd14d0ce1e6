import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { ADDON_DIGEST, ADDON_SOURCES } from './addon-sources.js';
import { cacheFolders } from './cache-folders.js';
import { messageOf } from './errors.js';

/** What src/kernels/c exports. */
export interface Addon {
  /** A bit for each instruction set that this processor has: portable C, AVX2 and AVX-512. */
  readonly sets: number;
  bind(
    reals: Float64Array,
    binding: Float64Array,
    instructionSet: number,
  ): { call(): void; callWith(...outside: Float64Array[]): void };
}

export type AddonState =
  { readonly addon: Addon; readonly file: string } | { readonly addon?: never; readonly reason: string };

/** No -march: a cluster may share one file among unlike processors. */
const FLAGS = ['-O2', '-ffp-contract=fast', '-fno-strict-aliasing', '-fPIC', '-shared', '-fvisibility=hidden'];
const NAME = `kernels-${process.platform}-${process.arch}-${ADDON_DIGEST}.node`;
const COMPILER_MS = 120_000;

class NoCompiler extends Error {}

/** Compiles under a temporary name, so that processes which start together do not disturb each other. */
export function compileAddon(file: string, moreFlags: readonly string[] = []): void {
  // Loading this module takes a few milliseconds, which only a build should pay.
  const { spawnSync }: typeof import('node:child_process') = createRequire(import.meta.url)('node:child_process');
  mkdirSync(dirname(file), { recursive: true });
  const folder = mkdtempSync(`${file}.`);
  try {
    for (const [name, text] of Object.entries(ADDON_SOURCES)) writeFileSync(join(folder, name), text);
    const linking = process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : [];
    const compilers = process.env.CC ? [process.env.CC] : ['cc', 'gcc', 'clang'];
    for (const compiler of compilers) {
      const [command, ...own] = compiler.trim().split(/\s+/);
      const flags = [...own, ...FLAGS, ...linking, ...moreFlags, 'addon.c', '-o', NAME];
      const { error, status, stderr } = spawnSync(command, flags, {
        cwd: folder,
        encoding: 'utf8',
        timeout: COMPILER_MS,
      });
      if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') continue;
      const complaint = error?.message ?? /.*error.*/.exec(stderr)?.[0] ?? `exit code ${status}`;
      if (status !== 0) throw new Error(`${compiler} could not build it: ${complaint}`);
      renameSync(join(folder, NAME), file);
      return;
    }
    throw new NoCompiler(`no C compiler was found (tried ${compilers.join(', ')})`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function openAddon(file: string): Addon {
  const module = { exports: {} };
  process.dlopen(module, file);
  return module.exports as Addon;
}

/** A failed build leaves its reason beside the file, so that later runs do not wait for it again. */
function builtIn(folder: string, again: boolean): AddonState {
  const file = join(folder, NAME);
  const failure = `${file}.failed`;
  if (!again && existsSync(failure)) return { reason: readFileSync(failure, 'utf8') };
  try {
    if (!again && process.stderr.isTTY) writeSync(2, 'Compiling the native kernels, once...\n');
    compileAddon(file);
    rmSync(failure, { force: true });
    return { addon: openAddon(file), file };
  } catch (error) {
    if (Reflect.has(Object(error), 'syscall')) throw error;
    if (!(error instanceof NoCompiler)) writeFileSync(failure, messageOf(error));
    return { reason: messageOf(error) };
  }
}

function find(again: boolean): AddonState {
  if (process.platform === 'win32') return { reason: 'it is not built on Windows' };
  let reason = '';
  try {
    const folders = cacheFolders();
    const present = again ? [] : folders.map((folder) => join(folder, NAME)).filter(existsSync);
    const attempts = [
      ...present.map((file) => (): AddonState => ({ addon: openAddon(file), file })),
      ...folders.map((folder) => (): AddonState => builtIn(folder, again)),
    ];
    for (const attempt of attempts) {
      try {
        return attempt();
      } catch (error) {
        reason = messageOf(error);
      }
    }
  } catch (error) {
    reason = messageOf(error);
  }
  return { reason };
}

let state: AddonState | undefined;

/** The addon, which is built at its first use, or why there is none. It never throws. With `again` it is built anew. */
export function loadAddon(again = false): AddonState {
  if (state === undefined || again) state = find(again);
  return state;
}
