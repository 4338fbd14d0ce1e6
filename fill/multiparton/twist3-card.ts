import { type Twist3Card, twist3CardSchema } from '../../schemas/multiparton.js';
import { TWIST3_TABLES } from '../../schemas/multiparton-names.js';
import { SettingError } from '../../src/errors.js';
import type { Twist3 } from '../../src/evolution/twist3/distribution.js';
import { evolveTwist3, type Twist3Settings, type Twist3Theory } from '../../src/evolution/twist3/evolve.js';
import type { Twist3Input } from '../../src/evolution/twist3/input.js';
import { Twist3Kernels, twist3Kernels } from '../../src/evolution/twist3/kernels.js';
import { Twist3Operator, twist3Operator } from '../../src/evolution/twist3/operator.js';
import { type Card, readCard } from '../../src/formats/card.js';
import { readTable } from '../../src/formats/files.js';
import type { Table } from '../../src/grid/table.js';

export interface Twist3CardOptions extends Pick<Twist3Settings, 'onProgress' | 'onWarning'> {
  /** Scales in place of the card's `mu`. */
  readonly scales?: readonly number[];
  /** The file of stored kernels, or of a stored operator. The card's grid, if it has one, must be theirs. */
  readonly stored?: string;
}

const open = (file: string): Card<Twist3Card> =>
  readCard(file, twist3CardSchema, new Set(['description', 'input', '$schema']));

function theoryOf({ mu0, mu, alphas, masses, nf, grid }: Twist3Card): Twist3Theory {
  return { mu0, mu, alphas, masses, nf, grid } as Twist3Theory;
}

/** The card's input at each scale. */
export async function evolveTwist3Card(file: string, options: Twist3CardOptions = {}): Promise<Twist3[]> {
  const { settings, blame } = open(file);
  const { scales = [settings.mu as number], stored, onProgress, onWarning } = options;
  const table = stored === undefined ? undefined : await readTable(stored);
  const { steps } = settings;
  const input = settings.input as Twist3Input;
  return blame(() => {
    if (input === undefined) throw new SettingError(['input'], 'is missing: give formulas such as T_u');
    const theories = scales.map((mu) => ({ ...theoryOf(settings), mu }));
    if (table?.kind !== TWIST3_TABLES.operator) {
      const kernels = table && Twist3Kernels.fromTable(table, settings.grid);
      return theories.map((theory) => evolveTwist3({ ...theory, input, steps, kernels, onProgress, onWarning }));
    }
    if (steps !== undefined) throw new SettingError(['steps'], 'cannot be used with a stored operator, which is exact');
    const operator = Twist3Operator.fromTable(table);
    return theories.map((theory) => {
      operator.require(theory);
      return operator.apply(input, { onWarning });
    });
  });
}

/** The table of a card: by its `kind` the kernels, the operator or the evolved distribution. */
export async function fillTwist3Card(
  file: string,
  options: Pick<Twist3CardOptions, 'onProgress' | 'onWarning'> = {},
): Promise<Table> {
  const { settings, blame } = open(file);
  const { onProgress } = options;
  if (settings.kind === TWIST3_TABLES.kernels)
    return blame(() => twist3Kernels(settings.grid, { onProgress })).toTable();
  if (settings.kind === TWIST3_TABLES.operator)
    return blame(() => twist3Operator({ ...theoryOf(settings), onProgress })).toTable();
  return (await evolveTwist3Card(file, options))[0].toTable();
}
