import type { Observable } from '../../schemas/bbn-names.js';
import type { Abundances, BbnErrors, BbnPrediction } from '../../schemas/bbn-results.js';
import { BBN_TABLE, coarseAxis, type TableRecord, tableRecordSchema } from '../../schemas/bbn-table.js';
import { ETA_PER_OMEGA_B } from '../../src/bbn/constants.js';
import { errorsOfResponse } from '../../src/bbn/errors/covariance.js';
import { heliumMassFraction, named } from '../../src/bbn/observables.js';
import { rateFinder } from '../../src/bbn/rate-names.js';
import { InputError, invalidArgument, SettingError } from '../../src/errors.js';
import { readTable } from '../../src/formats/files.js';
import { requireSettings, type Table } from '../../src/grid/table.js';
import { ChebyshevTensor } from '../../src/numerics/chebyshev-tensor.js';
import { axisOf, NEGLIGIBLE_SHARE } from '../../src/numerics/table-range.js';
import { validate } from '../../src/validate.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { brief, quote, refuseUnknownKeys } from '../../src/wording.js';

/** Values of a table's parameters, by name. One that is left out has the value that the table's settings gave it. */
export type TablePoint = Readonly<Record<string, number | undefined>>;

export interface FoldOptions {
  /** Factors on rates, which act through the stored sensitivities: X changes as factor^(d ln X / d ln rate). */
  readonly rateScale?: Readonly<Record<string, number>>;
  readonly onWarning?: WarningHandler;
}

const NEGLIGIBLE_RESPONSE = 1e-8;
/** Beyond this factor on a rate, the second order can pass a tenth of the effect. */
const MOST_LINEAR_FACTOR = 1.25;
const FOLD_KEYS = new Set(['rateScale', 'onWarning']);

/** Stored abundances, ready to be evaluated at any point within their ranges. */
export class BbnTable {
  readonly parameters: Readonly<TableRecord['parameters']>;
  readonly observables: readonly Observable[];
  readonly record: Readonly<TableRecord>;
  private readonly places: ReadonlyMap<string, number>;
  private readonly logAbundances: ChebyshevTensor;
  private readonly responses = new Map<string, ChebyshevTensor>();
  private findRate: ((text: string) => number) | undefined;
  private readonly place: Float64Array;
  private readonly values: Float64Array;

  /** `source` names the table in errors. */
  constructor(
    readonly table: Table,
    readonly source = 'The table',
  ) {
    requireSettings(table, BBN_TABLE, {}, source);
    this.record = validate(tableRecordSchema, table.settings, (problem) => this.unsound(problem));
    this.parameters = this.record.parameters;
    this.observables = this.record.observables;
    this.places = new Map(this.parameters.map(({ name }, d) => [name, d]));
    this.logAbundances = this.tensorOf('logAbundances', String, 1, NEGLIGIBLE_SHARE * this.record.accuracy);
    this.place = new Float64Array(this.parameters.length);
    this.values = new Float64Array(this.observables.length);
  }

  /** The abundances alone: the fast way, for the inner loop of a fit. A point outside the ranges is refused. */
  abundances(point: TablePoint = {}): Abundances {
    return named(this.observables, this.evaluate(point));
  }

  /** The abundances with their covariance and the part of every rate in it, as `solveBbn` gives them. */
  predict(point: TablePoint = {}, options: FoldOptions = {}): BbnPrediction & { errors: BbnErrors } {
    refuseUnknownKeys(options, FOLD_KEYS, 'BbnTable.predict');
    const { observables, record } = this;
    const values = this.evaluate(point);
    const [shifts, sensitivities] = ['shifts', 'sensitivities'].map((name) => {
      if (!this.responses.has(name))
        this.responses.set(name, this.tensorOf(name, coarseAxis, record.sources.length, NEGLIGIBLE_RESPONSE));
      return (this.responses.get(name) as ChebyshevTensor).evaluate(this.place);
    });
    for (const [text, factor] of Object.entries(options.rateScale ?? {})) {
      this.findRate ??= rateFinder(record.sources.slice(0, -1));
      const rate = this.findRate(text);
      if (!(factor > 0 && factor < Infinity))
        throw new SettingError(['rateScale', text], `is ${quote(factor)}; a table needs a factor above 0`);
      if (Math.max(factor, 1 / factor) > MOST_LINEAR_FACTOR) {
        const message = `A table follows a rate to first order only, which is rough for ${record.sources[rate]} times ${factor}. Solve directly.`;
        (options.onWarning ?? emitWarning)({ code: 'APPROXIMATE', message });
      }
      for (let j = 0; j < values.length; j++) values[j] *= factor ** sensitivities[rate * values.length + j];
    }
    return {
      preset: record.preset,
      abundances: named(observables, values),
      heliumMassFraction: heliumMassFraction(values[0]),
      errors: errorsOfResponse('covariance', observables, values, { sources: record.sources, shifts, sensitivities }),
    };
  }

