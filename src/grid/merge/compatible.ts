import { InputError } from '../../errors.js';
import { quote } from '../../wording.js';
import type { GridHeader } from '../grid.js';
import { sameNode } from '../maps.js';
import { firstDifference } from '../table.js';

export function mismatch(message: string): InputError {
  return new InputError('GRID_MISMATCH', message);
}

interface Fact {
  readonly name: string;
  /** Undefined if the grid does not say. */
  readonly of: (header: GridHeader) => unknown;
  readonly remedy: string;
}

const OTHER = 'Merge only grids of one observable and process';
const RELABEL = 'If they mean the same, scale or relabel one with "gridfold edit"';

const FACTS: readonly Fact[] = [
  {
    name: 'convolutions',
    of: ({ convolutions }) => convolutions.map(({ type, hadron }) => `${type} of ${hadron}`),
    remedy: OTHER,
  },
  { name: 'basis', of: ({ basis }) => basis, remedy: 'Change that of one with "gridfold edit --basis"' },
  { name: 'number of scale axes', of: ({ scales }) => scales.axes, remedy: OTHER },
  { name: 'freedom of the scale forms', of: ({ scales }) => Boolean(scales.absoluteLogarithms), remedy: OTHER },
  ...(['renormalisation', 'factorisation', 'fragmentation'] as const).map(
    (scale): Fact => ({ name: `${scale} scale`, of: ({ scales }) => scales[scale] ?? undefined, remedy: OTHER }),
  ),
  { name: 'being an FK table', of: ({ fkTable }) => fkTable, remedy: OTHER },
  {
    name: 'theory of the FK table',
    of: ({ fk }) => fk && [fk.theory, fk.xiR, fk.xiF, fk.xiA],
    remedy: 'Make both tables with one theory',
  },
  { name: 'number of dimensions', of: ({ labels }) => labels.dimensions.length, remedy: OTHER },
  { name: 'unit', of: ({ labels }) => labels.value.unit || undefined, remedy: RELABEL },
  { name: 'energy', of: ({ energy }) => energy, remedy: OTHER },
  { name: 'number of flavours', of: ({ flavours }) => flavours, remedy: OTHER },
];

function differ(a: unknown, b: unknown): boolean {
  return typeof a === 'number' && typeof b === 'number' ? !sameNode(a, b) : firstDifference(a, b) !== undefined;
}

/** What all grids of a merge must agree on. Each fact is remembered from the first grid that states it. */
export class Agreement {
  private readonly known = new Map<string, { readonly value: unknown; readonly source: string }>();

  /** Refuses a grid that differs from an earlier one, and names every difference. */
  check(header: GridHeader, source: string, more: readonly Fact[] = []): void {
    const units = header.labels.dimensions.map(
      ({ unit }, d): Fact => ({ name: `unit of dimension ${d}`, of: () => unit || undefined, remedy: RELABEL }),
    );
    const problems = [...FACTS, ...units, ...more].flatMap(({ name, of, remedy }) => {
      const value = of(header);
      const known = this.known.get(name);
      if (value === undefined) return [];
      if (known === undefined) this.known.set(name, { value, source });
      if (known === undefined || !differ(known.value, value)) return [];
      const [path, theirs, ours] =
        name === 'settings' ? (firstDifference(known.value, value) ?? []) : ['', known.value, value];
      return [
        { text: `${name}${path && ` (${path})`}: ${quote(ours)}, against ${quote(theirs)} in ${known.source}`, remedy },
      ];
    });
    if (problems.length === 0) return;
    const remedies = [...new Set(problems.map(({ remedy }) => remedy))].join('. ');
    throw mismatch(
      `${source} cannot be merged. It differs in ${problems.map(({ text }) => text).join('; in ')}. ${remedies}.`,
    );
  }

  value<T>(name: string): T | undefined {
    return this.known.get(name)?.value as T | undefined;
  }
}
