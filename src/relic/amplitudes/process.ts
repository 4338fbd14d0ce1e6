import { invalidArgument, UnsupportedError } from '../../errors.js';
import { quote } from '../../wording.js';
import { perObject, remembered } from '../memo.js';
import { type Field, processName } from '../model/fields.js';
import type { ModelParts, ModelPoint } from '../model/point.js';
import { type Vertex, vectorsOf } from '../model/vertices.js';
import { type Diagram, diagramsOf, finalStates } from './diagrams.js';
import { type Traced, trace, type Variant } from './trace.js';

/** A particle whose propagator has a pole in one channel. */
export interface Exchange {
  readonly field: Field;
  readonly channel: number;
}

/** The highest power of the momenta in a vertex. */
function momentaIn({ terms }: Vertex): number {
  const structures = terms.flatMap((term) => term.structures);
  return Math.max(...structures.map((each) => vectorsOf(each).filter((name) => name.startsWith('p')).length));
}

/** The Gauss nodes in cos θ that integrate the square of a diagram's numerator exactly, or nearly. */
function anglesFor({ vertices, exchanged, channel }: Diagram, legs: readonly Field[]): number {
  if (exchanged !== undefined && channel === 0) return exchanged.spin2 === 0 ? 1 : exchanged.spin2 === 4 ? 3 : 2;
  const total = vertices.reduce((sum, vertex) => sum + momentaIn(vertex), 0);
  if (total === 0 && legs.every(({ spin2 }) => spin2 === 0)) return exchanged === undefined ? 1 : 2;
  return Math.max(3, 1 + Math.ceil(total / 2));
}

/** A 2 → 2, 1 → 2 or 1 → 3 process of a model, with its diagrams. It holds no numbers. */
export class Process {
  readonly name: string;
  /** The incoming particles, then the outgoing ones. */
  readonly particles: readonly Field[];
  readonly diagrams: readonly Diagram[];
  readonly exchanges: readonly Exchange[];
  /** The mean over incoming states, and the factor for identical outgoing particles. */
  readonly averaging: number;
  readonly leastAngles: number;
  /** Whether it is a scalar in the s channel that decays to two vectors by g^μν, and nothing else. */
  readonly isScalarToVectors: boolean;
  private readonly legs: readonly Field[];
  private readonly programs = new Map<string, Traced>();

  constructor(
    readonly model: ModelParts,
    readonly incoming: readonly Field[],
    readonly outgoing: readonly Field[],
  ) {
    this.name = processName(incoming, outgoing);
    this.particles = [...incoming, ...outgoing];
    this.legs = [...incoming, ...outgoing.map(({ anti }) => anti)];
    this.diagrams = diagramsOf(model.vertices, this.legs);
    const exchanges = new Map<string, Exchange>();
    for (const { exchanged, channel } of this.diagrams) {
      if (exchanged?.role !== 'particle' && exchanged?.role !== 'goldstone') continue;
      const field = exchanged.owner.isAnti ? exchanged.owner.anti : exchanged.owner;
      exchanges.set(`${field.index} ${channel}`, { field, channel });
    }
    this.exchanges = [...exchanges.values()];
    const orderings = outgoing.reduce(
      (count, field, k) => count * outgoing.slice(k).filter((other) => other === field).length,
      1,
    );
    this.averaging = 1 / incoming.reduce((count, { states }) => count * states, orderings);
    this.isScalarToVectors =
      outgoing.every(({ spin2 }) => spin2 === 2) &&
      this.diagrams.every(
        ({ channel, exchanged, vertices }) => channel === 0 && exchanged?.spin2 === 0 && momentaIn(vertices[1]) === 0,
      );
    this.leastAngles = Math.max(1, ...this.diagrams.map((diagram) => anglesFor(diagram, this.legs)));
  }

  traced(variant: Variant): Traced {
    const key = `${variant.gauge} ${variant.output} ${variant.crossedWidths} ${variant.contracted} ${variant.only}`;
    return remembered(this.programs, key, () => trace(this.legs, this.incoming.length, this.diagrams, variant));
  }

  /** Whether some diagram has no vanishing vertex at this point. */
  isCoupled(point: ModelPoint): boolean {
    return this.diagrams.some(({ vertices }) =>
      vertices.every(({ terms }) => terms.some(({ slot }) => point.real(slot) !== 0)),
    );
  }

  /** The slots of its couplings, and those of its masses. */
  slots(): { couplings: number[]; masses: number[] } {
    const couplings = this.diagrams.flatMap(({ vertices }) =>
      vertices.flatMap(({ terms }) => terms.map(({ slot }) => slot)),
    );
    const fields = [...this.particles, ...this.diagrams.flatMap(({ exchanged }) => exchanged ?? [])];
    return { couplings, masses: fields.flatMap(({ massSlot }) => massSlot ?? []) };
  }
}

const processesOf = perObject((_: ModelParts) => new Map<string, Process>());
const finalsOf = perObject((_: ModelParts) => new Map<string, Process[]>());

export function processOf(model: ModelParts, incoming: readonly Field[], outgoing: readonly Field[]): Process {
  return remembered(processesOf(model), processName(incoming, outgoing), () => new Process(model, incoming, outgoing));
}

/** All processes from these particles to `count` others. */
export function processesFrom(model: ModelParts, incoming: readonly Field[], count: number): readonly Process[] {
  return remembered(finalsOf(model), processName(incoming, []) + count, () =>
    finalStates(model.vertices, incoming, count).map((outgoing) => processOf(model, incoming, outgoing)),
  );
}

/** Reads `e,E -> m,M`. A name may end in a minus, as in `W+,W-->h,h`. */
export function parseProcess(model: ModelParts, text: string): Process {
  const sides = String(text)
    .split(/->|→/)
    .map((side) => side.split(/[\s,]+/).filter((name) => name !== ''));
  if (sides.length !== 2) throw invalidArgument(`Write a process as in "e,E->m,M", not as ${quote(text)}.`);
  const [incoming, outgoing] = sides.map((names) => names.map((name) => model.particle(name)));
  if (!['2 2', '1 2', '1 3'].includes(`${incoming.length} ${outgoing.length}`)) {
    throw new UnsupportedError('UNSUPPORTED', `${quote(text)} is no 2 -> 2, 1 -> 2 or 1 -> 3 process.`);
  }
  const process = processOf(model, incoming, outgoing);
  if (process.diagrams.length > 0) return process;
  throw invalidArgument(`The model ${model.name} has no tree diagram for ${process.name}.`);
}
