import { EMISSIONS, PROPAGATION_TABLE, SOURCE_ORDER } from '../../../schemas/signal-names.js';
import { InputError } from '../../../src/errors.js';
import { requireSettings, type Table } from '../../../src/grid/table.js';
import { lagrangeWeights } from '../../../src/numerics/lagrange.js';
import { lastAtOrBelow } from '../../../src/numerics/search.js';
import { perObject } from '../../../src/relic/memo.js';
import { refuseLines } from '../../../src/relic/signals/indirect/cosmic-rays.js';
import { emissionOf, eventRate, type Source } from '../../../src/relic/signals/indirect/source.js';
import { checkedAt, overSpectrum } from '../../../src/relic/signals/indirect/spectrum.js';
import { brief } from '../../../src/wording.js';
import { denseOf, unsound } from '../stored-axis.js';

const planOf = perObject((table: Table) => {
  requireSettings(table, PROPAGATION_TABLE, {});
  const positrons = denseOf(table, 'positrons', ['emission', 'energy', 'source']);
  const { emission, energy, outside, source } = table.axes;
  const edges = source.filter((_, k) => k % SOURCE_ORDER === 0);
  const firstPanels = Array.from(outside ?? [], (each) => edges.findIndex((edge) => Math.abs(edge / each - 1) < 1e-11));
  const isSound = (source.length - 1) % SOURCE_ORDER === 0 && !firstPanels.includes(-1);
  if (!isSound || firstPanels.length !== energy.length || emission.length !== EMISSIONS.length)
    throw unsound('its axes are not those of a propagation table');
  return { positrons, antiprotons: denseOf(table, 'antiprotons', ['emission', 'energy']), edges, firstPanels };
});

/** As `positronFlux`, at the energies of a propagation table. */
export function positronsOfTable(table: Table, source: Source): Float64Array {
  const { positrons, edges, firstPanels } = planOf(table);
  const rate = eventRate(source);
  const { spectrum } = source;
  const { energy, source: nodes } = table.axes;
  const panels = edges.length - 1;
  if (spectrum.highest > edges[panels])
    throw new InputError(
      'OUT_OF_RANGE',
      `The table was made with maxEnergy = ${brief(edges[panels])} GeV, but the spectrum reaches ${brief(spectrum.highest)}.`,
    );
  const taps = new Float64Array(SOURCE_ORDER + 1);
  const moments = new Float64Array(panels * taps.length);
  const add = (birth: number, count: number): void => {
    // A line on an edge belongs to the panel below it.
    const panel = lastAtOrBelow(edges, Math.max(edges[0], birth * (1 - 1e-15)), 0, panels - 1);
    lagrangeWeights(
      SOURCE_ORDER,
      (SOURCE_ORDER * Math.log(birth / edges[panel])) / Math.log(edges[panel + 1] / edges[panel]),
      taps,
    );
    for (let j = 0; j < taps.length; j++) moments[panel * taps.length + j] += count * taps[j];
  };
  overSpectrum(spectrum, edges[0], Infinity, add, edges);
  const firstRow = EMISSIONS.indexOf(emissionOf(source)) * energy.length;
  return energy.map((_, k) => {
    let sum = 0;
    for (let panel = firstPanels[k]; panel < panels; panel++) {
      const at = (firstRow + k) * nodes.length + panel * SOURCE_ORDER;
      for (let j = 0; j < taps.length; j++) sum += moments[panel * taps.length + j] * positrons[at + j];
    }
    return rate * sum;
  });
}

/** The same as `antiprotonFlux`. */
export function antiprotonsOfTable(table: Table, source: Source): Float64Array {
  const { antiprotons } = planOf(table);
  const rate = eventRate(source);
  refuseLines(source);
  const { outside } = table.axes;
  const first = EMISSIONS.indexOf(emissionOf(source)) * outside.length;
  return outside.map((each, k) => rate * antiprotons[first + k] * checkedAt(source.spectrum, each));
}
