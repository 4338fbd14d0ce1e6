import type { EventCard } from '../../schemas/event-cards.js';
import { SettingError } from '../../src/errors.js';
import type { GeneratedEvent, Particle } from '../../src/formats/events/event.js';
import type { Vocabulary } from '../observables.js';

type Momentum = Omit<Particle, 'status'>;
type Read = (event: GeneratedEvent) => number;

const pT = ({ px, py }: Momentum): number => Math.sqrt(px * px + py * py);
const isFinal = ({ status }: Particle): boolean => status === 1;

const OF_A_PARTICLE: Readonly<Record<string, readonly [string, (particle: Momentum) => number]>> = {
  E: ['GeV', ({ energy }) => energy],
  px: ['GeV', ({ px }) => px],
  py: ['GeV', ({ py }) => py],
  pz: ['GeV', ({ pz }) => pz],
  pT: ['GeV', pT],
  m: ['GeV', ({ mass }) => mass],
  y: ['', ({ energy, pz }) => Math.atanh(Math.max(-1, Math.min(1, pz / energy)))],
  eta: ['', (particle) => Math.asinh(particle.pz / pT(particle))],
  phi: ['', ({ px, py }) => Math.atan2(py, px)],
  id: ['', ({ id }) => id],
};

const OF_AN_EVENT: Readonly<Record<string, readonly [string, Read]>> = {
  x1: ['', ({ partons }) => partons?.[0].x ?? Number.NaN],
  x2: ['', ({ partons }) => partons?.[1].x ?? Number.NaN],
  muF: ['GeV', ({ partons }) => partons?.[0].scale ?? Number.NaN],
  HT: ['GeV', ({ particles }) => particles.reduce((sum, particle) => sum + (isFinal(particle) ? pT(particle) : 0), 0)],
  process: ['', ({ process }) => process],
};

/** The final particles with these ids, hardest first. Without one, the last copy of each id that decayed. */
function membersOf({ particles }: GeneratedEvent, ids: readonly number[]): Particle[] {
  const final = particles.filter((particle) => isFinal(particle) && ids.includes(particle.id));
  const isResonance = ({ id, status }: Particle): boolean =>
    status > 1 && status !== 4 && Math.abs(id) !== 21 && (Math.abs(id) === 6 || Math.abs(id) > 22);
  const decayed = (): Particle[] =>
    ids.flatMap((id) => particles.findLast((particle) => particle.id === id && isResonance(particle)) ?? []);
  return (final.length > 0 ? final : decayed()).sort((a, b) => pT(b) - pT(a));
}

function sumOf(members: readonly Particle[]): Momentum | undefined {
  if (members.length <= 1) return members[0];
  const [px, py, pz, energy] = (['px', 'py', 'pz', 'energy'] as const).map((key) =>
    members.reduce((sum, member) => sum + member[key], 0),
  );
  return { id: 0, px, py, pz, energy, mass: Math.sqrt(Math.max(0, energy * energy - px * px - py * py - pz * pz)) };
}

function variableOf(name: string, groups: ReadonlyMap<string, readonly number[]>): readonly [string, Read] | undefined {
  if (Object.hasOwn(OF_AN_EVENT, name)) return OF_AN_EVENT[name];
  const [, quantity, group, rank] = /^([A-Za-z]+)(?:_([A-Za-z]+))?([1-9]\d*)?$/.exec(name) ?? [];
  const ids = groups.get(group);
  if (quantity === 'n' && ids !== undefined && rank === undefined) return ['', (event) => membersOf(event, ids).length];
  if (!Object.hasOwn(OF_A_PARTICLE, quantity) || (group === undefined ? rank : ids) === undefined) return undefined;
  const [unit, value] = OF_A_PARTICLE[quantity];
  const read: Read = (event) => {
    const list = ids === undefined ? event.particles : membersOf(event, ids);
    const particle = rank === undefined ? sumOf(list) : list[Number(rank) - 1];
    return particle === undefined ? Number.NaN : value(particle);
  };
  return [unit, read];
}

/** The variables that the formulas of a card use, and their values in an event. That of a missing particle is NaN. */
export function eventVariables({
  observables,
  cuts,
  particles = {},
}: EventCard): Vocabulary & { valuesOf(event: GeneratedEvent): number[] } {
  const groups = new Map(Object.entries(particles).map(([name, ids]) => [name, [ids].flat()]));
  const odd = [...groups.keys()].find((name) => !/^[A-Za-z]+$/.test(name));
  if (odd !== undefined)
    throw new SettingError(['particles', odd], 'is part of the names of variables, so it must be letters alone');
  const texts = [cuts, Object.values(observables).map(({ bins = {}, cuts: own }) => [Object.keys(bins), own])].flat(3);
  const used = new Set(texts.join(' ').match(/[A-Za-z_]\w*/g));
  // The names that are not used are there for the hint at a misspelt one.
  const typical = Object.keys(OF_A_PARTICLE).flatMap((quantity) => [
    `${quantity}3`,
    ...[...groups.keys()].map((group) => `${quantity}_${group}1`),
  ]);
  const all = [...new Set([...used, ...Object.keys(OF_AN_EVENT), ...typical])].flatMap((name) => {
    const variable = variableOf(name, groups);
    return variable === undefined ? [] : [{ name, unit: variable[0], read: variable[1] }];
  });
  const needed = all.filter(({ name }) => used.has(name));
  return {
    variables: Object.fromEntries(all.map(({ name, unit }) => [name, unit])),
    mayLack: true,
    valuesOf: (event) => needed.map(({ read }) => read(event)),
  };
}
