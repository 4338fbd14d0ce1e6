import { differenced, SLOPES } from './functions.js';
import { constant, dependsOn, isConstant, MOST_SLOTS, type Node, type NodeOf, operation, parse } from './syntax.js';

/** The values of the variables. Near an end of its range a variable is also known as anchor + offset, which is exact. */
export class Scope {
  readonly values = new Float64Array(MOST_SLOTS);
  readonly anchors = new Float64Array(MOST_SLOTS);
  readonly offsets = new Float64Array(MOST_SLOTS);
}

export type Known = (scope: Scope) => number;

const ZERO = constant(0);
const isZero = (node: Node): boolean => node.kind === 'constant' && node.value === 0;
const plus = (a: Node, b: Node): Node => (isZero(a) ? b : isZero(b) ? a : operation(a, '+', b));
const times = (a: Node, b: Node): Node => (isZero(a) || isZero(b) ? ZERO : operation(a, '*', b));
const negated = (a: Node): Node => (isZero(a) ? a : { kind: 'negation', argument: a });

function substituted(node: Node, by: Node): Node {
  if (node.kind === 'variable') return by;
  if (node.kind === 'negation') return negated(substituted(node.argument, by));
  if (node.kind === 'call') return { ...node, args: node.args.map((arg) => substituted(arg, by)) };
  return node.kind === 'operation'
    ? operation(substituted(node.left, by), node.operator, substituted(node.right, by))
    : node;
}

/** The derivative of a call in one of its arguments. */
export function partialOf(call: NodeOf<'call'>, index: number): Node {
  const slope = SLOPES.get(call.name);
  if (slope === undefined) return { ...call, name: `${call.name}'`, apply: differenced(call.apply, index) };
  return substituted(parse(slope, { variable: 'x' }, constantValue), call.args[0]);
}

/** The derivative of a plain formula in one variable. */
export function derivativeOf(node: Node, slot: number): Node {
  if (!dependsOn(node, slot)) return ZERO;
  if (node.kind === 'negation') return negated(derivativeOf(node.argument, slot));
  if (node.kind === 'call')
    return node.args.map((arg, k) => times(partialOf(node, k), derivativeOf(arg, slot))).reduce(plus);
  if (node.kind !== 'operation') return constant(1);
  const { left, right } = node;
  const [dLeft, dRight] = [derivativeOf(left, slot), derivativeOf(right, slot)];
  switch (node.operator) {
    case '+':
      return plus(dLeft, dRight);
    case '-':
      return plus(dLeft, negated(dRight));
    case '*':
      return plus(times(dLeft, right), times(left, dRight));
    case '/':
      return operation(plus(dLeft, negated(times(node, dRight))), '/', right);
    case '^': {
      const exponent = isConstant(right) ? constant(constantValue(right)) : right;
      const lowered = operation(left, '^', operation(exponent, '-', constant(1)));
      const logarithm: Node = { kind: 'call', name: 'ln', apply: Math.log, args: [left] };
      return plus(times(times(exponent, lowered), dLeft), times(times(node, logarithm), dRight));
    }
  }
}

const GAUSS_OFFSET = 0.5 / Math.sqrt(3);

/** A difference such as x - t, which vanishes at an end of the integral, is found from its slope, with all its digits. */
function withoutCancellation(node: Node, plain: Known): Known {
  let slot = MOST_SLOTS - 1;
  while (slot > 0 && !dependsOn(node, slot)) slot--;
  if (slot === 0) return plain;
  const slope = compileKnown(derivativeOf(node, slot), false);
  return (scope) => {
    const offset = scope.offsets[slot];
    if (offset === 0) return plain(scope);
    const { values } = scope;
    const t = values[slot];
    const anchor = scope.anchors[slot];
    values[slot] = anchor;
    scope.offsets[slot] = 0;
    const atAnchor = plain(scope);
    values[slot] = anchor + offset * (0.5 - GAUSS_OFFSET);
    let mean = slope(scope) / 2;
    values[slot] = anchor + offset * (0.5 + GAUSS_OFFSET);
    mean += slope(scope) / 2;
    values[slot] = t;
    scope.offsets[slot] = offset;
    return Math.abs(atAnchor) <= 1e-15 * Math.abs(mean * anchor) ? mean * offset : plain(scope);
  };
}

function compileOperation(node: NodeOf<'operation'>, careful: boolean): Known {
  const [a, b] = [compileKnown(node.left, careful), compileKnown(node.right, careful)];
  if (node.operator === '*') return (scope) => a(scope) * b(scope);
  if (node.operator === '/') return (scope) => a(scope) / b(scope);
  if (node.operator === '^') {
    const power = isConstant(node.right) ? constantValue(node.right) : undefined;
    if (power === 1) return a;
    if (power === 2) return (scope) => a(scope) ** 2;
    return power === -0.5 ? (scope) => 1 / Math.sqrt(a(scope)) : (scope) => a(scope) ** b(scope);
  }
  const sum: Known = node.operator === '+' ? (scope) => a(scope) + b(scope) : (scope) => a(scope) - b(scope);
  return careful ? withoutCancellation(node, sum) : sum;
}

function compileNode(node: Node, careful: boolean): Known {
  if (node.kind === 'operation') return compileOperation(node, careful);
  if (node.kind === 'variable') return (scope) => scope.values[node.slot];
  if (node.kind === 'negation') {
    const argument = compileKnown(node.argument, careful);
    return (scope) => -argument(scope);
  }
  if (node.kind !== 'call') return () => (node.kind === 'constant' ? node.value : Number.NaN);
  const [{ apply }, args] = [node, node.args.map((arg) => compileKnown(arg, careful))];
  const [first] = args;
  return args.length === 1 ? (scope) => apply(first(scope)) : (scope) => apply(...args.map((arg) => arg(scope)));
}

const NOWHERE = new Scope();

export function constantValue(node: Node): number {
  return compileNode(node, false)(NOWHERE);
}

/** A plain formula as a function of the variables. */
export function compileKnown(node: Node, careful = true): Known {
  if (!isConstant(node)) return compileNode(node, careful);
  const value = constantValue(node);
  return () => value;
}

/** A plain formula as a function of one variable, with the others as they stand in `scope`. */
export function along(known: Known, slot: number, scope = new Scope()): (value: number) => number {
  return (value) => {
    scope.values[slot] = value;
    return known(scope);
  };
}
