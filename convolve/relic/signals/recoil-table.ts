import { RECOIL_PRODUCTS, RECOIL_TABLE } from '../../../schemas/signal-names.js';
import { InputError } from '../../../src/errors.js';
import { requireSettings, type Table } from '../../../src/grid/table.js';
import { perObject } from '../../../src/relic/memo.js';
import {
  LOCAL_DENSITY,
  type LocalHalo,
  momentumPerRootOf,
  speedPerRoot,
} from '../../../src/relic/signals/direct/recoil.js';
import {
  NUCLEON_KEYS,
  nucleonAmplitudes,
  type Scatterer,
  type Scatterers,
  scattererList,
} from '../../../src/relic/signals/direct/scatterer.js';
import { type Velocities, velocitiesOrStandard } from '../../../src/relic/signals/direct/velocities.js';
import { positive } from '../../../src/relic/signals/settings.js';
import { brief, refuseUnknownKeys } from '../../../src/wording.js';
import { arrayOf, storedRows, unsound } from '../stored-axis.js';

/** The weights of one row, from one node on. */
interface Run {
  readonly row: number;
  readonly from: number;
  readonly values: Float64Array;
}

const KEYS = new Set(['density', 'velocities']);
/** A propagator may differ from the table's by this much over its energies. */
const SAME_RANGE = 4e-5;

const mismatch = (message: string): InputError => new InputError('SETTINGS_MISMATCH', `${message} Fill it anew.`);

class RecoilPlan {
  readonly bins: number;
  /** By mass. */
  private readonly runs: Run[][];
  /** 1/M² of the mediator. */
  private readonly range2: number;
  private readonly heaviest: number;
  /** The first node that has a weight, and the one after the last. */
  private readonly reach: [number, number];
  /** The latest halo, its η at the nodes, and its contraction at one mass. */
  private velocities: Velocities | undefined;
  private readonly eta: Float64Array;
  private place = -1;
  private readonly folded: Float64Array;

  constructor(private readonly table: Table) {
    requireSettings(table, RECOIL_TABLE, {});
    const array = arrayOf(table, 'weight', ['mass', 'product', 'bin', 'speed']);
    const { mass, product, bin, edge, speed } = table.axes;
    const { mediatorMass, nuclei } = table.settings;
    if (product.length !== RECOIL_PRODUCTS || edge?.length !== bin.length + 1 || !Array.isArray(nuclei))
      throw unsound('its axes and settings are not those of a recoil table');
    this.bins = bin.length;
    this.range2 = typeof mediatorMass === 'number' ? 1 / mediatorMass ** 2 : 0;
    this.heaviest = Math.max(...nuclei.map((nucleus) => Number(nucleus.A)));
    this.eta = new Float64Array(speed.length);
    this.runs = Array.from(mass, () => []);
    const rows = RECOIL_PRODUCTS * this.bins;
    this.folded = new Float64Array(rows);
    for (const [row, from, values] of storedRows(array, speed.length))
      this.runs[Math.floor(row / rows)].push({ row: row % rows, from, values });
    this.reach = [speed.length, 0];
    for (const { from, values } of this.runs.flat())
      this.reach = [Math.min(this.reach[0], from), Math.max(this.reach[1], from + values.length)];
  }

  /** [product][bin] for this particle in this halo. */
  fold(scatterer: Scatterer, velocities: Velocities): Float64Array {
    const { eta, folded } = this;
    const { speed } = this.table.axes;
    const place = this.placeOf(scatterer);
    if (velocities !== this.velocities) {
      const most = speed[speed.length - 1];
      if (velocities.fastest > most)
        throw mismatch(
          `The table was made with maxSpeed = ${most} km/s, but the halo reaches ${brief(velocities.fastest)}.`,
        );
      for (let k = this.reach[0], end = this.reach[1]; k < end; k++) eta[k] = velocities.meanInverse(speed[k]);
    } else if (place === this.place) return folded;
    this.velocities = velocities;
    this.place = place;
    folded.fill(0);
    const end = Math.ceil(velocities.fastest / speed[1]);
    for (const { row, from, values } of this.runs[place]) {
      let sum = 0;
      for (let k = 0, count = Math.min(values.length, end - from); k < count; k++) sum += values[k] * eta[from + k];
      folded[row] += sum;
    }
    return folded;
  }

  private placeOf({ mass, exchanges }: Scatterer): number {
    const { mass: masses, edge, speed } = this.table.axes;
    const place = masses.findIndex((each) => Math.abs(each - mass) <= 1e-7 * mass);
    if (place < 0) {
      const nearest = masses.reduce((best, each) => (Math.abs(each - mass) < Math.abs(best - mass) ? each : best));
      throw mismatch(`The table has no mass of ${brief(mass, 8)} GeV; the nearest is ${brief(nearest, 8)}.`);
    }
    const root = Math.min(Math.sqrt(edge[this.bins]), speed[speed.length - 1] / speedPerRoot(mass, this.heaviest));
    const q2 = (root * momentumPerRootOf(this.heaviest)) ** 2;
    for (const exchange of exchanges) {
      const range2 = exchange.mediatorMass === undefined ? 0 : 1 / exchange.mediatorMass ** 2;
      if (Math.abs(range2 - this.range2) * q2 <= SAME_RANGE * (1 + this.range2 * q2)) continue;
      if (NUCLEON_KEYS.every((key) => exchange[key] === 0)) continue;
      const [made, wanted] = [this.range2, range2].map((each) =>
        each > 0 ? `a mediator of ${brief(each ** -0.5)} GeV` : 'a contact',
      );
      throw mismatch(`The table was made for ${made}, but ${wanted} is asked for.`);
    }
    return place;
  }
}

const planOf = perObject((table: Table) => new RecoilPlan(table));

/** The events in 1/(kg day) in each bin of a recoil table. */
export function recoilOfTable(table: Table, darkMatter: Scatterers, halo: LocalHalo = {}): Float64Array {
  refuseUnknownKeys(halo, KEYS, 'recoilOfTable');
  const density = positive(halo.density ?? LOCAL_DENSITY, 'density');
  const plan = planOf(table);
  const { bins } = plan;
  const velocities = velocitiesOrStandard(halo.velocities);
  const events = new Float64Array(bins);
  for (const scatterer of scattererList(darkMatter)) {
    const folded = plan.fold(scatterer, velocities);
    const { siProton: p, siNeutron: n, sdProton, sdNeutron } = nucleonAmplitudes(scatterer);
    const [scalar, vector] = [sdProton + sdNeutron, sdProton - sdNeutron];
    const products = [p * p, p * n, n * n, scalar * scalar, scalar * vector, vector * vector];
    for (let bin = 0; bin < bins; bin++) {
      let sum = 0;
      for (let s = 0; s < RECOIL_PRODUCTS; s++) sum += products[s] * folded[s * bins + bin];
      if (sum > 0) events[bin] += (sum * density * scatterer.fraction) / scatterer.mass;
    }
  }
  return events;
}
