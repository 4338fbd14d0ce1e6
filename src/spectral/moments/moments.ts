import { MOST_MOMENTS, type MomentState, momentStateSchema, type SystemSettings } from '../../../schemas/moments.js';
import { InputError, invalidArgument, SettingError } from '../../errors.js';
import { firstDifference } from '../../grid/table.js';
import { Rational } from '../../numerics/rational.js';
import { validate } from '../../validate.js';
import { nearestName, quote } from '../../wording.js';
import { type Form, isConstantKey, NUMBER } from './forms.js';
import { MomentRecurrence } from './recurrence.js';
import { coefficientOf, lowestOrder, StartValues, validity } from './start.js';
import { type Quotient, Stepper, Stream } from './stream.js';
import { parseSystem, type System } from './system.js';
import { uncouple } from './uncouple.js';

/** One sequence of rational numbers: the moments of a series, at one power of ε and beside one constant. */
export interface SequenceName {
  readonly name: string;
  /** Default 0. */
  readonly order?: number;
  /** Such as `zeta3` or `zeta2*zeta2`; absent for the rational part. */
  readonly constant?: string;
}

/** The first moments that are compared with the coupled system. */
const CHECKED = 3;

/**
 * The moments I(n) of the power series that solve I' = A(x, ε) I + r, exactly and order by order in ε, by the method of
 * Blümlein and Schneider. A moment is worked out when it is first asked for, with those that it needs, and then kept.
 */
export class MomentSystem {
  private readonly system: System;
  private readonly recurrences: ReadonlyMap<string, MomentRecurrence>;
  private readonly start: StartValues;
  private readonly lowest = new Map<string, number>();
  private readonly streams = new Map<string, Stream>();
  private readonly steppers = new Map<string, Stepper>();

  /** `state`, from `save`, spares the work of an earlier run of the same system. */
  constructor(settings: SystemSettings, state?: unknown) {
    this.system = parseSystem(settings);
    this.recurrences = new Map(
      uncouple(this.system).map((relation) => [relation.name, new MomentRecurrence(relation)]),
    );
    this.start = new StartValues(this.system);
    const open = [...this.recurrences].flatMap(([name, { initial }]) =>
      initial.filter((n) => !this.start.moment(name, n)).map((n) => `${name}(${n})`),
    );
    if (open.length > 0)
      throw new SettingError(['initial'], `values are too few: the recurrences also need ${open.join(', ')}`);
    if (state !== undefined) this.restore(state);
    for (const name of this.system.slopes.keys()) this.checkStart(name);
  }

  /** The unknowns, then the combinations. */
  get names(): string[] {
    return [...this.system.slopes.keys(), ...this.system.combinations.keys()];
  }

  /** The uncoupled equation of each series, its recurrence, and the n at which that takes an initial value. */
  get steps(): { name: string; equation: string; recurrence: string; initial: number[] }[] {
    return [...this.recurrences].map(([name, one]) => ({
      name,
      equation: one.equationText,
      recurrence: one.recurrenceText,
      initial: [...one.initial],
    }));
  }

  /** No moment of the series has a lower power of ε. */
  private lowestOf(name: string): number {
    if (isConstantKey(name)) return 0;
    let lowest = this.lowest.get(name);
    if (lowest === undefined) {
      const { groups = [], initial = [] } = this.recurrences.get(name) ?? {};
      const given = this.system.sources.get(name)?.samples ?? initial.map((n) => this.start.moment(name, n) as Form);
      const driven = groups
        .filter((group) => group.name !== name)
        .map((group) => this.lowestOf(group.name) + group.lag);
      lowest = given.reduce((least, value) => Math.min(least, lowestOrder(value)), Math.min(...driven));
      this.lowest.set(name, lowest);
    }
    return lowest;
  }

  /** Order by order, one finds only solutions whose poles in ε stay bounded as n grows. */
  private checkStart(name: string): void {
    for (let n = 0; n < CHECKED; n++) {
      const value = this.start.moment(name, n);
      if (value !== undefined && lowestOrder(value) < Math.min(this.lowestOf(name), validity(value)[0]))
        throw this.mismatch(name, n);
    }
  }

  private mismatch(name: string, n: number): InputError {
    return new SettingError(
      ['initial'],
      `values do not fit the moment ${name}(${n}): a value is wrong, or the poles in eps deepen as n grows`,
    );
  }

  private fillFromSource(stream: Stream, name: string, order: number, constant: string, count: number): void {
    const source = this.system.sources.get(name);
    for (let n = stream.length; n < count; n++) {
      const value = source?.at(n);
      if (value !== undefined && lowestOrder(value) < this.lowestOf(name))
        throw new SettingError(['sources', name], 'has poles in eps that deepen as n grows');
      stream.pushValue(
        value === undefined ? (n === 0 ? Rational.ONE : Rational.ZERO) : coefficientOf(value, constant, order),
      );
    }
  }

  private isAbsent(name: string, order: number, constant: string): boolean {
    return isConstantKey(name) ? name !== constant || order !== 0 : order < this.lowestOf(name);
  }

