import type { Check, Expected } from '../../schemas/checks.js';
import { toDense } from '../../src/grid/sparse.js';
import { firstDifference, type Table } from '../../src/grid/table.js';
import { quote } from '../../src/wording.js';
import { Comparison } from './comparison.js';
import type { Sides } from './snapshot.js';

type Outline = NonNullable<Expected['table']>;

interface Entry {
  readonly name: string;
  readonly shape: number[];
  readonly values: Float64Array;
  readonly runs?: Uint32Array;
}

function entriesOf({ axes, arrays }: Table): Entry[] {
  return [
    ...Object.entries(axes).map(([name, values]) => ({ name: `axis ${name}`, shape: [values.length], values })),
    ...Object.entries(arrays).map(([name, array]) => ({
      ...array,
      name: `array ${name}`,
      shape: array.axes.map((axis) => axes[axis].length),
    })),
  ];
}

/** Two numbers for each axis and array, of which a change of any value moves the second. */
export function outlineOf(table: Table): Outline {
  const arrays = entriesOf(table).map(({ name, shape, values, runs = Uint32Array.of(0, values.length) }) => {
    const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
    let [squares, projection] = [0, 0];
    for (let run = 0, at = 0; run < runs.length; run += 2) {
      for (let k = 0; k < runs[run + 1]; k++, at++) {
        squares += (values[at] / largest) ** 2;
        projection += values[at] * ((runs[run] + k) % 2 ? -1 : 1) * (0.5 + (((runs[run] + k) * Math.SQRT2) % 1));
      }
    }
    return { name, shape, norm: largest * Math.sqrt(squares), projection };
  });
  return { kind: table.kind, settings: JSON.parse(JSON.stringify(table.settings)), arrays };
}

export function outlineFindings(a: Outline, b: Outline, names: Sides['names']): string[] {
  const keys = [...new Set([a, b].flatMap(({ settings }) => Object.keys(settings)))];
  const settings = [
    firstDifference(a.kind, b.kind, 'the kind'),
    ...keys.map((key) => firstDifference(a.settings[key], b.settings[key], `the setting ${key}`)),
  ];
  const shapes = [a, b].map(({ arrays }) => new Map(arrays.map(({ name, shape }) => [name, shape.join(' x ')])));
  return [
    ...settings.flatMap((found) =>
      found === undefined ? [] : [`${found[0]} is ${quote(found[1])} against ${quote(found[2])}`],
    ),
    ...[...new Set(shapes.flatMap((side) => [...side.keys()]))].flatMap((name) => {
      const [first, second] = shapes.map((side) => side.get(name));
      if (first === undefined || second === undefined)
        return [`the ${name} is only in ${names[first === undefined ? 1 : 0]}`];
      return first === second ? [] : [`the ${name} has the shape ${first} against ${second}`];
    }),
  ];
}

export function compareOutlines(a: Outline, b: Outline, { tolerances }: Sides): Check {
  const comparison = new Comparison(tolerances);
  for (const { name, norm, projection } of a.arrays) {
    const other = b.arrays.find((array) => array.name === name);
    if (other === undefined) continue;
    comparison.add(norm, other.norm, () => `the norm of the ${name}`);
    comparison.add(projection, other.projection, () => `the projection of the ${name}`, norm);
  }
  return comparison.check('values');
}

/** Value by value, in the axes and arrays that both have in one shape. */
export function compareTables(a: Table, b: Table, { tolerances }: Sides): Check {
  const comparison = new Comparison(tolerances);
  const others = entriesOf(b);
  const dense = ({ values, runs, shape }: Entry): Float64Array =>
    runs === undefined ? values : toDense({ runs, weights: values }, shape);
  for (const entry of entriesOf(a)) {
    const other = others.find(({ name, shape }) => name === entry.name && String(shape) === String(entry.shape));
    if (other === undefined) continue;
    const [first, second] = [entry, other].map(dense);
    for (let k = 0; k < first.length; k++) comparison.add(first[k], second[k], () => `${entry.name}, position ${k}`);
  }
  return comparison.check('values');
}
