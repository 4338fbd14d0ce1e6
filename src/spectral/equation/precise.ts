import * as fixed from '../../numerics/fixed-point.js';
import { compileKnown, type Known, partialOf, type Scope } from './known.js';
import { isConstant, type Node } from './syntax.js';

/** A value, and the size of the terms whose rounding errors it carries. */
type Bounded = (scope: Scope) => readonly [value: number, size: number];

function bounded(node: Node): Bounded {
  const plain = compileKnown(node, false);
  if (isConstant(node) || node.kind === 'variable') return (scope) => [plain(scope), Math.abs(plain(scope))];
  if (node.kind === 'call') {
    const parts = node.args.map((arg, k) => [bounded(arg), compileKnown(partialOf(node, k), false)] as const);
    return (scope) => {
      const value = plain(scope);
      const carried = parts.map(([arg, slope]) => {
        const [inner, size] = arg(scope);
        return (size - Math.abs(inner)) * Math.abs(slope(scope)) || 0;
      });
      return [value, Math.abs(value) + Math.max(...carried)];
    };
  }
  if (node.kind !== 'operation') {
    const inner = bounded(node.kind === 'negation' ? node.argument : node);
    return (scope) => [plain(scope), inner(scope)[1]];
  }
  const [left, right] = [bounded(node.left), bounded(node.right)];
  return (scope) => {
    const [[a, sizeA], [b, sizeB]] = [left(scope), right(scope)];
    if (node.operator === '+' || node.operator === '-') return [node.operator === '+' ? a + b : a - b, sizeA + sizeB];
    if (node.operator === '*') return [a * b, Math.max(sizeA * Math.abs(b), sizeB * Math.abs(a))];
    if (node.operator === '/') return [a / b, Math.max(sizeA, sizeB * Math.abs(a / b)) / Math.abs(b)];
    return [a ** b, Math.abs(a ** b) * (sizeA / Math.abs(a) || 1)];
  };
}

const { ONE, exp, log, over } = fixed;
const FUNCTIONS: ReadonlyMap<string, (x: bigint) => bigint> = new Map(
  Object.entries({
    exp,
    log,
    ln: log,
    sin: fixed.sin,
    cos: fixed.cos,
    sqrt: fixed.sqrt,
    atan: fixed.atan,
    tan: (x: bigint) => over(fixed.sin(x), fixed.cos(x)),
    sinh: (x: bigint) => (exp(x) - exp(-x)) / 2n,
    cosh: (x: bigint) => (exp(x) + exp(-x)) / 2n,
    tanh: (x: bigint) => ONE - over(2n * ONE, exp(2n * x) + ONE),
  }),
);

function inFixedPoint(node: Node, x: number): bigint {
  if (node.kind === 'constant') return fixed.toFixed(node.value);
  if (node.kind === 'negation') return -inFixedPoint(node.argument, x);
  if (node.kind === 'call') {
    const args = node.args.map((arg) => inFixedPoint(arg, x));
    const values = args.map(fixed.fromFixed);
    const precise = Math.abs(values[0]) < 100 ? FUNCTIONS.get(node.name) : undefined;
    return precise?.(args[0]) ?? fixed.toFixed(node.apply(...values));
  }
  if (node.kind !== 'operation') return fixed.toFixed(x);
  const [a, b] = [inFixedPoint(node.left, x), inFixedPoint(node.right, x)];
  if (node.operator === '+' || node.operator === '-') return node.operator === '+' ? a + b : a - b;
  return node.operator === '*' ? fixed.times(a, b) : node.operator === '/' ? over(a, b) : fixed.power(a, b);
}

/** The terms may be this much larger than their sum before doubles are given up. */
const MOST_CANCELLATION = 200;

/** A formula of x. Where its terms cancel, as in (x - sin x)/x³ near 0, it is worked out anew with 150 digits. */
export function compilePrecise(node: Node): Known {
  const estimate = bounded(node);
  return (scope) => {
    const [value, size] = estimate(scope);
    if (!(size > MOST_CANCELLATION * Math.abs(value) && size < 1e100 && size > 1e-100)) return value;
    try {
      const better = fixed.fromFixed(inFixedPoint(node, scope.values[0]));
      return Math.abs(better - value) <= 1e-13 * size ? better : value;
    } catch {
      // A part lies beyond the range of fixed-point numbers.
      return value;
    }
  };
}
