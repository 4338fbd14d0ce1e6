import { InputError } from '../../errors.js';
import { Complex } from '../../numerics/complex.js';
import { gradedRule } from '../../numerics/graded-rule.js';
import { perObject, remembered } from '../memo.js';
import { type Field, GLUON, PHOTON } from '../model/fields.js';
import type { ModelPoint } from '../model/point.js';
import { Amplitude } from './amplitude.js';
import { addAngles } from './angles.js';
import { isWeakBoson, type VirtualPair, virtualPair } from './off-shell.js';
import { type Process, processesFrom, processOf } from './process.js';

export interface PartialWidth {
  readonly process: Process;
  /** GeV */
  readonly width: number;
}

/** GeV. An up or down quark makes at least a pion. */
const PION_MASS = 0.14;
/** A W or Z is taken off shell up to this many widths above the threshold. */
const NEAR_THRESHOLD = 2.5;
/** GeV. Below this energy a virtual boson no longer decays as if to massless fermions. */
const LEAST_VIRTUAL_ENERGY = 5;
const THREE_BODY_TOLERANCE = 1e-5;
const NO_WIDTHS = { width: (): number => 0 };

const total = (partials: readonly PartialWidth[]): number => partials.reduce((sum, { width }) => sum + width, 0);

function threshold(point: ModelPoint, { outgoing }: Process): number {
  const isLightQuark = ({ pdg, colour }: Field): boolean =>
    Math.abs(colour) === 3 && (Math.abs(pdg) === 1 || Math.abs(pdg) === 2);
  return outgoing.reduce((sum, field) => sum + Math.max(point.mass(field), isLightQuark(field) ? PION_MASS : 0), 0);
}

/** For a decay to one massive gauge boson: its leg, and the decay to its Goldstone boson, if the model has that. */
function goldstoneDecay({ model, incoming, outgoing }: Process): { leg: number; process: Process } | undefined {
  const goldstones = outgoing.map(({ name }) => model.vertices.fields.get(`${name}.f`));
  if (goldstones.filter(Boolean).length !== 1) return undefined;
  const process = processOf(
    model,
    incoming,
    outgoing.map((field, k) => goldstones[k] ?? field),
  );
  return process.diagrams.length > 0 ? { leg: 1 + goldstones.findIndex(Boolean), process } : undefined;
}

/**
 * What the sum over states in the Feynman gauge has beyond the physical one. It vanishes in a gauge-invariant model.
 * One that shifts a mass by hand has no unique width, and with this term gets that of CalcHEP.
 */
function unphysicalStates(point: ModelPoint, process: Process, mass: number): number {
  const decay = goldstoneDecay(process);
  if (decay === undefined) return 0;
  const scalar = new Amplitude(process, point, { ...NO_WIDTHS, contracted: decay.leg });
  return (
    new Amplitude(decay.process, point, NO_WIDTHS).squared(mass) - scalar.squared(mass) / scalar.masses[decay.leg] ** 2
  );
}

function twoBodyWidth(point: ModelPoint, process: Process, pair: VirtualPair | undefined): number {
  const mass = point.mass(process.incoming[0]);
  if (
    !process.isCoupled(point) ||
    mass <= (pair === undefined ? threshold(point, process) : pair.floor + LEAST_VIRTUAL_ENERGY)
  )
    return 0;
  const amplitude = new Amplitude(process, point, NO_WIDTHS);
  const sum = new Float64Array(1);
  const add = (third: number, fourth: number, weight: number): void => {
    amplitude.place(mass, third, fourth);
    amplitude.add(0, 1, weight * amplitude.k, 0);
  };
  amplitude.begin(sum);
  if (pair === undefined) add(amplitude.masses[1], amplitude.masses[2], 1);
  else pair.fineRule(mass, add);
  amplitude.flush();
  if (pair === undefined) sum[0] += amplitude.k * unphysicalStates(point, process, mass);
  return sum[0] / (8 * Math.PI * mass * mass);
}

/** Integrates over the mass of the last two products, and over their angle in their own rest frame. */
function threeBodyWidth(point: ModelPoint, process: Process, width: (field: Field) => number): number {
  const mass = point.mass(process.incoming[0]);
  if (mass <= threshold(point, process) || !process.isCoupled(point)) return 0;
  const amplitude = new Amplitude(process, point, { width });
  const [, first, third, fourth] = amplitude.masses;
  const [low, high] = [third + fourth, mass - first];
  const sum = new Float64Array(1);
  const resonances = amplitude.poles.filter(({ channel }) => channel === 0);
  const singular = [
    new Complex(Math.abs(third - fourth)),
    ...resonances.map((pole) => new Complex(pole.mass ** 2, pole.damping).sqrt()),
  ];
  amplitude.begin(sum);
  // From each end the pair's mass moves as y², which makes the phase space smooth there.
  for (const [end, span] of [
    [low, (high - low) / 2],
    [high, (low - high) / 2],
  ]) {
    const poles = singular.map((pole) => pole.minus(end).over(span).sqrt().plus(new Complex(0, 1e-4)));
    gradedRule(0, 1, poles, THREE_BODY_TOLERANCE, 10, (y, weight) => {
      const energy = end + span * y * y;
      amplitude.place(energy);
      addAngles(
        amplitude,
        THREE_BODY_TOLERANCE,
        8 * Math.abs(span) * y * weight * energy * amplitude.p * amplitude.k,
        0,
      );
    });
  }
  amplitude.flush();
  return sum[0] / (256 * Math.PI ** 3 * mass ** 3);
}

