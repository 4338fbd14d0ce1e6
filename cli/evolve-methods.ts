import { openCard, requireInputs } from '../fill/evolution/card.js';
import { type Comparison, compareMethods } from '../fill/evolution/compare.js';
import { generatorOfCard, writeEvolutionEvents } from '../fill/evolution/events.js';
import { invalidArgument } from '../src/errors.js';
import { checkWritable, writeAtomically } from '../src/store/atomic-write.js';
import { brief, counted } from '../src/wording.js';
import { type Formats, plain, printResult } from './output/table.js';
import type { Terminal } from './output/terminal.js';

interface Flags extends Formats {
  readonly x?: number[];
  readonly mu?: number[];
  readonly plot?: string;
  readonly output?: string;
  readonly force?: boolean;
}

/** Every method reaches these. */
const USUAL_X = [1e-3, 0.01, 0.1, 0.3, 0.5, 0.7];
const DENSITIES = ['u_v', 'singlet', 'g'] as const;
const short = (value: number): string => value.toExponential(1);

async function plotOf({ runs }: Comparison): Promise<string> {
  const { plotChart } = await import('../convolve/plots/chart.js');
  const places = [...new Set(runs[0].differences.map(({ x }) => x))].sort((a, b) => a - b);
  const timed = ({ method, seconds }: Comparison['runs'][number]): string => `${method}, ${brief(seconds, 2)} s`;
  const panels = DENSITIES.map((name) => ({
    y: { label: `|difference| of ${name}`, log: true },
    height: 160,
    series: runs.slice(1).flatMap((run) => {
      const largest = (at: number): number =>
        Math.max(1e-16, ...run.differences.filter(({ x }) => x === at).map((row) => Math.abs(row[name])));
      return (['line', 'points'] as const).map((style) => ({
        label: timed(run),
        style,
        x: places,
        y: places.map(largest),
      }));
    }),
  }));
  return plotChart({ title: `Relative differences from ${timed(runs[0])}`, x: { label: 'x', log: true }, panels });
}

export async function compareOnCard(file: string, flags: Flags, terminal: Terminal): Promise<void> {
  const { plot, force: overwrite = false } = flags;
  if (plot !== undefined) {
    if (!/\.svg$/i.test(plot)) throw invalidArgument(`A plot is written as SVG. Give ${plot} the extension .svg.`);
    checkWritable(plot, { overwrite });
  }
  const card = await openCard(file, terminal.warn);
  const { print, xMin = 0, muMin = 0, muMax = Infinity } = card.settings;
  const points = {
    x: [flags.x ?? print?.x ?? USUAL_X.filter((x) => x >= xMin)].flat(),
    mu: [flags.mu ?? print?.mu ?? Math.min(Math.max(100, muMin), muMax)].flat(),
  };
  const comparison = card.blame(() => compareMethods({ ...card.theory, input: requireInputs(card)[0] }, points));
  const { runs, skipped } = comparison;
  if (plot !== undefined) {
    const text = await plotOf(comparison);
    await writeAtomically(plot, (sink) => sink(Buffer.from(text)), { overwrite });
  }
  const rows = runs.slice(1).flatMap(({ differences, ...run }) => differences.map((row) => ({ ...run, ...row })));
  const remarks = [
    `relative differences from ${runs[0].method}, which took ${brief(runs[0].seconds, 2)} s${card.inputs.length > 1 ? ', for the first input' : ''}`,
    ...skipped.map(({ method, reason }) => `without ${method}: ${reason}`),
  ];
  printResult(terminal, flags, comparison, remarks, [
    { title: 'method', cells: rows.map(({ method }) => method) },
    {
      title: 'time [s]',
      cells: rows.map(({ seconds }) => seconds),
      format: (value: number): string => brief(value, 2),
    },
    { title: 'mu [GeV]', cells: rows.map(({ mu }) => mu), format: plain },
    { title: 'x', cells: rows.map(({ x }) => x), format: plain },
    ...DENSITIES.map((name) => ({ title: name, cells: rows.map((row) => row[name]), format: short })),
  ]);
}

export async function generateFromCard(file: string, flags: Flags, terminal: Terminal): Promise<void> {
  const { generator, events, unweighted, edges } = await generatorOfCard(file, { onWarning: terminal.warn });
  const { output, force: overwrite = false } = flags;
  if (output !== undefined) {
    const written = await writeEvolutionEvents(generator, output, { events, unweighted, overwrite });
    const titles = ['events', 'emissions', 'sum of weights'];
    const columns = Object.values(written).map((value, k) => ({ title: titles[k], cells: [value], format: plain }));
    return printResult(terminal, flags, written, [`${output}: ${counted(written.events, 'event')} as Arrow`], columns);
  }
  const { slices, ...total } = generator.integrate(events);
  const rows = [...slices, total].flatMap(({ values, errors }, n) =>
    Array.from(values, (value, bin) => ({
      transitions: n < slices.length ? n : 'all',
      limits: [edges[bin], edges[bin + 1]],
      value,
      error: errors[bin],
    })),
  );
  const weights = slices.map((slice) => slice.weights);
  const remarks = [
    'H(x) D(x) by the number of quark-gluon transitions, integrated over each bin',
    `mean weight over the largest: ${weights.map(({ efficiency }) => brief(efficiency, 2)).join(', ')}`,
  ];
  printResult(terminal, flags, { settings: generator.settings, rows, weights }, remarks, [
    { title: 'transitions', cells: rows.map(({ transitions }) => String(transitions)) },
    ...['x low', 'x high'].map((title, k) => ({ title, cells: rows.map(({ limits }) => limits[k]), format: plain })),
    {
      title: 'value',
      cells: rows.map(({ value }) => value),
      format: (value: number): string => value.toExponential(4),
    },
    { title: 'error', cells: rows.map(({ error }) => error), format: short },
  ]);
}
