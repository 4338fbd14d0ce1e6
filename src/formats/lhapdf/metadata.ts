import type * as z from 'zod';
import { FormatError } from '../../errors.js';
import { type KeyPath, validate } from '../../validate.js';
import { parseYaml } from '../text/yaml.js';

/** The keys from one source: `lhapdf.conf`, an `.info` file, a member's header or the caller's overrides. */
export interface Level {
  readonly keys: Readonly<Record<string, unknown>>;
  placeOf(path: KeyPath): string;
}

function badMetadata(place: string, problem: string): FormatError {
  return new FormatError('CORRUPT_FILE', `${place}: ${problem}. Mend the file, or override the key.`);
}

export function parseLevel(file: string, text: string): Level {
  // Published sets repeat keys; the last one counts, as in LHAPDF.
  const { value, placeOf } = parseYaml(file, text, badMetadata, { uniqueKeys: false });
  if (typeof value !== 'object' || Array.isArray(value)) throw badMetadata(file, 'it must hold lines of "Key: value"');
  // A key without a value says nothing.
  return { keys: Object.fromEntries(Object.entries(value ?? {}).filter(([, item]) => item !== null)), placeOf };
}

/** Levels laid over each other key by key; a later one wins, and a null in it takes the key away. */
export class Metadata {
  readonly keys: Readonly<Record<string, unknown>>;

  /** `infoFile` is named for a key that no level has. */
  constructor(
    private readonly infoFile: string,
    private readonly levels: readonly Level[],
    /** What a member's own keys say of its physics. Members of a set that agree in this have one coupling. */
    readonly own = '',
  ) {
    const merged = Object.fromEntries(levels.flatMap(({ keys }) => Object.entries(keys)));
    this.keys = Object.fromEntries(Object.entries(merged).filter(([, value]) => value !== null && value !== undefined));
  }

  read<T>(schema: z.ZodType<T>): T {
    return validate(schema, this.keys, (problem, path) => this.error(path, problem));
  }

  error(path: KeyPath, problem: string): FormatError {
    const level = this.levels.findLast(({ keys }) => Object.hasOwn(keys, path[0]));
    return badMetadata(level?.placeOf(path) ?? this.infoFile, problem);
  }
}
