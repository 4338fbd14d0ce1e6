import type { ModelSource } from '../../../schemas/model-source.js';
import { InputError, invalidArgument } from '../../errors.js';
import { Complex } from '../../numerics/complex.js';
import { brief, nearestName, quote, refuseUnknownKeys } from '../../wording.js';
import { remembered } from '../memo.js';
import type { Field } from './fields.js';
import { ArgumentError, realPart } from './formulas.js';
import { runningIn } from './functions/qcd.js';
import type { Scope, Slots } from './slots.js';
import type { Vertices } from './vertices.js';

export interface PointOptions {
  /** New values of input parameters. */
  readonly set?: Readonly<Record<string, number>>;
  /** Constraints and widths that are forced to numbers. A pinned `Q` or `GG` no longer follows the process. */
  readonly pin?: Readonly<Record<string, number>>;
}

/** What a point needs of its model. */
export interface ModelParts {
  readonly name: string;
  readonly source: ModelSource;
  readonly options: { readonly functions?: Readonly<Record<string, (...values: number[]) => number>> };
  readonly particles: readonly Field[];
  readonly parameters: readonly string[];
  readonly constraints: readonly string[];
  readonly slots: Slots;
  readonly vertices: Vertices;
  readonly special: { readonly scale?: number; readonly strong: number; readonly qcd: number };
  particle(key: string | number): Field;
}

const KEYS = new Set(['set', 'pin']);
const MOST_SCALES = 64;
const shown = ({ re, im }: Complex): string => `${brief(re)} ${im < 0 ? '-' : '+'} ${brief(Math.abs(im))} i`;

function checkNames(model: ModelParts, { set = {}, pin = {} }: PointOptions): void {
  const { slots, parameters, particles } = model;
  const isWidth = (name: string): boolean => particles.some(({ width }) => width.name === name);
  for (const [name, value] of [...Object.entries(set), ...Object.entries(pin)]) {
    if (!Number.isFinite(value)) throw invalidArgument(`${name} must be a finite number, not ${quote(value)}.`);
    if (value < 0 && isWidth(name))
      throw new InputError('UNPHYSICAL_POINT', `The width ${name} cannot be negative: ${value}.`);
  }
  for (const name in set) {
    if (name === 'GG')
      throw invalidArgument('GG is set for each process from the running coupling. Pin it to hold it.');
    if (parameters.includes(name)) continue;
    if (slots.named.has(name) || isWidth(name))
      throw invalidArgument(`${name} is computed by the model ${model.name}. Pin it to force a value.`);
    throw invalidArgument(
      `The model ${model.name} has no parameter ${quote(name)}; the nearest is ${quote(nearestName(name, parameters))}.`,
    );
  }
  for (const name in pin) {
    if (slots.named.has(name) || isWidth(name)) continue;
    const nearest = nearestName(name, [...slots.named.keys(), ...particles.flatMap(({ width }) => width.name ?? [])]);
    throw invalidArgument(
      `The model ${model.name} has no constraint or width ${quote(name)}; the nearest is ${quote(nearest)}.`,
    );
  }
}

/**
 * A model with a value for every input. A quantity is evaluated when it is first needed, and one that no changed input
 * touches is taken from the point that this one was made from.
 */
export class ModelPoint implements Scope {
  private readonly values: (Complex | undefined)[];
  private readonly changed: Uint8Array;
  private readonly scales = new Map<string | number, ModelPoint>();
  private pinText: string | undefined;

  private constructor(
    readonly model: ModelParts,
    readonly set: Readonly<Record<string, number>>,
    readonly pin: Readonly<Record<string, number>>,
    private readonly parent: ModelPoint | undefined,
    changes: Readonly<Record<string, number>>,
  ) {
    const { slots } = model;
    this.values = new Array(slots.list.length);
    this.changed = new Uint8Array(slots.list.length);
    for (const name in changes) {
      const slot = slots.named.get(name);
      if (slot === undefined) continue;
      this.values[slot] = new Complex(changes[name]);
      for (const user of slots.usersOf(slot)) this.changed[user] = 1;
    }
    for (const name in pin) {
      const slot = slots.named.get(name);
      if (slot !== undefined) this.values[slot] = new Complex(pin[name]);
    }
  }

