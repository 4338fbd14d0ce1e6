import type { SettingError } from '../../errors.js';
import { aboutSetting } from '../../validate.js';
import { type Evaluator, evaluatorOf } from './compile.js';

export type Formula = string | number;

/** Variables, and named formulas that may use them and the names before their own. A name may be defined anew. */
export class Definitions {
  private readonly names: string[];
  private readonly steps: [place: number, evaluate: Evaluator][] = [];

  /** `place` is where the definitions stand among the settings. */
  constructor(
    variables: readonly string[],
    definitions: Readonly<Record<string, Formula>> = {},
    place: SettingError['path'] = [],
  ) {
    this.names = [...variables];
    for (const [name, formula] of Object.entries(definitions)) {
      const evaluate = this.compile(formula, [...place, name]);
      if (!this.names.includes(name)) this.names.push(name);
      this.steps.push([this.names.indexOf(name), evaluate]);
    }
  }

  /** A formula as a function of what `valuesAt` gives. */
  compile(formula: Formula, place: SettingError['path']): Evaluator {
    return aboutSetting(place, () => evaluatorOf(String(formula), this.names));
  }

  valuesAt(...variables: number[]): number[] {
    for (const [place, evaluate] of this.steps) variables[place] = evaluate(variables);
    return variables;
  }
}
