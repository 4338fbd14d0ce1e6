import { Complex } from '../../numerics/complex.js';
import type { OpenSyntax } from '../../numerics/expression/open.js';
import { nearestName, quote } from '../../wording.js';
import { invalidModel } from './rows.js';

/** The values of a model at one point. */
export interface Scope {
  complex(slot: number): Complex;
  /** Throws if the value is not real. */
  real(slot: number): number;
}

export type Formula = (scope: Scope) => Complex;

/** A number that stands for more, such as a diagonalised matrix. */
export class Handle<T> extends Complex {
  constructor(
    value: number,
    readonly content: T,
  ) {
    super(value);
  }
}

/** A quantity of a model: an input, a constraint, or an unnamed part such as the coupling of a vertex. */
export interface Slot {
  readonly kind: 'parameter' | 'constraint' | 'internal';
  readonly name: string;
  readonly place: string;
  readonly comment?: string;
  /** The formula as written. */
  readonly text?: string;
  readonly syntax?: OpenSyntax;
  evaluate: Formula;
  /** The slots that `evaluate` reads. */
  readonly reads: Set<number>;
}

/** The quantities of a model, and how they depend on each other. */
export class Slots {
  readonly list: Slot[] = [];
  readonly named = new Map<string, number>();
  private readonly sources: ReadonlySet<number>[] = [];
  private readonly users = new Map<number, number[]>();

  add(slot: Slot): number {
    if (slot.kind !== 'internal') {
      const earlier = this.named.get(slot.name);
      if (!/^[A-Za-z_]\w*$/.test(slot.name)) throw invalidModel(slot.place, `${quote(slot.name)} is no name`);
      if (earlier !== undefined) {
        throw invalidModel(slot.place, `${slot.name} is already defined (${this.list[earlier].place})`);
      }
      this.named.set(slot.name, this.list.length);
    }
    return this.list.push(slot) - 1;
  }

  find(name: string, place: string, role = 'the name'): number {
    const slot = this.named.get(name);
    if (slot !== undefined) return slot;
    const nearest = quote(nearestName(name, this.named.keys()));
    throw invalidModel(place, `${role}, ${quote(name)}, is no parameter and no constraint; the nearest is ${nearest}`);
  }

  /** The slot itself, and all that it reads, however indirectly. */
  sourcesOf(slot: number, path: readonly number[] = []): ReadonlySet<number> {
    if (this.sources[slot] === undefined) {
      const { place, name, reads } = this.list[slot];
      if (path.includes(slot)) throw invalidModel(place, `${name} depends on itself`);
      const all = new Set([slot]);
      for (const read of reads) for (const source of this.sourcesOf(read, [...path, slot])) all.add(source);
      this.sources[slot] = all;
    }
    return this.sources[slot];
  }

  /** The slot itself, and all that change with it. */
  usersOf(slot: number): readonly number[] {
    let users = this.users.get(slot);
    if (users === undefined) {
      users = [...this.list.keys()].filter((other) => this.sourcesOf(other).has(slot));
      this.users.set(slot, users);
    }
    return users;
  }

  /** The input parameters behind these slots. */
  inputsOf(slots: Iterable<number>): number[] {
    const all = new Set([...slots].flatMap((slot) => [...this.sourcesOf(slot)]));
    return [...all].filter((slot) => this.list[slot].kind === 'parameter');
  }
}
