/** Values numbered in the order in which their keys first come. */
export class Registry<T> {
  readonly items: T[] = [];
  private readonly indices = new Map<string | number, number>();

  indexOf(key: string | number, create: () => T): number {
    let index = this.indices.get(key);
    if (index === undefined) {
      index = this.items.push(create()) - 1;
      this.indices.set(key, index);
    }
    return index;
  }
}
