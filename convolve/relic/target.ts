import { invalidArgument, UnsupportedError } from '../../src/errors.js';
import type { Table } from '../../src/grid/table.js';
import { type RelicOptions, relic } from '../../src/relic/abundance/relic.js';
import type { Abundance } from '../../src/relic/abundance/result.js';
import { type FreezeInOptions, freezeIn } from '../../src/relic/freeze-in/freeze-in.js';
import { ModelPoint } from '../../src/relic/model/point.js';
import { quote } from '../../src/wording.js';
import { channelPlan, relicOfTable, type TableRelicOptions } from './channel-table.js';

/** A point of a model, or a channel table. */
export type Target = ModelPoint | Table;

/** The options of `relic`; of `relicOfTable` for a table; or, with a `reheatingTemperature`, of `freezeIn`. */
export type TargetOptions = RelicOptions | TableRelicOptions | FreezeInOptions;

export type Values = Readonly<Record<string, number>>;

export const isFreezeIn = (options: TargetOptions): options is FreezeInOptions => 'reheatingTemperature' in options;

/** The present value of a parameter that can be varied. A pinned quantity of a model can be. */
export function variableValue(target: Target, options: TargetOptions, name: string): number {
  if (target instanceof ModelPoint) {
    if (Object.hasOwn(target.pin, name)) return target.pin[name];
    target.with({ set: { [name]: 1 } });
    return target.value(name);
  }
  if (typeof target?.kind !== 'string')
    throw invalidArgument(`A point of a model or a channel table is needed, not ${quote(target)}.`);
  const plan = channelPlan(target);
  if (plan.couplings.includes(name)) return (options as TableRelicOptions).set?.[name] ?? plan.settings.couplings[name];
  throw plan.refusal(name, 'other values');
}

/** A value replaces a pin if there is one, and is set otherwise. */
export function pointWith(point: ModelPoint, values: Values): ModelPoint {
  const [set, pin]: Record<string, number>[] = [{}, {}];
  for (const name in values) (Object.hasOwn(point.pin, name) ? pin : set)[name] = values[name];
  return point.with({ set, pin });
}

/** The abundance with some parameters changed. */
export function abundanceAt(target: Target, options: TargetOptions, values: Values = {}): Abundance {
  if (target instanceof ModelPoint) {
    const point = pointWith(target, values);
    return isFreezeIn(options) ? freezeIn(point, options) : relic(point, options);
  }
  if (isFreezeIn(options))
    throw new UnsupportedError(
      'UNSUPPORTED',
      'A channel table has no quantum statistics. For freeze-in, start it from a yield of 0, or use the model.',
    );
  return relicOfTable(target, { ...options, set: { ...(options as TableRelicOptions).set, ...values } });
}
