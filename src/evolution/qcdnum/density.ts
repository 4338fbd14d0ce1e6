import { InputError, invalidArgument } from '../../errors.js';
import { isMet, type Limit } from '../../limits.js';
import { quote } from '../../wording.js';
import { weightedSum } from '../dglap/operator.js';
import type { Stop } from '../dglap/theory.js';
import { NodeTable } from './node-table.js';

export interface PointOptions {
  /** With `zero`, a point that `fails` gives 0. Default `error`. */
  readonly outside?: 'error' | 'zero';
}

/** A quark density that holds the singlet, or one that does not. Only the latter has an xF3. */
export type QuarkKind = 'singlet' | 'non-singlet';

/** x times a density, over the range in which it was evolved. It is a value. */
export abstract class NamedDensity {
  /** The table holds the slots of a structure function: q + q̄, q - q̄, and Σ and g times the share of the singlet. */
  constructor(readonly table: NodeTable) {}

  /** The limits of the grid and the cuts that a point fails. */
  fails(x: number, q2: number): Limit[] {
    return this.table.limits(x, q2).filter((limit) => !isMet(limit));
  }

  value(x: number, q2: number, { outside }: PointOptions = {}): number {
    if (outside === 'zero' && this.fails(x, q2).length > 0) return 0;
    this.table.require(x, q2);
    return this.fromSlots(this.table.at(x, q2));
  }

  protected abstract fromSlots(slots: Float64Array): number;
}

export class GluonDensity extends NamedDensity {
  readonly kind = 'gluon';

  protected fromSlots(slots: Float64Array): number {
    return slots[3];
  }
}

export class QuarkDensity<Kind extends QuarkKind = QuarkKind> extends NamedDensity {
  constructor(
    table: NodeTable,
    readonly kind: Kind,
  ) {
    super(table);
  }

  protected fromSlots(slots: Float64Array): number {
    return slots[0] + slots[1];
  }
}

/** One number, or one for each number of flavours. A missing one is 0. */
export type Factor = number | Readonly<Record<number, number>>;

/** Σ factor × density, over the scales that all have. */
export function combineDensities(
  terms: readonly (readonly [Factor, QuarkDensity<'non-singlet'>])[],
): QuarkDensity<'non-singlet'>;
export function combineDensities(terms: readonly (readonly [Factor, QuarkDensity])[]): QuarkDensity;
export function combineDensities(terms: readonly (readonly [Factor, QuarkDensity])[]): QuarkDensity {
  if (!Array.isArray(terms) || terms.length === 0 || !terms.every((term) => term?.[1] instanceof QuarkDensity)) {
    throw invalidArgument('A combination needs a list of [factor, quark density].');
  }
  const tables: NodeTable[] = terms.map(([, { table }]) => table);
  const [{ scheme }] = tables;
  if (tables.some((table) => table.scheme !== scheme)) {
    throw new InputError(
      'SETTINGS_MISMATCH',
      'The densities of a combination come from different analyses. Evolve them with one.',
    );
  }
  const range = {
    q2Min: Math.max(...tables.map((table) => table.range.q2Min)),
    q2Max: Math.min(...tables.map((table) => table.range.q2Max)),
  };
  const stops = scheme.stops(range);
  const factorAt = (factor: Factor, nf: number): number => {
    const value = typeof factor === 'number' ? factor : (factor?.[nf] ?? 0);
    if (Number.isFinite(value)) return value;
    throw invalidArgument(`The factor of a density must be finite, not ${quote(factor)}.`);
  };
  const values = stops.map((stop: Stop) =>
    weightedSum(
      tables[0].values[0].length,
      terms.map(([factor], k) => [factorAt(factor, stop.nf), tables[k].atStop(stop)]),
    ),
  );
  return new QuarkDensity(
    new NodeTable(scheme, range, stops, values),
    terms.some(([, { kind }]) => kind === 'singlet') ? 'singlet' : 'non-singlet',
  );
}
