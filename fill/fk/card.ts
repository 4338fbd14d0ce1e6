import { dirname, resolve } from 'node:path';
import { SettingError } from '../../src/errors.js';
import type { EvolutionInput } from '../../src/evolution/dglap/input.js';
import { readGrid } from '../../src/formats/files.js';
import type { Grid } from '../../src/grid/grid.js';
import { NodeSet } from '../../src/grid/node-set.js';
import { withoutUndefined } from '../../src/options.js';
import type { WarningHandler } from '../../src/warnings.js';
import { type CardOptions, cardInputs } from '../evolution/card.js';
import { FK_KEYS, type FkTheory } from './settings.js';
import { fillFkTable } from './table.js';

export interface FilledFkCard {
  /** The grid that the card names, and its table. */
  readonly grid: Grid;
  readonly table: Grid;
  /** The options of `fkClosure` that the card gives. */
  readonly closure: { readonly input?: EvolutionInput; readonly tolerance?: number };
}

function nodesOf({ blocks, scales }: Grid): number[] {
  const axes = new Set(blocks.flatMap(({ nodes }) => nodes.slice(scales.axes)));
  return new NodeSet([...axes].flatMap((axis) => [...axis])).values;
}

async function theoryFrom(table: Grid, onWarning?: WarningHandler): Promise<FkTheory> {
  return (await import('./stored-theory.js')).storedTheory(table, onWarning);
}

/** Makes the FK table that a card describes. */
export async function fillFkCard(file: string, { onWarning }: CardOptions = {}): Promise<FilledFkCard> {
  const [{ readCard }, { fkCardSchema, TEXT_KEYS }] = await Promise.all([
    import('../../src/formats/card.js'),
    import('../../schemas/fk.js'),
  ]);
  const { settings, blame } = readCard(file, fkCardSchema, TEXT_KEYS);
  const {
    kind,
    grid: path,
    beams,
    theory: { from, ...own },
    x,
    closure = {},
    $schema,
    ...rest
  } = settings;
  const open = (name: string, hadrons?: number[]): Promise<Grid> =>
    readGrid(resolve(dirname(file), name), { beams: hadrons, onWarning });
  const grid = await open(path, beams);
  const stored = from === undefined ? undefined : await theoryFrom(await open(from), onWarning);
  const replaced =
    (own.nf ?? own.masses) === undefined
      ? {}
      : { nf: undefined, masses: undefined, matchAt: undefined, inputFlavours: undefined };
  const theory = { ...stored, ...replaced, ...withoutUndefined(own) } as FkTheory;
  const nodes = typeof x === 'string' ? nodesOf(await open(x)) : x;
  const within = <T>(section: string, action: () => T): T =>
    blame(() => {
      try {
        return action();
      } catch (error) {
        throw error instanceof SettingError && !FK_KEYS.has(String(error.path[0])) ? error.under([section]) : error;
      }
    });
  const input =
    closure.input &&
    (await cardInputs(file, closure.input, (action) => within('closure', action), onWarning)).inputs[0];
  const table = within('theory', () => {
    const missing = (['order', 'mu0'] as const).find((key) => theory[key] === undefined);
    if (missing !== undefined) throw new SettingError([missing], 'is missing');
    return fillFkTable(grid, theory, { ...rest, x: nodes, onWarning });
  });
  return { grid, table, closure: withoutUndefined({ input, tolerance: closure.tolerance }) };
}
