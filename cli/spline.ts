import { type Command, InvalidArgumentError, Option } from 'commander';
import { invalidArgument } from '../src/errors.js';
import type { CrossedRule } from '../src/evolution/spline/integral.js';
import type { Spline, SplineOptions } from '../src/evolution/spline/spline.js';
import { brief } from '../src/wording.js';
import { numberArgument, wholeArgument, withFormats } from './arguments.js';
import { outsideOption } from './dis.js';
import { positiveNumbers } from './evolve.js';
import type { FillFlags } from './groups/group.js';
import { type Column, type Formats, printResult } from './output/table.js';
import type { Terminal } from './output/terminal.js';
import { checkOutput } from './output-file.js';

interface Flags extends Formats, Pick<SplineOptions, 'outside'> {
  readonly x?: number[];
  readonly q2?: number[];
  readonly degree?: number[];
  readonly derivative?: number[];
  readonly energy?: number;
  readonly crossed?: string;
}

function twoWholes(text: string): number[] {
  const values = text.split(',').map(wholeArgument);
  if (values.length === 2) return values;
  throw new InvalidArgumentError('Give one number for x and one for q2, as in 1,0.');
}

async function open(file: string, { outside, degree = [] }: Flags): Promise<Spline> {
  const [{ readTable }, { SPLINE_KIND, splineFromTable }] = await Promise.all([
    import('../src/formats/files.js'),
    import('../src/evolution/spline/table.js'),
  ]);
  return splineFromTable(await readTable(file, { kind: SPLINE_KIND }), {
    outside,
    degrees: { x: degree[0], q2: degree[1] },
  });
}

function describe(file: string, spline: Spline, formats: Formats, terminal: Terminal): void {
  const {
    kind,
    nodes,
    thresholds,
    activeNodes,
    largestEnergy,
    data: { energy, errorEstimate, metadata },
  } = spline;
  const remarks = [
    `${file}: a spline in ${kind === 'both' ? 'x and q2' : kind} on ${activeNodes} active nodes${errorEstimate === undefined ? '' : `, good to ${brief(errorEstimate, 2)}`}`,
    ...(largestEnergy === undefined
      ? []
      : [`filled for sqrt(s) = ${energy} GeV; its nodes reach ${brief(largestEnergy)} GeV`]),
    ...Object.entries(metadata).map(([key, value]) => `${key}: ${value}`),
  ];
  const axes = Object.entries(nodes).flatMap(([name, values]) => (values === undefined ? [] : [{ name, values }]));
  const format = (value: number): string => brief(value, 8);
  const columns: Column[] = [
    { title: 'axis', cells: axes.map(({ name }) => name) },
    { title: 'nodes', cells: axes.map(({ values }) => values.length), format },
    { title: 'min', cells: axes.map(({ values }) => values[0]), format },
    { title: 'max', cells: axes.map(({ values }) => values[values.length - 1]), format },
  ];
  printResult(
    terminal,
    formats,
    { kind, nodes, thresholds, activeNodes, energy, largestEnergy, errorEstimate, metadata },
    remarks,
    columns,
  );
}

export async function makeSpline(
  card: string,
  flags: FillFlags & { readonly pdf?: string },
  terminal: Terminal,
): Promise<void> {
  const options = checkOutput(flags.output, flags.force);
  const [{ splineCard }, { splineToTable }, { writeTable }] = await Promise.all([
    import('../fill/dis/spline-card.js'),
    import('../src/evolution/spline/table.js'),
    import('../src/formats/files.js'),
  ]);
  const spline = await splineCard(card, { pdf: flags.pdf, onWarning: terminal.warn });
  await writeTable(splineToTable(spline), flags.output, options);
  describe(flags.output, spline, flags, terminal);
}

