import { type Document, isAlias, isMap, isNode, isScalar, LineCounter, type Node, parseDocument, visit } from 'yaml';
import { messageOf } from '../../errors.js';
import type { KeyPath } from '../../validate.js';
import { quote } from '../../wording.js';

export interface YamlFile {
  readonly value: unknown;
  /** `file, line n` of the key or item at a path, or of the nearest one above it that exists. */
  placeOf(path: KeyPath): string;
}

/** In nodes of the syntax tree, of which a key and its value make two. */
const MOST_DEPTH = 200;

/** The first node that cannot be plain data, and why. The parser's own search for repeated keys takes quadratic time. */
function faultIn(document: Document, uniqueKeys: boolean): [Node, string] | undefined {
  let fault: [Node, string] | undefined;
  visit(document, {
    Node(_, node, path) {
      if (path.length > MOST_DEPTH) fault = [node, 'it is nested too deeply'];
      else if (
        isAlias(node) &&
        path.some((outer) => isNode(outer) && !isAlias(outer) && outer.anchor === node.source)
      ) {
        fault = [node, 'an alias stands inside the value that it names'];
      } else if (uniqueKeys && isMap(node)) {
        const keys = node.items.map(({ key }) => key).filter(isScalar);
        const seen = new Set<unknown>();
        const again = keys.find(({ value }) => seen.size === seen.add(value).size);
        if (again !== undefined) fault = [again, 'Map keys must be unique'];
      }
      return fault && visit.BREAK;
    },
  });
  return fault;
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
  const document = parseDocument(indented, { lineCounter, uniqueKeys: false, prettyErrors: false, logLevel: 'silent' });
  const invalid = (offset: number, problem: string): Error => {
    const line = indented.split('\n')[lineCounter.linePos(offset).line - 1] ?? '';
    return fail(place(offset), `this is not valid YAML (${problem}), at ${quote(line.trim())}`);
  };
  const [error] = document.errors;
  if (error !== undefined) throw invalid(error.pos[0], error.message);
  const fault = faultIn(document, uniqueKeys);
  if (fault !== undefined) throw invalid(fault[0].range?.[0] ?? 0, fault[1]);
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
