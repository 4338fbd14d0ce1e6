import { Registry } from '../registry.js';

/** The union of the bins, the orders or the channels of several grids. An item keeps its id as more grids come. */
export class Union<T> {
  private readonly registry = new Registry<T>();
  /** The distinct lists of ids that the grids had, each with the name of the first such grid. */
  readonly lists = new Map<string, { readonly ids: readonly number[]; readonly source: string }>();

  get items(): readonly T[] {
    return this.registry.items;
  }

  /** The id of each item of one grid. */
  add(items: readonly T[], keys: readonly string[], source: string): number[] {
    const ids = items.map((item, k) => this.registry.indexOf(keys[k], () => item));
    if (!this.lists.has(String(ids))) this.lists.set(String(ids), { ids, source });
    return ids;
  }

  /** The ids in the order of the result: that of a grid which has them all if there is just one such order, else sorted. */
  arrange(compare: (a: number, b: number) => number): number[] {
    const complete = [...this.lists.values()]
      .map(({ ids }) => [...new Set(ids)])
      .filter((ids) => ids.length === this.items.length);
    return complete.length === 1 ? complete[0] : [...this.items.keys()].sort(compare);
  }
}

/** For each id, its place in an arrangement. */
export function placesIn(arranged: readonly number[]): number[] {
  const places = [...arranged];
  for (const [place, id] of arranged.entries()) places[id] = place;
  return places;
}

export function compareLists(a: readonly (number | string)[], b: readonly (number | string)[]): number {
  const k = a.findIndex((item, place) => item !== b[place]);
  return k < 0 ? 0 : a[k] < b[k] ? -1 : 1;
}
