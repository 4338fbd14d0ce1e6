import { readMesonInputs } from '../../convolve/chiral/files.js';
import { type ChiralPlace, type ChiralPoint, scanChiral } from '../../convolve/chiral/scan.js';
import type { ChiralResult } from '../../schemas/chiral.js';
import { INPUT_NAMES } from '../../schemas/chiral-names.js';
import { mesonInputs } from '../../src/chiral/inputs.js';
import { invalidArgument } from '../../src/errors.js';
import { withoutUndefined } from '../../src/options.js';
import { brief } from '../../src/wording.js';
import { plotFile } from '../output/plot-file.js';
import { printResult, tableLines } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { infiniteColumns, longColumns, scanColumns, shiftColumns } from './columns.js';
import { type ChiralFlags, FERMI } from './flags.js';
import { lecsNamed } from './lecs.js';

function placesOf({
  mpi,
  mk,
  box,
  mpiL,
  scan,
  plot,
  coefficients,
  json,
  method,
  tolerance,
  table,
}: ChiralFlags): ChiralPlace[] {
  const place = { mpi, mk, L: box, mpiL };
  if (scan === undefined && plot !== undefined) throw invalidArgument('--plot needs a --scan, such as mpi=0.1:0.4.');
  if (scan !== undefined && place[scan.along] !== undefined)
    throw invalidArgument(`${scan.along} is both fixed and scanned.`);
  if (scan !== undefined && coefficients && !json)
    throw invalidArgument('The coefficients of a scan come only with --json.');
  const places = scan?.values.map((value) => ({ ...place, [scan.along]: value })) ?? [place];
  if ((places[0].L ?? places[0].mpiL) === undefined && (method ?? tolerance ?? table) !== undefined) {
    throw invalidArgument('--method, --tolerance and --table serve a box. Give one with --box or --mpi-l.');
  }
  return places;
}

function describe({ inputs, L }: ChiralPoint): string[] {
  const masses = `${INPUT_NAMES.map((name) => `${name} = ${brief(inputs[name], 7)}`).join(', ')} GeV`;
  if (L === undefined) return [masses];
  return [masses, `L = ${brief(L, 6)}/GeV = ${brief(L * FERMI)} fm, mpi L = ${brief(inputs.mpi * L)}`];
}

export async function runChiral(flags: ChiralFlags, terminal: Terminal): Promise<void> {
  const { consistent, holdStrange, coefficients, method, tolerance, scan, meta, fpi, mu } = flags;
  const places = placesOf(flags);
  const writePlot = flags.plot === undefined ? undefined : plotFile(flags.plot, flags.force);
  const given = lecsNamed(flags.lecs).with(flags.set ?? {});
  const base = flags.inputs === undefined ? { mu: given.mu } : readMesonInputs(flags.inputs);
  const reference = mesonInputs({ ...base, ...withoutUndefined({ meta, fpi, mu }) });
  const lecs = flags.run ? given.runTo(reference.mu) : given;
  const path = flags.table === true ? undefined : flags.table;
  const table =
    flags.table === undefined
      ? undefined
      : await (await import('../../convolve/chiral/table.js')).readVolumeTable(path);
  const volume = { method, tolerance, table, onWarning: terminal.warn };
  const points = scanChiral(reference, lecs, places, { consistent, holdStrange, coefficients, volume });
  if (scan !== undefined)
    await writePlot?.(await (await import('../../convolve/chiral/plot.js')).plotChiralScan(points, scan.along));
  const [first] = points;
  const source = first.shifts && (table === undefined ? (method ?? 'theta') : 'table');
  const result: ChiralResult = { lecs: lecs.toJSON() as ChiralResult['lecs'], consistent, method: source, points };
  const remarks = [
    `constants ${lecs.name}${flags.set ? ', changed,' : ''} at mu = ${lecs.mu} GeV`,
    ...(consistent ? [`meta and fpi are consistent at ${consistent}`] : []),
    ...(scan ? [] : describe(first)),
  ];
  if (scan !== undefined) return printResult(terminal, flags, result, remarks, scanColumns(points));
  if (flags.json || flags.csv || coefficients) return printResult(terminal, flags, result, remarks, longColumns(first));
  printResult(terminal, flags, result, remarks, infiniteColumns(first));
  if (first.shifts !== undefined) terminal.print(['', ...tableLines(shiftColumns(first))]);
}
