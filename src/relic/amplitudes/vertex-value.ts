import type { Field } from '../model/fields.js';
import { type Structure, type Vertex, vectorsOf } from '../model/vertices.js';
import {
  type Algebra,
  basisVector,
  type Components,
  conjugated,
  gamma5,
  isZero,
  METRIC,
  NOTHING,
  real,
  timesI,
  UNIT,
  type Value,
} from './algebra.js';
import { projected } from './legs.js';
import type { Real } from './tape.js';

/** What enters a vertex on one leg. A tensor's wave function is the product of two vectors, one after the other. */
export interface Attachment {
  readonly field: Field;
  readonly momentum: Components;
  readonly wave: Components;
}

/** For each leg of the vertex's row, the place of its field in `fields`. */
export function placesInRow({ legs }: Vertex, fields: readonly Field[]): number[] {
  const places: number[] = [];
  for (const leg of legs) places.push(fields.findIndex((field, k) => field === leg && !places.includes(k)));
  return places;
}

type Vectors = Readonly<Record<string, Components>>;

function structureValue(
  algebra: Algebra,
  structure: Structure,
  vectors: Vectors,
  spinors: readonly Components[],
): Value {
  const summed = vectorsOf(structure).find((name) => vectors[name] === undefined);
  if (summed !== undefined) {
    return METRIC.reduce((sum: Value, sign, mu) => {
      const term = structureValue(algebra, structure, { ...vectors, [summed]: basisVector(4, mu) }, spinors);
      return algebra.add(sum, term, sign);
    }, NOTHING);
  }
  let product = UNIT;
  for (const [a, b] of structure.dots) {
    product = algebra.multiply(product, algebra.contract(vectors[a], vectors[b], METRIC));
    if (isZero(product)) return NOTHING;
  }
  for (const names of structure.epsilons)
    product = algebra.multiply(product, algebra.epsilon(names.map((name) => vectors[name])));
  if (spinors.length === 0) return product;
  const right = structure.gammas.reduceRight(
    (psi, name) => (name === '5' ? gamma5(psi) : algebra.slash(vectors[name], psi)),
    spinors[1],
  );
  return algebra.multiply(product, algebra.contract(spinors[0], conjugated(right)));
}

/**
 * A vertex without its colour. With fermions it is ψ₁ᵀ C Γ ψ₂, in the order of the row, and changes sign if the
 * attachments name them in the other order. So Majorana fermions need no rule for the flow.
 */
export function vertexValue(
  algebra: Algebra,
  vertex: Vertex,
  attachments: readonly Attachment[],
  coupling: (slot: number) => Real,
): Value {
  const places = placesInRow(
    vertex,
    attachments.map(({ field }) => field),
  );
  const vectors: Record<string, Components> = {};
  const spinors: Components[] = [];
  for (const [leg, place] of places.entries()) {
    const { field, momentum, wave } = attachments[place];
    vectors[`p${leg + 1}`] = momentum;
    if (field.spin2 === 1) spinors.push(projected(field, wave));
    if (field.spin2 >= 2) vectors[`m${leg + 1}`] = wave.slice(0, 4);
    if (field.spin2 === 4) vectors[`M${leg + 1}`] = wave.slice(4);
  }
  const [first, second] = places.filter((place) => attachments[place].field.spin2 === 1);
  let sum = NOTHING;
  for (const { slot, structures } of vertex.terms) {
    let term = NOTHING;
    for (const structure of structures) {
      term = algebra.add(
        term,
        algebra.byNumber(structureValue(algebra, structure, vectors, spinors), structure.factor),
      );
    }
    sum = algebra.add(sum, algebra.multiply(term, real(coupling(slot))), first > second ? -1 : 1);
  }
  return timesI(sum);
}
