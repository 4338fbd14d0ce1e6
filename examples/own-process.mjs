// A process of one's own, F2 at LO in bins of x: node examples/own-process.mjs
import { convolve, fillProcess, toyPdf } from 'gridfold';

const edges = [0.001, 0.01, 0.1, 0.5];

/** @type {import('gridfold').Process} */
const f2 = {
  name: 'f2',
  grid: { bins: edges, orders: [{}], channels: 'dis', convolutions: [2212] },
  dimensions: 1,
  regions: edges.length - 1,
  generate([u], emit, bin) {
    const width = edges[bin + 1] - edges[bin];
    const x = edges[bin] + u * width;
    // F2 is x times channel 0, the quarks weighted by their squared charge; the width is dx/du.
    emit({ bin, order: 0, channel: 0, x, scale2: 100, weight: x * width });
  },
};

const grid = fillProcess(f2, { events: 20_000 });
console.log('F2 averaged over each bin, with the toy PDF:', [...convolve(grid, toyPdf)]);
