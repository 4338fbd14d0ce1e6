import { CHANNEL_TABLE, type ChannelSettings, channelSettingsSchema } from '../../schemas/relic-tables.js';
import { InputError, invalidArgument } from '../../src/errors.js';
import { requireSettings, type Table } from '../../src/grid/table.js';
import { massOf, type NetworkSource, type Term } from '../../src/relic/abundance/network.js';
import { DecayRate, InterpolatedRate, type TemperatureAxis } from '../../src/relic/abundance/rates.js';
import type { Abundance } from '../../src/relic/abundance/result.js';
import { SOLVE_KEYS, type SolveOptions, solveNetwork } from '../../src/relic/abundance/solve.js';
import { perObject, remembered } from '../../src/relic/memo.js';
import { validate } from '../../src/validate.js';
import { brief, nearestName, quote, refuseUnknownKeys } from '../../src/wording.js';
import { arrayOf, storedAxis, storedRows, unsound } from './stored-axis.js';
import { type Evaluated, type Polynomial, StoredClass } from './stored-class.js';

export interface TableRelicOptions extends SolveOptions {
  /** Values of the table's couplings; the others keep those of its card. Any other input must have the value that was held fixed. */
  readonly set?: Readonly<Record<string, number>>;
  /** These are only compared with what the table was filled with. */
  readonly pin?: Readonly<Record<string, number>>;
  readonly offShell?: boolean;
}

const KEYS = new Set([...SOLVE_KEYS, 'set', 'pin', 'offShell']);

function mismatch(name: string, made: unknown, wanted: unknown, couplings: readonly string[]): InputError {
  const stored = made === undefined ? `${name} not pinned` : `${name} = ${quote(made)}`;
  const free = couplings.length > 0 ? `Only ${couplings.join(', ')} can change` : 'Only the cosmology can change';
  return new InputError(
    'SETTINGS_MISMATCH',
    `The table was filled with ${stored}, and cannot serve ${wanted}. ${free}; for more, fill it anew.`,
  );
}

/** A channel table, repacked for contraction. */
export class ChannelPlan {
  readonly settings: ChannelSettings;
  readonly couplings: readonly string[];
  private readonly axis: TemperatureAxis;
  private readonly classes: (StoredClass | undefined)[];
  private readonly names: string[][];
  private readonly widths: [number, number, Float64Array][];
  private readonly widthCount: number;

  constructor(table: Table) {
    requireSettings(table, CHANNEL_TABLE, {});
    const settings = validate(channelSettingsSchema, table.settings, unsound);
    const { sectors, classes, channels } = settings;
    const [rate, residue] = [
      arrayOf(table, 'rate', ['channel', 'monomial', 'x']),
      arrayOf(table, 'residue', ['channel', 'monomial', 'energy']),
    ];
    const { x, energy, monomial } = table.axes;
    const excess = arrayOf(table, 'excess', ['energy']).values;
    const rules = settings.rules.map(({ threshold, first, count }) => ({
      threshold,
      energies: Array.from(energy.subarray(first, first + count)),
      excess: Array.from(excess.subarray(first, first + count)),
    }));
    const sums = channels.map((): Polynomial => new Map());
    for (const [row, from, values] of [...storedRows(rate, x.length), ...storedRows(residue, energy.length)]) {
      const c = Math.floor(row / monomial.length);
      if (c >= channels.length) throw unsound('it has more rows than channels');
      const { first, count } = settings.rules[channels[c].rule ?? -1] ?? { first: 0, count: x.length };
      if (from < first || from + values.length > first + count)
        throw unsound(`the channel ${quote(channels[c].name)} lies off its nodes`);
      remembered(sums[c], row % monomial.length, () => new Float64Array(count)).set(values, from - first);
    }
    this.settings = settings;
    this.couplings = Object.keys(settings.couplings);
    this.axis = storedAxis(table, Math.min(...sectors.map(massOf)));
    this.widths = [...storedRows(arrayOf(table, 'width', ['width', 'monomial']), monomial.length)];
    this.widthCount = table.axes.width.length;
    this.classes = classes.map(({ incoming, gap }, k) => {
      const own = channels.flatMap((channel, c) => (channel.class === k ? [{ channel, sum: sums[c] }] : []));
      return own.length > 0
        ? new StoredClass(
            own,
            rules,
            this.axis,
            incoming.map((place) => sectors[place]),
            gap,
          )
        : undefined;
    });
    this.names = this.classes.map((stored) => stored?.channels.map(({ channel }) => channel.name) ?? []);
  }

