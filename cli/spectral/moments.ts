import { readMomentSystem, writeMomentState } from '../../convolve/spectral/moment-files.js';
import { MOST_MOMENTS, type MomentsResult } from '../../schemas/moments.js';
import { invalidArgument } from '../../src/errors.js';
import { readSequence } from '../../src/formats/spectral/sequence.js';
import { decodeText } from '../../src/formats/text/decode.js';
import { Rational } from '../../src/numerics/rational.js';
import { withoutUndefined } from '../../src/options.js';
import { type ExactTerms, termsOf } from '../../src/spectral/moments/guess.js';
import { type IdentifyOptions, identifySequence } from '../../src/spectral/moments/identify.js';
import type { SequenceName } from '../../src/spectral/moments/moments.js';
import { sumSeries } from '../../src/spectral/moments/sum.js';
import { checkWritable } from '../../src/store/atomic-write.js';
import { readBytes } from '../../src/store/read-file.js';
import { brief } from '../../src/wording.js';
import { type Column, csvLines, type Formats, plain, tableLines } from '../output/table.js';
import { printable, type Terminal } from '../output/terminal.js';

export interface MomentsFlags extends Formats, IdentifyOptions {
  readonly moments?: number;
  readonly order?: number;
  readonly only?: string[];
  readonly state?: string;
  readonly steps?: boolean;
  /** False with --no-guess. */
  readonly guess: boolean;
  readonly first?: number;
  readonly step?: number;
  readonly at?: number[];
  readonly all?: boolean;
  readonly sum?: number;
}

type Reported = MomentsResult['sequences'][number];

const DEFAULT_MOMENTS = 200;
/** With a state file, the work is saved at least this often. */
const SAVE_SECONDS = 30;
const WIDEST = 44;

function identified(
  sequence: ExactTerms,
  { maxOrder, maxUnknowns, maxWeight, maxTerms }: MomentsFlags,
): Partial<Reported> {
  const {
    recurrence: r,
    closedForm: form,
    reason,
  } = identifySequence(sequence, withoutUndefined({ maxOrder, maxUnknowns, maxWeight, maxTerms }));
  const terms =
    form?.terms.map((term) => ({
      ...term,
      word: [...term.word],
      coefficient: String(term.coefficient),
      shift: String(term.shift),
    })) ?? [];
  return {
    recurrence: r
      ? {
          order: r.order,
          degree: r.degree,
          step: r.step,
          from: r.from,
          coefficients: r.coefficients.map((a) => a.map(String)),
          text: String(r),
        }
      : null,
    closedForm: form ? { text: String(form), from: form.from, terms } : null,
    reason,
  };
}

function reported(
  name: SequenceName,
  sequence: ExactTerms,
  flags: MomentsFlags,
  shown: readonly number[],
  guess: boolean,
): Reported {
  const { terms, first, step } = sequence;
  const everything = flags.all || (flags.csv && flags.at === undefined);
  const moments = (everything ? terms.map((_, k) => first + k * step) : (flags.at ?? shown)).map((n) => {
    const term = terms[(n - first) / step];
    if (term === undefined)
      throw invalidArgument(
        `There is no moment n = ${n}: they run from ${first} to ${first + step * (terms.length - 1)}.`,
      );
    const exact = Rational.of(term.numerator, term.denominator);
    return { n, exact: String(exact), value: Number.isFinite(exact.toNumber()) ? exact.toNumber() : null };
  });
  const sum = flags.sum === undefined ? undefined : { x: flags.sum, ...sumSeries(sequence, flags.sum) };
  return { ...name, count: terms.length, moments, sum, ...(guess && !flags.csv && identified(sequence, flags)) };
}

function refuseStray(flags: MomentsFlags, names: readonly (keyof MomentsFlags)[], owner: string): void {
  const stray = names.find((name) => flags[name] !== undefined);
  if (stray !== undefined) throw invalidArgument(`--${stray} serves only ${owner}.`);
}

