import { type Grid, type Pdf, toDense } from '../../index.js';
import { partonsOf } from '../../src/grid/partons.js';
import { scaleOf } from '../../src/grid/scale-forms.js';

/** The convolution as it is defined, weight by weight. `sizes` sums absolute values, as the scale of rounding. */
export function naiveConvolution(grid: Grid, pdfs: Pdf[], { xiR = 1, xiF = 1, xiA = 1 } = {}) {
  const values = grid.bins.map(() => 0);
  const sizes = grid.bins.map(() => 0);
  const { axes, renormalisation, factorisation, fragmentation } = grid.scales;
  for (const block of grid.blocks) {
    const order = grid.orders[block.order];
    const shape = block.nodes.map((nodes) => nodes.length);
    toDense(block, shape).forEach((weight, position) => {
      if (weight === 0) return;
      const at = shape.map(
        (length, k) => block.nodes[k][Math.floor(position / shape.slice(k + 1).reduce((a, b) => a * b, 1)) % length],
      );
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
        grid.convolutions.forEach(({ type, hadron }, k) => {
          const x = at[axes + k];
          const q2 = type.includes('fragmentation') ? muA2 : muF2;
          const parts = partonsOf(entry.pids[k], grid.basis, hadron < 0).map(
            ([pid, c]) => (c * pdfs[k].xfxQ2(pid, x, q2)) / x,
          );
          term *= parts.reduce((a, b) => a + b);
          size *= parts.reduce((a, b) => a + Math.abs(b), 0);
        });
        values[block.bin] += term;
        sizes[block.bin] += size;
      }
    });
  }
  return { values, sizes };
}
