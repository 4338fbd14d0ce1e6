import { type ProblemSettings, problemSchema } from '../../../schemas/spectral.js';
import { SettingError } from '../../errors.js';
import { aboutSetting, checkSettings } from '../../validate.js';
import { counted } from '../../wording.js';
import { limitValue } from '../stored.js';
import type { RealFunction } from './functions.js';
import { along, compileKnown, constantValue, derivativeOf } from './known.js';
import {
  childrenOf,
  constant,
  dependsOn,
  hasUnknown,
  isConstant,
  isKnown,
  type Names,
  type Node,
  nodesOf,
  operation,
  parse,
} from './syntax.js';

/** An equation with its domain and conditions, as a card states it. */
export interface Problem extends Omit<ProblemSettings, 'domain' | 'conditions'> {
  readonly domain: readonly (number | string)[];
  readonly conditions?: readonly string[] | string | null;
  /** Functions of your own, for the formulas to call by name. */
  readonly functions?: Readonly<Record<string, RealFunction>>;
}

/** A problem that is parsed, checked and classified. Equation and conditions are formulas that must vanish. */
export interface Statement {
  readonly settings: ProblemSettings;
  readonly low: number;
  readonly high: number;
  readonly equation: Node;
  readonly conditions: readonly Node[];
  readonly history?: Node;
  readonly guess?: (x: number) => number;
  /** The number of derivatives that must join between pieces. */
  readonly order: number;
  readonly linear: boolean;
  /** The unknown stands only under integrals. */
  readonly firstKind: boolean;
  /** All conditions lie at the lower end, and every integral has a limit or an argument that moves with x. */
  readonly causal: boolean;
}

/** A formula of the variable alone. */
export function formulaOf(source: string | number, names: Names, path: SettingError['path']): Node {
  const node = aboutSetting(path, () => parse(String(source), { ...names, unknown: undefined }, constantValue));
  if (isKnown(node)) return node;
  throw new SettingError(path, 'may hold no integral');
}

export function functionOf(source: string | number, names: Names, path: SettingError['path']): (x: number) => number {
  return along(compileKnown(formulaOf(source, names, path)), 0);
}

function isLinear(node: Node): boolean {
  const varying = childrenOf(node).filter(hasUnknown);
  if (varying.length === 0) return true;
  if (node.kind === 'call' || !varying.every(isLinear)) return false;
  if (node.kind !== 'operation' || node.operator === '+' || node.operator === '-') return true;
  return node.operator === '*' ? varying.length === 1 : node.operator === '/' && !hasUnknown(node.right);
}

const ordersIn = (nodes: readonly Node[]): number[] =>
  nodes.flatMap((node) => (node.kind === 'unknown' ? [node.order] : []));
const outerNodes = (node: Node): Node[] =>
  node.kind === 'integral' ? [] : [node, ...childrenOf(node).flatMap(outerNodes)];
const placesIn = (node: Node): Node[] => nodesOf(node).flatMap((inner) => (inner.kind === 'unknown' ? [inner.at] : []));

function conditionsOf(settings: ProblemSettings, names: Names, low: number, high: number): Node[] {
  return [settings.conditions ?? []].flat().map((source, k) => {
    const path = ['conditions', k];
    const node = aboutSetting(path, () => parse(source, { ...names, variable: undefined }, constantValue, 2));
    if (!hasUnknown(node)) throw new SettingError(path, `does not hold the unknown ${names.unknown}`);
    const outside = placesIn(node)
      .filter(isConstant)
      .map(constantValue)
      .find((x) => !(x >= low && x <= high));
    if (outside !== undefined) throw new SettingError(path, `lies at ${outside}, outside the domain`);
    return node;
  });
}

/** A history also says how the solution starts. */
function startFrom(history: Node, order: number, low: number): Node[] {
  if (order === 0) return [];
  const lower = startFrom(derivativeOf(history, 0), order - 1, low);
  const raised = lower.map((node) =>
    node.kind === 'operation' && node.left.kind === 'unknown'
      ? { ...node, left: { ...node.left, order: node.left.order + 1 } }
      : node,
  );
  const value = constant(along(compileKnown(history), 0)(low));
  return [operation({ kind: 'unknown', order: 0, at: constant(low) }, '-', value), ...raised];
}

export function stateProblem(problem: Problem): Statement {
  const { functions, ...rest } = problem;
  const settings = checkSettings(problemSchema, rest);
  const { unknown = 'u', variable = 'x', parameters } = settings;
  const names = { unknown, variable, parameters, functions };
  const [low, high] = settings.domain.map(limitValue);
  if (!(low < high)) throw new SettingError(['domain'], `runs from ${low} to ${high}; the lower limit must come first`);
  const equation = aboutSetting(['equation'], () => parse(settings.equation, names, constantValue, 2));
  if (!hasUnknown(equation)) throw new SettingError(['equation'], `does not hold the unknown ${unknown}`);
  const history = settings.history === undefined ? undefined : formulaOf(settings.history, names, ['history']);
  const outer = ordersIn(outerNodes(equation));
  const [least, most] = [Math.max(0, ...outer), Math.max(...ordersIn(nodesOf(equation)))];
  let conditions = conditionsOf(settings, names, low, high);
  if (conditions.length === 0 && history !== undefined && low > -Infinity) conditions = startFrom(history, least, low);
  const given = `${counted(conditions.length, 'condition')} for an equation of order ${most}`;
  if (conditions.length < least) throw new SettingError(['conditions'], `are too few: ${given}`);
  if (conditions.length > most && high - low < Infinity)
    throw new SettingError(['conditions'], `are too many: ${given}`);
  const moves = (node: Node): boolean =>
    node.kind !== 'integral' ||
    !hasUnknown(node) ||
    [node.low, node.high, ...placesIn(node)].some((part) => dependsOn(part, 0));
  return {
    settings,
    low,
    high,
    equation,
    conditions,
    history,
    guess: settings.guess === undefined ? undefined : functionOf(settings.guess, names, ['guess']),
    order: Math.min(most, conditions.length),
    linear: [equation, ...conditions].every(isLinear),
    firstKind: outer.length === 0,
    causal:
      nodesOf(equation).every(moves) &&
      conditions.flatMap(placesIn).every((at) => isConstant(at) && constantValue(at) === low),
  };
}
