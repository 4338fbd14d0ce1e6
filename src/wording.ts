import { invalidArgument } from './errors.js';

/** A value as a message quotes it, cut to a readable length. */
export function quote(value: unknown): string {
  const plain = typeof value === 'string' || (typeof value === 'object' && value !== null);
  let text: string;
  try {
    text = plain ? JSON.stringify(value) : String(value);
  } catch {
    text = String(value);
  }
  return text.length > 70 ? `${text.slice(0, 67)}...` : text;
}

/** A number with no more digits than a message needs. */
export function brief(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Ascending indices as `0-3, 7`. */
export function indexRanges(indices: readonly number[]): string {
  const ranges: string[] = [];
  for (let start = 0, end = 0; start < indices.length; start = ++end) {
    while (indices[end + 1] === indices[end] + 1) end++;
    ranges.push(end > start ? `${indices[start]}-${indices[end]}` : String(indices[start]));
  }
  return ranges.join(', ');
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = row;
  }
  return previous[b.length];
}

/** The known name with the fewest edits from `name`, ignoring case. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.slice(0, 200).toLowerCase();
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of known) {
    const distance = editDistance(wanted, candidate.toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** A misspelt option would otherwise be ignored, and the result be wrong in silence. */
export function refuseUnknownKeys(options: object, known: ReadonlySet<string>, owner: string): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw invalidArgument(`The options of ${owner} must be an object, not ${quote(options)}.`);
  }
  for (const key in options) {
    if (!known.has(key)) {
      throw invalidArgument(`${owner} has no option ${quote(key)}; the nearest is ${quote(nearestName(key, known))}.`);
    }
  }
}
