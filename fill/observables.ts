import type { Analysis } from '../schemas/fill-card.js';
import { InputError, SettingError } from '../src/errors.js';
import { toBins } from '../src/grid/bins.js';
import type { Bin, Label } from '../src/grid/grid.js';
import { type Evaluator, evaluatorOf } from '../src/numerics/expression/compile.js';
import { type Condition, conditionOf } from '../src/numerics/expression/condition.js';
import { lastAtOrBelow } from '../src/numerics/search.js';
import { aboutSetting } from '../src/validate.js';
import { brief, quote } from '../src/wording.js';
import type { ObservableLayout } from './process.js';

type Path = SettingError['path'];
type Observable = Analysis['observables'][string];

/** What the formulas of a card may use. */
export interface Vocabulary {
  /** The unit of each variable, in the order of the values. */
  readonly variables: Readonly<Record<string, string>>;
  /** How often an event counts, by the word after `per`. The first is the default. */
  readonly per?: Readonly<Record<string, number>>;
  /** If so, a variable that is NaN stands for a particle that the event lacks. */
  readonly mayLack?: boolean;
}

interface Histogram {
  readonly passes: Condition;
  readonly dimensions: readonly { readonly text: string; readonly value: Evaluator; readonly edges: Float64Array }[];
  readonly first: number;
  readonly count: number;
}

const NAME = /^[\p{L}_][\p{L}\p{N}_+-]*$/u;

function conditionsOf(cuts: Analysis['cuts'], names: readonly string[], path: Path): Condition {
  const each = [cuts ?? []].flat().map((text) => aboutSetting(path, () => conditionOf(text, names)));
  return each.length === 0 ? (): boolean => true : each.reduce((a, b) => (values) => a(values) && b(values));
}

function layoutOf(
  name: string,
  { bins: edges = {}, differential }: Observable,
  units: Vocabulary['variables'],
): ObservableLayout {
  let bins: Bin[] = [{ limits: [], normalisation: 1 }];
  const dimensions: Label[] = [];
  for (const [text, list] of Object.entries(edges)) {
    const steps = aboutSetting(['observables', name, 'bins', text], () => toBins(list.length > 0 ? list : [0]));
    bins = bins.flatMap((outer) =>
      steps.map(({ limits, normalisation }) => ({
        limits: [...outer.limits, ...limits],
        normalisation: differential ? outer.normalisation * normalisation : 1,
      })),
    );
    const plain = text.replace(/^abs\((\w+)\)$/, '$1');
    dimensions.push({ name: text, unit: Object.hasOwn(units, plain) ? units[plain] : '' });
  }
  if (dimensions.length === 0) {
    const labels = { dimensions: [{ name: 'total', unit: '' }], value: { name: 'sigma', unit: 'pb' } };
    return { name, bins: [{ limits: [[0, 1]], normalisation: 1 }], labels };
  }
  const divided = differential ? dimensions : [];
  // The unit of a formula is unknown, so the formula stands for it.
  const under = divided.map(({ name: text, unit }) => (/^(abs\()?\w+\)?$/.test(text) ? unit : `[${text}]`));
  const value = {
    name: `${['', 'd'][divided.length] ?? `d${divided.length}`}sigma${divided.map((label) => `/d${label.name}`).join('')}`,
    unit: ['pb', ...under.filter((unit) => unit !== '')].join('/'),
  };
  return { name, bins, labels: { dimensions, value } };
}

/** The cuts and the binned formulas of a card. It finds the bins, numbered through all observables, of a point. */
export class Observables {
  readonly layouts: readonly ObservableLayout[];
  /** After `locate`: the bins that take the point, and how often it counts in each. */
  readonly bins: Int32Array;
  readonly counts: Float64Array;
  /** By observable: the points that lacked a particle that its bins need. */
  readonly lacking: Float64Array;
  private readonly passes: Condition;
  private readonly histograms: readonly Histogram[];

  constructor(
    { observables, cuts }: Pick<Analysis, 'observables' | 'cuts'>,
    private readonly vocabulary: Vocabulary,
  ) {
    const { variables, per = { event: 1 } } = vocabulary;
    const names = Object.keys(variables);
    const entries = Object.entries(observables);
    if (entries.length === 0) throw new SettingError(['observables'], 'is empty; it must name one or more');
    this.layouts = entries.map(([name, observable], k) => {
      if (NAME.test(name) && entries.findIndex(([other]) => other.toLowerCase() === name.toLowerCase()) === k)
        return layoutOf(name, observable, variables);
      const problem =
        'is part of a file name, so it must be a letter and then letters, digits, _, + or -, and differ from the others in more than case';
      throw new SettingError(['observables', name], problem);
    });
    this.passes = conditionsOf(cuts, names, ['cuts']);
    this.histograms = entries.map(([name, observable], k) => {
      const count = per[observable.per ?? Object.keys(per)[0]];
      if (count === undefined)
        throw new SettingError(['observables', name, 'per'], `is ${observable.per}, which only the built-in jets have`);
      return {
        passes: conditionsOf(observable.cuts, names, ['observables', name, 'cuts']),
        dimensions: Object.entries(observable.bins ?? {}).map(([text, edges]) => ({
          text,
          value: aboutSetting(['observables', name, 'bins', text], () => evaluatorOf(text, names)),
          edges: Float64Array.from(edges),
        })),
        first: this.layouts.slice(0, k).reduce((sum, { bins }) => sum + bins.length, 0),
        count,
      };
    });
    this.bins = new Int32Array(entries.length);
    this.counts = new Float64Array(entries.length);
    this.lacking = new Float64Array(entries.length);
  }

  /** The number of bins that take a point with these values of the variables. */
  locate(values: readonly number[]): number {
    if (!this.passes(values)) return 0;
    let found = 0;
    for (let k = 0; k < this.histograms.length; k++) {
      const histogram = this.histograms[k];
      const bin = histogram.passes(values) ? this.binOf(k, values) : -1;
      if (bin < 0) continue;
      this.bins[found] = histogram.first + bin;
      this.counts[found++] = histogram.count;
    }
    return found;
  }

  /** The error of a formula that has no usable value at a point. */
  failure(text: string, value: number, values: readonly number[], demand: string): InputError {
    const names = Object.keys(this.vocabulary.variables);
    const used = names.flatMap((name, k) =>
      text.split(/\W+/).includes(name) ? [`${name} = ${brief(values[k])}`] : [],
    );
    const where = used.length > 0 ? ` at ${used.join(', ')}` : '';
    return new InputError('NOT_FINITE', `${quote(text)} is ${brief(value)}${where}; ${demand}.`);
  }

  private binOf(index: number, values: readonly number[]): number {
    let bin = 0;
    for (const { text, value, edges } of this.histograms[index].dimensions) {
      const at = value(values);
      if (Number.isNaN(at)) {
        if (!(this.vocabulary.mayLack && values.some(Number.isNaN)))
          throw this.failure(text, at, values, 'an observable must be a number. Mend it, or cut such points away');
        this.lacking[index]++;
      }
      if (!(at >= edges[0] && at < edges[edges.length - 1])) return -1;
      bin = bin * (edges.length - 1) + lastAtOrBelow(edges, at);
    }
    return bin;
  }
}