/** A two-body width with the inputs from which it was last computed. Most do not change from point to point of a scan. */
interface Latest {
  readonly inputs: readonly number[];
  values: number[];
  pins?: string;
  pair?: VirtualPair;
  width: number;
}

const latestOf = perObject((process: Process): Latest[] => {
  const { couplings, masses } = process.slots();
  const goldstone = goldstoneDecay(process)?.process.slots().couplings ?? [];
  const inputs = process.model.slots.inputsOf([...couplings, ...goldstone, ...masses, process.model.special.qcd]);
  return [0, 1].map(() => ({ inputs, values: [], width: 0 }));
});

/** The widths of the particles at a point. Each is computed with the couplings and running masses at its own mass. */
export class Widths {
  private readonly onShell = new Map<Field, PartialWidth[]>();
  private readonly all = new Map<Field, PartialWidth[]>();

  constructor(
    readonly point: ModelPoint,
    /** Whether a W or Z in a final state can be virtual. */
    readonly offShell: boolean,
  ) {}

  /** The width in propagators: pinned, given by the model, computed, or 0. */
  readonly inPropagator = (field: Field): number => {
    const { name, slot } = field.width;
    if (name === undefined) return 0;
    const width = Object.hasOwn(this.point.pin, name)
      ? this.point.pin[name]
      : slot === undefined
        ? this.computed(field)
        : this.point.real(slot);
    if (width >= 0) return width;
    throw new InputError(
      'UNPHYSICAL_POINT',
      `${field.place}: the width ${name} of ${field.name} is negative: ${width}.`,
    );
  };

  /** Without a two-body decay a particle cannot be made on shell in a collision, and needs no width there. */
  isResonance(field: Field): boolean {
    return this.twoBody(field).length > 0;
  }

  /** The sum of the partial widths, whatever the model's table says. */
  computed(field: Field): number {
    return total(this.partials(field.isAnti ? field.anti : field));
  }

  /** The open two-body decays, with virtual W and Z if asked for; or, if there is none, the three-body decays. */
  partials(field: Field): readonly PartialWidth[] {
    return remembered(this.all, field, () => {
      const { point } = this;
      const open = this.twoBody(field);
      if (open.length > 0) return this.offShell && !isWeakBoson(field) ? this.withVirtual(field) : open;
      const mass = point.mass(field);
      const processes = mass > 0 ? processesFrom(point.model, [field], 3) : [];
      const partials = processes.map((process) => ({
        process,
        width: threeBodyWidth(point.atScale(mass), process, (inner) => total(this.twoBody(inner))),
      }));
      return partials.filter(({ width }) => width > 0);
    });
  }

  /** The outgoing pair of a process, if it holds a W or Z that can be virtual. */
  virtualPairOf({ outgoing }: Process, point = this.point): VirtualPair | undefined {
    if (!this.offShell || !outgoing.some(isWeakBoson) || outgoing.some(({ pdg }) => pdg === PHOTON || pdg === GLUON))
      return undefined;
    const [third, fourth] = outgoing.map((field) => ({
      mass: point.mass(field),
      width: isWeakBoson(field) ? total(this.twoBody(field.isAnti ? field.anti : field)) : 0,
    }));
    return third.width + fourth.width > 0 ? virtualPair(third, fourth) : undefined;
  }

  private twoBody(field: Field): PartialWidth[] {
    return remembered(this.onShell, field, () => this.channels(field, () => undefined));
  }

  private withVirtual(field: Field): PartialWidth[] {
    const mass = this.point.mass(field);
    return this.channels(field, (process) => {
      const pair = this.virtualPairOf(process);
      return pair !== undefined && mass < pair.threshold + NEAR_THRESHOLD * pair.width ? pair : undefined;
    });
  }

  private channels(field: Field, pairOf: (process: Process) => VirtualPair | undefined): PartialWidth[] {
    const { point } = this;
    const mass = point.mass(field);
    const partials: PartialWidth[] = [];
    for (const process of mass > 0 ? processesFrom(point.model, [field], 2) : []) {
      const pair = pairOf(process);
      const latest = latestOf(process)[pair === undefined ? 0 : 1];
      const same =
        latest.pins === point.pinKey &&
        latest.pair === pair &&
        latest.inputs.every((slot, k) => point.complex(slot).re === latest.values[k]);
      if (!same) {
        latest.width = twoBodyWidth(point.atScale(mass), process, pair);
        latest.values = latest.inputs.map((slot) => point.complex(slot).re);
        latest.pins = point.pinKey;
        latest.pair = pair;
      }
      if (latest.width > 0) partials.push({ process, width: latest.width });
    }
    return partials;
  }
}

const widthsOf = perObject((point: ModelPoint) => [new Widths(point, false), new Widths(point, true)]);

export function widthsAt(point: ModelPoint, offShell = true): Widths {
  return widthsOf(point)[Number(offShell)];
}