async function runSystem(file: string, flags: MomentsFlags): Promise<MomentsResult> {
  refuseStray(flags, ['first', 'step'], 'a list of numbers');
  const { state, only } = flags;
  if (state !== undefined) checkWritable(state, { overwrite: true });
  const { system, blame, ...card } = readMomentSystem(file, { state });
  const [last, order] = [
    flags.moments ?? card.moments ?? Math.max(DEFAULT_MOMENTS, ...(flags.at ?? [])),
    flags.order ?? card.order ?? 0,
  ];
  if (last > MOST_MOMENTS) throw invalidArgument(`Moments go up to n = ${MOST_MOMENTS}.`);
  for (let count = 100, saved = Date.now(); state !== undefined && count <= last; count += 100) {
    blame(() => system.compute(count, order, only));
    if (Date.now() - saved < 1000 * SAVE_SECONDS) continue;
    await writeMomentState(system, state);
    saved = Date.now();
  }
  const names = blame(() => system.compute(last + 1, order, only));
  if (state !== undefined) await writeMomentState(system, state);
  const shown = [...new Set([0, 1, 2, 3, last])].filter((n) => n <= last);
  const sequences = names.map((name) =>
    reported(name, termsOf(system.sequence(name, last + 1)), flags, shown, flags.guess && last >= 5),
  );
  return { steps: flags.steps ? system.steps : undefined, sequences };
}

function runList(file: string, flags: MomentsFlags): MomentsResult {
  refuseStray(flags, ['moments', 'order', 'only', 'state', 'steps'], 'the card of a system');
  const read = readSequence(file);
  if (read.first !== undefined) refuseStray(flags, ['first', 'step'], 'a list without a column of n');
  const sequence = termsOf({ first: flags.first ?? 1, step: flags.step, ...read });
  return { sequences: [reported({ name: 'F' }, sequence, flags, [sequence.first], flags.guess)] };
}

function linesOf(
  { name, order, constant, count, moments, sum, recurrence, closedForm, reason }: Reported,
  withText: boolean,
): string[] {
  const title = [name, ...(order === undefined ? [] : [`eps^${order}`]), ...(constant ? [constant] : [])].join(', ');
  const columns: Column[] = [
    { title: 'n', cells: moments.map(({ n }) => n), format: plain },
    {
      title: 'value',
      cells: moments.map(({ value }) => value ?? 'huge'),
      format: (value) => value.toPrecision(12),
      right: true,
    },
    {
      title: 'exact',
      cells: moments.map(({ exact }) => (exact.length > WIDEST && !withText ? `(${exact.length} characters)` : exact)),
    },
  ];
  const none = `none: ${reason}`;
  const lines = [
    sum && `sum at x = ${sum.x}: ${brief(sum.value, 15)} +- ${brief(sum.error, 1)}`,
    recurrence === null && `recurrence: ${none}`,
    recurrence && `recurrence: order ${recurrence.order}, degree ${recurrence.degree}, for n >= ${recurrence.from}`,
    recurrence && recurrence.text.length < 400 && `  ${recurrence.text}`,
    recurrence &&
      (closedForm ? `closed form, proved for n >= ${closedForm.from}:\n  ${closedForm.text}` : `closed form: ${none}`),
  ];
  return [
    `# ${printable(title)}: ${count} moments`,
    ...tableLines(columns),
    ...lines.filter((line) => typeof line === 'string'),
    '',
  ];
}

export async function runMoments(file: string, flags: MomentsFlags, terminal: Terminal): Promise<void> {
  const isCard = /\.ya?ml$/i.test(file) || (/\.json$/i.test(file) && !/^\s*\[/.test(decodeText(file, readBytes(file))));
  const result = isCard ? await runSystem(file, flags) : runList(file, flags);
  if (flags.json) return terminal.printJson(result);
  if (flags.csv) {
    const rows = result.sequences.flatMap(({ name, order = 0, constant = '1', moments }) =>
      moments.map((moment) => ({ name, order, constant, ...moment })),
    );
    const columns = (['name', 'order', 'constant', 'n', 'value', 'exact'] as const).map((title) => ({
      title,
      cells: rows.map((row) => row[title] ?? ''),
    }));
    return terminal.print(csvLines(columns));
  }
  const steps = (result.steps ?? []).flatMap(({ name, equation, recurrence, initial }) => [
    `# ${name}${initial.length > 0 ? `, with initial values at n = ${initial.join(', ')}` : ''}`,
    equation,
    recurrence,
    '',
  ]);
  terminal.print(
    [...steps, ...result.sequences.flatMap((one) => linesOf(one, Boolean(flags.at ?? flags.all)))].slice(0, -1),
  );
}
