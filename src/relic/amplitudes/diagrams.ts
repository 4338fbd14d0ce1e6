import { remembered } from '../memo.js';
import type { Field } from '../model/fields.js';
import type { Vertex, Vertices } from '../model/vertices.js';

/** One vertex, or two that `exchanged` joins. That enters the first vertex, and its antiparticle the second. */
export interface Diagram {
  readonly vertices: readonly Vertex[];
  /** For each vertex, the external legs on it. */
  readonly groups: readonly (readonly number[])[];
  readonly exchanged?: Field;
  /** 0, 1 and 2 for the s, t and u channel; -1 for a contact. */
  readonly channel: number;
}

const PAIRINGS = [
  [
    [0, 1],
    [2, 3],
  ],
  [
    [0, 2],
    [1, 3],
  ],
  [
    [0, 3],
    [1, 2],
  ],
];

/** All tree diagrams of three or four incoming legs. */
export function diagramsOf(rules: Vertices, legs: readonly Field[]): Diagram[] {
  const contact = rules.find(legs);
  const diagrams: Diagram[] =
    contact === undefined ? [] : [{ vertices: [contact], groups: [[...legs.keys()]], channel: -1 }];
  if (legs.length === 3) return diagrams;
  for (const [channel, groups] of PAIRINGS.entries()) {
    const [near, far] = groups.map((group) => group.map((leg) => legs[leg]));
    for (const [exchanged] of rules.completions(near, 3)) {
      const [first, second] = [rules.find([...near, exchanged]), rules.find([...far, exchanged.anti])];
      if (first && second) diagrams.push({ vertices: [first, second], groups, exchanged, channel });
    }
  }
  return diagrams;
}

/** Every set of `count` outgoing particles that a tree diagram joins to the incoming ones. */
export function finalStates(rules: Vertices, incoming: readonly Field[], count: number): Field[][] {
  const size = incoming.length + count;
  const found = rules.completions(incoming, size);
  const [first, ...others] = incoming;
  for (const [a, b] of size === 4 ? rules.completions([first], 3) : []) {
    for (const [external, internal] of [
      [a, b],
      [b, a],
    ]) {
      for (const rest of rules.completions([internal.anti, ...others], 3)) found.push([external, ...rest]);
      if (external === others[0]) found.push(...rules.completions([internal.anti], 3));
    }
  }
  const states = new Map<string, Field[]>();
  for (const legs of found.filter((each) => each.every(({ role }) => role === 'particle'))) {
    const state = legs.map(({ anti }) => anti).sort((a, b) => a.index - b.index);
    remembered(states, state.map(({ index }) => index).join(), () => state);
  }
  return [...states.values()];
}
