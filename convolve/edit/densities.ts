import { type Grid, isFragmentation } from '../../src/grid/grid.js';
import { partonsOf } from '../../src/grid/partons.js';
import { type ScaleForm, scaleOf } from '../../src/grid/scale-forms.js';
import { finiteDensity, type Pdf } from '../../src/pdf/pdf.js';

/** The number density of an id of a channel, at the nodes of a weight: first the scales, then each x. */
export type Density = (id: number, at: Float64Array) => number;

/** The densities of one convolution at the central scale. Each is evaluated once. */
export function densityOf(
  { convolutions, scales, basis }: Grid,
  convolution: number,
  pdf: Pdf,
  conjugate: boolean,
): Density {
  const form = (isFragmentation(convolutions[convolution]) ? scales.fragmentation : scales.factorisation) as ScaleForm;
  const known = new Map<number, Map<number, Map<number, number>>>();
  const inner = <T>(map: Map<number, Map<number, T>>, key: number): Map<number, T> =>
    map.get(key) ?? (map.set(key, new Map()).get(key) as Map<number, T>);
  return (id, at) => {
    const q2 = scaleOf(form, at);
    const x = Math.min(1, at[scales.axes + convolution]);
    const atPoint = inner(inner(known, q2), x);
    let density = atPoint.get(id);
    if (density === undefined) {
      density =
        partonsOf(id, basis, conjugate).reduce(
          (sum, [pid, coefficient]) => sum + coefficient * finiteDensity(pdf, pid, x, q2),
          0,
        ) / x;
      atPoint.set(id, density);
    }
    return density;
  };
}
