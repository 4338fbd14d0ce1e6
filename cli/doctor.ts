import type { Command } from 'commander';
import type { Diagnosis } from '../convolve/doctor.js';
import { counted } from '../src/wording.js';
import { printable, type Terminal } from './output/terminal.js';

const KERNELS = new Map([
  ['simd', 'simd (WebAssembly)'],
  ['typescript', 'typescript (slow)'],
]);

function describe({
  version,
  node,
  processor,
  kernels,
  addon,
  threads,
  searchPath,
  configuration,
  index,
}: Diagnosis): string[] {
  const { backend = '', problem, instructionSet, forced, available } = kernels;
  const used = instructionSet === undefined ? KERNELS.get(backend) : `native (${instructionSet})`;
  const folders = searchPath.map(
    ({ folder, exists, sets }) => `${folder} (${exists ? counted(sets, 'set') : 'not there'})`,
  );
  const rows: [string, ...string[]][] = [
    ['gridfold', version],
    ['Node', node],
    ['processor', processor],
    ['kernels', problem ?? `${used}${forced === undefined ? '' : ', forced by GRIDFOLD_BACKEND'}`],
    ['can be forced', available.join(', ')],
    [
      'addon',
      'file' in addon ? addon.file : `none: ${addon.reason}. With a C compiler, "gridfold doctor --rebuild" builds it.`,
    ],
    [
      'threads',
      `up to ${threads.most}, of ${counted(threads.cores, 'core')}${threads.allotted ? `; the batch system allots ${threads.allotted}` : ''}`,
    ],
    ['PDF sets', folders[0] ?? 'no folder; set LHAPDF_DATA_PATH', ...folders.slice(1)],
    ['lhapdf.conf', configuration ?? 'none'],
    ['pdfsets.index', index ?? 'none'],
  ];
  return rows.flatMap(([name, ...lines]) => lines.map((line, k) => printable((k === 0 ? name : '').padEnd(15) + line)));
}

export function addDoctor(program: Command, terminal: Terminal): void {
  program
    .command('doctor')
    .description('show the kernels, threads and search paths in use')
    .option('--rebuild', 'compile the native addon anew')
    .option('--json', 'print JSON')
    .addHelpText('after', '\nExample:\n  gridfold doctor')
    .action(async ({ rebuild, json }: { rebuild?: boolean; json?: boolean }) => {
      const diagnosis = (await import('../convolve/doctor.js')).diagnose({ rebuild });
      if (json) terminal.printJson(diagnosis);
      else terminal.print(describe(diagnosis));
      terminal.checkFailed =
        diagnosis.kernels.problem !== undefined || (rebuild === true && 'reason' in diagnosis.addon);
    });
}
