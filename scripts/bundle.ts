import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type BuildOptions, build, type Metafile } from 'esbuild';

const COMMON: BuildOptions = {
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
};

/** The licences of the packages of which the command holds a part. */
function notices({ inputs }: Metafile): string {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const texts = [...folders].sort().flatMap((folder) =>
    readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map(
        (file) =>
          `=== ${folder.replace(/^.*node_modules\//, '')}: ${file} ===\n\n${readFileSync(join(folder, file), 'utf8')}`,
      ),
  );
  return texts.join('\n');
}

/** The jobs that the thread pool loads, by their names. */
function workers(): Record<string, string> {
  const files = ['fill', 'convolve'].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.worker.ts'))
      .map((file) => [`workers/${basename(file, '.worker.ts')}`, join(folder, file)]),
  );
  return { 'workers/thread': 'src/pool-thread.ts', ...Object.fromEntries(files) };
}

/**
 * The library imports its packages. The command has the parts that every run needs built in: loading zod, yaml,
 * commander and apache-arrow file by file takes longer than all the rest of a convolution.
 */
export async function bundle(): Promise<void> {
  await build({
    ...COMMON,
    entryPoints: ['index.ts', 'entries/*.ts'],
    outbase: '.',
    chunkNames: 'library/[name]-[hash]',
    packages: 'external',
  });
  const { metafile } = await build({
    ...COMMON,
    entryPoints: { cli: 'cli/main.ts', ...workers() },
    chunkNames: 'command/[name]-[hash]',
    external: ['better-sqlite3', 'cli-progress', 'parquetjs-lite', 'tar', 'tinypool', 'vega', 'vega-lite'],
    // Built-in CommonJS packages ask for Node's own modules by `require`.
    banner: {
      js: "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);",
    },
    minifyWhitespace: true,
    minifySyntax: true,
    metafile: true,
  });
  writeFileSync('dist/THIRD-PARTY-LICENCES.txt', notices(metafile));
}
