import type { Grid } from '../../src/grid/grid.js';
import { sameNode } from '../../src/grid/maps.js';
import { counted } from '../../src/wording.js';
import { normalise } from '../normalise.js';
import { commonUnit, type Distribution, type Fail, isSingle, mapped, paired, single } from './distribution.js';

/** A function of whole distributions. `index` reads an argument that must be a plain whole number. */
interface BinFunction {
  readonly counts: readonly number[];
  make(args: readonly Distribution[], index: (place: number) => number, fail: Fail): Distribution;
}

const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** The unit of the size of a bin, where it is the width in the one dimension; otherwise it is not known. */
function sizeUnit({ bins, dimensions }: Distribution): string | undefined {
  if (bins.every(({ normalisation }) => normalisation === 1)) return '';
  const isWidth =
    dimensions.length === 1 &&
    bins.every(({ limits: [[low, high]], normalisation }) => Math.abs((high - low) / normalisation - 1) < 1e-9);
  return isWidth ? dimensions[0].unit : undefined;
}

function integrated(a: Distribution): Distribution {
  const size = sizeUnit(a) ?? 'bin size';
  const unit =
    !size || !a.unit ? a.unit : a.unit.endsWith(`/${size}`) ? a.unit.slice(0, -size.length - 1) : `${a.unit} x ${size}`;
  const sums = mapped(a, unit, (values) => values.map((value, k) => value * a.bins[k].normalisation));
  return { ...sums, bins: a.bins.map((bin) => ({ ...bin, normalisation: 1 })) };
}

function summed(a: Distribution): Distribution {
  return single((inputs) => total(a.evaluate(inputs)), a.unit);
}

function normalised(a: Distribution): Distribution {
  const header: Pick<Grid, 'bins' | 'denominators'> = a;
  const [bins, size] = [[...a.bins.keys()], sizeUnit(a)];
  return mapped(a, size ? `1/${size}` : '', (values) =>
    // An order that vanishes has no shape, and the caller says so.
    values.every((value) => value === 0)
      ? values.map(() => Number.NaN)
      : normalise(header, { values, bins, parts: [0] }, values),
  );
}

function slice(a: Distribution, first: number, last: number, fail: Fail): Distribution {
  if (!(first <= last && last < a.bins.length))
    fail(`there are no bins ${first} to ${last} among ${a.bins.length}. They count from 0`);
  return { ...mapped(a, a.unit, (values) => values.subarray(first, last + 1)), bins: a.bins.slice(first, last + 1) };
}

const mirror = (a: Distribution): Distribution => mapped(a, a.unit, (values) => values.toReversed());

function asymmetry(a: Distribution, b: Distribution, fail: Fail): Distribution {
  commonUnit(a, b, fail);
  return paired(a, b, '', (left, right) => (left - right) / (left + right), fail);
}

/** Of the upper half of the bins against their mirror images in the lower. */
function forwardBackward(a: Distribution, fail: Fail): Distribution {
  const { bins } = a;
  const edges = bins.flatMap(({ limits }) => limits.flat());
  const span = edges[edges.length - 1] - edges[0];
  const isMirrored = edges.every((edge, k) => sameNode(span, edge + edges[edges.length - 1 - k] - 2 * edges[0]));
  if (a.dimensions.length !== 1 || bins.length % 2 !== 0 || !isMirrored)
    fail('asymmetry(a) needs an even number of bins in one dimension, which lie symmetrically');
  return slice(asymmetry(a, mirror(a), fail), bins.length / 2, bins.length - 1, fail);
}

function cumulative(a: Distribution): Distribution {
  const sums = integrated(a);
  return mapped(sums, sums.unit, (values) => {
    for (let k = 1; k < values.length; k++) values[k] += values[k - 1];
    return values;
  });
}

const ofOne = (make: (a: Distribution) => Distribution): BinFunction => ({ counts: [1], make: ([a]) => make(a) });

export const BIN_FUNCTIONS: ReadonlyMap<string, BinFunction> = new Map(
  Object.entries<BinFunction>({
    sum: ofOne(summed),
    integral: ofOne((a) => summed(integrated(a))),
    integrated: ofOne(integrated),
    normalised: ofOne(normalised),
    normalized: ofOne(normalised),
    cumulative: ofOne(cumulative),
    mirror: ofOne(mirror),
    asymmetry: { counts: [1, 2], make: ([a, b], _, fail) => (b ? asymmetry(a, b, fail) : forwardBackward(a, fail)) },
    bin: { counts: [2], make: ([a], index, fail) => summed(slice(a, index(1), index(1), fail)) },
    bins: { counts: [3], make: ([a], index, fail) => slice(a, index(1), index(2), fail) },
    like: {
      counts: [2],
      make([a, b], _, fail) {
        if (a.bins.length !== b.bins.length || isSingle(b))
          fail(`like needs equally many bins, not ${a.bins.length} and ${counted(b.bins.length, 'bin')}`);
        return { bins: b.bins, dimensions: b.dimensions, unit: a.unit, evaluate: a.evaluate };
      },
    },
  }),
);
