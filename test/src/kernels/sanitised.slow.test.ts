import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { compileAddon, loadAddon } from '../../../src/addon.js';
import { scratch } from '../../support/checks.js';

const path = scratch();
const state = loadAddon();
const FLAGS = [
  '-O1',
  '-g',
  '-fsanitize=address,undefined',
  '-fno-sanitize-recover=all',
  '-DEMULATE_AVX512',
  '-Wno-psabi',
];

test.runIf(process.platform === 'linux' && ('file' in state || process.env.GRIDFOLD_REQUIRE_ADDON))(
  'under the address sanitiser, every instruction set gives the defining sum and keeps to its bounds',
  async () => {
    mkdirSync(path('cache'));
    compileAddon(path('cache', basename(state.file)), FLAGS);
    writeFileSync(path('package.json'), '{}');
    const banner = {
      js: "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);",
    };
    await build({
      entryPoints: ['test/support/sanitised.ts'],
      outfile: path('main.mjs'),
      bundle: true,
      format: 'esm',
      platform: 'node',
      banner,
    });
    const env = {
      ...process.env,
      GRIDFOLD_CACHE: path('cache'),
      LD_PRELOAD: execFileSync(process.env.CC ?? 'cc', ['-print-file-name=libasan.so'], { encoding: 'utf8' }).trim(),
      ASAN_OPTIONS: 'detect_leaks=0',
    };
    // Without WebAssembly a workspace comes from malloc, and so is watched.
    const run = (...args: string[]) =>
      spawnSync(process.execPath, ['--no-expose-wasm', path('main.mjs'), ...args], { env, encoding: 'utf8' });
    const { status, stdout, stderr } = run();
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout).toMatch(process.arch === 'x64' ? /^portable.* avx512: [1-9]\d* calls/ : /^portable: [1-9]/);
    expect(run('--overrun').stderr).toContain('heap-buffer-overflow');
  },
);
