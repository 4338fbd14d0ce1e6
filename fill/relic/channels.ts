import { CHANNEL_TABLE, type ChannelSettings } from '../../schemas/relic-tables.js';
import { invalidArgument } from '../../src/errors.js';
import { SparseBuilder } from '../../src/grid/sparse.js';
import { createTable, type Table, type TableArray } from '../../src/grid/table.js';
import { ModelNetwork, RATE_KEYS, type RateOptions, toleranceOf } from '../../src/relic/abundance/model-network.js';
import { LAST_X, massOf } from '../../src/relic/abundance/network.js';
import { nodeCount, temperatureAxis } from '../../src/relic/abundance/rates.js';
import { requirePoint } from '../../src/relic/abundance/relic.js';
import { sectorLabels } from '../../src/relic/abundance/sectors.js';
import { isWeakBoson } from '../../src/relic/amplitudes/off-shell.js';
import { remembered } from '../../src/relic/memo.js';
import type { ModelPoint } from '../../src/relic/model/point.js';
import { VERSION } from '../../src/version.js';
import { emitWarning } from '../../src/warnings.js';
import { quote, refuseUnknownKeys } from '../../src/wording.js';
import { ChannelFiller } from './channel-filler.js';
import { CouplingSpace } from './coupling-space.js';
import { MovingWidths } from './moving-widths.js';
import type { Coefficient } from './polynomials.js';

export interface ChannelTableOptions extends Omit<RateOptions, 'crossSection'> {
  /** The input parameters that may change later. The amplitudes must be polynomials in them, and no mass may follow them. */
  readonly couplings: readonly string[];
  /** m/T of the heaviest sector at the hot end of the table. Default 0.03. */
  readonly lowestX?: number;
}

const KEYS = new Set([...RATE_KEYS.filter((key) => key !== 'crossSection'), 'couplings', 'lowestX']);
export const LOWEST_X = 0.03;
export const TABLE_TOLERANCE = 1e-4;

export function requireLowestX(lowestX: number): number {
  if (lowestX >= 1e-9 && lowestX <= 10) return lowestX;
  throw invalidArgument(`lowestX lies from 1e-9 to 10, not at ${quote(lowestX)}.`);
}

/** The rows as one sparse array over [row, monomial, node]. Coefficients of one monomial are added. */
function sparseRows(
  axes: string[],
  rows: readonly (readonly Coefficient[])[],
  monomialOf: (powers: readonly number[]) => number,
  shape: readonly number[],
  offset: (row: number) => number,
): TableArray {
  const builder = new SparseBuilder();
  for (const [r, row] of rows.entries()) {
    const sums = new Map<number, Float64Array>();
    for (const { powers, values } of row) {
      const earlier = sums.get(monomialOf(powers));
      sums.set(monomialOf(powers), earlier === undefined ? values : values.map((value, j) => value + earlier[j]));
    }
    for (const [m, values] of [...sums].sort(([a], [b]) => a - b))
      builder.append(
        (r * shape[0] + m) * shape[1] + offset(r),
        values,
        0,
        values.length,
        axes.length > 2 ? shape[1] : shape[0],
      );
  }
  const { runs, weights } = builder.finish();
  return { axes, runs, values: weights };
}

