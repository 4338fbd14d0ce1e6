import { TWIST3_TABLES } from '../../schemas/multiparton-names.js';
import { invalidArgument } from '../../src/errors.js';
import { termsOf } from '../../src/evolution/twist3/dictionary.js';
import { Twist3 } from '../../src/evolution/twist3/distribution.js';
import { plotFile } from '../output/plot-file.js';
import { progressBar } from '../output/progress.js';
import type { Formats } from '../output/table.js';
import type { Terminal } from '../output/terminal.js';
import { printRows, storedIn, tableFile } from './source.js';

export interface Twist3Flags extends Formats {
  readonly mu?: readonly number[];
  readonly stored?: string;
  readonly show?: readonly string[];
  readonly at?: readonly (readonly [number, number])[];
  readonly moment?: string;
  readonly plot?: string;
  readonly slice?: string;
  readonly output?: string;
  readonly force?: boolean;
}

const SLICE = [1e-4, 1e-3, 0.01, 0.03, 0.1, 0.2, 0.4, 0.6, 0.8];

async function load(source: string, { mu, stored }: Twist3Flags, terminal: Terminal): Promise<Twist3[]> {
  const table = await storedIn(source, TWIST3_TABLES.distribution);
  if (table !== undefined && (mu ?? stored) !== undefined) {
    throw invalidArgument(
      `${source} holds a distribution at one scale, without a coupling. Give its card to use --mu or --stored.`,
    );
  }
  if (table !== undefined) return [Twist3.fromTable(table)];
  const { evolveTwist3Card } = await import('../../fill/multiparton/twist3-card.js');
  const progress = await progressBar(terminal, 'rings');
  return evolveTwist3Card(source, {
    scales: mu,
    stored,
    onProgress: progress.update,
    onWarning: terminal.warn,
  }).finally(progress.stop);
}

export async function runTwist3(source: string, flags: Twist3Flags, terminal: Terminal): Promise<void> {
  const { show: names = ['T_u', 'T_d', 'T3F+', 'T3F-'], moment, force } = flags;
  for (const name of names) termsOf(name);
  const [writePlot, writeSlice] = [flags.plot, flags.slice].map((path) =>
    path === undefined ? undefined : plotFile(path, force),
  );
  const write = flags.output === undefined ? undefined : tableFile(flags.output, force);
  const all = await load(source, flags, terminal);
  const last = all[all.length - 1];
  await write?.(last.toTable());
  const grid = last.grid.settings;
  const { at = SLICE.filter((x) => x >= grid.xMin).map((x) => [-x, 0] as const) } = flags;
  const rows = all.flatMap((one): Record<string, number | string>[] =>
    moment === undefined
      ? at.map(([x1, x2]) => ({
          mu: one.mu,
          x1,
          x2,
          x3: 0 - x1 - x2,
          ...Object.fromEntries(names.map((name) => [name, one.value(name, x1, x2)])),
        }))
      : names.map((name) => ({ mu: one.mu, function: name, ...one.moment(name, moment) })),
  );
  const plots = (): Promise<typeof import('../../convolve/multiparton/plots.js')> =>
    import('../../convolve/multiparton/plots.js');
  await writePlot?.(await (await plots()).plotHexagon(last, names[0]));
  await writeSlice?.(await (await plots()).plotTwist3Slice(all, names));
  const remarks = [
    `LO, on ${grid.angles} x ${grid.rings} nodes at degree ${grid.degree}${grid.lineTerms ? '' : ', without the line terms'}; mu in GeV`,
    ...(moment === undefined
      ? []
      : [`moments with the weight ${moment}; the hole is their estimated part from max|x| < ${grid.xMin}`]),
  ];
  printRows(
    terminal,
    flags,
    { grid, weight: moment },
    remarks,
    rows,
    Object.fromEntries([...names, 'value', 'hole'].map((name) => [name, ''])),
  );
}
