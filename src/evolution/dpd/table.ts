import { DPD_TABLE } from '../../../schemas/multiparton-names.js';
import { InputError } from '../../errors.js';
import { createTable, requireSettings, type Table } from '../../grid/table.js';
import { PARTONS } from '../../pdf/error-measure.js';
import { VERSION } from '../../version.js';
import { Dpd, type DpdScales } from './dpd.js';
import { type DpdTheory, Frame } from './frame.js';
import { SliceLayout } from './slice.js';

const AXES = ['parton 2', 'parton 1', 'x1', 'x2'];
const arrayName = (node: number): string => `y ${node}`;

/** Rows of `size` values, moved from one stride to another. */
function restrided(values: Float64Array, size: number, from: number, to: number): Float64Array {
  const rows = values.length / from;
  const result = new Float64Array(rows * to);
  for (let row = 0; row < rows; row++) for (let k = 0; k < size; k++) result[row * to + k] = values[row * from + k];
  return result;
}

/** A table of the kind `dpd`: x₁ x₂ F by PDG ids, in one array for each node in y. */
export function dpdToTable(dpd: Dpd): Table {
  const { frame, layout, flavours } = dpd;
  const { size, stride } = frame.x[1];
  const [first, second] = flavours.map((nf) => Float64Array.from(PARTONS.slice(6 - nf, 7 + nf)));
  const arrays = dpd.slices.map((slice, node) => [
    arrayName(node),
    { axes: AXES, values: restrided(layout.rotated(slice, 'partons'), size, stride, size) },
  ]);
  return createTable({
    kind: DPD_TABLE,
    settings: dpd.settings,
    axes: { y: frame.y.y, 'parton 1': first, 'parton 2': second, x1: frame.x[0].x, x2: frame.x[1].x },
    arrays: Object.fromEntries(arrays),
    provenance: { history: [`evolved by gridfold ${VERSION}`] },
  });
}

export function dpdFromTable(table: Table): Dpd {
  requireSettings(table, DPD_TABLE, {});
  const { mu, flavours, cut, ...theory } = table.settings as unknown as DpdTheory & DpdScales & { cut: boolean };
  const frame = new Frame(theory);
  const stops = frame.stops(mu, flavours);
  const layout = new SliceLayout(frame.x, [stops[0].nf, stops[1].nf]);
  const { size, stride } = frame.x[1];
  const slices = Array.from(frame.y.y, (_, node) => {
    const array = table.arrays[arrayName(node)];
    if (array?.values.length !== (layout.length / stride) * size || array.runs !== undefined) {
      throw new InputError(
        'INVALID_TABLE',
        `The array "${arrayName(node)}" of the distribution is missing, or does not fit its settings.`,
      );
    }
    return layout.rotated(restrided(array.values, size, size, stride), 'lanes');
  });
  return new Dpd(frame, stops, cut, slices);
}
