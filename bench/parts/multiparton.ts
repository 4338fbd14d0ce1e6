import { createDpd, evolveTwist3, Twist3Kernels, twist3Kernels, twist3Operator } from 'gridfold/multiparton';
import { printTable, printTargets, ratioHeadings, ratioRow } from '../report.js';
import { sink, type Timing, time } from '../timing.js';

/** The stated baseline in seconds: honeycomb's nine kernels on 60 x 15 nodes, and one evolution. */
const [KERNELS, EVOLUTION] = [201, 0.6];

const timed = (job: (call: number) => number): Timing =>
  time((call) => {
    sink[0] = job(call);
  }, 3);

function doublePartons(): void {
  const pdf = {
    g: '1.7 x^-0.1 (1-x)^5',
    u_v: '5.1 x^0.8 (1-x)^3',
    d_v: '3.1 x^0.8 (1-x)^4',
    ubar: '0.2 x^-0.1 (1-x)^7',
    dbar: 'ubar',
  };
  const theory = {
    order: 'NNLO',
    mu0: Math.SQRT2,
    alphas: { value: 0.35, mu: Math.SQRT2 },
    masses: { c: Math.SQRT2, b: 4.5 },
  } as const;
  const y = [
    { from: 1 / 7000, points: 24, map: 'power' },
    { from: 1, points: 24, map: 'gaussian' },
  ] as const;
  const before = process.memoryUsage().rss;
  const dpd = createDpd({ ...theory, grid: { y }, input: { form: 'product', pdf, width: 5 }, mu: 15 });
  sink[0] = dpd.evolve({ mu: 150 }).slices[0][0];
  const grown = process.memoryUsage().rss - before;
  const size = 8 * 121 * 54 * 54 * 48;
  printTargets('Double parton distributions', [
    [
      '121 pairs on 54 x 54 x 48 nodes, NNLO, 15 to 150 GeV',
      timed((call) => dpd.evolve({ mu: 150 + 1e-3 * call }).slices[0][0]),
      0.4,
    ],
  ]);
  console.log(
    `With its start and result the process grew by ${(grown / size).toFixed(2)} times the ${(size / 1e6).toFixed(0)} MB of one (limit 3).`,
  );
}

function twistThree(): void {
  const h = '(1-x1^2) (1-x2^2) (1-x3^2)';
  const quark = (letter: string, factor: number): Record<string, string> => ({
    [`T_${letter}`]: `${factor} cos(4 x2) h`,
    [`DT_${letter}`]: `h (sin(pi x2) + ${factor} (x1^2 - x3^2))`,
    [`E_${letter}`]: `${factor} h (1 + x1 - x3)`,
    [`H_${letter}`]: 'h sin(pi x2)',
  });
  const input = {
    definitions: { h },
    ...quark('u', 1),
    ...quark('d', 2),
    ...quark('s', 3),
    'T3F+': 'h r sin(x1 - x3)',
    'T3F-': 'h r cos(x1 - x3)',
  };
  const theory = { mu0: 1, mu: 100, alphas: '4 pi / (11 (log(mu2) + 3))' };
  const grid = { degree: 1, angles: 60, rings: 15 };
  const kernels = Twist3Kernels.fromTable(twist3Kernels(grid).toTable());
  const operator = twist3Operator({ ...theory, kernels });
  const fine = twist3Kernels();
  printTable('Twist-3 evolution', ratioHeadings('honeycomb'), [
    ratioRow(
      'nine kernels, 60 x 15, linear',
      timed(() => twist3Kernels(grid).grid.size),
      KERNELS,
      50,
    ),
    ratioRow(
      'all functions, 1 to 100 GeV, from those kernels',
      timed(() => evolveTwist3({ ...theory, input, kernels }).nf),
      EVOLUTION,
      5,
    ),
    ratioRow(
      'the same from their operator',
      timed(() => operator.apply(input).nf),
      EVOLUTION,
    ),
    ratioRow(
      'nine kernels, default grid',
      timed(() => twist3Kernels().grid.size),
      KERNELS,
    ),
    ratioRow(
      'all functions, default grid',
      timed(() => evolveTwist3({ ...theory, input, kernels: fine }).nf),
      EVOLUTION,
    ),
  ]);
}

export function run(): void {
  doublePartons();
  twistThree();
}
