import { createHash } from 'node:crypto';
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

const BUILT_IN = {
  ...COMMON,
  external: ['better-sqlite3', 'cli-progress', 'parquetjs-lite', 'tar', 'tinypool', 'vega', 'vega-lite'],
  minifyWhitespace: true,
  minifySyntax: true,
  metafile: true,
} satisfies BuildOptions;

/** The licences of the packages of which the command holds a part. */
function notices(inputs: Metafile['inputs']): string {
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

/** The script is one function, to which cli/launch.ts hands what only a module has. */
async function bundleCommand(): Promise<Metafile> {
  const { metafile, outputFiles } = await build({
    ...BUILT_IN,
    entryPoints: ['cli/main.ts'],
    splitting: false,
    format: 'cjs',
    define: { 'import.meta.url': 'launcherUrl' },
    legalComments: 'none',
    write: false,
  });
  const body = outputFiles[0].text
    .replace(/(?<![\w$.'"`])import\(/g, 'launcherImport(')
    // Patterns keep their letters in a bundle, and the script is read as Latin-1.
    .replace(/[^\0-\x7f]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const script = `(function (require, launcherImport, launcherUrl) {${body}\n})`;
  writeFileSync('dist/command.cjs', script);
  const digest = createHash('sha256').update(script).digest('hex');
  await build({
    ...COMMON,
    splitting: false,
    entryPoints: { cli: 'cli/launch.ts' },
    define: { COMMAND_DIGEST: JSON.stringify(digest) },
  });
  return metafile;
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
  const workerFiles = await build({
    ...BUILT_IN,
    entryPoints: workers(),
    chunkNames: 'workers/parts/[name]-[hash]',
    // Built-in CommonJS packages ask for Node's own modules by `require`.
    banner: {
      js: "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);",
    },
  });
  const { inputs } = await bundleCommand();
  writeFileSync('dist/THIRD-PARTY-LICENCES.txt', notices({ ...workerFiles.metafile.inputs, ...inputs }));
}
