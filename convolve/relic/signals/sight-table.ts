import { LINE_OF_SIGHT_TABLE } from '../../../schemas/signal-names.js';
import { InputError } from '../../../src/errors.js';
import { requireSettings, type Table } from '../../../src/grid/table.js';
import { perObject } from '../../../src/relic/memo.js';
import { type Emission, type Halo, powerTail, requireHalo } from '../../../src/relic/signals/indirect/halo.js';
import { denseOf, unsound } from '../stored-axis.js';

/** Over the result: the largest part of it that may swing from node to node, as at the edge of a cut profile. */
const ROUGHEST = 2e-4;
/** The nodes on each side in the tenth difference. */
const REACH = 5;

const planOf = perObject((table: Table) => {
  requireSettings(table, LINE_OF_SIGHT_TABLE, {});
  const lengths = denseOf(table, 'length', ['region', 'radius']);
  const ends = denseOf(table, 'endLength', ['region', 'end']);
  const { radius, end } = table.axes;
  if (radius.length <= 2 * REACH || end.length !== 2) throw unsound('its axes are not those of a line-of-sight table');
  const [values, swings] = [0, 1].map(() => new Float64Array(radius.length));
  return { radius, lengths, ends, solidAngles: denseOf(table, 'solidAngle', ['region']), values, swings };
});

function fold(table: Table, halo: Halo, emission: Emission): Float64Array {
  const { radius, lengths, ends, solidAngles, values: f, swings } = planOf(table);
  requireHalo(halo, emission);
  const { sunDistance, [emission]: source } = halo;
  if (sunDistance !== table.settings.sunDistance) requireSettings(table, LINE_OF_SIGHT_TABLE, { sunDistance });
  const last = radius.length - 1;
  for (let k = 0; k <= last; k++) f[k] = source(radius[k]);
  for (let k = REACH; k <= last - REACH; k++) {
    const even = 252 * f[k] + 120 * (f[k - 2] + f[k + 2]) + 10 * (f[k - 4] + f[k + 4]);
    const odd = 210 * (f[k - 1] + f[k + 1]) + 45 * (f[k - 3] + f[k + 3]) + f[k - 5] + f[k + 5];
    swings[k] = Math.abs(even - odd) / 1024;
  }
  const [inward, outward] = [radius[1] / radius[0], radius[last] / radius[last - 1]];
  const factors = new Float64Array(solidAngles.length);
  for (let region = 0, at = 0; region < factors.length; region++) {
    const [inner, outer] = [ends[2 * region], ends[2 * region + 1]];
    const growth = solidAngles[region] === 0 ? inward : inward * inward * inward;
    let sum =
      powerTail(inner * f[0], inner * growth * f[1], Math.log(inward), 'centre') +
      powerTail(outer * f[last], (outer * f[last - 1]) / outward, Math.log(outward), 'edge');
    let rough = 0;
    for (let k = 0; k <= last; k++, at++) {
      sum += lengths[at] * f[k];
      rough += Math.abs(lengths[at]) * swings[k];
    }
    if (rough > ROUGHEST * sum)
      throw new InputError(
        'OUT_OF_RANGE',
        `The halo changes too sharply for the nodes of the table, in region ${region}. Compute it without the table.`,
      );
    factors[region] = sum;
  }
  return factors;
}

/** As `jFactor`, for each region of a line-of-sight table and any smooth halo. */
export const jFactorsOfTable = (table: Table, halo: Halo): Float64Array => fold(table, halo, 'annihilation');

/** The same as `dFactor`. */
export const dFactorsOfTable = (table: Table, halo: Halo): Float64Array => fold(table, halo, 'decay');