/** The thermal rates of a model at fixed masses, for each channel and each monomial in some couplings. */
export function fillChannelTable(point: ModelPoint, options: ChannelTableOptions): Table {
  requirePoint(point, 'fillChannelTable');
  refuseUnknownKeys(options, KEYS, 'fillChannelTable');
  const {
    couplings,
    lowestX = LOWEST_X,
    offShell = true,
    onWarning = emitWarning,
    tolerance: given = TABLE_TOLERANCE,
  } = options;
  const tolerance = toleranceOf({ tolerance: given });
  const space = new CouplingSpace(point, couplings, sectorLabels(point.model, options));
  const network = new ModelNetwork(space.generic, { ...options, tolerance });
  const masses = network.sectors.map(massOf);
  const [mass, hot] = [Math.min(...masses), Math.max(...masses) / requireLowestX(lowestX)];
  const axis = temperatureAxis(mass, hot, mass / LAST_X, nodeCount(mass, hot, mass / LAST_X, tolerance / 10));
  const temperatures = Array.from({ length: axis.last + 1 }, (_, node) => axis.temperature(node));
  const filler = new ChannelFiller(network, space, new MovingWidths(space, offShell), temperatures);
  for (const [name, channels] of network.channels(hot)) filler.addClass(name, channels);
  filler.addDecays();
  const { widths, channels, rules, rows } = filler;
  const bosons = point.model.particles.filter(
    (field) => offShell && isWeakBoson(field) && !field.isAnti && widths.moves(widths.processesOf(field)),
  );
  const held = [...Object.keys(space.held), ...bosons.map(({ name }) => `the width of a virtual ${name}`)];
  if (held.length > 0)
    onWarning({
      code: 'APPROXIMATE',
      message: `The table holds ${held.join(' and ')} at the card's couplings, which ${held.length > 1 ? 'they' : 'it'} would follow.`,
    });

  const monomials = new Map<string, number>();
  const padded = (powers: readonly number[]): number[] =>
    Array.from({ length: couplings.length + widths.resonances.length }, (_, v) => powers[v] ?? 0);
  const monomialOf = (powers: readonly number[]): number =>
    remembered(monomials, JSON.stringify(padded(powers)), () => monomials.size);
  for (const { powers } of [...rows.flat(), ...widths.rows.flat()]) monomialOf(powers);
  const firsts = rules.map((_, r) => rules.slice(0, r).reduce((sum, { energies }) => sum + energies.length, 0));
  const indices = (length: number): Float64Array => Float64Array.from({ length: Math.max(1, length) }, (_, k) => k);
  const nodes = (key: 'energies' | 'excess'): Float64Array =>
    Float64Array.from(rules.length > 0 ? rules.flatMap((rule) => rule[key]) : [0]);
  const axes = {
    channel: indices(channels.length),
    monomial: indices(monomials.size),
    x: Float64Array.from(temperatures, (temperature) => mass / temperature),
    energy: nodes('energies'),
    width: indices(widths.rows.length),
  };
  const over = (last: 'x' | 'energy'): TableArray => {
    const own = rows.map((row, c) => ((channels[c].rule === undefined) === (last === 'x') ? row : []));
    return sparseRows(['channel', 'monomial', last], own, monomialOf, [axes.monomial.length, axes[last].length], (c) =>
      last === 'x' ? 0 : firsts[channels[c].rule ?? 0],
    );
  };
  const valuesOf = (names: readonly string[]): Record<string, number> =>
    Object.fromEntries(names.map((name) => [name, point.value(name)]));
  const settings = {
    model: point.model.name,
    couplings: valuesOf(couplings),
    fixed: valuesOf(point.model.parameters.filter((name) => !couplings.includes(name) && name !== 'GG')),
    pinned: { ...point.pin },
    held: space.held,
    offShell,
    tolerance,
    sectors: network.sectors.map((sector) => ({ ...sector, species: [...sector.species] })),
    monomials: Array.from(monomials.keys(), (key): number[] => JSON.parse(key)),
    resonances: widths.resonances,
    classes: filler.classes,
    rules: rules.map(({ threshold, energies }, r) => ({ threshold, first: firsts[r], count: energies.length })),
    channels,
    decays: filler.decays,
  } satisfies ChannelSettings;
  return createTable({
    kind: CHANNEL_TABLE,
    settings: JSON.parse(JSON.stringify(settings)),
    axes,
    arrays: {
      rate: over('x'),
      residue: over('energy'),
      excess: { axes: ['energy'], values: nodes('excess') },
      width: sparseRows(['width', 'monomial'], widths.rows, monomialOf, [axes.monomial.length, 1], () => 0),
    },
    provenance: { history: [`filled by gridfold ${VERSION} from the model ${point.model.name}`] },
  });
}