  private stream(name: string, order: number, constant: string, count: number): Stream {
    const key = `${name} ${order} ${constant}`;
    const stream = this.streams.get(key) ?? new Stream();
    this.streams.set(key, stream);
    const recurrence = this.recurrences.get(name);
    if (stream.length >= count) return stream;
    if (recurrence === undefined) {
      this.fillFromSource(stream, name, order, constant, count);
      return stream;
    }
    const inputs = recurrence.groups
      .filter((group) => !this.isAbsent(group.name, order - group.lag, constant))
      .map(({ name: other, lag, terms }) => {
        const needed = other === name && lag === 0 ? 0 : count + terms[terms.length - 1].offset;
        return { stream: this.stream(other, order - lag, constant, needed), terms };
      });
    const stepper = this.steppers.get(key) ?? new Stepper(stream, recurrence.lead, inputs);
    this.steppers.set(key, stepper);
    const fail = (): never => {
      throw new InputError(
        'INVALID_DATA',
        `${name} is no power series in x at eps^${order}: it has a pole or a logarithm at x = 0, or an initial value is wrong.`,
      );
    };
    if (stream.length === 0) for (let n = recurrence.first; n < 0; n++) if (stepper.rest(n) !== 0n) fail();
    for (let n = stream.length; n < count; n++) {
      const given = recurrence.initial.includes(n)
        ? coefficientOf(this.start.moment(name, n) as Form, constant, order)
        : undefined;
      if (!stepper.step(given)) fail();
    }
    return stream;
  }

  /** The moments n = 0 to count - 1, not reduced to lowest terms, which would take far longer than to find them. */
  sequence({ name, order = 0, constant = '' }: SequenceName, count: number): Quotient[] {
    if (!this.names.includes(name))
      throw invalidArgument(
        `The system has no series ${quote(name)}; the nearest is ${quote(nearestName(name, this.names))}.`,
      );
    if (!Number.isInteger(count) || count < 1 || count > MOST_MOMENTS + 1 || !Number.isInteger(order) || order > 50)
      throw invalidArgument(`Moments go from n = 0 to ${MOST_MOMENTS}, and orders are whole numbers up to 50.`);
    const key = NUMBER + constant;
    if (!this.system.constants.includes(key))
      throw invalidArgument(`The constant ${quote(constant)} does not occur in the system.`);
    const stream = this.isAbsent(name, order, key) ? undefined : this.stream(name, order, key, count);
    const moments = Array.from({ length: count }, (_, n) => stream?.at(n) ?? Rational.ZERO);
    const given = this.system.initial.filter((value) => value.name === name).map(({ n }) => n);
    for (const n of this.system.slopes.has(name) ? [...Array(CHECKED).keys(), ...given].filter((k) => k < count) : []) {
      const value = this.start.moment(name, n);
      if (value === undefined || order >= validity(value)[0]) continue;
      if (!coefficientOf(value, key, order).equals(Rational.of(moments[n].numerator, moments[n].denominator)))
        throw this.mismatch(name, n);
    }
    return moments;
  }

  /** One moment, in lowest terms. */
  moment(sequence: SequenceName, n: number): Rational {
    const { numerator, denominator } = this.sequence(sequence, n + 1)[n];
    return Rational.of(numerator, denominator);
  }

  /** Works out `count` moments of the series through ε^order, and names the sequences that are not zero. */
  compute(count: number, order = 0, names: readonly string[] = this.names): SequenceName[] {
    return names.flatMap((name) => {
      const from = this.names.includes(name) ? Math.min(order, this.lowestOf(name)) : order;
      const all = Array.from({ length: order - from + 1 }, (_, k) =>
        this.system.constants.map((key) => ({
          name,
          order: from + k,
          ...(key !== NUMBER && { constant: key.slice(1) }),
        })),
      );
      const found = all.flat().filter((one) => this.sequence(one, count).some(({ numerator }) => numerator !== 0n));
      return found.length > 0 ? found : [{ name, order }];
    });
  }

  /** All that is known so far, as JSON data. */
  save(): MomentState {
    const text = (values: readonly bigint[]): string[] => values.map((value) => value.toString(16));
    const streams = [...this.streams].map(([key, { numerators, growth }]) => [
      key,
      { numerators: text(numerators), growth: text(growth) },
    ]);
    return { kind: 'moment-state', version: 1, system: this.system.settings, streams: Object.fromEntries(streams) };
  }

  private restore(state: unknown): void {
    const fail = (problem: string): InputError =>
      new InputError('INVALID_DATA', `The saved state cannot be used: ${problem}.`);
    const { system, streams } = validate(momentStateSchema, state, fail);
    const difference = firstDifference(system, JSON.parse(JSON.stringify(this.system.settings)));
    if (difference !== undefined) {
      const [path, then, now] = difference;
      throw new InputError(
        'SETTINGS_MISMATCH',
        `The saved state was made with ${path} = ${quote(then)}, but the system has ${quote(now)}.`,
      );
    }
    const value = (text: string): bigint =>
      text.startsWith('-') ? -BigInt(`0x${text.slice(1)}`) : BigInt(`0x${text}`);
    for (const [key, { numerators, growth }] of Object.entries(streams)) {
      if (numerators.length !== growth.length || growth.some((text) => value(text) <= 0n))
        throw fail(`the stream ${quote(key)} is damaged`);
      const stream = new Stream();
      for (const [n, numerator] of numerators.entries()) stream.push(value(numerator), value(growth[n]));
      this.streams.set(key, stream);
    }
  }
}
