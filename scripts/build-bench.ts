import { build } from 'esbuild';

// The benchmarks run as JavaScript. Under tsx, loops over typed arrays are up to twice as slow, the plain loop too.
await build({
  entryPoints: ['bench/main.ts', 'bench/page.ts', 'bench/*-probe.ts', 'bench/parts/*.ts'],
  entryNames: '[name]',
  outdir: 'bench/dist',
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  logLevel: 'warning',
});