  /** Refuses a change of anything that was held fixed. */
  check({ set = {}, pin = {}, offShell }: TableRelicOptions): void {
    const { settings, couplings } = this;
    for (const [name, value] of Object.entries(set)) {
      if (!Number.isFinite(value)) throw invalidArgument(`${name} must be a finite number, not ${quote(value)}.`);
      if (!couplings.includes(name) && settings.fixed[name] !== value) throw this.refusal(name, value);
    }
    for (const [name, value] of Object.entries(pin))
      if (settings.pinned[name] !== value) throw mismatch(name, settings.pinned[name], value, couplings);
    if (offShell !== undefined && offShell !== settings.offShell)
      throw mismatch('offShell', settings.offShell, offShell, couplings);
  }

  /** Why an input that is no coupling cannot take another value. */
  refusal(name: string, wanted: unknown): InputError {
    const { settings, couplings } = this;
    if (Object.hasOwn(settings.fixed, name)) return mismatch(name, settings.fixed[name], wanted, couplings);
    const nearest = nearestName(name, [...couplings, ...Object.keys(settings.fixed)]);
    return invalidArgument(
      `The table's model, ${settings.model}, has no parameter ${quote(name)}; the nearest is ${quote(nearest)}.`,
    );
  }

  source(set: Readonly<Record<string, number>>): NetworkSource {
    const { settings, axis } = this;
    const { sectors } = settings;
    const at = this.evaluate(this.couplings.map((name) => set[name] ?? settings.couplings[name]));
    const decays = settings.decays.map((decay) => ({ ...decay, width: Math.max(0, at.widths[decay.width]) }));
    const terms = settings.classes.map(({ name, incoming, outgoing, gap }, k): Term => {
      const stored = this.classes[k];
      const rate = stored
        ? new InterpolatedRate(gap, this.names[k], axis, stored.rates(at))
        : new DecayRate(
            sectors[incoming[0]],
            decays.filter((decay) => decay.class === k),
          );
      return { name, incoming, outgoing, rate };
    });
    const escapeWidths = sectors.map(({ species }) =>
      decays.reduce((sum, { name, width }) => sum + (name.startsWith(`${species[0].name}->`) ? width : 0), 0),
    );
    return { sectors, hottest: axis.temperature(0), escapeWidths, network: () => ({ sectors, terms }) };
  }

  private evaluate(couplings: readonly number[]): Evaluated {
    const { settings } = this;
    const monomials = new Float64Array(settings.monomials.length);
    const multiply = (values: readonly number[], first: number): void => {
      for (let m = 0; m < monomials.length; m++) {
        for (let v = 0; v < values.length; v++)
          if (settings.monomials[m][first + v] !== 0) monomials[m] *= values[v] ** settings.monomials[m][first + v];
      }
    };
    monomials.fill(1);
    multiply(couplings, 0);
    if (!monomials.every(Number.isFinite))
      throw new InputError(
        'UNPHYSICAL_POINT',
        `The amplitudes are not finite at ${this.couplings.map((name, k) => `${name} = ${couplings[k]}`).join(', ')}.`,
      );
    const widths = new Float64Array(this.widthCount);
    for (const [row, from, values] of this.widths)
      for (let j = 0; j < values.length; j++) widths[row] += values[j] * monomials[from + j];
    const resonances = settings.resonances.map(({ particle, mass, width, narrowest }, place) => {
      const isReached = (): boolean =>
        settings.channels.some(
          ({ rule = 0, resonances: own }) => own.includes(place) && mass >= settings.rules[rule].threshold,
        );
      if (widths[width] < narrowest && widths[width] > 0 && isReached()) {
        const message = `The width of ${particle} is ${brief(widths[width])} GeV here, and the table resolves none below ${brief(narrowest)} GeV. Use the model itself.`;
        throw new InputError('OUT_OF_RANGE', message);
      }
      return { mass, damping: mass * widths[width] };
    });
    multiply(
      resonances.map(({ damping }) => damping),
      couplings.length,
    );
    return { monomials, widths, resonances };
  }
}

export const channelPlan = perObject((table: Table) => new ChannelPlan(table));

/** The relic abundance from a channel table, for any values of its couplings and any cosmology. */
export function relicOfTable(table: Table, options: TableRelicOptions = {}): Abundance {
  refuseUnknownKeys(options, KEYS, 'relicOfTable');
  if (typeof table?.kind !== 'string')
    throw invalidArgument(`relicOfTable takes a table, as from readTable, not ${quote(table)}.`);
  const plan = channelPlan(table);
  plan.check(options);
  return solveNetwork(plan.source(options.set ?? {}), options);
}
