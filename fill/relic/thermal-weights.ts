import { THERMAL_TABLE } from '../../schemas/relic-tables.js';
import { invalidArgument } from '../../src/errors.js';
import { toSparse } from '../../src/grid/sparse.js';
import { createTable, type Table } from '../../src/grid/table.js';
import { energyRule } from '../../src/relic/abundance/energies.js';
import { toleranceOf } from '../../src/relic/abundance/model-network.js';
import { LAST_X, scaledBessel } from '../../src/relic/abundance/network.js';
import { nodeCount, temperatureAxis } from '../../src/relic/abundance/rates.js';
import { LAST_EXPONENT, thermalKernel } from '../../src/relic/abundance/thermal.js';
import { VERSION } from '../../src/version.js';
import { quote, refuseUnknownKeys } from '../../src/wording.js';
import { LOWEST_X, requireLowestX, TABLE_TOLERANCE } from './channels.js';

/** Energies are in units of the dark mass m. */
export interface ThermalWeightOptions {
  /** m/T at the hot end. Default 0.03. */
  readonly lowestX?: number;
  /** The values of √s at which channels open. */
  readonly thresholds?: readonly number[];
  /** The nodes then resolve a resonance at this mass with this width or a larger one. */
  readonly resonances?: readonly { readonly mass: number; readonly width: number }[];
  /** Default 1e-4. */
  readonly tolerance?: number;
}

/** The weights w of ⟨σv⟩(x) = Σ w(x, √s/m) p² σ / m², for two particles of one mass. They depend on no model and on no mass. */
export function fillThermalWeights(options: ThermalWeightOptions = {}): Table {
  refuseUnknownKeys(options, new Set(['lowestX', 'thresholds', 'resonances', 'tolerance']), 'fillThermalWeights');
  const { lowestX = LOWEST_X, thresholds = [], resonances = [], tolerance: given = TABLE_TOLERANCE } = options;
  const tolerance = toleranceOf({ tolerance: given });
  const singularities = [
    ...thresholds.map((re) => ({ re, im: tolerance / 100 })),
    ...resonances.map(({ mass, width }) => ({ re: mass, im: width / 2 })),
  ];
  if (!singularities.every(({ re, im }) => re > 0 && im > 0 && re + im < Infinity)) {
    throw invalidArgument(`Thresholds, masses and widths must be positive, not ${quote({ thresholds, resonances })}.`);
  }
  const [hot, cold] = [1 / requireLowestX(lowestX), 1 / LAST_X];
  const axis = temperatureAxis(1, hot, cold, nodeCount(1, hot, cold, tolerance / 10));
  const rule = energyRule(2, 2 + LAST_EXPONENT * hot, cold, singularities, tolerance);
  const size = rule.energies.length;
  const x = Float64Array.from({ length: axis.last + 1 }, (_, node) => 1 / axis.temperature(node));
  const dense = new Float64Array(x.length * size);
  for (const [node, each] of x.entries()) {
    const count = thermalKernel(rule, 2, 1 / each, dense, node * size);
    for (let j = 0; j < count; j++)
      dense[node * size + j] *= rule.weights[j] * ((each * rule.energies[j]) / scaledBessel(2, each)) ** 2;
  }
  const { runs, weights } = toSparse(dense, size);
  return createTable({
    kind: THERMAL_TABLE,
    settings: {
      lowestX,
      thresholds: [...thresholds],
      resonances: resonances.map(({ mass, width }) => ({ mass, width })),
      tolerance,
    },
    axes: { x, energy: Float64Array.from(rule.energies) },
    arrays: { weight: { axes: ['x', 'energy'], runs, values: weights } },
    provenance: { history: [`filled by gridfold ${VERSION}`] },
  });
}
