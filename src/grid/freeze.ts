/** A frozen deep copy of plain data, without the keys that hold undefined. */
export function frozenCopy<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return Object.freeze(value.map(frozenCopy)) as T;
  // Spreading first makes each key an own one, so that even `__proto__` is plain data.
  const copy = { ...value } as Record<string, unknown>;
  for (const key of Object.keys(copy)) {
    if (copy[key] === undefined) delete copy[key];
    else copy[key] = frozenCopy(copy[key]);
  }
  return Object.freeze(copy) as T;
}