async function evaluate(file: string, flags: Flags, terminal: Terminal): Promise<void> {
  const spline = await open(file, flags);
  const axes = (['x', 'q2'] as const).filter((axis) => spline.kind === 'both' || spline.kind === axis);
  if ((['x', 'q2'] as const).some((axis) => axes.includes(axis) !== (flags[axis] !== undefined))) {
    throw invalidArgument(
      `${file} is a spline in ${axes.join(' and ')}, so give ${axes.map((axis) => `--${axis}`).join(' and ')} alone.`,
    );
  }
  const [x, q2] = flags.derivative ?? [];
  const points = (flags.q2 ?? [undefined]).flatMap((atQ2) =>
    (flags.x ?? [undefined]).map((atX) => ({
      x: atX,
      q2: atQ2,
      value: spline.derivative({ x, q2 }, (atX ?? atQ2) as number, atQ2),
    })),
  );
  const places = axes.map(
    (axis): Column => ({
      title: axis,
      cells: points.map((point) => point[axis] ?? ''),
      format: (value) => brief(value, 10),
    }),
  );
  printResult(
    terminal,
    flags,
    { points },
    [],
    [...places, { title: flags.derivative ? 'derivative' : 'value', cells: points.map(({ value }) => value) }],
  );
}

async function integrate(file: string, flags: Flags, terminal: Terminal): Promise<void> {
  const [x, q2] = [flags.x, flags.q2].map((values) =>
    values?.length === 1 ? values[0] : (values as [number, number] | undefined),
  );
  const crossed = (Number(flags.crossed) || flags.crossed) as CrossedRule | undefined;
  const integral = (await open(file, flags)).integral({ x, q2, energy: flags.energy, crossed });
  printResult(terminal, flags, { integral }, [], [{ title: 'integral', cells: [integral] }]);
}

export function addSpline(program: Command, terminal: Terminal): void {
  const group = program
    .command('spline')
    .description('make, evaluate and integrate cubic splines in x and the scale')
    .addHelpText('after', '\nExample:\n  gridfold spline make grids/dis/f2-spline.yaml -o f2.arrow');
  const stored = (name: string, description: string, example: string): Command =>
    withFormats(group.command(name).description(description).argument('<spline>', 'a stored spline')).addHelpText(
      'after',
      `\nExample:\n  gridfold spline ${name} f2.arrow${example}`,
    );
  const ranged = (command: Command): Command =>
    command.addOption(outsideOption()).option('--degree <x,q2>', 'of the extrapolation (default 3,3)', twoWholes);
  withFormats(group.command('make').description('fill the spline of a card').argument('<card>', 'a YAML or JSON card'))
    .requiredOption('-o, --output <file>', 'the file to write: .arrow or .parquet')
    .option('--force', 'replace the output file')
    .option('--pdf <set>', "a set, set/member or the card of an evolution, in place of the card's")
    .addHelpText('after', '\nExample:\n  gridfold spline make grids/dis/f2-spline.yaml -o f2.arrow')
    .action((card: string, flags: FillFlags) => makeSpline(card, flags, terminal));
  stored('info', 'show its nodes, cut and metadata', '').action(async (file: string, flags: Flags) =>
    describe(file, await open(file, flags), flags, terminal),
  );
  ranged(stored('value', 'evaluate it at each x and q2', ' --x 0.01,0.1 --q2 100'))
    .option('--x <list>', 'values of x', positiveNumbers)
    .option('--q2 <list>', 'squared scales in GeV^2', positiveNumbers)
    .option('--derivative <x,q2>', 'the orders of a derivative, as in 1,0', twoWholes)
    .action((file: string, flags: Flags) => evaluate(file, flags, terminal));
  ranged(stored('integral', 'integrate it over dx, dq2 or both', ' --x 0.001,0.1 --q2 10,1000 --energy 318'))
    .option('--x <low,high>', 'a range, or one value that is kept fixed', positiveNumbers)
    .option('--q2 <low,high>', 'the same for the squared scale', positiveNumbers)
    .option('--energy <GeV>', 'sqrt(s) of the limit q2 <= x s', numberArgument)
    .addOption(
      new Option('--crossed <rule>', 'for the cells on that limit (default: adaptive)').choices([
        'adaptive',
        'whole',
        '2',
        '3',
        '4',
      ]),
    )
    .action((file: string, flags: Flags) => integrate(file, flags, terminal));
}
