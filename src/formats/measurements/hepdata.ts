import { basename } from 'node:path';
import { hepDataSchema } from '../../../schemas/hepdata.js';
import { SettingError } from '../../errors.js';
import type { Label } from '../../grid/grid.js';
import { type KeyPath, validate } from '../../validate.js';
import { quote } from '../../wording.js';
import { typedNumber } from '../text/typed-number.js';
import { parseYaml } from '../text/yaml.js';
import { badData, type Measurement, numbered } from './measurement.js';

/** A table of HEPData. `column` is the index or the name of its dependent variable, which may be left out if it has one. */
export function parseHepData(file: string, text: string, column?: number | string): Measurement {
  const { value: content, placeOf } = parseYaml(file, text, badData);
  const { independent_variables: variables, dependent_variables: columns } = validate(
    hepDataSchema,
    content,
    (problem, path) => badData(placeOf(path), problem),
  );
  const labelOf = ({ header }: (typeof variables | typeof columns)[number]): Label => ({
    name: String(header.name),
    unit: String(header.units ?? ''),
  });
  const named = columns.flatMap((candidate, k) =>
    column === undefined || column === k || column === labelOf(candidate).name ? [k] : [],
  );
  if (named.length !== 1) {
    const list = columns.map((candidate, k) => `${k} for ${quote(labelOf(candidate).name)}`).join(', ');
    throw new SettingError(['column'], `is ${quote(column ?? 'missing')}; in ${file} it must be ${list}`);
  }
  const [index] = named;
  const points = columns[index].values;
  const short = variables.findIndex(({ values }) => values.length !== points.length);
  if (short >= 0)
    throw badData(
      placeOf(['independent_variables', short]),
      `it has ${variables[short].values.length} values for ${points.length} measured ones`,
    );
  const numberAt = (path: KeyPath, given: unknown, whole?: number): number => {
    const word = String(given ?? '').trim();
    const inPercent = whole !== undefined && word.endsWith('%');
    const value = word === '' && whole !== undefined ? 0 : typedNumber(inPercent ? word.slice(0, -1).trim() : word);
    if (value === undefined) throw badData(placeOf(path), `${quote(given)} is no number`);
    return inPercent ? (value * whole) / 100 : value;
  };
  const rows = [...points.keys()].filter((row) => !['-', ''].includes(String(points[row].value ?? '').trim()));
  const pathOf = (row: number): KeyPath => ['dependent_variables', index, 'values', row];
  const values = Float64Array.from(rows, (row) => numberAt(pathOf(row), points[row].value));
  const errors = new Map<string, Float64Array>();
  for (const [i, row] of rows.entries()) {
    const own = points[row].errors ?? [];
    for (const [k, label] of numbered(own.map((error) => String(error.label ?? 'error').trim())).entries()) {
      const { symerror, asymerror: asymmetric } = own[k];
      const size = (given: unknown): number => numberAt([...pathOf(row), 'errors', k], given, values[i]);
      if (symerror === undefined && asymmetric === undefined)
        throw badData(placeOf([...pathOf(row), 'errors', k]), 'an error needs symerror or asymerror');
      const sizes = errors.get(label) ?? new Float64Array(rows.length);
      sizes[i] = asymmetric === undefined ? size(symerror) : (size(asymmetric.plus) - size(asymmetric.minus)) / 2;
      errors.set(label, sizes);
    }
  }
  const limits = rows.map((row) =>
    variables.map(({ values: places }, d): [number, number] => {
      const [{ low, high, value }, path] = [places[row], ['independent_variables', d, 'values', row]];
      return [numberAt(path, low ?? value), numberAt(path, high ?? value)];
    }),
  );
  return {
    name: basename(file).replace(/\.ya?ml(\.gz)?$/i, ''),
    format: 'hepdata',
    variables: variables.map(labelOf),
    limits,
    quantity: labelOf(columns[index]),
    values,
    errors: [...errors].map(([label, sizes]) => ({ label, values: sizes })),
    rows,
    rowCount: points.length,
  };
}
