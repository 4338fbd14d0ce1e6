import { type Command, Option } from 'commander';
import type { Agreement } from '../../convolve/fit/summary.js';
import { CHI2_FORMS } from '../../schemas/fit-names.js';
import { withFormats } from '../arguments.js';
import { type Column, type Formats, plain } from '../output/table.js';

export interface DataFlags extends Formats {
  readonly folder?: string;
  readonly chi2?: (typeof CHI2_FORMS)[number];
  readonly force?: boolean;
}

/** A command that reads the data of a card. */
export function dataCommand(
  program: Command,
  name: string,
  description: string,
  example: string,
  forms: readonly string[] = CHI2_FORMS,
): Command {
  return withFormats(program.command(name).description(description).argument('<card>', 'a YAML or JSON card'))
    .option('--folder <path>', "from which the paths of data and grids count (default: the card's)")
    .addOption(new Option('--chi2 <form>', "in place of the card's").choices(forms))
    .option('--force', 'replace what is written')
    .addHelpText('after', `\nExample:\n  gridfold ${name} ${example}`);
}

export const twoPlaces = (value: number): string => value.toFixed(2);

/** The parts of χ², with a column for each result. */
export function partColumns(results: readonly (readonly [title: string, result: Agreement])[]): Column[] {
  const [[, { sets, shifts, points }]] = results;
  return [
    { title: 'part', cells: [...sets.map(({ name }) => name), 'correlated sources', 'log penalty', 'total'] },
    { title: 'points', cells: [...sets.map((set) => set.points.length), shifts.length, 0, points], format: plain },
    ...results.map(([title, result]) => ({
      title,
      cells: [...result.sets.map(({ chi2 }) => chi2), result.correlated, result.logPenalty, result.chi2],
      format: twoPlaces,
    })),
  ];
}
