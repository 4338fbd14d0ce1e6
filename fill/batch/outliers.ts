/** What one shard alone gives for each bin. */
export interface Estimates {
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

export interface Outlier {
  readonly bin: number;
  /** From the median of the shards, in units of their usual scatter. */
  readonly distance: number;
}

/** Monte Carlo weights have long tails, and a campaign has thousands of bins and shards. */
const FAR = 8;
const FEWEST_SHARDS = 3;
/** The median absolute deviation of a normal distribution is its σ over this. */
const TO_SIGMA = 1.4826;

function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * The shards that lie far from the others, each with its worst bin. A shard's own error is no measure, since one huge
 * weight raises it as much as the value. Bins that most shards leave empty, or sum by a fixed rule, are not judged.
 */
export function findOutliers(shards: ReadonlyMap<number, Estimates>): Map<number, Outlier> {
  const found = new Map<number, Outlier>();
  const all = [...shards.values()];
  if (all.length < FEWEST_SHARDS) return found;
  for (const bin of all[0].values.keys()) {
    const centre = median(all.map(({ values }) => values[bin]));
    const error = median(all.map(({ errors }) => errors[bin]));
    if (error === 0) continue;
    const scatter = Math.max(error, TO_SIGMA * median(all.map(({ values }) => Math.abs(values[bin] - centre))));
    for (const [shard, { values }] of shards) {
      const distance = Math.abs(values[bin] - centre) / scatter;
      if (distance > (found.get(shard)?.distance ?? FAR)) found.set(shard, { bin, distance });
    }
  }
  return found;
}
