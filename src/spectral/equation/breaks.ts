import { Crossings, featuresOf, placeAt } from './features.js';
import { along, compileKnown, constantValue, Scope } from './known.js';
import type { Statement } from './problem.js';
import { childrenOf, dependsOn, isConstant, isKnown, type Node, nodesOf } from './syntax.js';

const MOST_BREAKS = 30;
/** A kink that has passed through this many integrations is left to the adaptive solver. */
const GENERATIONS = 12;

/** The x at which a kink of the solution at `source`, or an end of the domain, makes another one. */
type Echo = (source: number) => number[];

function echoesOf({ equation, history, low, high }: Statement): Echo[] {
  const reaching = (node: Node): Echo[] => {
    if (!dependsOn(node, 0) || dependsOn(node, 1) || dependsOn(node, 2)) return [];
    const crossings = new Crossings(node, 0);
    return [
      (source) =>
        history === undefined && (source === low || source === high)
          ? []
          : crossings.find(new Scope(), low, high, source),
    ];
  };
  return nodesOf(equation).flatMap((node): Echo[] => {
    if (node.kind === 'unknown') return reaching(node.at);
    if (node.kind !== 'integral' || node.slot > 1) return [];
    const cutOffs = featuresOf(node.body, 1).flatMap(({ node: cut, kind }): Echo[] => {
      if (kind !== 'kink' || !dependsOn(cut, 0)) return [];
      const [crossings, scope] = [new Crossings(cut, 0), new Scope()];
      return [
        (source) => {
          scope.values[1] = source;
          return crossings.find(scope, low, high);
        },
      ];
    });
    return [...reaching(node.low), ...reaching(node.high), ...cutOffs];
  });
}

/** The kinks that the formulas show, with their echoes through delays, moving limits and cut-off kernels. */
export function breaksOf(statement: Statement): number[] {
  const { equation, low, high, settings } = statement;
  const integrals = nodesOf(equation).filter((node) => node.kind === 'integral');
  const parts = [equation, ...integrals.flatMap(childrenOf)];
  const kinks = [0, 1].flatMap((slot) =>
    parts
      .flatMap((part) => featuresOf(part, slot))
      .filter(({ node, kind }) => kind === 'kink' && !dependsOn(node, 1 - slot))
      .flatMap(({ node }) => new Crossings(node, slot).find(new Scope(), low, high)),
  );
  const limits = integrals.flatMap((node) => [node.low, node.high].filter(isConstant).map(constantValue));
  const found = [low, high].filter(Number.isFinite);
  const fresh = (places: readonly number[]): number[] =>
    places.filter((x) => {
      const isNew =
        x > low && x < high && found.every((other) => Math.abs(other - x) > 1e-11 * (Math.abs(x) + Math.abs(other)));
      return isNew && found.length < MOST_BREAKS + 2 && found.push(x) > 0;
    });
  const echoes = echoesOf(statement);
  fresh([...(settings.breaks ?? []), ...kinks]);
  let sources = [...found, ...limits.filter((x) => Number.isFinite(x) && !found.includes(x))];
  for (let k = 0; k < GENERATIONS; k++)
    sources = fresh(sources.flatMap((source) => echoes.flatMap((echo) => echo(source))));
  return found.filter((x) => x > low && x < high).sort((a, b) => a - b);
}

const FINE_POINTS = 1500;

/** Where each formula of x alone bends most sharply. A narrow peak there could lie between all collocation points. */
export function sharpPlaces({ equation, low, high }: Statement): number[] {
  const formulas = (node: Node): Node[] => {
    if (isKnown(node) && !dependsOn(node, 1) && !dependsOn(node, 2))
      return dependsOn(node, 0) && node.kind !== 'variable' ? [node] : [];
    return childrenOf(node).flatMap(formulas);
  };
  const places = Array.from({ length: FINE_POINTS }, (_, k) => placeAt((k + 0.5) / FINE_POINTS, low, high));
  return formulas(equation).flatMap((node) => {
    const values = places.map(along(compileKnown(node), 0));
    const bends = values.map((value, k) => Math.abs(values[k - 1] - 2 * value + values[k + 1]) || 0);
    const sharpest = bends.indexOf(Math.max(...bends));
    const centres = featuresOf(node, 0).flatMap((feature) => {
      const crossings = new Crossings(feature.node, 0);
      return feature.kind === 'peak' && crossings.slope ? crossings.find(new Scope(), low, high) : [];
    });
    return [...(sharpest > 10 && sharpest < FINE_POINTS - 10 ? [places[sharpest]] : []), ...centres];
  });
}

/** The least q for which x^(1/q) makes whole the fractional powers of the equation: 1 without any, and 4 for a logarithm. */
export function rootOrder({ equation }: Statement, edges: readonly number[]): number {
  const vanishes = (base: Node): boolean => {
    const [known, scope] = [compileKnown(base), new Scope()];
    return edges.some((x) =>
      [...edges, 0, 1].some((t) => {
        scope.values.set([x, t, t]);
        return Math.abs(known(scope)) < 1e-14;
      }),
    );
  };
  const powers = nodesOf(equation).flatMap((node) => {
    if (isConstant(node) || !isKnown(node) || !childrenOf(node).slice(0, 1).some(vanishes)) return [];
    if (node.kind === 'call') return node.name === 'sqrt' ? [0.5] : /^(ln|log)/.test(node.name) ? [0.25] : [];
    return node.kind === 'operation' && node.operator === '^' && isConstant(node.right)
      ? [constantValue(node.right)]
      : [];
  });
  for (let q = 1; q <= 10; q++)
    if (powers.every((power) => Math.abs(q * power - Math.round(q * power)) < 1e-9)) return q;
  return 5;
}
