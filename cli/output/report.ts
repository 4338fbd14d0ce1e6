import { type Command, Option } from 'commander';
import type { Report } from '../../schemas/checks.js';
import { invalidArgument } from '../../src/errors.js';
import { checkWritable, writeAtomically } from '../../src/store/atomic-write.js';
import { printable, type Terminal } from './terminal.js';

export interface ReportFlags {
  readonly json?: boolean;
  readonly junit?: boolean;
  readonly report?: string;
  readonly force?: boolean;
}

export function withReportFormats(command: Command): Command {
  return command
    .option('--json', 'print JSON')
    .addOption(new Option('--junit', 'print JUnit XML').conflicts('json'))
    .option('--report <file>', 'also write the report to a file: .xml for JUnit, .json or .txt')
    .option('--force', 'replace that file');
}

/** Runs checks, prints and stores their report, and sets the exit code. */
export async function runReport(
  terminal: Terminal,
  { json, junit, report: file, force = false }: ReportFlags,
  run: () => Promise<Report>,
): Promise<void> {
  const { reportLines, toJunit } = await import('../../convolve/checks/report-formats.js');
  const forms = {
    txt: (report: Report): string => reportLines(report).map(printable).join('\n'),
    json: (report: Report): string => JSON.stringify(report, undefined, 2),
    xml: toJunit,
  };
  const stored = /\.(txt|json|xml)$/.exec(file?.toLowerCase() ?? '')?.[1] as keyof typeof forms | undefined;
  if (file !== undefined) {
    if (stored === undefined)
      throw invalidArgument(`${file}: a report is JUnit XML, JSON or text. End its name in .xml, .json or .txt.`);
    checkWritable(file, { overwrite: force });
  }
  const report = await run();
  terminal.print([forms[json ? 'json' : junit ? 'xml' : 'txt'](report)]);
  if (file !== undefined && stored !== undefined)
    await writeAtomically(file, (sink) => sink(Buffer.from(`${forms[stored](report)}\n`)), { overwrite: force });
  terminal.checkFailed ||= !report.passed;
}
