import {
  cleared,
  combined,
  Eliminator,
  type Form,
  Fraction,
  isConstantKey,
  MINUS_ONE,
  nameOfKey,
  single,
} from './forms.js';
import { type Bivariate, TWO_VARIABLES as RING } from './rings.js';
import type { System } from './system.js';

/** Polynomials times derivatives of series that sum to zero. All series but `name` are known before it. */
export interface Relation {
  readonly name: string;
  readonly terms: ReadonlyMap<string, Bivariate>;
}

/** The groups of unknowns that depend on each other, each after those that it needs. */
function blocksOf({ slopes }: System): string[][] {
  const names = [...slopes.keys()];
  const reach = new Map(
    names.map((name) => {
      const found = new Set([name]);
      for (const other of found) for (const key of slopes.get(other)?.keys() ?? []) if (slopes.has(key)) found.add(key);
      return [name, found];
    }),
  );
  const reaches = (from: string): Set<string> => reach.get(from) as Set<string>;
  return names
    .toSorted((a, b) => reaches(a).size - reaches(b).size)
    .map((name) => names.filter((other) => reaches(name).has(other) && reaches(other).has(name)))
    .filter((block, k, all) => all.findIndex(([first]) => first === block[0]) === k);
}

function differentiated(form: Form, block: readonly string[], { slopes }: System): Form {
  let sum: Form = new Map();
  for (const [key, coefficient] of form) {
    sum = combined(sum, single(key, coefficient.derivative()));
    if (!isConstantKey(key))
      sum = combined(sum, block.includes(key) ? (slopes.get(key) as Form) : single(`${key}'`), coefficient);
  }
  return sum;
}

/**
 * Differentiates one unknown until the others can be eliminated: its scalar equation. What the lower derivatives leave
 * gives the others by back-substitution, and any that they do not reach start a chain of their own.
 */
function uncoupleBlock(block: readonly string[], system: System): Relation[] {
  const [eliminator, open, relations] = [new Eliminator(), new Set(block), [] as Relation[]];
  for (const name of block) {
    if (!open.delete(name)) continue;
    for (let form = single(name), key = `${name}'`; ; key += "'") {
      form = differentiated(form, block, system);
      const relation = eliminator.reduce(combined(single(key), form, MINUS_ONE));
      const pivot = [...open].findLast((other) => relation.has(other));
      if (pivot === undefined) {
        relations.push({ name, terms: cleared(relation) });
        break;
      }
      eliminator.add(relation, pivot);
      open.delete(pivot);
    }
  }
  const others = [...eliminator.pivots].reverse().map(([name, relation]) => ({ name, terms: cleared(relation) }));
  return [...relations, ...others];
}

const ownTerms = ({ name, terms }: Relation): [string, Bivariate][] =>
  [...terms].filter(([key]) => nameOfKey(key) === name);

/** A common factor h(x, ε) of the unknown's coefficients would lengthen its recurrence. It goes into a right side of its own. */
function withoutCommonFactor(relation: Relation): Relation[] {
  const own = ownTerms(relation);
  const common = own.reduce((all, [, polynomial]) => RING.gcd(all, polynomial), RING.zero);
  const factor = common.slice(RING.valuation(common));
  if (own.length === 1 || factor.length === 1) return [relation];
  const side = `${relation.name}.rest`;
  const others = [...relation.terms].filter(([key]) => nameOfKey(key) !== relation.name);
  const divided = own.map(([key, polynomial]): [string, Bivariate] => [
    key,
    RING.divide(polynomial, factor) as Bivariate,
  ]);
  return [
    { name: side, terms: new Map([[side, factor], ...others]) },
    { name: relation.name, terms: new Map([...divided, [side, MINUS_ONE.top]]) },
  ];
}

/** The order of the recurrence that a relation gives. */
function spanOf(relation: Relation): number {
  const shifts = ownTerms(relation).flatMap(([key, polynomial]) =>
    [RING.valuation(polynomial), polynomial.length - 1].map((a) => key.length - a),
  );
  return Math.max(...shifts) - Math.min(...shifts);
}

/** Blocks up to this size try each unknown as the first. */
const MOST_TRIED = 3;

/** One relation for each unknown and each combination. Blümlein and Schneider, step 1 and remarks ii to iv. */
export function uncouple(system: System): Relation[] {
  const relations = blocksOf(system).flatMap((block) => {
    const starts = block.length <= MOST_TRIED ? block : [block[0]];
    const choices = starts.map((first) =>
      uncoupleBlock([first, ...block.filter((name) => name !== first)], system).flatMap(withoutCommonFactor),
    );
    const cost = (choice: readonly Relation[]): number => choice.reduce((sum, relation) => sum + spanOf(relation), 0);
    return choices.reduce((best, choice) => (cost(choice) < cost(best) ? choice : best));
  });
  const combinations = [...system.combinations].map(([name, form]) => ({
    name,
    terms: cleared(combined(single(name, Fraction.ONE), form, MINUS_ONE)),
  }));
  return [...relations, ...combinations];
}
