import { InputError, SettingError } from '../../../errors.js';
import { createTable, requireSettings, type Table } from '../../../grid/table.js';
import { Random } from '../../../numerics/random.js';
import { wholeSetting } from '../../../qcd/checks.js';
import { VERSION } from '../../../version.js';
import { emitWarning, type WarningHandler } from '../../../warnings.js';
import { brief, refuseUnknownKeys } from '../../../wording.js';
import { toPartons } from '../../dglap/basis.js';
import { type EvolutionInput, Input } from '../../dglap/input.js';
import { gridFor } from '../../dglap/refine.js';
import { sampleOn } from '../../dglap/solve.js';
import { THEORY_KEYS, type TheorySettings, theoryOf } from '../../dglap/theory.js';
import { createXGrid, type XGridSettings } from '../../dglap/x-grid.js';
import { type Estimates, estimatesOf } from '../sampling.js';
import { counting, recorded, storedArray } from '../tables.js';
import {
  Branchings,
  CHAIN_KEYS,
  Chain,
  type ChainSettings,
  checkedEdges,
  checkedX,
  GLUON_KIND,
  QUARK_KIND,
} from './branchings.js';
import { ConstrainedGenerator } from './constrained.js';

export const MONTE_CARLO_KIND = 'monte-carlo-operator';

export interface MonteCarloTableSettings extends ChainSettings {
  /** The final scale. */
  readonly mu: number;
  /** Either the x at which x f is wanted, or the edges of bins for its integrals. */
  readonly x?: readonly number[];
  readonly edges?: readonly number[];
  /** For each x, or for all bins: the draws of a slice without transitions, or with one. The others get half. Default 20000. */
  readonly events?: number;
  /** The nodes of the input. */
  readonly grid?: XGridSettings;
}

const KEYS = new Set([...THEORY_KEYS, ...CHAIN_KEYS, 'mu', 'x', 'edges', 'events', 'grid']);
/** Independent parts of the events. Their spread gives the error for any input. */
const REPLICAS = 32;
/** The sampling follows the shape of a usual quark and gluon. Any other input is right too, with a larger error. */
const GUIDES = [
  (x: number): number => (1 - x) ** 2.5 * (1 + x ** -0.2),
  (x: number): number => (1 - x) ** 4 * x ** -0.2,
];

export const eventsOf = (events?: number): number => wholeSetting('events', events ?? 20_000, 1000, 1e12);

/** Constrained events as weights of the input's nodes: a table of the kind `monte-carlo-operator`. */
export function fillMonteCarloTable(settings: MonteCarloTableSettings): Table {
  refuseUnknownKeys(settings, KEYS, 'fillMonteCarloTable');
  const { mu, x, edges } = settings;
  const branchings = new Branchings(settings);
  const { theory, transitions: most, epsilon, seed } = branchings;
  if ((x === undefined) === (edges === undefined) || (x !== undefined && !(x.length > 0)))
    throw new SettingError(['x'], 'must be a list, or edges must be given in its place');
  const targets = edges === undefined ? Array.from(x ?? [], checkedX) : [checkedEdges(edges)];
  const cells = Float64Array.from(edges?.slice(0, -1) ?? x ?? []);
  const least = Math.min(...cells);
  const grid = settings.grid ? createXGrid(settings.grid) : gridFor(Math.min(least, 0.01), 1e-5);
  grid.subgridAt(least);
  const [span, events] = [branchings.span(mu), eventsOf(settings.events)];
  const perReplica = 2 * (most + 1) * cells.length * grid.size;
  const weights = new Float64Array(REPLICAS * perReplica);
  const [chain, nodes] = [new Chain(), new Float64Array(grid.stride)];
  for (const [first, target] of targets.entries()) {
    for (let slice = 0; slice < 2 * (most + 1); slice++) {
      const [kind, transitions] = [Math.floor(slice / (most + 1)), slice % (most + 1)];
      const guide = GUIDES[(kind + transitions) % 2];
      const draws = Math.ceil(events / (transitions > 1 ? 2 : 1) / REPLICAS);
      const factor = ({ x: end, x0 }: Chain): number => (edges ? end : 1) * guide(x0);
      const task = { kind, transitions, target, span, factor };
      const generator = new ConstrainedGenerator(branchings, task, new Random(seed, slice));
      generator.adapt(Math.min(1e5, 0.4 * REPLICAS * draws));
      for (let k = 0; k < REPLICAS * draws; k++) {
        generator.draw(chain);
        if (chain.weight === 0) continue;
        const subgrid = grid.subgridAt(chain.x0);
        grid.subgrids[subgrid].weights(Math.log(chain.x0), nodes);
        const [node, weight] = [grid.firsts[subgrid], chain.weight / guide(chain.x0) / draws];
        const at = (k % REPLICAS) * perReplica + (slice * cells.length + first + chain.bin) * grid.size + node;
        for (let j = 0; j <= grid.degrees[subgrid] && node + j < grid.size; j++) weights[at + j] += weight * nodes[j];
      }
    }
  }
  return createTable({
    kind: MONTE_CARLO_KIND,
    settings: recorded(theory, { mu, x, edges, transitions: most, epsilon, seed, events, grid: grid.settings }),
    axes: {
      replica: counting(REPLICAS),
      kind: counting(2),
      transitions: counting(most + 1),
      x: cells,
      x0: grid.x.slice(),
    },
    arrays: { weights: { axes: ['replica', 'kind', 'transitions', 'x', 'x0'], values: weights } },
    provenance: {
      history: [`the LO evolution to ${brief(mu, 6)} GeV by constrained Monte Carlo, by gridfold ${VERSION}`],
    },
  });
}

