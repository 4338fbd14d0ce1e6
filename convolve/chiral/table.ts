import { type VolumeRecord, volumeRecordSchema } from '../../schemas/chiral.js';
import { MESON_QUANTITIES, type MesonQuantity, VOLUME_TABLE } from '../../schemas/chiral-names.js';
import type { StoredSunsets } from '../../src/chiral/finite-volume.js';
import { type MesonInputs, mesonInputs } from '../../src/chiral/inputs.js';
import { requirePositive } from '../../src/chiral/loops/arguments.js';
import { ENVELOPE_NODES, pivotScale2, TABLE_AXES } from '../../src/chiral/table-form.js';
import { InputError } from '../../src/errors.js';
import { readTable } from '../../src/formats/files.js';
import { requireSettings, type Table } from '../../src/grid/table.js';
import { ChebyshevTensor } from '../../src/numerics/chebyshev-tensor.js';
import { axisOf } from '../../src/numerics/table-range.js';
import { denseInterpolant } from '../../src/numerics/tensor-contraction.js';
import { packageFile } from '../../src/package-files.js';
import { validate } from '../../src/validate.js';
import { brief } from '../../src/wording.js';

/** The stored finite-volume parts 6RV, ready for look-up. */
export class VolumeTable implements StoredSunsets {
  readonly record: VolumeRecord;
  private readonly storedAt: (place: readonly number[]) => Float64Array;
  private readonly envelope: ChebyshevTensor;

  constructor(table: Table) {
    requireSettings(table, VOLUME_TABLE, {});
    const fail = (problem: string): InputError =>
      new InputError('INVALID_TABLE', `The finite-volume table is not sound: ${problem}.`);
    this.record = validate(volumeRecordSchema, table.settings, fail);
    const axes = this.record.ranges.map((range, d) =>
      axisOf({ ...range, log: true }, table.axes[TABLE_AXES[d]]?.length ?? 0),
    );
    const values = table.arrays['6RV']?.values;
    if (values?.length !== axes.reduce((size, { count }) => size * count, 2 * MESON_QUANTITIES.length)) {
      throw fail('the array 6RV does not fit its axes');
    }
    this.storedAt = denseInterpolant(axes, values);
    const coarse = axes.map((axis, d) => ({ ...axis, count: ENVELOPE_NODES[d] }));
    this.envelope = new ChebyshevTensor(coarse, Float64Array.from(this.record.envelope));
  }

  numerators(inputs: MesonInputs, L: number): Float64Array {
    const { mpi, mk, meta, mu } = inputs;
    const { ranges } = this.record;
    const place = [mpi * L, mk / mpi, meta / mk].map((value, d) => {
      const { name, from, to } = ranges[d];
      if (value >= from && value <= to) return Math.log(value);
      const message = `The table covers ${name} from ${brief(from, 3)} to ${brief(to, 3)}, and not ${brief(value)}. Fill a wider one, or leave it out.`;
      throw new InputError('OUT_OF_RANGE', message);
    });
    const stored = this.storedAt(place);
    const logarithm = Math.log((mu * mu) / pivotScale2(mk));
    const out = this.envelope.evaluate(place);
    const L2 = L * L;
    for (let q = 0; q < out.length; q++) {
      const unit = L2 * L2 * (q < 3 ? L2 : 1);
      out[q] = (Math.exp(out[q] - mpi * L) * (stored[2 * q] + logarithm * stored[2 * q + 1])) / unit;
    }
    return out;
  }

  /** The parts 6RV alone: those of the squared masses in GeV², and of the decay constants in GeV. */
  twoLoop(given: Partial<MesonInputs>, L: number): Record<MesonQuantity, number> {
    requirePositive({ L });
    const inputs = mesonInputs(given);
    const n = this.numerators(inputs, L);
    const cube = inputs.fpi * inputs.fpi * inputs.fpi;
    const fourth = cube * inputs.fpi;
    return {
      mpi: n[0] / fourth,
      mk: n[1] / fourth,
      meta: n[2] / fourth,
      fpi: n[3] / cube,
      fk: n[4] / cube,
      feta: n[5] / cube,
    };
  }
}

/** Without a path, the table that comes with gridfold, which covers the masses and boxes of most lattice ensembles. */
export async function readVolumeTable(
  path: string = packageFile('grids', 'chiral', 'lattice.parquet'),
): Promise<VolumeTable> {
  return new VolumeTable(await readTable(path, { kind: VOLUME_TABLE }));
}