  private evaluate(point: TablePoint): Float64Array {
    const { parameters, place, values } = this;
    if (typeof point !== 'object' || point === null)
      throw invalidArgument(`A point is an object of parameters, not ${quote(point)}.`);
    for (let d = 0; d < parameters.length; d++) place[d] = parameters[d].central;
    for (const name in point) {
      const value = point[name];
      if (value === undefined) continue;
      if (typeof value !== 'number') throw invalidArgument(`${name} must be a number, not ${quote(value)}.`);
      const d = this.places.get(name);
      if (d !== undefined) place[d] = value;
      else this.setOther(point, name, value);
    }
    for (let d = 0; d < parameters.length; d++) {
      const { name, from, to, log } = parameters[d];
      if (!(place[d] >= from && place[d] <= to)) {
        const message = `${this.source} covers ${name} from ${brief(from, 7)} to ${brief(to, 7)}, and not ${place[d]}. Fill a wider table, or solve directly.`;
        throw new InputError('OUT_OF_RANGE', message);
      }
      if (log) place[d] = Math.log(place[d]);
    }
    this.logAbundances.evaluate(place, values);
    for (let j = 0; j < values.length; j++) values[j] = Math.exp(values[j]);
    return values;
  }

  /** A name that is no parameter: the other measure of the baryons, or a setting that must be the table's. */
  private setOther(point: TablePoint, name: string, value: number): void {
    const twin = name === 'eta' ? 'omegaB' : name === 'omegaB' ? 'eta' : '';
    if (point[twin] !== undefined) throw invalidArgument('omegaB and eta say the same; give only one.');
    const d = this.places.get(twin);
    if (d !== undefined) this.place[d] = name === 'eta' ? value / ETA_PER_OMEGA_B : value * ETA_PER_OMEGA_B;
    else if (name === 'omegaB') requireSettings(this.table, BBN_TABLE, { eta: value * ETA_PER_OMEGA_B }, this.source);
    else if (typeof this.table.settings[name] === 'number' && !(name.startsWith('xi') && this.places.has('xi')))
      requireSettings(this.table, BBN_TABLE, { [name]: value }, this.source);
    else
      throw invalidArgument(
        `${this.source} has no parameter ${quote(name)}; it has ${[...this.places.keys()].join(', ')}.`,
      );
  }

  private unsound(problem: string): InputError {
    return new InputError('INVALID_TABLE', `${this.source} is no sound table of abundances: ${problem}. Fill it anew.`);
  }

  private tensorOf(
    name: string,
    axisName: (parameter: string) => string,
    rows: number,
    negligible: number,
  ): ChebyshevTensor {
    const axes = this.parameters.map((range) => axisOf(range, this.table.axes[axisName(range.name)]?.length ?? 0));
    const values = this.table.arrays[name]?.values;
    const size = axes.reduce((product, { count }) => product * count, rows * this.observables.length);
    if (values?.length !== size) throw this.unsound(`its array ${name} does not fit its parameters`);
    return new ChebyshevTensor(axes, values, negligible);
  }
}

/** Reads a table that `gridfold fill` or `fillBbnTable` made. */
export async function readBbnTable(path: string): Promise<BbnTable> {
  return new BbnTable(await readTable(path), path);
}
