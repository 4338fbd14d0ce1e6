import { Memo } from '../../memo.js';
import { invertMatrix } from '../../numerics/linear.js';
import { multiplyMatrices } from '../../numerics/product.js';
import { shiftedPowers } from '../../qcd/beta.js';
import { MATCHING_PARTS, type MatchingPart } from '../../qcd/series.js';
import { GLUON_LANE, laneCount, plusLane, SINGLET, VALENCE } from './basis.js';
import { kernelMatrix } from './convolution.js';
import { type Block, FlavourOperator, identityBlock, weightedSum } from './operator.js';
import type { Theory } from './theory.js';
import type { NodeGrid } from './x-grid.js';

type Matrices = Record<MatchingPart, Float64Array>;

/** The whole matching above `light` flavours, part by part, in powers of the coupling at μR. */
function matchingMatrices(theory: Theory, grid: NodeGrid, light: number): Matrices {
  const a = theory.a({ q2: theory.flavours.threshold(light), nf: light + 1 });
  const logarithm = theory.flavours.logarithm(light);
  const powers = shiftedPowers(light + 1, Math.log(theory.ratio)).slice(0, theory.matchingLoops);
  const matrixOf = (part: MatchingPart): Float64Array => {
    const terms = powers.flatMap((row, n) => {
      const coupling = row.slice(0, theory.matchingLoops).reduce((sum, value, k) => sum + value * a ** (k + 1), 0);
      return theory.matching(n + 1).flatMap(({ [part]: kernel }, power): [number, Float64Array][] => {
        const factor = coupling * logarithm ** power;
        return kernel === undefined || factor === 0 ? [] : [[factor, kernelMatrix(grid, kernel)]];
      });
    });
    if (part === 'qq' || part === 'gg') terms.push([1, identityBlock(grid)]);
    return weightedSum(grid.stride ** 2, terms);
  };
  return Object.fromEntries(MATCHING_PARTS.map((part) => [part, matrixOf(part)])) as Matrices;
}

const block = (out: number, into: number, matrix: Float64Array): Block => ({ out, in: into, matrix });
const notZero = (blocks: Block[]): Block[] => blocks.filter(({ matrix }) => matrix.some((value) => value !== 0));

/** The differences among the light quarks, which all take one matrix. */
function lightDifferences(light: number, matrix: Float64Array): Block[] {
  return Array.from({ length: laneCount(light) - 3 }, (_, k) => block(3 + k, 3 + k, matrix));
}

function upwards(grid: NodeGrid, light: number, { qq, hq, hg, gq, gg }: Matrices): FlavourOperator {
  const sum = (...terms: [number, Float64Array][]): Float64Array => weightedSum(qq.length, terms);
  const heavy = plusLane(light + 1);
  const blocks = [
    block(SINGLET, SINGLET, sum([1, qq], [1, hq])),
    block(SINGLET, GLUON_LANE, hg),
    block(GLUON_LANE, SINGLET, gq),
    block(GLUON_LANE, GLUON_LANE, gg),
    block(VALENCE, VALENCE, qq),
    ...lightDifferences(light, qq),
    block(heavy, SINGLET, sum([1, qq], [-light, hq])),
    block(heavy, GLUON_LANE, sum([-light, hg])),
    block(heavy + 1, VALENCE, qq),
  ];
  return new FlavourOperator(grid, light, light + 1, notZero(blocks));
}

function inverseBlock({ size, stride }: NodeGrid, matrix: Float64Array): Float64Array {
  const padded = matrix.slice();
  for (let i = size; i < stride; i++) padded[i * stride + i] = 1;
  return invertMatrix(padded, 'The matching at a threshold').fill(0, size * stride);
}

/** The light quarks and the gluon from which the upward step would have made those above. The heavy quark is not used. */
function downwards(grid: NodeGrid, light: number, { qq, gq, gg }: Matrices): FlavourOperator {
  const { stride } = grid;
  const [quark, gluon] = [inverseBlock(grid, qq), inverseBlock(grid, gg)];
  const mixing = [gq, gluon].reduce((product, next) => multiplyMatrices(product, next, stride, stride), quark);
  const heavy = plusLane(light + 1);
  // The sum over the light quarks is (light × the sum over all + the heavy lane)/(light + 1).
  const fromLightSum = (out: number, all: number, last: number, sign: number, matrix: Float64Array): Block[] => [
    block(out, all, weightedSum(matrix.length, [[(sign * light) / (light + 1), matrix]])),
    block(out, last, weightedSum(matrix.length, [[sign / (light + 1), matrix]])),
  ];
  const blocks = [
    ...fromLightSum(SINGLET, SINGLET, heavy, 1, quark),
    ...fromLightSum(GLUON_LANE, SINGLET, heavy, -1, mixing),
    block(GLUON_LANE, GLUON_LANE, gluon),
    ...fromLightSum(VALENCE, VALENCE, heavy + 1, 1, quark),
    ...lightDifferences(light, quark),
  ];
  return new FlavourOperator(grid, light + 1, light, notZero(blocks));
}

const kept = new WeakMap<Theory, Memo<FlavourOperator>>();

/** The step from `from` flavours to one more or one fewer, at their threshold. */
export function thresholdOperator(theory: Theory, grid: NodeGrid, from: number, to: number): FlavourOperator {
  const memo = kept.get(theory) ?? new Memo<FlavourOperator>(12);
  kept.set(theory, memo);
  const light = Math.min(from, to);
  return memo.get(`${from} ${to} ${grid.edges} ${grid.degrees}`, () =>
    (to > from ? upwards : downwards)(grid, light, matchingMatrices(theory, grid, light)),
  );
}
