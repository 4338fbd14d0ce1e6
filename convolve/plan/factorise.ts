import type { Channel, GridHeader } from '../../src/grid/grid.js';
import { partonsOf } from '../../src/grid/partons.js';

/** (parton id, coefficient) pairs, by ascending id. */
export type Combination = readonly (readonly [number, number])[];

/** A combination for each convolution. A channel is a sum of such products. */
export type Product = readonly Combination[];

interface Term {
  readonly factor: number;
  /** Each starts with the coefficient 1, so that proportional ones are equal. */
  readonly combinations: Product;
}

function collected(pairs: Iterable<readonly [number, number]>): Combination {
  const sums = new Map<number, number>();
  for (const [id, coefficient] of pairs) sums.set(id, (sums.get(id) ?? 0) + coefficient);
  return [...sums].filter(([, coefficient]) => coefficient !== 0).sort(([a], [b]) => a - b);
}

const scaled = (combination: Combination, factor: number): Combination =>
  combination.map(([id, coefficient]) => [id, factor * coefficient]);

/** Adds up the terms that differ on this one axis alone. */
function mergeAlong(terms: readonly Term[], axis: number): Term[] {
  const groups = new Map<string, Term[]>();
  for (const term of terms) {
    const key = term.combinations.filter((_, k) => k !== axis).join(';');
    groups.get(key)?.push(term) ?? groups.set(key, [term]);
  }
  return [...groups.values()].flatMap((group) => {
    const sum = collected(group.flatMap(({ factor, combinations }) => scaled(combinations[axis], factor)));
    if (sum.length === 0) return [];
    const factor = sum[0][1];
    const normalised: Combination = sum.map(([id, coefficient]) => [id, coefficient / factor]);
    return [{ factor, combinations: group[0].combinations.with(axis, normalised) }];
  });
}

/** The multiples of other terms' combinations on an axis that add up to that of one term, each on partons of its own. */
function sharesOf(term: Term, others: readonly Term[], axis: number): Map<Term, number> | undefined {
  const left = new Map(term.combinations[axis]);
  const shares = new Map<Term, number>();
  for (const other of others) {
    const combination = other.combinations[axis];
    const share = left.get(combination[0][0]);
    if (share === undefined || !combination.every(([id, coefficient]) => left.get(id) === share * coefficient))
      continue;
    for (const [id] of combination) left.delete(id);
    shares.set(other, share);
  }
  return left.size === 0 ? shares : undefined;
}

/** For two convolutions: a b + a' b' + a" (b + b') = (a + a") b + (a' + a") b'. */
function absorbAlong(terms: Term[], axis: number): Term[] {
  for (const term of terms) {
    const others = terms.filter((other) => other !== term);
    const shares = sharesOf(term, others, axis);
    if (shares === undefined) continue;
    const pieces = [...shares].map(([{ combinations }, share]) => ({
      factor: share * term.factor,
      combinations: term.combinations.with(axis, combinations[axis]),
    }));
    return absorbAlong(mergeAlong([...others, ...pieces], 1 - axis), axis);
  }
  return terms;
}

/**
 * A channel as the fewest products of combinations of PDG partons that bring in no cancellation which the channel did
 * not have. `absent` lists, for each convolution, the partons that are zero.
 */
export function factorise(
  { entries }: Channel,
  basis: GridHeader['basis'],
  conjugate: readonly boolean[],
  absent: readonly (readonly number[])[] = [],
): Product[] {
  const partons = (id: number, k: number): Combination =>
    partonsOf(id, basis, conjugate[k]).filter(([pid]) => !absent[k]?.includes(pid));
  const terms = entries
    .filter(({ pids }) => pids.every((id, k) => partons(id, k).length > 0))
    .map(({ pids, factor }): Term => ({ factor, combinations: pids.map((pid) => [[pid, 1]]) }));
  const axes = [...conjugate.keys()];
  const [forward, backward] = [axes, axes.toReversed()]
    .map((order) => order.reduce(mergeAlong, terms))
    .map((merged) => (axes.length === 2 ? axes.reduce(absorbAlong, merged) : merged));
  return (forward.length < backward.length ? forward : backward)
    .map(({ factor, combinations }): Product => {
      // A lone parton with coefficient 1 needs no work, so the factor goes to the longest combination.
      const longest = axes.reduce((best, k) => (combinations[k].length >= combinations[best].length ? k : best));
      return combinations.map((combination, k) => {
        const own = scaled(combination, k === longest ? factor : 1);
        return collected(own.flatMap(([id, coefficient]) => scaled(partons(id, k), coefficient)));
      });
    })
    .filter((product) => product.every((combination) => combination.length > 0));
}
