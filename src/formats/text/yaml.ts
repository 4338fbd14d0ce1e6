import { isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml';
import { messageOf } from '../../errors.js';
import type { KeyPath } from '../../validate.js';
import { quote } from '../../wording.js';

export interface YamlFile {
  readonly value: unknown;
  /** `file, line n` of the key or item at a path, or of the nearest one above it that exists. */
  placeOf(path: KeyPath): string;
}

/** YAML or JSON text as plain data. `fail` makes the error from a place and a problem. */
export function parseYaml(
  file: string,
  text: string,
  fail: (place: string, problem: string) => Error,
  { uniqueKeys = true }: { uniqueKeys?: boolean } = {},
): YamlFile {
  const lineCounter = new LineCounter();
  const place = (offset: number): string => `${file}, line ${lineCounter.linePos(offset).line}`;
  // Editors put tabs where YAML wants spaces. A file that mixes the two is ambiguous, and is left to be refused.
  const indented = /^ +[^\s#]/m.test(text) ? text : text.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length));
  const document = parseDocument(indented, { lineCounter, uniqueKeys, prettyErrors: false, logLevel: 'silent' });
  const [error] = document.errors;
  if (error !== undefined) {
    const line = indented.split('\n')[lineCounter.linePos(error.pos[0]).line - 1] ?? '';
    throw fail(place(error.pos[0]), `this is not valid YAML (${error.message}), at ${quote(line.trim())}`);
  }
  let value: unknown;
  try {
    value = document.toJS();
  } catch (cause) {
    throw fail(file, `this is not valid YAML (${messageOf(cause)})`);
  }
  const placeOf = (path: KeyPath): string => {
    if (path.length === 0) return file;
    const parent = document.getIn(path.slice(0, -1), true);
    const key = isMap(parent)
      ? parent.items.find((item) => isScalar(item.key) && item.key.value === path.at(-1))?.key
      : undefined;
    const node = key ?? document.getIn(path, true);
    return isNode(node) && node.range ? place(node.range[0]) : placeOf(path.slice(0, -1));
  };
  return { value, placeOf };
}
