import { FormatError, InputError } from '../errors.js';

/** Builds a value from the content of a file, and names the file if the value is refused. */
export function soundOrCorrupt<T>(file: string, build: () => T): T {
  try {
    return build();
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    throw new FormatError(
      'CORRUPT_FILE',
      `${file}: ${cause.message} Make the file again, or copy it again from its source.`,
      { cause },
    );
  }
}
