import { type Grid, type Pdf, toDense } from '../../index.js';
import { partonsOf } from '../../src/grid/partons.js';
import { scaleOf } from '../../src/grid/scale-forms.js';

/** The number density of an id of a channel, and the same with every parton counted as positive. */
function density(pdf: Pdf, basis: Grid['basis'], conjugate: boolean) {
  const known = new Map();
  return (id: number, x: number, q2: number) => {
    const atScale = known.get(q2) ?? known.set(q2, new Map()).get(q2);
    const atPoint = atScale.get(x) ?? atScale.set(x, new Map()).get(x);
    if (!atPoint.has(id)) {
      const parts = partonsOf(id, basis, conjugate).map(([pid, c]) => (c * pdf.xfxQ2(pid, x, q2)) / x);
      atPoint.set(id, [parts.reduce((a, b) => a + b), parts.reduce((a, b) => a + Math.abs(b), 0)]);
    }
    return atPoint.get(id);
  };
}

/** The convolution as it is defined, weight by weight. `sizes` sums absolute values, as the scale of rounding. */
export function naiveConvolution(grid: Grid, pdfs: Pdf[], { xiR = 1, xiF = 1, xiA = 1 } = {}) {
  const values = grid.bins.map(() => 0);
  const sizes = grid.bins.map(() => 0);
  const { axes, renormalisation, factorisation, fragmentation } = grid.scales;
  const densities = grid.convolutions.map(({ hadron }, k) => density(pdfs[k], grid.basis, hadron < 0));
  for (const block of grid.blocks) {
    const order = grid.orders[block.order];
    const shape = block.nodes.map((nodes) => nodes.length);
    const strides = shape.map((_, k) => shape.slice(k + 1).reduce((a, b) => a * b, 1));
    toDense(block, shape).forEach((weight, position) => {
      if (weight === 0) return;
      const at = shape.map((length, k) => block.nodes[k][Math.floor(position / strides[k]) % length]);
      const scale = (form: typeof renormalisation, xi: number) => xi * xi * (form ? scaleOf(form, at) : 1);
      const [muR2, muF2, muA2] = [scale(renormalisation, xiR), scale(factorisation, xiF), scale(fragmentation, xiA)];
      const logs = (grid.scales.absoluteLogarithms ? [muR2, muF2, muA2] : [xiR * xiR, xiF * xiF, xiA * xiA]).map(
        Math.log,
      );
      const factor =
        pdfs[0].alphasQ2(muR2) ** order.alphas *
        logs[0] ** order.logXiR *
        logs[1] ** order.logXiF *
        logs[2] ** order.logXiA;
      for (const entry of grid.channels[block.channel].entries) {
        let term = (weight * factor * entry.factor) / grid.bins[block.bin].normalisation;
        let size = Math.abs(term);
        grid.convolutions.forEach(({ type }, k) => {
          const [sum, absolute] = densities[k](
            entry.pids[k],
            at[axes + k],
            type.includes('fragmentation') ? muA2 : muF2,
          );
          term *= sum;
          size *= absolute;
        });
        values[block.bin] += term;
        sizes[block.bin] += size;
      }
    });
  }
  return { values, sizes };
}
