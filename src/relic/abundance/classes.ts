import { invalidArgument } from '../../errors.js';
import { quote } from '../../wording.js';
import { type Process, processesFrom } from '../amplitudes/process.js';
import { perObject, remembered } from '../memo.js';
import type { Field } from '../model/fields.js';
import type { ModelParts } from '../model/point.js';
import { FEEBLE } from './sectors.js';

/** A process that stands for itself and, with `copies` 2, for its charge conjugate. */
export interface Candidate {
  readonly process: Process;
  readonly copies: number;
}

const sideKey = (fields: readonly Field[]): number =>
  fields
    .map(({ index }) => index)
    .sort((a, b) => a - b)
    .reduce((key, index) => 4096 * key + index, 0);
const conjugateKey = (fields: readonly Field[]): number => sideKey(fields.map(({ anti }) => anti));

export function copiesOf({ incoming, outgoing }: Process): number {
  return sideKey(incoming) === conjugateKey(incoming) && sideKey(outgoing) === conjugateKey(outgoing) ? 1 : 2;
}

/** The 2 → 2 processes from the pairs that `accept` takes, one of each two conjugates. */
export function collisions(model: ModelParts, accept: (a: Field, b: Field) => boolean): Candidate[] {
  const pairs = model.particles.flatMap((a, k) =>
    model.particles.slice(k).flatMap((b) => (accept(a, b) ? [[a, b]] : [])),
  );
  return pairs
    .filter((pair) => sideKey(pair) <= conjugateKey(pair))
    .flatMap((pair) => processesFrom(model, pair, 2))
    .filter(
      ({ incoming, outgoing }) =>
        sideKey(incoming) < conjugateKey(incoming) || sideKey(outgoing) <= conjugateKey(outgoing),
    )
    .map((process) => ({ process, copies: copiesOf(process) }));
}

/** Dark sectors in rising order, then the bath. */
export function sideName(labels: readonly number[]): string {
  return labels.toSorted((a, b) => (a || 10) - (b || 10)).join('');
}

export const inverseClass = (name: string): string => name.slice(2) + name.slice(0, 2);
/** The dark sectors among the digits of a class. */
export const darkLabels = (digits: string): number[] => Array.from(digits, Number).filter((label) => label > 0);

/** Reads a class such as `2010`: the sectors of two incoming and two outgoing particles. */
export function parseClass(text: string, known: readonly number[]): string {
  const labels = Array.from(String(text), Number);
  if (labels.length === 4 && labels.every((label) => label === 0 || known.includes(label))) {
    return sideName(labels.slice(0, 2)) + sideName(labels.slice(2));
  }
  throw invalidArgument(
    `${quote(text)} is no class of reactions. Give four digits out of 0, ${known.join(', ')}, as in 1100.`,
  );
}

/** The reactions that change the number of particles in some sector. */
export interface Classes {
  readonly collisions: ReadonlyMap<string, readonly Candidate[]>;
  /** Whether decays and scattering on the bath matter: with several sectors, or one that is not stable. */
  readonly converts: boolean;
}

const known = perObject((_: ModelParts) => new Map<string, Classes>());

export function classesOf(model: ModelParts, labels: Int8Array): Classes {
  return remembered(known(model), labels.join(), () => {
    const labelOf = ({ owner }: Field): number => labels[owner.index];
    const isLone = (legs: readonly Field[]): boolean =>
      legs.filter((leg) => labelOf(leg) !== 0).length === 1 && legs.some((leg) => labelOf(leg) > 0);
    const sectors = new Set(model.particles.map(labelOf).filter((label) => label > 0));
    const converts =
      sectors.size > 1 ||
      model.vertices.list.some(({ legs }) => legs.every(({ role }) => role !== 'auxiliary') && isLone(legs));
    const accept = (a: Field, b: Field): boolean =>
      Math.min(labelOf(a), labelOf(b)) >= (converts ? 0 : 1) && labelOf(a) + labelOf(b) > 0;
    const byClass = new Map<string, Candidate[]>();
    for (const candidate of collisions(model, accept)) {
      const [from, to] = [candidate.process.incoming, candidate.process.outgoing].map((side) => side.map(labelOf));
      if (to.includes(FEEBLE) || sideName(from) === sideName(to)) continue;
      remembered(byClass, sideName(from) + sideName(to), () => []).push(candidate);
    }
    return { collisions: byClass, converts };
  });
}
