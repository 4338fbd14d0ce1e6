/** Keeps the latest results of a pure function, so that what is kept never changes an answer. */
export class Memo<T> {
  private readonly kept = new Map<string | number, T>();

  constructor(private readonly capacity = Infinity) {}

  get(key: string | number, make: () => T): T {
    const value = this.kept.has(key) ? (this.kept.get(key) as T) : make();
    this.kept.delete(key);
    this.kept.set(key, value);
    if (this.kept.size > this.capacity) this.kept.delete(this.kept.keys().next().value as string | number);
    return value;
  }
}
