import { Complex } from '../../numerics/complex.js';
import { remembered } from '../memo.js';
import type { Field } from '../model/fields.js';
import type { Diagram } from './diagrams.js';
import { placesInRow } from './vertex-value.js';

/** The entries of a colour tensor that are not zero, with an index for each leg. */
type Entries = { readonly indices: readonly number[]; readonly value: Complex }[];
/** The same by one number for all the indices. */
type Tensor = Map<number, Complex>;

const NIL = new Complex(0);
const TINY = 1e-10;

/** T^a_ij as [a, i, j]: half the Gell-Mann matrices. */
const GENERATORS: Entries = [
  ...[
    [0, 1],
    [0, 2],
    [1, 2],
  ].flatMap(([i, j], k) => [
    { indices: [2 * k, i, j], value: new Complex(0.5) },
    { indices: [2 * k, j, i], value: new Complex(0.5) },
    { indices: [2 * k + 1, i, j], value: new Complex(0, -0.5) },
    { indices: [2 * k + 1, j, i], value: new Complex(0, 0.5) },
  ]),
  ...[0.5, -0.5].map((value, i) => ({ indices: [6, i, i], value: new Complex(value) })),
  ...[1, 1, -2].map((value, i) => ({ indices: [7, i, i], value: new Complex(value / Math.sqrt(12)) })),
];

/** -i f^abc = -2 tr([T^a, T^b] T^c), of which the two orders come as separate entries. */
const STRUCTURE_CONSTANTS: Entries = GENERATORS.flatMap(({ indices: [a, i, j], value: first }) =>
  GENERATORS.filter(({ indices }) => indices[1] === j).flatMap(({ indices: [b, , k], value: second }) =>
    GENERATORS.filter(({ indices }) => indices[1] === k && indices[2] === i).flatMap(
      ({ indices: [c], value: third }) => {
        const trace = first.times(second).times(third);
        return [
          { indices: [a, b, c], value: trace.times(-2) },
          { indices: [b, a, c], value: trace.times(2) },
        ];
      },
    ),
  ),
);

/** The coloured legs of a vertex, as places among the legs of the process, in the order of its tensor's indices. */
function colouredLegs({ vertices, groups, exchanged }: Diagram, legs: readonly Field[]): [number, number][][] {
  return vertices.map((vertex, k) => {
    const internal = exchanged === undefined ? [] : [k === 0 ? exchanged : exchanged.anti];
    const fields = [...groups[k].map((leg) => legs[leg]), ...internal];
    const rank = (colour: number): number => [8, -3, 3].indexOf(colour);
    return placesInRow(vertex, fields)
      .map((place): [number, number] => [groups[k][place] ?? legs.length, fields[place].colour])
      .filter(([, colour]) => colour !== 1)
      .sort((a, b) => rank(a[1]) - rank(b[1]));
  });
}

function vertexEntries(colours: readonly number[]): Entries {
  if (colours.length === 3) return colours[2] === 8 ? STRUCTURE_CONSTANTS : GENERATORS;
  return Array.from({ length: Math.abs(colours[0] ?? 1) }, (_, k) => ({ indices: [k, k], value: new Complex(1) }));
}

function tensorOf(vertices: readonly [number, number][][], legCount: number): Tensor {
  const internalUnit = 8 ** legCount;
  const [first, second = new Map([[0, new Complex(1)]])] = vertices.map((coloured) => {
    const tensor: Tensor = new Map();
    for (const { indices, value } of vertexEntries(coloured.map(([, colour]) => colour))) {
      const key = coloured.reduce((sum, [place], k) => sum + indices[k] * 8 ** place, 0);
      tensor.set(key, (tensor.get(key) ?? NIL).plus(value));
    }
    return new Map([...tensor].filter(([, value]) => value.abs() > TINY));
  });
  const joined: Tensor = new Map();
  for (const [a, left] of first) {
    for (const [b, right] of second) {
      if (Math.floor(a / internalUnit) !== Math.floor(b / internalUnit)) continue;
      const key = (a % internalUnit) + (b % internalUnit);
      joined.set(key, (joined.get(key) ?? NIL).plus(left.times(right)));
    }
  }
  return joined;
}

function overlap(a: Tensor, b: Tensor): Complex {
  let sum = NIL;
  for (const [key, value] of a) sum = sum.plus(value.conjugate().times(b.get(key) ?? NIL));
  return new Complex(Math.abs(sum.re) < TINY ? 0 : sum.re, Math.abs(sum.im) < TINY ? 0 : sum.im);
}

function orthonormalBasis(tensors: Iterable<Tensor>): Tensor[] {
  const basis: Tensor[] = [];
  for (const tensor of tensors) {
    const rest = new Map(tensor);
    for (const unit of basis) {
      const along = overlap(unit, rest);
      for (const [key, value] of unit) rest.set(key, (rest.get(key) ?? NIL).minus(value.times(along)));
    }
    const size = Math.sqrt(overlap(rest, rest).re);
    if (size > 0) basis.push(new Map(Array.from(rest, ([key, value]) => [key, value.over(size)])));
  }
  return basis;
}

const tensors = new Map<string, Tensor>();

/**
 * [structure][diagram]: the parts of the diagrams along orthonormal colour structures, so that the sum over colours is
 * a sum of squares. With `elastic` there is one: the mean over colours that pass from legs 1 and 2 to legs 3 and 4.
 */
export function colourWeights(diagrams: readonly Diagram[], legs: readonly Field[], elastic: boolean): Complex[][] {
  const tensorFor = (vertices: [number, number][][]): Tensor =>
    remembered(tensors, JSON.stringify([legs.length, vertices]), () => tensorOf(vertices, legs.length));
  const all = diagrams.map((diagram) => tensorFor(colouredLegs(diagram, legs)));
  if (!elastic) return orthonormalBasis(new Set(all)).map((unit) => all.map((tensor) => overlap(unit, tensor)));
  const passing = tensorFor(
    [0, 1].map((k) => [
      [k, legs[k].colour],
      [k + 2, legs[k].colour],
    ]),
  );
  return [all.map((tensor) => overlap(passing, tensor).over(passing.size))];
}
