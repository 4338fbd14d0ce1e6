import { aboutSetting } from '../../../validate.js';
import { processesFrom } from '../../amplitudes/process.js';
import { type Field, GLUON } from '../../model/fields.js';
import type { ModelParts, ModelPoint } from '../../model/point.js';
import { isStandard } from '../indirect/tabulated.js';
import { demand, knownKeys, notNegative, positive, risingEdges } from '../settings.js';

/** Energies are in GeV. */
export interface ColliderSettings {
  /** √s */
  readonly energy: number;
  /** One particle or two, as in `Zp` or `~H+,~H-`; `dark` for all pairs of dark particles; or a list, which is summed. */
  readonly final: string | readonly string[];
  /** PDG ids. Default: two protons. */
  readonly beams?: readonly [number, number];
  /** The quarks of the hadrons, from 2 to 5. Default 5. */
  readonly flavours?: number;
  /** Edges in the mass and the rapidity of the final state. Default: one bin for all. */
  readonly bins?: { readonly mass?: readonly number[]; readonly rapidity?: readonly number[] };
  /** The least transverse momentum of each of two particles. Default 0. */
  readonly ptMin?: number;
  /** μR = μF, if it is fixed. Default: the mass of the final state. */
  readonly scale?: number;
  /** Multiplies the scale. Default 1. */
  readonly scaleFactor?: number;
}

type Range = readonly [number, number];

export interface Collider {
  readonly energy: number;
  readonly finals: readonly (readonly Field[])[];
  readonly partons: readonly Field[];
  readonly beams: readonly [number, number];
  /** The rapidity runs fastest. */
  readonly bins: readonly { readonly mass: Range; readonly rapidity: Range }[];
  readonly ptMin: number;
  /** μ at a mass. */
  scaleAt(mass: number): number;
}

/** GeV. No PDF reaches lower. */
export const LEAST_MASS = 1;
const COLLIDER_KEYS = ['energy', 'final', 'beams', 'flavours', 'bins', 'ptMin', 'scale', 'scaleFactor'];

export const finalName = (fields: readonly Field[]): string => fields.map(({ name }) => name).join();

function partonsOf(model: ModelParts, flavours = 5): Field[] {
  return model.particles.filter(
    ({ pdg, sector }) => sector === 0 && (pdg === GLUON || (pdg !== 0 && Math.abs(pdg) <= flavours)),
  );
}

/** All states of `count` particles that two partons can make, and that `accept` takes. */
function finalsFrom(
  model: ModelParts,
  partons: readonly Field[],
  count: number,
  accept: (field: Field) => boolean,
): (readonly Field[])[] {
  const all = partons.flatMap((a, k) => partons.slice(k).flatMap((b) => processesFrom(model, [a, b], count)));
  const wanted = all.map(({ outgoing }) => outgoing).filter((outgoing) => outgoing.every(accept));
  return [...new Map(wanted.map((outgoing) => [finalName(outgoing), outgoing])).values()];
}

function finalsOf(
  model: ModelParts,
  partons: readonly Field[],
  given: ColliderSettings['final'],
): (readonly Field[])[] {
  const texts = [given].flat();
  demand(
    texts.length > 0 && texts.every((text) => typeof text === 'string'),
    ['final'],
    given,
    'one particle or two, as in "e,E"',
  );
  const all = texts.flatMap((text) => {
    if (text.trim() === 'dark') return finalsFrom(model, partons, 2, ({ sector }) => sector > 0);
    const names = text.split(/[\s,]+/).filter((name) => name !== '');
    demand(names.length === 1 || names.length === 2, ['final'], text, 'one particle or two, as in "e,E"');
    return [aboutSetting(['final'], () => names.map((name) => model.particle(name))).sort((a, b) => a.index - b.index)];
  });
  demand(all.length > 0, ['final'], given, 'a state that two partons can make');
  return [...new Map(all.map((fields) => [finalName(fields), fields])).values()];
}

/** The least mass of a final state. */
export function thresholdOf(point: ModelPoint, fields: readonly Field[], ptMin: number): number {
  return fields.reduce((sum, field) => sum + Math.hypot(point.mass(field), ptMin), 0);
}

/** What two partons can make of a model's new particles below this energy: each alone, and each pair of dark ones. */
export function newFinalStates(point: ModelPoint, energy: number): string[] {
  const { model } = point;
  const partons = partonsOf(model);
  const singles = model.particles.filter(
    (field) => !isStandard(field) && partons.some((a) => partons.some((b) => model.vertices.find([a, b, field.anti]))),
  );
  return [...singles.map((field) => [field]), ...finalsFrom(model, partons, 2, ({ sector }) => sector > 0)]
    .filter((final) => thresholdOf(point, final, 0) < energy)
    .map(finalName);
}

export function colliderOf(point: ModelPoint, settings: ColliderSettings): Collider {
  knownKeys(settings, COLLIDER_KEYS, ['collider']);
  const { beams = [2212, 2212], flavours = 5, bins = {}, ptMin = 0, scale, scaleFactor = 1 } = settings;
  const energy = positive(settings.energy, 'energy');
  const areHadrons =
    Array.isArray(beams) && beams.length === 2 && beams.every((id) => Number.isInteger(id) && Math.abs(id) > 100);
  demand(areHadrons, ['beams'], beams, 'the PDG ids of two hadrons');
  demand([2, 3, 4, 5].includes(flavours), ['flavours'], flavours, '2, 3, 4 or 5');
  positive(scaleFactor, 'scaleFactor');
  if (scale !== undefined) positive(scale, 'scale');
  const partons = partonsOf(point.model, flavours);
  const finals = finalsOf(point.model, partons, settings.final);
  demand(
    notNegative(ptMin, 'ptMin') === 0 || finals.every(({ length }) => length === 2),
    ['ptMin'],
    ptMin,
    'left out for one particle, which has none',
  );
  const threshold = Math.min(...finals.map((fields) => thresholdOf(point, fields, ptMin)));
  demand(threshold < energy, ['energy'], energy, `in GeV, and above the final state's ${threshold}`);
  knownKeys(bins, ['mass', 'rapidity'], ['bins']);
  const masses = risingEdges(bins.mass ?? [threshold, energy], 'bins', 'mass');
  const lowest = Math.max(threshold, masses[0]);
  demand(
    lowest >= LEAST_MASS,
    ['bins', 'mass'],
    bins.mass,
    `edges from ${LEAST_MASS} GeV up, for so light a final state`,
  );
  const most = Math.log(energy / lowest);
  demand(
    most > 0 && masses[masses.length - 1] > threshold,
    ['bins', 'mass'],
    bins.mass,
    `edges that meet the range from ${threshold} to ${energy} GeV`,
  );
  const { rapidity = [-most, most] } = bins;
  const rises =
    Array.isArray(rapidity) &&
    rapidity.length > 1 &&
    rapidity.every((edge, k) => Number.isFinite(edge) && !(edge <= rapidity[k - 1]));
  demand(rises, ['bins', 'rapidity'], rapidity, 'two or more edges that rise');
  const ranges = (edges: readonly number[]): Range[] => edges.slice(1).map((high, k) => [edges[k], high]);
  return {
    energy,
    finals,
    partons,
    beams,
    ptMin,
    bins: ranges(masses).flatMap((mass) => ranges(rapidity).map((each) => ({ mass, rapidity: each }))),
    scaleAt: (mass) => scaleFactor * (scale ?? mass),
  };
}
