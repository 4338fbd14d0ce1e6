import { gaussLegendre } from '../src/numerics/gauss-legendre.js';
import { Random } from '../src/numerics/random.js';
import type { Vegas } from '../src/numerics/vegas.js';

/** Writes point number `index` of a sample, and returns its weight in the integral. */
export type Sampler = (index: number, point: Float64Array) => number;

/** `stream` tells this sample from all others of the run; `events` is the number that the integral is shared among. */
export function vegasSampler(vegas: Vegas, stream: readonly number[], events: number): Sampler {
  const random = new Random(...stream);
  return (_, point) => vegas.sample(random, point) / events;
}

/** The points of a Gauss-Legendre product rule with `perAxis` on each axis. */
export function gaussSampler(perAxis: number): Sampler {
  const { nodes, weights } = gaussLegendre(perAxis);
  return (index, point) => {
    let weight = 1;
    for (let d = point.length - 1, rest = index; d >= 0; d--, rest = Math.floor(rest / perAxis)) {
      point[d] = nodes[rest % perAxis];
      weight *= weights[rest % perAxis];
    }
    return weight;
  };
}
