/** Stable identifiers of what went wrong. Programs branch on these, never on a message. */
export type ErrorCode =
  | 'INVALID_ARGUMENT'
  | 'INVALID_CARD'
  | 'INVALID_DATA'
  | 'INVALID_EXPRESSION'
  | 'INVALID_GRID'
  | 'INVALID_MODEL'
  | 'INVALID_TABLE'
  | 'NO_DARK_MATTER'
  | 'NO_EQUILIBRIUM'
  | 'UNPHYSICAL_POINT'
  | 'NOT_FINITE'
  | 'OUT_OF_RANGE'
  | 'PDF_MISMATCH'
  | 'SETTINGS_MISMATCH'
  | 'GRID_MISMATCH'
  | 'CHECK_FAILED'
  | 'FILE_NOT_FOUND'
  | 'FILE_EXISTS'
  | 'FILE_ACCESS'
  | 'SET_NOT_FOUND'
  | 'MEMBER_NOT_FOUND'
  | 'UNKNOWN_FORMAT'
  | 'CORRUPT_FILE'
  | 'UNSUPPORTED'
  | 'MISSING_MODULE'
  | 'TOO_LARGE'
  | 'SCALE_VARIATION'
  | 'FOLDED_GRID'
  | 'INTERRUPTED'
  | 'BATCH_SYSTEM'
  | 'NO_CONVERGENCE';

/** The base of every error that gridfold throws on purpose. */
export class GridfoldError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    this.name = 'GridfoldError';
  }
}

/** An argument, a card or a value from the caller's function is wrong. */
export class InputError extends GridfoldError {
  override name = 'InputError';
}

/** A setting is wrong. Its `path` lets the reader of a card name the line. */
export class SettingError extends InputError {
  constructor(
    readonly path: readonly (string | number)[],
    private readonly problem: string,
  ) {
    super('INVALID_ARGUMENT', `${describePath(path)} ${problem}.`);
  }

  /** The same complaint, about a setting that stands under other keys, in place of its first `dropped` ones. */
  under(keys: readonly (string | number)[], dropped = 0): SettingError {
    return new SettingError([...keys, ...this.path.slice(dropped)], this.problem);
  }
}

/** A file cannot be found, read or written. */
export class FileError extends GridfoldError {
  override name = 'FileError';
}

/** A file was read, but its content is damaged or foreign. */
export class FormatError extends GridfoldError {
  override name = 'FormatError';
}

/** A sound file in a known container that holds something else, such as a data frame in Parquet. */
export class ForeignFileError extends FormatError {
  constructor(message: string) {
    super('UNKNOWN_FORMAT', message);
  }
}

/** The request is well formed, but gridfold cannot give a right answer to it. */
export class UnsupportedError extends GridfoldError {
  override name = 'UnsupportedError';
}

export function invalidArgument(message: string): InputError {
  return new InputError('INVALID_ARGUMENT', message);
}

/** `problem` names the place and the value; the remedy is the same for every damaged binary file. */
export function corruptFile(file: string, problem: string, cause?: unknown): FormatError {
  const message = `${file}: ${problem}. The file is cut or damaged: copy it again from its source.`;
  return new FormatError('CORRUPT_FILE', message, { cause });
}

/** The text of anything thrown; some packages throw strings. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** As in `axes.x.nodes` or `bins[3]`. */
export function describePath(path: readonly PropertyKey[]): string {
  return path.map((key, k) => (typeof key === 'number' ? `[${key}]` : `${k > 0 ? '.' : ''}${String(key)}`)).join('');
}
