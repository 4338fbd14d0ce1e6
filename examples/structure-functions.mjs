// Structure functions directly, as a grid and as a spline, and QCDNUM's named densities.
import { convolve, toyPdf } from 'gridfold';
import {
  combineDensities,
  evolve,
  fillDisGrid,
  Qcdnum,
  StructureSplines,
  structureFunctions,
} from 'gridfold/evolution';

const masses = { c: 1.43, b: 4.81 };
const pdf = evolve({
  order: 'NLO',
  mu0: 1.4,
  alphas: { value: 0.118, mu: 91.1876 },
  masses,
  xMin: 1e-4,
  input: (pid, x) => toyPdf.xfxQ2(pid, x, 2),
});

const points = [{ x: 0.01, q2: 100 }];
const [direct] = structureFunctions(pdf, { observable: 'F2' }, points);
const [folded] = convolve(fillDisGrid({ observable: 'F2', order: 'NLO', masses }, points), pdf);
const spline = new StructureSplines({ observable: 'F2' }, { x: { min: 1e-4, max: 1 }, q2: { min: 4, max: 1e4 } }).fill(
  pdf,
);
console.log(`F2: direct ${direct.toFixed(6)}, grid ${folded.toFixed(6)}, spline ${spline.value(0.01, 100).toFixed(6)}`);

const analysis = new Qcdnum({ grid: { x: { min: 1e-4, nodes: 60 }, q2: { min: 4, max: 1e4, nodes: 30 } } });
const { singlet } = analysis.singlet({
  q02: 4,
  singlet: (x) => x ** -0.1 * (1 - x) ** 4,
  gluon: (x) => 1.7 * x ** -0.1 * (1 - x) ** 5,
});
const difference = analysis.nonSinglet('difference', { q02: 4, values: (x) => 2 * x ** 0.8 * (1 - x) ** 3 });
const proton = combineDensities([
  [5 / 18, singlet],
  [1 / 6, difference],
]);
console.log(
  `F2 of a combination of named densities: ${analysis.structureFunction('F2', proton, 0.01, 100).toFixed(4)}`,
);
