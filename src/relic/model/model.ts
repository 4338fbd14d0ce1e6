import type { ModelSource } from '../../../schemas/model-source.js';
import { invalidArgument } from '../../errors.js';
import { Complex } from '../../numerics/complex.js';
import { compileExpression } from '../../numerics/expression/compile.js';
import { parseOpenExpression } from '../../numerics/expression/open.js';
import { nearestName, quote, refuseUnknownKeys } from '../../wording.js';
import { type Field, readFields } from './fields.js';
import { type FunctionTable, Linker, ofReals } from './formulas.js';
import { ELEMENTARY } from './functions/elementary.js';
import { higgsFunctions } from './functions/higgs.js';
import { MATRICES } from './functions/matrices.js';
import { QcdFunctions } from './functions/qcd.js';
import { spectrumFunctions } from './functions/spectrum.js';
import { ModelPoint, type PointOptions } from './point.js';
import { atPlace, invalidModel, rowsOf } from './rows.js';
import { Slots } from './slots.js';
import { Vertices } from './vertices.js';

export interface ModelOptions {
  /** Functions of real arguments that the model's formulas may call. They replace built-in ones of the same name. */
  readonly functions?: Readonly<Record<string, (...values: number[]) => number>>;
}

/** The strong coupling of a model without one: that of αs = 0.1184. */
const DEFAULT_GG = Math.sqrt(4 * Math.PI * 0.1184);
const ZERO = new Complex(0);

function readSlots({ parameters, constraints }: ModelSource): Slots {
  const slots = new Slots();
  const addParameter = (name: string, number: number, place: string, comment?: string): void => {
    const value = new Complex(number);
    slots.add({ kind: 'parameter', name, place, comment, evaluate: () => value, reads: new Set() });
  };
  const plainName = (name: string): string => name.replace(/^\*\s*/, '');
  for (const {
    place,
    fields: [name, text, comment],
  } of rowsOf(parameters, ['name', 'value'])) {
    const value = atPlace(place, () => compileExpression(text)());
    if (!Number.isFinite(value)) throw invalidModel(place, `the value of ${name} is ${value}`);
    addParameter(plainName(name), value, place, comment);
  }
  for (const { place, fields } of rowsOf(constraints, ['name', 'expression'])) {
    const [, formula, comment] = /^((?:"[^"]*"|[^%])*)%?(.*)$/s.exec(fields[1]) ?? [];
    const text = formula.trim();
    const syntax = atPlace(place, () => parseOpenExpression(text));
    const slot = { name: plainName(fields[0]), place, text, syntax, comment: comment.trim() };
    if (slot.name !== 'GG') slots.add({ kind: 'constraint', ...slot, evaluate: () => ZERO, reads: new Set() });
  }
  if (!slots.named.has('GG')) addParameter('GG', DEFAULT_GG, parameters.file, 'strong coupling');
  return slots;
}

function userFunctions({ functions = {} }: ModelOptions): FunctionTable {
  return Object.fromEntries(
    Object.entries(functions).map(([name, apply]) => {
      if (typeof apply !== 'function')
        throw invalidArgument(`functions.${name} must be a function, not ${quote(apply)}.`);
      return [name, ofReals(Infinity, (...values) => Number(apply(...values)))];
    }),
  );
}

/** Particles, parameters and Feynman rules. Numbers belong to its points. */
export class Model {
  readonly name: string;
  /** Those that can be external, each followed by its antiparticle. */
  readonly particles: readonly Field[];
  /** The names of the inputs. */
  readonly parameters: readonly string[];
  readonly constraints: readonly string[];
  readonly slots: Slots;
  readonly vertices: Vertices;
  /** The slots of the scale Q, if it is an input; of the strong coupling GG; and of the last `initQCD`. */
  readonly special: { readonly scale?: number; readonly strong: number; readonly qcd: number };
  private readonly defaults: ModelPoint;

  constructor(
    readonly source: ModelSource,
    readonly options: ModelOptions = {},
  ) {
    refuseUnknownKeys(options, new Set(['functions']), 'A model');
    const slots = readSlots(source);
    const fields = readFields(source.particles, slots);
    const vertices = new Vertices(fields, slots);
    const qcd = new QcdFunctions(slots);
    const readers: number[] = [];
    const functions = {
      ...ELEMENTARY,
      ...MATRICES,
      ...qcd.table(),
      ...higgsFunctions(qcd, vertices),
      ...spectrumFunctions(source, readers),
      ...userFunctions(options),
    };
    const linker = new Linker(slots, functions, new Set([...fields.values()].flatMap(({ width }) => width.name ?? [])));
    vertices.read(source.vertices, linker);
    for (const index of slots.named.values()) {
      const slot = slots.list[index];
      if (slot.syntax !== undefined) slot.evaluate = linker.link(slot.syntax, slot.place, slot.reads);
      if (slot.text?.includes('slhaRead')) readers.push(index);
    }
    for (const index of slots.list.keys()) slots.sourcesOf(index);
    const named = (kind: string): string[] => slots.list.filter((slot) => slot.kind === kind).map(({ name }) => name);
    this.name = source.name;
    this.particles = [...fields.values()].filter(({ role }) => role === 'particle');
    this.parameters = named('parameter');
    this.constraints = named('constraint');
    this.slots = slots;
    this.vertices = vertices;
    const scale = this.parameters.includes('Q') ? slots.named.get('Q') : undefined;
    this.special = { scale, strong: slots.find('GG', ''), qcd: qcd.slot };
    this.defaults = ModelPoint.defaultsOf(this);
  }

  /** The model at the values of its files, but for those given. */
  point(options: PointOptions = {}): ModelPoint {
    return this.defaults.with(options);
  }

  /** By name or by PDG code. */
  particle(key: string | number): Field {
    const field =
      typeof key === 'number' ? this.particles.find(({ pdg }) => pdg === key) : this.vertices.fields.get(key);
    if (field?.role === 'particle') return field;
    const nearest = nearestName(
      String(key),
      this.particles.map(({ name }) => name),
    );
    throw invalidArgument(`The model ${this.name} has no particle ${quote(key)}; the nearest is ${quote(nearest)}.`);
  }
}
