import { RECOIL_PRODUCTS, RECOIL_TABLE } from '../../../schemas/signal-names.js';
import { toSparse } from '../../../src/grid/sparse.js';
import { createTable, type Table } from '../../../src/grid/table.js';
import { cubicWeights } from '../../../src/numerics/lagrange.js';
import { lastAtOrBelow } from '../../../src/numerics/search.js';
import { edgesWithin, overPanels, refined } from '../../../src/relic/signals/curve.js';
import {
  type FormFactorOptions,
  STRUCTURES,
  shellModelOf,
  structureOf,
} from '../../../src/relic/signals/direct/form-factors.js';
import { type DetectorTarget, nucleiOf } from '../../../src/relic/signals/direct/nuclei.js';
import {
  type Efficiency,
  efficiencyOf,
  momentumPerRootOf,
  RATE_UNIT,
  speedPerRoot,
} from '../../../src/relic/signals/direct/recoil.js';
import { demand, plainSettings, positive, risingEdges, risingValues } from '../../../src/relic/signals/settings.js';
import { counted, refuseUnknownKeys } from '../../../src/wording.js';

export interface RecoilTableOptions extends FormFactorOptions {
  readonly target: DetectorTarget;
  readonly efficiency?: Efficiency;
  /** GeV: the masses at which the table can be used. */
  readonly masses: ArrayLike<number>;
  /** keV: those of the bins. */
  readonly edges: ArrayLike<number>;
  /** GeV. Default: a contact interaction. */
  readonly mediatorMass?: number;
  /** km/s: the fastest particle of any halo. Default 1000. */
  readonly maxSpeed?: number;
}

const KEYS = new Set(['target', 'efficiency', 'fermi', 'shellModels', 'masses', 'edges', 'mediatorMass', 'maxSpeed']);
const CELLS = 1000;
const MOST_WEIGHTS = 1e8;

/** The weights that turn η(v) of any halo, and the products of any nucleon amplitudes, into the events in each bin. */
export function fillRecoilTable(options: RecoilTableOptions): Table {
  refuseUnknownKeys(options, KEYS, 'fillRecoilTable');
  const { mediatorMass, maxSpeed = 1000, fermi = {} } = options;
  const masses = risingValues(options.masses, 'masses');
  const edges = Float64Array.from(risingEdges(options.edges, 'edges'));
  const mediator = mediatorMass === undefined ? Infinity : positive(mediatorMass, 'mediatorMass');
  const step = positive(maxSpeed, 'maxSpeed') / CELLS;
  const bins = edges.length - 1;
  const size = masses.length * RECOIL_PRODUCTS * bins * (CELLS + 1);
  demand(size <= MOST_WEIGHTS, ['masses'], `a list of ${masses.length}`, `shorter, for ${bins} bins. Split the table`);
  const nuclei = nucleiOf(options.target);
  const efficiency = efficiencyOf(options.efficiency);
  const speeds = Float64Array.from({ length: CELLS + 1 }, (_, k) => step * k);
  const weights = new Float64Array(size);
  const [structure, taps] = [new Float64Array(STRUCTURES), new Float64Array(4)];
  for (const nucleus of nuclei) {
    const { A, Z, fraction } = nucleus;
    const write = structureOf(nucleus, options);
    const momentum = momentumPerRootOf(A);
    const knee = mediator / momentum;
    for (const [m, mass] of masses.entries()) {
      // The variable is √E, to which the least speed is proportional.
      const speed = speedPerRoot(mass, A);
      const [low, high] = [Math.sqrt(edges[0]), Math.min(Math.sqrt(edges[bins]), maxSpeed / speed)];
      if (!(high > low)) continue;
      const breaks = [...speeds.map((each) => each / speed), ...[...edges, ...efficiency.knots].map(Math.sqrt)];
      if (knee < high) breaks.push(...refined([knee / 4, high], 0.5));
      overPanels(edgesWithin(low, high, breaks), 4, (root, weight) => {
        const place = (root * speed) / step;
        const first = Math.max(0, Math.min(CELLS - 3, Math.floor(place) - 1));
        const seen = (RATE_UNIT * fraction * efficiency.at(root * root)) / (1 + (root / knee) ** 2) ** 2;
        cubicWeights(place - first, weight * root * seen, taps, 0);
        write(momentum * root, structure);
        const [coherent, ...spin] = structure;
        const bin = lastAtOrBelow(edges, root * root, 0, bins - 1);
        for (const [s, part] of [
          coherent * Z * Z,
          2 * coherent * Z * (A - Z),
          coherent * (A - Z) ** 2,
          ...spin,
        ].entries()) {
          const at = ((m * RECOIL_PRODUCTS + s) * bins + bin) * (CELLS + 1) + first;
          for (let k = 0; k < 4; k++) weights[at + k] += part * taps[k];
        }
      });
    }
  }
  const { runs, weights: values } = toSparse(weights, CELLS + 1);
  return createTable({
    kind: RECOIL_TABLE,
    settings: plainSettings({
      nuclei,
      fermi,
      withShellModel: nuclei.filter((nucleus) => shellModelOf(nucleus, options)).map(({ A }) => A),
      efficiency: options.efficiency ?? 1,
      mediatorMass: mediatorMass ?? null,
    }),
    axes: {
      mass: masses,
      product: Float64Array.from({ length: RECOIL_PRODUCTS }, (_, s) => s),
      bin: edges.slice(0, bins),
      edge: edges,
      speed: speeds,
    },
    arrays: { weight: { axes: ['mass', 'product', 'bin', 'speed'], runs, values } },
    provenance: {
      history: [`recoil weights for ${counted(bins, 'bin')} at ${counted(masses.length, 'value')} of the mass`],
    },
  });
}
