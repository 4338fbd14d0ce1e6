export type WarningCode =
  | 'APPROXIMATE'
  | 'DOUBTFUL_DATA'
  | 'DOUBTFUL_FIT'
  | 'EXTRAPOLATED'
  | 'FAILED_POINT'
  | 'LOST_WEIGHT'
  | 'INTERPOLATION_ERROR'
  | 'INCOMPLETE_LOGARITHMS'
  | 'PRELIMINARY_SET'
  | 'SKIPPED'
  | 'TOY_PDF'
  | 'IGNORED_CONTENT'
  | 'DOUBTFUL_MERGE'
  | 'MEMORY_LIMIT'
  | 'KERNEL_FALLBACK';

/** Something that the user should know about a result that was still computed. */
export interface Warning {
  readonly code: WarningCode;
  readonly message: string;
}

export type WarningHandler = (warning: Warning) => void;

const MOST_REMEMBERED = 1000;
const emitted = new Set<string>();

/** The handler of callers who give none: a Node process warning, once for each text, so that a fit loop stays quiet. */
export function emitWarning(warning: Warning): void {
  if (emitted.has(warning.message)) return;
  if (emitted.size >= MOST_REMEMBERED) emitted.clear();
  emitted.add(warning.message);
  process.emitWarning(warning.message, { type: 'GridfoldWarning', code: warning.code });
}
