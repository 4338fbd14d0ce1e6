import { PHOTON } from '../../src/grid/partons.js';
import { OVERRUN } from '../../src/kernels/kernels.js';
import type { Workspace } from '../../src/kernels/workspace.js';
import type { Combination, Product } from './factorise.js';
import type { Section } from './section.js';
import { createStep, type Frame, type Step } from './types.js';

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
  readonly channels = new Map<number, Mixture[][]>();
  /** The channels that vanish without a photon. */
  readonly photonic = new Set<number>();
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
    const isPhoton = (combination: Combination): boolean => combination.every(([pid]) => pid === PHOTON);
    if (products.every((product) => product.some(isPhoton))) this.photonic.add(channel);
    this.channels.set(
      channel,
      products.map((product) => product.map((combination, k) => this.mixtureOf(combination, this.sourceOf[k]))),
    );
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
 * The areas of a lane after its sums and tables. Each is computed from those before it alone, also in what a
 * kernel reads past the end of a vector. Such values meet zero weights, and this order keeps them finite.
 */
export interface Areas {
  readonly vectors: number;
  /** Products of all convolutions but the last, where there are three or more. */
  readonly partials: number;
  readonly luminosity: number;
}

/** Makes the steps that turn the tables of one sheet into luminosities. */
export class LuminosityBuilder {
  private readonly vectors = new Map<string, number>();
  private vectorsEnd: number;
  private entries: number[] = [];
  private entryCount = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly steps: Step[],
    private readonly areas: Areas,
    private readonly frames: readonly Frame[],
  ) {
    this.vectorsEnd = areas.vectors;
  }

  /** Adds the steps for a section that lies `offset` into the luminosity. */
  build(section: Section, products: readonly Mixture[][], offset: number, needs: number): void {
    const address = this.areas.luminosity + offset;
    if (this.frames.length === 1) {
      this.combine(address, products[0][0], this.frames[0], section.strips[1], section.size);
      return;
    }
    const vectors = products.map((product) => product.map((mixture, k) => this.vectorOf(mixture, this.frames[k])));
    this.flush();
    const free = { address: this.areas.partials };
    const factors = vectors.flatMap((product) => [
      this.partialProduct(product, free, needs),
      product[product.length - 1],
    ]);
    this.outer(section.strips, factors, address, needs);
  }

  /** Closes the list of combinations; it must precede the steps that read them. */
  flush(): void {
    if (this.entryCount > 0)
      this.steps.push(createStep('combine', this.workspace.storeIntegers(this.entries), this.entryCount));
    this.entries = [];
    this.entryCount = 0;
  }

  private vectorOf(mixture: Mixture, frame: Frame): number {
    if (mixture.plain) return frame.address + mixture.flavours[0] * frame.length;
    const key = `${mixture.id};${this.frames.indexOf(frame)}`;
    if (!this.vectors.has(key)) {
      this.vectors.set(key, this.vectorsEnd);
      this.combine(this.vectorsEnd, mixture, frame, 0, frame.length);
      this.vectorsEnd += frame.length;
    }
    return this.vectors.get(key) as number;
  }

  private combine(out: number, { flavours, constants }: Mixture, frame: Frame, first: number, length: number): void {
    this.entries.push(
      out,
      length,
      flavours.length,
      constants,
      ...flavours.map((f) => frame.address + f * frame.length + first),
    );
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
      free.address += rows + OVERRUN;
    }
    return address;
  }

  private outer(strips: readonly number[], factors: readonly number[], address: number, needs: number): void {
    const [list, secondList] = [strips, factors].map((words) => this.workspace.storeIntegers(words));
    this.steps.push(
      createStep('outer', list, strips.length / 3, { secondList, rank: factors.length / 2, address, needs }),
    );
  }
}
