import { toyPdf } from 'gridfold';
import { evolve, fillDisGrid, StructureSplines } from 'gridfold/evolution';
import { printTargets } from '../report.js';
import { sink, time } from '../timing.js';

const masses = { c: Math.SQRT2, b: 4.5, t: 175 };

export function run(): void {
  const input = (pid: number, x: number): number => toyPdf.xfxQ2(pid, x, 2);
  const pdf = evolve({
    order: 'NNLO',
    mu0: Math.SQRT2,
    alphas: { value: 0.35, mu: Math.SQRT2 },
    masses,
    input,
    xMin: 1e-5,
  });
  const splines = new StructureSplines(
    { observable: 'F2' },
    { x: { min: 1e-5, max: 1, nodes: 20 }, q2: { min: 25, max: 3e4, nodes: 10 } },
  );
  const filling = time(() => {
    sink[0] = splines.fill(pdf).value(0.1, 100);
  });

  const spline = splines.fill(pdf);
  const places = Float64Array.from({ length: 2048 }, (_, k) =>
    k % 2 === 0 ? 1e-5 ** ((k * 0.381966) % 1) : 25 * 1200 ** ((k * Math.SQRT1_2) % 1),
  );
  const value = time((call) => {
    sink[0] = spline.value(places[(2 * call) & 2047], places[((2 * call) & 2047) + 1]);
  });

  // As at HERA in range, but no two points share their x or their scale.
  const points = Array.from({ length: 1145 }, (_, k) => {
    const q2 = 3.5 * 1e4 ** (((k + 0.5) / 1145) ** 2);
    const least = q2 / (0.95 * 318 ** 2);
    return { x: least * (0.65 / least) ** (((k * 0.618034) % 1) ** 2), q2 };
  });
  const grid = time(() => {
    sink[0] = fillDisGrid(
      { observable: 'reduced', order: 'NNLO', exchange: 'neutral', energy: 318, masses },
      points,
    ).blocks.length;
  }, 4);
  printTargets('Structure functions at NNLO', [
    ['F2 spline on 20 x 10 nodes', filling, 1e-3],
    ['a value of it', value, 100e-9],
    ['grid of 1145 cross sections, with logarithms', grid, 1],
  ]);
}
