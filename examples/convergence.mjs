// How the interpolation error of a Drell-Yan bin falls with nodes and order: node examples/convergence.mjs
import { compareWithDirectSum, drellYan, fillProcess, toyPdf } from 'gridfold';

const z = drellYan({ boson: 'gamma-z', energy: 13_000, bins: { mass: 91.1876, rapidity: [0, 1, 2, 3] } });
const quiet = { onWarning: () => {} };

/** The largest |grid/direct - 1| of the bins. @param {import('gridfold').XAxisOptions} x @returns {string} */
function error(x) {
  const grid = fillProcess(z, { events: 2000, warmUp: 2000, axes: { x }, ...quiet });
  const { bins } = compareWithDirectSum(grid, toyPdf, quiet);
  return Math.max(...bins.map((bin) => Math.abs(bin.relativeDifference))).toExponential(0);
}

console.table(
  [10, 20, 40].map((nodes) => ({
    nodes,
    'order 1': error({ nodes, order: 1 }),
    'order 3': error({ nodes, order: 3 }),
    'order 5': error({ nodes, order: 5 }),
    spline: error({ nodes, interpolation: 'spline' }),
    Chebyshev: error({ nodes, interpolation: 'chebyshev' }),
  })),
);