/** The 13 partons, with their statistical errors, at each x or in each bin of a table. `only` keeps one number of transitions. */
export function applyMonteCarloTable(
  table: Table,
  source: EvolutionInput,
  options: { readonly only?: number; readonly onWarning?: WarningHandler } = {},
): Estimates[] {
  refuseUnknownKeys(options, new Set(['only', 'onWarning']), 'applyMonteCarloTable');
  requireSettings(table, MONTE_CARLO_KIND, {});
  const { onWarning = emitWarning } = options;
  const settings = table.settings as unknown as TheorySettings & { grid: XGridSettings };
  const [theory, grid] = [theoryOf(settings), createXGrid(settings.grid)];
  const [replicas, slices, cells] = ['replica', 'transitions', 'x'].map((axis) => table.axes[axis]?.length ?? 0);
  if (replicas < 2)
    throw new InputError('INVALID_TABLE', `The ${MONTE_CARLO_KIND} table is not sound: it has no replicas.`);
  const weights = storedArray(table, 'weights', replicas * 2 * slices * cells * grid.size);
  const only = options.only === undefined ? undefined : wholeSetting('only', options.only, 0, slices - 1);
  const { densities, errors } = sampleOn(grid, new Input(source, theory, onWarning));
  if (Math.max(...errors) > 1e-2) {
    const message = `The nodes of the Monte Carlo table give this input only to ${brief(Math.max(...errors), 1)}. Fill it with a finer grid.`;
    onWarning({ code: 'INTERPOLATION_ERROR', message });
  }
  const { nf, values } = densities;
  return Array.from({ length: cells }, (_, cell) => {
    const [sums, squares, partons] = [0, 1, 2].map(() => new Float64Array(13));
    for (let replica = 0; replica < replicas; replica++) {
      const lanes = new Float64Array(2 * nf + 1);
      const add = (out: number, kind: number, transitions: number, into: number): void => {
        if (transitions !== (only ?? transitions)) return;
        const at = (((2 * replica + kind) * slices + transitions) * cells + cell) * grid.size;
        for (let i = 0; i < grid.size; i++) lanes[out] += weights[at + i] * values[into * grid.stride + i];
      };
      // The lanes of the singlet and of the gluon are the two kinds. All others are pure bremsstrahlung off a quark.
      for (const kind of [QUARK_KIND, GLUON_KIND]) for (let n = 0; n < slices; n++) add(kind, kind, n, (kind + n) % 2);
      for (let lane = 2; lane < lanes.length; lane++) add(lane, QUARK_KIND, 0, lane);
      toPartons(lanes, 0, 1, nf, partons, 6);
      for (const [k, value] of partons.entries()) {
        sums[k] += value;
        squares[k] += value * value;
      }
    }
    return estimatesOf(sums, squares, replicas);
  });
}
