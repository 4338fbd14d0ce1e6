import { resolve } from 'node:path';
import { plotBbnHistory, plotExclusionMap, plotSchramm } from '../../convolve/bbn/plots.js';
import type { BbnScan } from '../../schemas/bbn-results.js';
import { type BbnHistory, bbnHistory } from '../../src/bbn/history.js';
import { judge } from '../../src/bbn/verdict.js';
import { invalidArgument } from '../../src/errors.js';
import { brief } from '../../src/wording.js';
import { plotFile } from '../output/plot-file.js';
import { type Column, printResult } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import {
  abundanceColumns,
  budgetColumns,
  correlationColumns,
  historyColumns,
  nuclideColumns,
  rateColumns,
  scanColumns,
  verdictRemarks,
} from './columns.js';
import type { BbnFlags } from './flags.js';
import { directPredictor, type Predictor, tablePredictor } from './predictor.js';
import { type Request, requestOf } from './request.js';

interface Output {
  readonly result: object;
  readonly remarks: readonly string[];
  readonly columns: readonly Column[];
  readonly excluded?: boolean;
}

/** Refuses flags that would otherwise do nothing. */
function checkFlags({ scan, errors }: Request, flags: BbnFlags): void {
  const scanned = Object.keys(scan ?? {}).length;
  const method = errors.errors ?? 'covariance';
  const plots = [flags.history, flags.schramm, flags.map].flatMap((path) => (path === undefined ? [] : resolve(path)));
  const complaints: [unknown, string][] = [
    [
      flags.map !== undefined && scanned !== 2,
      `--map needs a scan of two parameters, and there are ${scanned}. Give --scan twice`,
    ],
    [flags.colour !== undefined && flags.map === undefined, '--colour needs --map'],
    [
      (flags.draws ?? flags.seed) !== undefined && method !== 'monte-carlo',
      '--draws and --seed need --errors monte-carlo',
    ],
    [
      flags.show === 'budget' && !['covariance', 'linear'].includes(method),
      '--show budget needs --errors covariance or linear',
    ],
    [
      flags.show === 'correlations' && ['none', 'high-low'].includes(method),
      `--errors ${method} gives no correlations`,
    ],
    [
      flags.show !== undefined && flags.scan !== undefined,
      '--show is for one point, and --scan for many. Give one of them',
    ],
    [
      flags.check && (flags.show === 'rates' || flags.show === 'history'),
      `--show ${flags.show} has no verdict to --check`,
    ],
    [new Set(plots).size < plots.length, 'Each plot needs a file of its own'],
  ];
  const complaint = complaints.find(([applies]) => applies);
  if (complaint !== undefined) throw invalidArgument(`${complaint[1]}.`);
}

function scanOutput(scan: BbnScan, flags: BbnFlags): Output {
  const verdicts = scan.points.flatMap(({ verdict }) => verdict ?? []);
  const allowed = verdicts.filter(({ excluded }) => !excluded).length;
  const [{ confidence, limit, observations }] = verdicts;
  const names = observations.map(({ observable }) => observable).join(', ');
  const remark = `${allowed} of ${scan.points.length} points are allowed by ${names} at ${brief(100 * confidence)}% (limit ${brief(limit, 3)})`;
  return {
    result: scan,
    remarks: [remark],
    columns: scanColumns(scan, flags.csv ?? false),
    excluded: allowed < scan.points.length,
  };
}

function historyOutput(history: BbnHistory): Output {
  const result = JSON.parse(
    JSON.stringify(history, (_, value) => (value instanceof Float64Array ? [...value] : value)),
  );
  return { result, remarks: ['the share of each nuclide in the baryons'], columns: historyColumns(history) };
}

async function pointOutput(predictor: Predictor, request: Request, { show, csv = false }: BbnFlags): Promise<Output> {
  const verdictOf = judge(request.comparison);
  const { result, remarks } = await predictor.point();
  const verdict = verdictOf(result);
  const { errors, abundances } = result;
  const output = {
    result: { ...result, verdict },
    remarks: [...remarks, ...verdictRemarks(result, verdict)],
    excluded: verdict.excluded,
  };
  if (show === 'nuclides' && 'ratios' in result) return { ...output, columns: nuclideColumns(result) };
  if (show === 'correlations' && errors) return { ...output, columns: correlationColumns(errors) };
  if (show !== 'budget' || errors === undefined) return { ...output, columns: abundanceColumns(result, verdict) };
  const meaning = 'the relative change of each observable when one source is one standard deviation higher';
  return { ...output, remarks: [...output.remarks, meaning], columns: budgetColumns(errors, abundances, csv) };
}

async function answer(request: Request, flags: BbnFlags, terminal: Terminal): Promise<void> {
  checkFlags(request, flags);
  const [writeHistory, writeSchramm, writeMap] = [flags.history, flags.schramm, flags.map].map((path) =>
    path === undefined ? undefined : plotFile(path, flags.force),
  );
  const predictor =
    flags.table === undefined
      ? directPredictor(request, flags, terminal)
      : await tablePredictor(flags.table, request, flags, terminal);
  const history =
    writeHistory || flags.show === 'history' ? bbnHistory(request.settings, { onWarning: terminal.warn }) : undefined;
  const scan = request.scan && (flags.show === undefined || writeMap) ? await predictor.scan(request.scan) : undefined;
  let output: Output;
  if (flags.show === 'rates') {
    const rates = predictor.rates();
    output = {
      result: { rates },
      remarks: ['N_A <sigma v> in cm^3/mol/s; decays in 1/s'],
      columns: rateColumns(rates),
    };
  } else if (flags.show === 'history' && history) output = historyOutput(history);
  else
    output = scan && flags.show === undefined ? scanOutput(scan, flags) : await pointOutput(predictor, request, flags);
  const remarks = request.description === undefined ? output.remarks : [request.description, ...output.remarks];
  printResult(terminal, flags, output.result, remarks, output.columns);
  if (flags.check && output.excluded) terminal.checkFailed = true;
  if (history) await writeHistory?.(await plotBbnHistory(history));
  if (scan) await writeMap?.(await plotExclusionMap(scan, flags.colour));
  if (writeSchramm === undefined) return;
  const line = scan?.parameters.length === 1 ? scan : await predictor.scan(predictor.baryons);
  await writeSchramm(await plotSchramm(line, request.comparison.observations));
}

export async function runBbn(card: string | undefined, flags: BbnFlags, terminal: Terminal): Promise<void> {
  const request = await requestOf(card, flags, terminal.warn);
  await answer(request, flags, terminal).catch((error) => {
    throw request.blamed(error);
  });
}
