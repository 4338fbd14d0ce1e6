import { EMISSIONS, PROPAGATION_TABLE, SOURCE_ORDER } from '../../../schemas/signal-names.js';
import { toSparse } from '../../../src/grid/sparse.js';
import { createTable, type Table } from '../../../src/grid/table.js';
import { edgesWithin, refined } from '../../../src/relic/signals/curve.js';
import { AntiprotonGreen } from '../../../src/relic/signals/indirect/antiprotons.js';
import { type Propagation, propagationOf } from '../../../src/relic/signals/indirect/diffusion.js';
import { type HaloSettings, haloOf, withHaloDefaults } from '../../../src/relic/signals/indirect/halo.js';
import { PositronGreen } from '../../../src/relic/signals/indirect/positrons.js';
import { demand, plainSettings, risingValues } from '../../../src/relic/signals/settings.js';
import { counted, refuseUnknownKeys } from '../../../src/wording.js';

export interface PropagationTableOptions {
  /** GeV: the kinetic energies at the Earth. */
  readonly energies: ArrayLike<number>;
  /** GeV: the highest energy of any source. Default 1e5. */
  readonly maxEnergy?: number;
  readonly halo?: HaloSettings;
  readonly propagation?: Partial<Propagation>;
}

/** In ln E. */
const WIDEST_PANEL = 0.15;
const MOST_ENERGIES = 500;

/** The Green functions that turn any spectrum at production into the fluxes of positrons and antiprotons at the Earth. */
export function fillPropagationTable(options: PropagationTableOptions): Table {
  refuseUnknownKeys(options, new Set(['energies', 'maxEnergy', 'halo', 'propagation']), 'fillPropagationTable');
  const { maxEnergy = 1e5 } = options;
  const energy = risingValues(options.energies, 'energies');
  demand(energy.length <= MOST_ENERGIES, ['energies'], `a list of ${energy.length}`, `at most ${MOST_ENERGIES} long`);
  const [halo, propagation] = [haloOf(options.halo), propagationOf(options.propagation)];
  const greens = EMISSIONS.map((emission) => new PositronGreen(halo, emission, propagation));
  const outside = energy.map((each) => greens[0].outside(each));
  demand(
    maxEnergy > outside[outside.length - 1] && maxEnergy < Infinity,
    ['maxEnergy'],
    maxEnergy,
    'above the highest energy',
  );
  // Each observed energy is the edge of a panel, so that the Green function has its step between panels.
  const breaks = [...outside, ...Array.from(energy).flatMap((each) => greens[0].breaks(each))];
  const edges = refined(edgesWithin(outside[0], maxEnergy, breaks), WIDEST_PANEL);
  const source = Float64Array.from({ length: (edges.length - 1) * SOURCE_ORDER + 1 }, (_, k) => {
    const [panel, node] = [Math.floor(k / SOURCE_ORDER), k % SOURCE_ORDER];
    return node === 0 ? edges[panel] : edges[panel] * (edges[panel + 1] / edges[panel]) ** (node / SOURCE_ORDER);
  });
  const positrons = new Float64Array(EMISSIONS.length * energy.length * source.length);
  const antiprotons = new Float64Array(EMISSIONS.length * energy.length);
  for (const [e, emission] of EMISSIONS.entries()) {
    const heavy = new AntiprotonGreen(halo, emission, propagation);
    for (const [k, each] of energy.entries()) {
      const row = e * energy.length + k;
      const from = greens[e].at(each);
      antiprotons[row] = heavy.at(each);
      for (const [j, birth] of source.entries())
        if (birth > outside[k] * (1 - 1e-11)) positrons[row * source.length + j] = from(birth);
    }
  }
  const { runs, weights: values } = toSparse(positrons, source.length);
  return createTable({
    kind: PROPAGATION_TABLE,
    settings: plainSettings({ halo: withHaloDefaults(options.halo), propagation }),
    axes: { emission: Float64Array.from(EMISSIONS.keys()), energy, outside, source },
    arrays: {
      positrons: { axes: ['emission', 'energy', 'source'], runs, values },
      antiprotons: { axes: ['emission', 'energy'], values: antiprotons },
    },
    provenance: {
      history: [`propagation of positrons and antiprotons to ${counted(energy.length, 'value')} of the energy`],
    },
  });
}
