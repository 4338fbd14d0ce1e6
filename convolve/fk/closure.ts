import type { FkClosure } from '../../schemas/fk.js';
import { invalidArgument } from '../../src/errors.js';
import { densityTypeOf } from '../../src/evolution/density-types.js';
import { partonIndex } from '../../src/evolution/dglap/basis.js';
import { type EvolutionInput, Input } from '../../src/evolution/dglap/input.js';
import type { TheorySettings } from '../../src/evolution/dglap/theory.js';
import { announcedTheory, evolve } from '../../src/evolution/evolve.js';
import { checkedGrid } from '../../src/grid/create-grid.js';
import type { FkRecord, Grid } from '../../src/grid/grid.js';
import { GLUON } from '../../src/grid/partons.js';
import { summariseGrid } from '../../src/grid/summary.js';
import { Memo } from '../../src/memo.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import { positiveSetting } from '../../src/qcd/checks.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { refuseUnknownKeys } from '../../src/wording.js';
import { convolve, convolveAll } from '../convolve.js';

export interface FkClosureOptions {
  /** The densities at mu0. Default: a smooth proton in which all partons differ, as far as the table's assumptions let them. */
  readonly input?: EvolutionInput;
  /** Default 1e-4. */
  readonly tolerance?: number;
  readonly onWarning?: WarningHandler;
}

const KEYS = new Set(['input', 'tolerance', 'onWarning']);
/** A bin whose channels cancel is measured against this share of their sizes. */
const LEAST_SHARE = 0.01;

function usualInput({ assumptions }: FkRecord): (pid: number, x: number) => number {
  const flavours = Number(assumptions[2]);
  return (given, x) => {
    if (given === GLUON) return 1.7 * x ** -0.1 * (1 - x) ** 5;
    if (Math.abs(given) > flavours) return 0;
    const pid = assumptions.endsWith('Sym') && given === -flavours ? flavours : given;
    const sea = ((0.2 + 0.01 * pid) / Math.max(1, Math.abs(pid) - 1)) * x ** -0.1 * (1 - x) ** (pid > 0 ? 6 : 7);
    return sea + (pid === 1 || pid === 2 ? (1 + 2 * pid) * x ** 0.8 * (1 - x) ** (5 - pid) : 0);
  };
}

/** An FK table with an input, against the grid that it was made from with that input evolved. */
export function fkClosure(source: Grid, fkTable: Grid, options: FkClosureOptions = {}): FkClosure {
  refuseUnknownKeys(options, KEYS, 'fkClosure');
  const [grid, table] = [source, fkTable].map(checkedGrid);
  const { fk } = table;
  if (fk === undefined)
    throw invalidArgument('The closure needs an FK table that records its theory, as gridfold makes them.');
  if (grid.bins.length !== table.bins.length || grid.fkTable)
    throw invalidArgument('The closure needs the grid that the table was made from, and then the table.');
  const { input = usualInput(fk), onWarning = emitWarning } = options;
  const tolerance = positiveSetting('tolerance', options.tolerance ?? 1e-4);
  const recorded = fk.theory as unknown as TheorySettings;
  const xMin = Math.min(
    0.1,
    ...summariseGrid(table)
      .axes.slice(1)
      .map(({ min }) => min || 1),
  );
  const made = new Memo<{ bare: Pdf; evolved: Pdf }>();
  const beams = grid.convolutions.map((convolution) =>
    made.get(convolution.type, () => {
      const settings = { ...recorded, type: densityTypeOf(convolution.type, fk.transversity), onWarning };
      const evolved = evolve({ ...settings, input, xMin });
      const [atStart, partons] = [new Input(input, announcedTheory(settings), onWarning), new Float64Array(13)];
      const xfxQ2 = (pid: number, x: number): number => {
        if (x >= 1 || partonIndex(pid) < 0) return 0;
        atStart.partons(x, partons);
        return partons[partonIndex(pid)];
      };
      // Nodes of the grid that lie below those of the table have no weights.
      const within = (pid: number, x: number, q2: number): number =>
        x < xMin * (1 - 1e-12) ? 0 : evolved.xfxQ2(pid, x, q2);
      return { bare: { xfxQ2, alphasQ2: evolved.alphasQ2 }, evolved: { xfxQ2: within, alphasQ2: evolved.alphasQ2 } };
    }),
  );
  const { xiR, xiF, xiA, orders, flavours } = fk;
  const values = convolve(
    table,
    beams.map(({ bare }) => bare),
    { onWarning },
  );
  const parts = convolveAll(grid, [beams.map(({ evolved }) => evolved)], {
    xiR,
    xiF,
    xiA,
    orders,
    flavours,
    by: 'channel',
    onWarning,
  });
  const bins = grid.bins.map(({ limits }, index) => {
    const channels = parts.parts.map((_, k) => parts.values[k * grid.bins.length + index]);
    const evolved = channels.reduce((sum, value) => sum + value, 0);
    const size = Math.max(Math.abs(evolved), LEAST_SHARE * channels.reduce((sum, value) => sum + Math.abs(value), 0));
    const relativeDifference = (values[index] - evolved) / (size || Math.abs(values[index]) || 1);
    return {
      index,
      limits: limits.map(([low, high]): [number, number] => [low, high]),
      value: values[index],
      evolved,
      relativeDifference,
    };
  });
  const largestDifference = bins.reduce(
    (most, { relativeDifference }) => Math.max(most, Math.abs(relativeDifference)),
    0,
  );
  return {
    bins,
    dimensions: [...grid.labels.dimensions],
    quantity: grid.labels.value,
    largestDifference,
    tolerance,
    passed: largestDifference <= tolerance,
    ...(parts.rebuilt && { rebuilt: parts.rebuilt }),
  };
}