  static defaultsOf(model: ModelParts): ModelPoint {
    return new ModelPoint(model, {}, {}, undefined, {});
  }

  /** Another point: this one, with more values set or pinned. */
  with(options: PointOptions): ModelPoint {
    refuseUnknownKeys(options, KEYS, 'A point');
    checkNames(this.model, options);
    const [set, pin] = [
      { ...this.set, ...options.set },
      { ...this.pin, ...options.pin },
    ];
    let root: ModelPoint = this;
    while (root.parent !== undefined) root = root.parent;
    return new ModelPoint(this.model, set, pin, root, { ...set, ...pin });
  }

  /** This point with the running masses at `scale` and the strong coupling at `strongScale`. */
  atScale(scale: number, strongScale = scale): ModelPoint {
    if (this.scales.size > MOST_SCALES) this.scales.clear();
    return remembered(this.scales, `${scale} ${strongScale}`, () => {
      const GG = Math.sqrt(4 * Math.PI * this.alphas(strongScale));
      const changes: Record<string, number> = this.model.special.scale === undefined ? { GG } : { GG, Q: scale };
      return new ModelPoint(this.model, this.set, this.pin, this, changes);
    });
  }

  /** The same for all points with the same pins. */
  get pinKey(): string {
    this.pinText ??= JSON.stringify(this.pin);
    return this.pinText;
  }

  /** The model's running strong coupling. */
  alphas(scale: number): number {
    return runningIn(this, this.model.special.qcd).alphas(scale);
  }

  /** A parameter or a constraint. */
  value(name: string): number {
    return this.real(this.model.slots.find(name, `The model ${this.model.name}`));
  }

  /** In GeV, and never negative. */
  mass(particle: Field | string | number): number {
    return Math.abs(this.signedMass(typeof particle === 'object' ? particle : this.model.particle(particle)));
  }

  /** A fermion's mass can be negative, as an eigenvalue of a real matrix. */
  signedMass(field: Field): number {
    const { massSlot } = field;
    if (massSlot === undefined) return 0;
    const value = this.complex(massSlot);
    const mass = realPart(value);
    if (mass >= 0 || (mass < 0 && field.spin2 === 1)) return mass;
    const { name, place, text } = this.model.slots.list[massSlot];
    const formula = `${name}${text === undefined ? '' : ` = ${text}`}`;
    const problem =
      mass < 0 ? `is negative: ${formula} is ${brief(mass)}` : `is tachyonic: ${formula} is ${shown(value)}`;
    throw new InputError(
      'UNPHYSICAL_POINT',
      `${place}: the mass of ${field.owner.name} ${problem}. Choose other parameters.`,
    );
  }

  complex(slot: number): Complex {
    let value = this.values[slot];
    if (value === undefined) {
      value = this.parent !== undefined && this.changed[slot] === 0 ? this.parent.complex(slot) : this.evaluate(slot);
      this.values[slot] = value;
    }
    return value;
  }

  real(slot: number): number {
    const value = realPart(this.complex(slot));
    if (!Number.isNaN(value)) return value;
    // The first quantity that left the real axis is the one to name.
    const cause = [...this.model.slots.list[slot].reads].find((read) =>
      Number.isNaN(realPart(this.known(read) ?? new Complex(0))),
    );
    if (cause !== undefined) this.real(cause);
    throw this.unphysical(slot, `it is not real, but ${shown(this.complex(slot))}`);
  }

  private known(slot: number): Complex | undefined {
    return this.values[slot] ?? (this.changed[slot] === 0 ? this.parent?.known(slot) : undefined);
  }

  private evaluate(slot: number): Complex {
    let value: Complex;
    try {
      value = this.model.slots.list[slot].evaluate(this);
    } catch (error) {
      throw error instanceof ArgumentError ? this.unphysical(slot, error.message) : error;
    }
    if (Number.isFinite(value.re + value.im)) return value;
    throw this.unphysical(slot, 'it is infinite or undefined, as after a division by zero');
  }

  private unphysical(slot: number, problem: string): InputError {
    const { place, name, text } = this.model.slots.list[slot];
    const formula = text === undefined ? '' : ` = ${quote(text)}`;
    return new InputError('UNPHYSICAL_POINT', `${place}: ${name}${formula} has no value at this point: ${problem}.`);
  }
}
