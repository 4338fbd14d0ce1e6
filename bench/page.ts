// Measures the table and the plot of docs/performance.md, and writes them there. Arguments name its parts.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { convolveAll, createGrid, diagnose, loadPdfSet, summariseGrid } from 'gridfold';
import { plotChart } from '../convolve/plots/chart.js';
import type { Series } from '../convolve/plots/types.js';
import { CT10 } from './data.js';
import type { Figure } from './report.js';
import { testBlocks, testHeader } from './test-grid.js';
import { sink, time } from './timing.js';

const PAGE = 'docs/performance.md';
const PARTS = ['convolution', 'fastnlo', 'limits', 'pdf-sets', 'start-up'];
/** Bins and scale nodes of the grids in the plot. */
const SIZES = [
  [1, 2],
  [1, 10],
  [1, 40],
  [5, 40],
  [15, 40],
  [50, 40],
];

function measure(backend: string, parts: readonly string[]): Figure[] {
  const folder = mkdtempSync(join(tmpdir(), 'gridfold-bench-'));
  try {
    const env = { ...process.env, GRIDFOLD_BACKEND: backend, GRIDFOLD_BENCH_RECORD: join(folder, 'figures') };
    execFileSync(process.execPath, ['bench/dist/main.js', ...parts], { env, stdio: 'inherit' });
    return readFileSync(env.GRIDFOLD_BENCH_RECORD, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = headings.map((title, k) => Math.max(title.length, ...rows.map((row) => row[k].length)));
  const lines = [headings, widths.map((width) => '-'.repeat(width)), ...rows];
  return lines.map((cells) => `| ${cells.map((cell, k) => cell.padEnd(widths[k])).join(' | ')} |`).join('\n');
}

function replaceSection(name: string, text: string): void {
  const [start, end] = [`<!-- ${name} -->`, `<!-- end of ${name} -->`];
  const page = readFileSync(PAGE, 'utf8');
  if (!page.includes(start) || !page.includes(end)) throw new Error(`${PAGE} lacks ${start} or ${end}.`);
  writeFileSync(PAGE, `${page.slice(0, page.indexOf(start))}${start}\n\n${text}\n\n${page.slice(page.indexOf(end))}`);
}

const cells = ({ time: taken, figure, met }: Figure): string[] => [
  taken.replace('us', 'µs'),
  met === false ? `${figure} (missed)` : figure,
];

function writeTable(): void {
  const [native, simd] = ['native', 'simd'].map((backend) => measure(backend, PARTS));
  const slowdowns = [...native, ...simd].flatMap(({ slowdown }) => slowdown ?? []);
  const range = [Math.min(...slowdowns), Math.max(...slowdowns)].map((value) => value.toFixed(2)).join(' to ');
  const machine = `${cpus()[0].model.trim()} with ${cpus().length} cores and ${diagnose().kernels.instructionSet?.toUpperCase()}, Node ${process.versions.node}`;
  const rows = native.map((figure) => [
    figure.job,
    figure.target ?? '',
    ...cells(figure),
    ...cells(simd.find(({ job }) => job === figure.job) as Figure),
  ]);
  replaceSection(
    'table',
    `${machine}. The plain loop took ${range} times its baseline.\n\n${table(['job', 'target', 'with the addon', '', 'without it', ''], rows)}`,
  );
}

function writeLarge(): void {
  const rows = measure('native', ['large']).map((figure) => [figure.job, figure.target ?? '', ...cells(figure)]);
  replaceSection(
    'large grids',
    table(['whole process', 'target', 'time', 'peak memory; time over 10 x that of 0.5 GB'], rows),
  );
}

async function writePlot(): Promise<void> {
  const all = (await loadPdfSet(CT10)).members();
  const lines = [1, 8, 53].flatMap((count) =>
    (['native', 'simd'] as const).map((backend) => ({ count, backend, x: [] as number[], y: [] as number[] })),
  );
  for (const [bins, scales] of SIZES) {
    const grid = createGrid({
      ...testHeader(bins),
      blocks: Array.from({ length: bins }, (_, bin) => testBlocks(bin, scales)).flat(),
    });
    for (const { count, backend, x, y } of lines) {
      const job = (): void => {
        sink[0] = convolveAll(grid, all.slice(0, count), { backend, threads: 1 }).values[0];
      };
      x.push(summariseGrid(grid).weights);
      y.push(1e3 * time(job, 15).seconds);
    }
  }
  const series = lines.map(
    ({ count, backend, x, y }): Series => ({
      label: count === 1 ? '1 member' : `${count} members`,
      dashed: backend === 'simd',
      x,
      y,
    }),
  );
  const chart = {
    title: 'One thread, with the addon (solid) and without (dashed)',
    x: { label: 'weights', log: true },
    panels: [{ y: { label: 'time', unit: 'ms', log: true }, series }],
  };
  writeFileSync('docs/performance.svg', await plotChart(chart));
}

const STEPS: Record<string, () => void | Promise<void>> = { table: writeTable, plot: writePlot, large: writeLarge };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STEPS)) {
  if (!Object.hasOwn(STEPS, name))
    throw new Error(`The page has no part ${name}. Choose from ${Object.keys(STEPS).join(', ')}.`);
  await STEPS[name]();
}
