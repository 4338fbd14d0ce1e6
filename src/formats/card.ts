import * as z from 'zod';
import { keyword } from '../../schemas/common.js';
import { InputError, SettingError } from '../errors.js';
import { compileExpression } from '../numerics/expression/compile.js';
import { readBytes } from '../store/read-file.js';
import { validate } from '../validate.js';
import { decodeText } from './text/decode.js';
import { parseYaml } from './text/yaml.js';

export interface Card<T> {
  readonly settings: T;
  /** Runs `action`, and adds the file and the line to its complaint about a setting. */
  blame<R>(action: () => R): R;
}

/** Text that is a formula of constants becomes its value; other text stays, for the schema to judge. */
function evaluated(value: unknown, textKeys: ReadonlySet<string>): unknown {
  if (Array.isArray(value)) return value.map((item) => evaluated(item, textKeys));
  if (typeof value === 'object' && value !== null) {
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, textKeys.has(key) ? item : evaluated(item, textKeys)]),
    );
  }
  if (typeof value !== 'string') return value;
  try {
    const result = compileExpression(/^\d+(_\d+)+$/.test(value) ? value.replaceAll('_', '') : value)();
    return Number.isFinite(result) ? result : value;
  } catch {
    return value;
  }
}

/** Reads a YAML or JSON card. A number in it may be a formula such as `1/128`, except under `textKeys`. */
export function readCard<T>(file: string, schema: z.ZodType<T>, textKeys: ReadonlySet<string>): Card<T> {
  const fail = (place: string, problem: string): InputError =>
    new InputError('INVALID_CARD', `${place}: ${problem.replace(/\.$/, '')}.`);
  const { value, placeOf } = parseYaml(file, decodeText(file, readBytes(file)), fail);
  return {
    settings: validate(schema, evaluated(value, textKeys), (problem, path) => fail(placeOf(path), problem)),
    blame(action) {
      try {
        return action();
      } catch (error) {
        throw error instanceof SettingError ? fail(placeOf(error.path), error.message) : error;
      }
    },
  };
}

/** The `kind` of a card, which says who fills it. The card of a Monte Carlo process has none. */
export function readCardKind(file: string, kinds: readonly string[]): string | undefined {
  const schema = z.looseObject({ kind: keyword(kinds).optional() });
  return readCard(file, schema, new Set(['kind'])).settings.kind;
}
