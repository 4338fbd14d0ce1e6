import { type ArrayPlan, createGrid, createPlan, type Grid, summariseGrid, toyPdf } from 'gridfold';
import { instructionSets } from '../../src/kernels/backends.js';
import type { NativeKernels } from '../../src/kernels/native.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { printFigures } from '../report.js';
import { TEST_BINS, testBlocks, testHeader } from '../test-grid.js';
import { bestOfEach, duration, sink } from '../timing.js';

const MEMBERS = 100;
const SPIN_ROUNDS = 5e6;
/** The multiply-adds in a round of `spin`. */
const ROUND = 96;

function tabulated(grid: Grid, members: number, threads: number): () => void {
  const plan: ArrayPlan = createPlan(grid, { members, threads });
  const [{ x, q2, pids }] = plan.nodes;
  const densities = Float64Array.from({ length: x.length * pids.length }, (_, k) => {
    const node = Math.floor(k / pids.length);
    return toyPdf.xfxQ2(pids[k % pids.length], x[node], q2[node]) + 0.01;
  });
  for (let member = 0; member < members; member++)
    plan.set(
      member,
      densities.map((value) => value * (1 + member / 1000)),
      plan.couplingScales.map((mu2) => toyPdf.alphasQ2(mu2)),
    );
  const out = new Float64Array(members * plan.bins.length);
  return () => {
    sink[0] = plan.run(out)[0];
  };
}

/** Against what one core can do, as the addon measures it in turn with each job. Only stored weights count, and no padding. */
export function run(): void {
  if (instructionSets().length === 0) {
    console.log('\nSKIPPED limits: without the addon, the limits of the core cannot be measured.');
    return;
  }
  const grid = createGrid({
    ...testHeader(TEST_BINS),
    blocks: Array.from({ length: TEST_BINS }, (_, bin) => testBlocks(bin)).flat(),
  });
  const { weights } = summariseGrid(grid);
  const workspace = new Workspace(weights, 'native');
  const address = workspace.allocate(weights);
  workspace.reals.fill(1, address, address + weights);
  const core = workspace.kernels as NativeKernels;
  const stream = (): void => {
    sink[0] = core.stream(address, weights);
  };
  const spin = (): void => {
    sink[0] = core.spin(SPIN_ROUNDS);
  };
  const [read, one] = bestOfEach([stream, tabulated(grid, 1, 1)], 100);
  const [spun, batch, onTwo] = bestOfEach([spin, tabulated(grid, MEMBERS, 1), tabulated(grid, MEMBERS, 2)], 40);
  const [bandwidth, peak] = [(8 * weights) / read, (ROUND * SPIN_ROUNDS) / spun];
  const [ofBandwidth, ofPeak] = [read / one, (MEMBERS * weights) / batch / peak];
  const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;
  printFigures(`The test grid of ${weights} weights, with the PDFs already tabulated`, [
    {
      job: 'test grid, one PDF',
      time: duration(one),
      figure: `${percent(ofBandwidth)} of ${(bandwidth / 1e9).toFixed(0)} GB/s`,
      target: '70%',
      met: ofBandwidth >= 0.7,
    },
    {
      job: `test grid, ${MEMBERS} PDFs`,
      time: duration(batch),
      figure: `${percent(ofPeak)} of ${((2 * peak) / 1e9).toFixed(0)} GFLOP/s`,
      target: '60%',
      met: ofPeak >= 0.6,
    },
    {
      job: `test grid, ${MEMBERS} PDFs on two threads`,
      time: duration(onTwo),
      figure: `${(batch / onTwo).toFixed(2)} x one thread`,
      target: '1.8 x',
      met: batch / onTwo >= 1.8,
    },
  ]);
}
