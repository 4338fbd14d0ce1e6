import { InputError, invalidArgument } from '../../errors.js';
import { brief, quote } from '../../wording.js';
import type { Field } from '../model/fields.js';
import type { ModelParts, ModelPoint } from '../model/point.js';
import type { Sector } from './network.js';

export interface SectorOptions {
  /** Moves particles, with their antiparticles, to the sectors 1 to 9 or to the bath, 0. The default is by leading tildes. */
  readonly sectors?: Readonly<Record<number, readonly string[]>>;
  /** Particles that are not in the bath and take no part in freeze-out. */
  readonly feeble?: readonly string[];
}

export const FEEBLE = -1;

/** The sector of each field, by its index. */
export function sectorLabels(model: ModelParts, { sectors = {}, feeble = [] }: SectorOptions): Int8Array {
  const labels = Int8Array.from(model.vertices.fields.values(), ({ sector }) => Math.min(9, sector));
  const moved = new Set<Field>();
  const move = (names: readonly string[], label: number): void => {
    if (!Array.isArray(names))
      throw invalidArgument(`Give the particles of a sector as a list of names, not as ${quote(names)}.`);
    for (const field of names.map((name) => model.particle(name))) {
      if (moved.has(field) && labels[field.index] !== label)
        throw invalidArgument(`${field.name} is given two sectors.`);
      for (const each of [field, field.anti]) {
        moved.add(each);
        labels[each.index] = label;
      }
    }
  };
  for (const [label, names] of Object.entries(sectors)) {
    if (!/^\d$/.test(label)) throw invalidArgument(`A sector is numbered from 0, the bath, to 9, not ${quote(label)}.`);
    move(names, Number(label));
  }
  move(feeble, FEEBLE);
  return labels;
}

export function noDarkParticle(model: ModelParts): InputError {
  const problem = model.particles.some(({ sector }) => sector > 0)
    ? 'has no dark particle left: each is feeble or in the bath. For a feeble one, ask for freeze-in'
    : `has no dark particle. Start the name of each with "~" (${model.source.particles.file})`;
  return new InputError('NO_DARK_MATTER', `The model ${model.name} ${problem}.`);
}

export const isNeutral = (model: ModelParts, field: Field): boolean =>
  field.colour === 1 && !model.vertices.isCharged(field);

/** Refuses a particle that cannot be the dark matter. */
export function requireCandidate(point: ModelPoint, field: Field): void {
  const mass = point.mass(field);
  if (mass === 0)
    throw new InputError('NO_DARK_MATTER', `${field.place}: the dark particle ${field.name} is massless.`);
  if (isNeutral(point.model, field)) return;
  const kind = field.colour === 1 ? 'electrically charged' : 'coloured';
  const message = `${field.place}: the lightest dark particle, ${field.name} of ${brief(mass)} GeV, is ${kind}. Make a neutral one lighter.`;
  throw new InputError('NO_DARK_MATTER', message);
}

/** The dark particles at a point, the lightest first. The lightest must be neutral. */
export function darkParticles(point: ModelPoint, labels = sectorLabels(point.model, {})): Field[] {
  const { model } = point;
  // A tachyon anywhere makes the point unphysical, whether or not a process needs its mass.
  for (const field of model.particles) point.mass(field);
  const dark = model.particles.filter(({ index, isAnti }) => labels[index] > 0 && !isAnti);
  if (dark.length === 0) throw noDarkParticle(model);
  dark.sort((a, b) => point.mass(a) - point.mass(b) || Number(isNeutral(model, b)) - Number(isNeutral(model, a)));
  requireCandidate(point, dark[0]);
  return dark;
}

/** The sectors that have particles, by rising label. */
export function sectorsAt(point: ModelPoint, labels: Int8Array): Sector[] {
  const dark = darkParticles(point, labels);
  return [...new Set(dark.map(({ index }) => labels[index]))].sort().map((label) => {
    const members = dark.filter(({ index }) => labels[index] === label);
    const species = members.map((field) => ({
      name: field.name,
      mass: point.mass(field),
      states: field.states * (field.anti === field ? 1 : 2),
    }));
    return {
      label,
      species,
      selfConjugate: members[0].anti === members[0],
      neutral: isNeutral(point.model, members[0]),
    };
  });
}
