import { InputError } from '../../errors.js';
import { brief } from '../../wording.js';
import type { Space } from '../space.js';
import { differenced } from './functions.js';
import { IntegralTerm } from './integral.js';
import { along, compileKnown, derivativeOf, type Known, partialOf, Scope } from './known.js';
import { compilePrecise } from './precise.js';
import type { State, Term } from './state.js';
import { constant, dependsOn, hasUnknown, isKnown, type Node, type NodeOf, operation } from './syntax.js';

function knownTerm(node: Node, { scope }: State, nested: boolean): Term {
  const known: Known = nested || !dependsOn(node, 0) ? compileKnown(node) : compilePrecise(node);
  return { value: () => known(scope), push: () => undefined };
}

function unknownTerm({ order, at }: NodeOf<'unknown'>, state: State): Term {
  const argument = compileKnown(at);
  let history = state.history;
  for (let k = 0; k < order && history !== undefined; k++) history = derivativeOf(history, 0);
  const past = history && along(compileKnown(history), 0);
  let [x, inside] = [0, true];
  return {
    value() {
      const space: Space = state.space;
      x = argument(state.scope);
      if (Number.isNaN(x))
        throw new InputError(
          'NOT_FINITE',
          `An argument of the unknown is no number at ${brief(state.scope.values[0])}.`,
        );
      inside = x >= space.edges[0] && x <= space.edges[space.pieces.length];
      if (!inside && past !== undefined) return past(x);
      state.continued ||= !inside && Math.min(...space.edges.map((edge) => Math.abs(x - edge))) > 1e-12 * Math.abs(x);
      inside = true;
      return state.coefficients === undefined ? 0 : space.value(state.coefficients, x, order);
    },
    push(weight) {
      if (!inside || weight === 0) return;
      if (state.gradient === undefined) state.tangent += weight * state.space.value(state.probe, x, order);
      else state.space.addRow(state.gradient, weight, x, order);
    },
  };
}

function productTerm(node: NodeOf<'operation'>, left: Term, right: Term): Term {
  const [{ operator }, inLeft, inRight] = [node, hasUnknown(node.left), hasUnknown(node.right)];
  const kept = new Float64Array(2);
  return {
    value() {
      const a = left.value();
      const b = right.value();
      kept[0] = a;
      kept[1] = b;
      return operator === '*' ? a * b : operator === '/' ? a / b : a ** b;
    },
    push(weight) {
      const a = kept[0];
      const b = kept[1];
      if (inLeft) left.push(weight * (operator === '*' ? b : operator === '/' ? 1 / b : b && b * a ** (b - 1)));
      if (inRight) right.push(weight * (operator === '*' ? a : operator === '/' ? -a / (b * b) : a ** b * Math.log(a)));
    },
  };
}

function callTerm(node: NodeOf<'call'>, args: readonly Term[]): Term {
  const single = { ...node, args: [{ kind: 'variable', slot: 0 } as const] };
  const slopes = args.map((_, k) =>
    args.length === 1 ? along(compileKnown(partialOf(single, 0)), 0, new Scope()) : differenced(node.apply, k),
  ) as ((...values: number[]) => number)[];
  const varying = node.args.flatMap((arg, k) => (hasUnknown(arg) ? [k] : []));
  let values: number[] = [];
  return {
    value() {
      values = args.map((arg) => arg.value());
      return node.apply(...values);
    },
    push(weight) {
      for (const k of varying) args[k].push(weight * slopes[k](...values));
    },
  };
}

/** A term that is the same at every x. */
function remembered(term: Term, state: State): Term {
  let [version, value, row] = [-1, 0, new Float64Array()];
  return {
    value() {
      if (version === state.version) return value;
      const { gradient } = state;
      row = new Float64Array(state.space.size);
      state.gradient = row;
      value = term.value();
      term.push(1);
      [version, state.gradient] = [state.version, gradient];
      return value;
    },
    push(weight) {
      const { gradient = [] } = state;
      for (let k = 0; k < gradient.length; k++) gradient[k] += weight * row[k];
    },
  };
}

function summands(node: Node, sign: number): [Node, number][] {
  if (node.kind === 'negation') return summands(node.argument, -sign);
  if (node.kind !== 'operation' || (node.operator !== '+' && node.operator !== '-')) return [[node, sign]];
  return [...summands(node.left, sign), ...summands(node.right, node.operator === '+' ? sign : -sign)];
}

/** The plain summands are added up as one formula, so that a cancellation among them is seen. */
function sumTerm(node: Node, state: State, nested: boolean): Term {
  const parts = summands(node, 1);
  const plain = parts
    .filter(([part]) => isKnown(part))
    .reduce((sum, [part, sign]) => operation(sum, sign > 0 ? '+' : '-', part), constant(0));
  const all: [Node, number][] = [[plain, 1], ...parts.filter(([part]) => !isKnown(part))];
  const [terms, signs] = [all.map(([part]) => compileTerm(part, state, nested)), all.map(([, sign]) => sign)];
  return {
    value: () => terms.reduce((sum, term, k) => sum + signs[k] * term.value(), 0),
    push(weight) {
      for (let k = 1; k < terms.length; k++) terms[k].push(signs[k] * weight);
    },
  };
}

/** Any sum, product or function of operators on the unknown. */
export function compileTerm(node: Node, state: State, nested = false): Term {
  const inner = (child: Node): Term => compileTerm(child, state, nested);
  if (isKnown(node)) return knownTerm(node, state, nested);
  if (node.kind === 'unknown') return unknownTerm(node, state);
  if (node.kind === 'integral') {
    const term = new IntegralTerm(node, compileTerm(node.body, state, true), state);
    return nested || dependsOn(node, 0) ? term : remembered(term, state);
  }
  if (node.kind === 'call') return callTerm(node, node.args.map(inner));
  if (node.kind === 'operation' && node.operator !== '+' && node.operator !== '-')
    return productTerm(node, inner(node.left), inner(node.right));
  return sumTerm(node, state, nested);
}
