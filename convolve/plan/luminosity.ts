import { OVERRUN, WIDE } from '../../src/kernels/kernels.js';
import type { Workspace } from '../../src/kernels/workspace.js';
import type { Combination, Product } from './factorise.js';
import type { ProgramWriter } from './program.js';
import type { Frame } from './types.js';

/** A combination as the kernels see it. */
export interface Mixture {
  readonly id: number;
  /** Places in the flavour list of its PDF. */
  readonly flavours: readonly number[];
  /** The address of the coefficients. */
  readonly constants: number;
  /** One flavour with coefficient 1, which is read straight from the table. */
  readonly plain: boolean;
}

/** The channels as products of mixtures, and the flavours that each PDF must give for them. */
export class Mixtures {
  readonly flavours: number[][] = [];
  /** The most products in a channel. */
  rank = 0;
  private readonly channels = new Map<number, Mixture[][]>();
  private readonly known = new Map<string, Mixture>();

  constructor(
    private readonly workspace: Workspace,
    private readonly sourceOf: readonly number[],
  ) {
    for (const source of sourceOf) this.flavours[source] = [];
  }

  /** The number of distinct mixtures that have to be computed. */
  get computed(): number {
    return [...this.known.values()].filter(({ plain }) => !plain).length;
  }

  add(channel: number, products: readonly Product[]): void {
    this.rank = Math.max(this.rank, products.length);
    this.channels.set(
      channel,
      products.map((product) => product.map((combination, k) => this.mixtureOf(combination, this.sourceOf[k]))),
    );
  }

  of(channel: number): Mixture[][] {
    return this.channels.get(channel) as Mixture[][];
  }

  private mixtureOf(combination: Combination, source: number): Mixture {
    const key = `${source};${combination}`;
    const pids = this.flavours[source];
    const mixture = this.known.get(key) ?? {
      id: this.known.size,
      flavours: combination.map(([pid]) => (pids.includes(pid) ? pids.indexOf(pid) : pids.push(pid) - 1)),
      constants: this.workspace.storeReals(combination.map(([, coefficient]) => coefficient)),
      plain: combination.length === 1 && combination[0][1] === 1,
    };
    this.known.set(key, mixture);
    return mixture;
  }
}

/**
 * The areas that one part of a plan has in a lane. Each is computed from those before it alone, also in what a
 * kernel reads past the end of a vector. Such values meet zero weights, and this order keeps them finite.
 */
export interface Areas {
  readonly vectors: number;
  /** Products of all convolutions but the last, where there are three or more. */
  readonly partials: number;
  readonly luminosity: number;
  /** A cell of ones, which all parts share. */
  readonly ones: number;
}

/** Makes the steps that turn the tables of one sheet into luminosities. */
export class LuminosityBuilder {
  private readonly vectors = new Map<number, number>();
  private vectorsEnd: number;
  private entries: number[] = [];
  private entryCount = 0;

  constructor(
    private readonly program: ProgramWriter,
    private readonly areas: Areas,
    private readonly frames: readonly Frame[],
    private readonly width: number,
  ) {
    this.vectorsEnd = areas.vectors;
  }

  /** Adds the steps for the strips of a section, which start `offset` cells into the luminosity. */
  build(strips: readonly number[], products: readonly (readonly Mixture[])[], offset: number, needs: number): void {
    const address = this.areas.luminosity + this.width * offset;
    if (this.frames.length === 1) this.combine(address, products[0][0], this.frames[0], strips[1], strips[2]);
    else this.outer(strips, this.factorsOf(products, needs).flat(), address, needs);
  }

  /** Adds the steps that make, for each product, a vector over the rows and one over the columns. Gives their addresses. */
  factorsOf(products: readonly (readonly Mixture[])[], needs: number): [rows: number, columns: number][] {
    const vectors = products.map((product) => product.map((mixture, k) => this.vectorOf(mixture, this.frames[k])));
    this.flush();
    const free = { address: this.areas.partials };
    return vectors.map((product) => [this.partialProduct(product, free, needs), product[product.length - 1]]);
  }

  /** Closes the list of combinations; it must precede the steps that read them. */
  flush(): void {
    const { program, entries, entryCount } = this;
    if (entryCount > 0) program.add('combine', program.workspace.storeIntegers(entries), entryCount);
    this.entries = [];
    this.entryCount = 0;
  }

  private vectorOf(mixture: Mixture, frame: Frame): number {
    if (mixture.plain) return frame.address + this.width * mixture.flavours[0] * frame.length;
    const key = mixture.id * this.frames.length + this.frames.indexOf(frame);
    if (!this.vectors.has(key)) {
      this.vectors.set(key, this.vectorsEnd);
      this.combine(this.vectorsEnd, mixture, frame, 0, frame.length);
      this.vectorsEnd += this.width * frame.length;
    }
    return this.vectors.get(key) as number;
  }

  private combine(out: number, { flavours, constants }: Mixture, frame: Frame, first: number, length: number): void {
    const { entries, width } = this;
    entries.push(out, width * length, flavours.length, constants);
    for (const f of flavours) entries.push(frame.address + width * (f * frame.length + first));
    this.entryCount++;
  }

  /** The address of the dense outer product of all vectors but the last. */
  private partialProduct(vectors: readonly number[], free: { address: number }, needs: number): number {
    let [address, rows] = [vectors[0], this.frames[0].length];
    for (let k = 1; k < vectors.length - 1; k++) {
      const { length } = this.frames[k];
      const strips = Array.from({ length: rows }, (_, row) => [row, 0, length]).flat();
      this.outer(strips, [address, vectors[k]], free.address, needs);
      address = free.address;
      rows *= length;
      free.address += this.width * rows + OVERRUN;
    }
    return address;
  }

  private outer(strips: readonly number[], factors: readonly number[], address: number, needs: number): void {
    const { program, width } = this;
    const [list, second] = [strips.map((cells) => width * cells), factors].map((words) =>
      program.workspace.storeIntegers(words),
    );
    program.add(width === WIDE ? 'wideOuter' : 'outer', list, strips.length / 3, {
      second,
      third: factors.length / 2,
      address,
      needs,
    });
  }
}
