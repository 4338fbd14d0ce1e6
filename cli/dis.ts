import { type Command, InvalidArgumentError, Option } from 'commander';
import { OUTSIDE_CHOICES } from '../schemas/qcd-names.js';
import { brief } from '../src/wording.js';
import { withFormats } from './arguments.js';
import { positiveNumbers } from './evolve.js';
import type { FillFlags } from './groups/group.js';
import { type Column, type Formats, plain, printResult, titled } from './output/table.js';
import type { Terminal } from './output/terminal.js';
import { checkOutput } from './output-file.js';

interface Flags extends Formats {
  readonly pdf?: string;
  readonly xi?: number[];
  readonly outside?: (typeof OUTSIDE_CHOICES)[number];
}

function twoFactors(text: string): number[] {
  const factors = positiveNumbers(text);
  if (factors.length === 2) return factors;
  throw new InvalidArgumentError('Give two factors, as in 2,0.5.');
}

export const outsideOption = (): Option =>
  new Option('--outside <rule>', 'for a point outside the range (default: error)').choices(OUTSIDE_CHOICES);

async function printDis(
  card: string,
  { pdf, xi = [1, 1], outside, ...formats }: Flags,
  terminal: Terminal,
): Promise<void> {
  const { disCard } = await import('../fill/dis/card.js');
  const result = await disCard(card, { pdf, xiR: xi[0], xiF: xi[1], outside, onWarning: terminal.warn });
  const { points, quantity } = result;
  const places = (['x', 'q2', 'y'] as const).flatMap((key): Column[] => {
    if (points.every((point) => point[key] === undefined)) return [];
    const ends = points.some((point) => Array.isArray(point[key])) ? [' low', ' high'] : [''];
    return ends.map((end, k) => ({
      title: titled(`${key === 'q2' ? 'Q2' : key}${end}`, key === 'q2' ? 'GeV^2' : ''),
      cells: points.map((point) => [point[key]].flat().at(-k) ?? ''),
      format: (value) => brief(value, 10),
    }));
  });
  const columns = [...places, { title: titled(quantity.name, quantity.unit), cells: points.map(({ value }) => value) }];
  printResult(terminal, formats, result, [`PDF: ${result.pdf}; xiR = ${xi[0]}, xiF = ${xi[1]}`], columns);
}

export async function fillDis(card: string, flags: FillFlags, terminal: Terminal): Promise<void> {
  const options = checkOutput(flags.output, flags.force);
  const [{ fillDisCard }, { writeGrid }] = await Promise.all([
    import('../fill/dis/card.js'),
    import('../src/formats/files.js'),
  ]);
  const grid = await fillDisCard(card, { onWarning: terminal.warn });
  await writeGrid(grid, flags.output, options);
  const weights = grid.blocks.reduce((sum, block) => sum + block.weights.length, 0);
  const sizes = { bins: grid.bins.length, orders: grid.orders.length, channels: grid.channels.length, weights };
  const columns = Object.entries(sizes).map(([title, size]) => ({ title, cells: [size], format: plain }));
  printResult(terminal, flags, sizes, [`${flags.output}: ${grid.provenance.history[0]}`], columns);
}

export function addDis(program: Command, terminal: Terminal): void {
  const command = program
    .command('dis')
    .description('compute the structure functions or cross sections of a card directly')
    .argument('<card>', 'a YAML or JSON card')
    .option('--pdf <set>', "a set, set/member or the card of an evolution, in place of the card's")
    .option('--xi <xiR,xiF>', 'factors of the scales', twoFactors)
    .addOption(outsideOption())
    .addHelpText('after', '\nExample:\n  gridfold dis grids/dis/hera-reduced.yaml');
  withFormats(command).action((card: string, flags: Flags) => printDis(card, flags, terminal));
}
