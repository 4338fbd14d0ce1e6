import { build } from 'esbuild';

// The benchmarks run as JavaScript. Under tsx, loops over typed arrays are up to twice as slow, the plain loop too.
await build({
  entryPoints: ['bench/main.ts', 'bench/memory-probe.ts'],
  outdir: 'bench/dist',
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  logLevel: 'warning',
});
