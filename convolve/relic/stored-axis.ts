import { InputError } from '../../src/errors.js';
import { toDense } from '../../src/grid/sparse.js';
import type { Table, TableArray } from '../../src/grid/table.js';
import { type TemperatureAxis, temperatureAxis } from '../../src/relic/abundance/rates.js';

export function unsound(problem: string): InputError {
  return new InputError('INVALID_TABLE', `The table is not sound: ${problem}. Fill it anew.`);
}

export function arrayOf({ arrays }: Table, name: string, axes: readonly string[]): TableArray {
  if (Object.hasOwn(arrays, name) && arrays[name].axes.join() === axes.join()) return arrays[name];
  throw unsound(`it lacks the array ${name} over ${axes.join(', ')}`);
}

export function denseOf(table: Table, name: string, axes: readonly string[]): Float64Array {
  const { runs, values } = arrayOf(table, name, axes);
  return runs === undefined
    ? values
    : toDense(
        { runs, weights: values },
        axes.map((axis) => table.axes[axis].length),
      );
}

/** The temperatures of a table's axis `x`, for this mass. */
export function storedAxis({ axes: { x } }: Table, mass: number): TemperatureAxis {
  const axis = temperatureAxis(mass, mass / x[0], mass / x[x.length - 1], x.length);
  if (x.length > 5 && x.every((each, node) => Math.abs(axis.position(mass / each) - node) < 1e-6)) return axis;
  throw unsound('the nodes of its axis x are not those of a thermal table');
}

/** The rows of an array, which lie along its last axis: each with its index, where its values start, and the values. */
export function* storedRows({ values, runs }: TableArray, length: number): Generator<[number, number, Float64Array]> {
  if (runs === undefined) {
    for (let at = 0; at < values.length; at += length) yield [at / length, 0, values.subarray(at, at + length)];
    return;
  }
  for (let k = 0, at = 0; k < runs.length; at += runs[k + 1], k += 2) {
    yield [Math.floor(runs[k] / length), runs[k] % length, values.subarray(at, at + runs[k + 1])];
  }
}
