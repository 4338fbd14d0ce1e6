import type { Command } from 'commander';
import type { Comparison } from '../../convolve/fit/compare.js';
import type { PdfSet } from '../../src/pdf/pdf-set.js';
import { repeated } from '../arguments.js';
import { plotFile } from '../output/plot-file.js';
import { type Column, printResult } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { type DataFlags, dataCommand, partColumns, twoPlaces } from './shared.js';

interface Flags extends DataFlags {
  readonly pdf: readonly string[];
  readonly pdfCovariance?: boolean;
  readonly scaleCovariance?: boolean;
  readonly points?: boolean;
  readonly shifts?: boolean;
  readonly plot?: string;
}

function pointColumns(results: readonly Comparison[]): Column[] {
  const rows = results.flatMap(({ pdf, sets }) =>
    sets.flatMap(({ name, points }) => points.map((point) => ({ pdf, name, ...point }))),
  );
  return [
    { title: 'PDF', cells: rows.map(({ pdf }) => pdf) },
    { title: 'data', cells: rows.map(({ name }) => name) },
    {
      title: 'place',
      cells: rows.map(({ limits }) =>
        limits.map(([low, high]) => (low === high ? low : `${low} to ${high}`)).join(', '),
      ),
    },
    ...(['value', 'error', 'prediction', 'shifted'] as const).map((title) => ({
      title,
      cells: rows.map((row) => row[title]),
    })),
    { title: 'pull', cells: rows.map(({ pull }) => pull), format: twoPlaces },
  ];
}

function shiftColumns(results: readonly Comparison[]): Column[] {
  const rows = results.flatMap(({ pdf, shifts }) => shifts.map((shift) => ({ pdf, ...shift })));
  return [
    { title: 'PDF', cells: rows.map(({ pdf }) => pdf) },
    { title: 'source', cells: rows.map(({ name }) => name) },
    { title: 'shift', cells: rows.map(({ shift }) => shift), format: twoPlaces },
  ];
}

async function compareFile(card: string, flags: Flags, terminal: Terminal): Promise<void> {
  const { folder, chi2, pdfCovariance, scaleCovariance } = flags;
  const draw = flags.plot === undefined ? undefined : plotFile(flags.plot, flags.force);
  const [{ compareCard, plotAgreement }, { loadPdfSet }] = await Promise.all([
    import('../../entries/fit.js'),
    import('../../src/sets/pdf-sets.js'),
  ]);
  const onWarning = terminal.warn;
  const sets: PdfSet[] = [];
  for (const name of flags.pdf) sets.push(await loadPdfSet(name, { onWarning }));
  const results = await compareCard(card, sets, { folder, chi2, pdfCovariance, scaleCovariance, onWarning });
  await draw?.(await plotAgreement(results));
  const added = [pdfCovariance && 'PDF', scaleCovariance && 'scale'].filter(Boolean);
  const remark = `chi2 in the ${results[0].form} form${added.length > 0 ? `, with the ${added.join(' and ')} covariance` : ''}`;
  const columns = flags.points
    ? pointColumns(results)
    : flags.shifts
      ? shiftColumns(results)
      : partColumns(results.map((result) => [result.pdf, result]));
  printResult(terminal, flags, { comparisons: results }, [remark], columns);
}

export function addCompare(program: Command, terminal: Terminal): void {
  dataCommand(
    program,
    'compare',
    'compare the data of a card with the predictions of PDF sets',
    'grids/fit/pseudo-data.yaml --pdf gridfold-hera --pdf-covariance',
  )
    .requiredOption('--pdf <set>', 'a set or set/member; may be repeated', repeated)
    .option('--pdf-covariance', 'add the covariance of the set')
    .option('--scale-covariance', 'add that of the 7-point scale variation')
    .option('--points', 'print each point with its pull')
    .option('--shifts', 'print the shift of each correlated source')
    .option('--plot <file.svg>', 'draw the data, the predictions and the pulls')
    .action((card: string, flags: Flags) => compareFile(card, flags, terminal));
}
