import { INPUT_NAMES, P4_CONSTANTS, P6_CONSTANTS } from '../../../schemas/chiral-names.js';
import { FormatError } from '../../errors.js';
import { quote } from '../../wording.js';
import { typedNumber } from '../text/typed-number.js';

/** What a file says of the inputs, the L_i or the C_i, by name, with `mu` and perhaps a `name`. */
export type Block = Record<string, number | string | undefined>;
export type Blocks = Partial<Record<'inputs' | 'Li' | 'Ci', Block>>;

const CONTENTS = { inputs: INPUT_NAMES, Li: ['mu', ...P4_CONSTANTS], Ci: ['mu', ...P6_CONSTANTS] };
const LABELLED = /^\s*#([^:]*):(.*)$/;
const OPENING = /^[ \t]*#[ \t]*(mpi|[LC]i\s+set)\s*:/im;

export const isChironText = (text: string): boolean => OPENING.test(text);

/** The text that CHIRON's streams write: lines of `# labels : values`, with any other lines between them. */
export function parseChiron(file: string, text: string): Blocks {
  const blocks: Blocks = {};
  let kind: keyof Blocks | undefined;
  for (const [index, line] of text.split('\n').entries()) {
    const fail = (problem: string): FormatError =>
      new FormatError('INVALID_DATA', `${file}, line ${index + 1}: ${problem}.`);
    const [, head, rest] = LABELLED.exec(line) ?? [];
    if (head === undefined) continue;
    const opened = OPENING.exec(line)?.[1][0].toUpperCase();
    if (opened !== undefined) {
      kind = opened === 'M' ? 'inputs' : opened === 'L' ? 'Li' : 'Ci';
      if (blocks[kind] !== undefined) throw fail(`a second set of ${kind} starts. Give each set a file of its own`);
      blocks[kind] = opened === 'M' ? {} : { name: rest.trim() };
      if (opened !== 'M') continue;
    }
    const labels = head
      .trim()
      .split(/\s+/)
      .map((label) => label.replace(/^([LHC]\d+)r$/i, '$1').toLowerCase());
    const known = Object.values(CONTENTS).flat();
    const names = labels.map((label) => known.find((name) => name.toLowerCase() === label));
    // A line with no known label is a comment.
    if (names.every((name) => name === undefined)) continue;
    const words = rest.trim().split(/[\s;]+/);
    if (words.length !== labels.length) throw fail(`${labels.length} labels have the values ${quote(rest.trim())}`);
    for (const [k, name] of names.entries()) {
      const block = kind && blocks[kind];
      if (name === undefined || block === undefined || !CONTENTS[kind as keyof Blocks].some((held) => held === name)) {
        throw fail(`${quote(name ?? labels[k])} does not belong here`);
      }
      if (name in block) throw fail(`${name} is given twice`);
      block[name] = typedNumber(words[k].replace(',', '.'));
      if (block[name] === undefined) throw fail(`${name} is ${quote(words[k])}, which is no number`);
    }
  }
  for (const key of ['inputs', 'Li', 'Ci'] as const) {
    const missing = CONTENTS[key].find((name) => blocks[key] !== undefined && !(name in blocks[key]));
    if (missing !== undefined)
      throw new FormatError('INVALID_DATA', `${file}: the set of ${key} lacks ${missing}. Is the file cut?`);
  }
  return blocks;
}

function rows(block: Block, names: readonly string[], width: number, prefix: string): string[] {
  return Array.from({ length: Math.ceil(names.length / width) }, (_, row) => {
    const some = names.slice(row * width, (row + 1) * width);
    const labels = some
      .map((name) => `${name}r`.padEnd(4))
      .join(' ')
      .padEnd(5 * width - 1);
    return `${prefix}${labels}:${some.map((name) => Number(block[name] ?? 0).toExponential()).join(' ')}`;
  });
}

/** With CHIRON's labels to the letter, which its reader compares, and with every digit. */
export function chironText(kind: 'inputs' | 'lecs', block: Block): string {
  const name = String(block.name).replace(/\s+/g, ' ');
  const lines =
    kind === 'inputs'
      ? INPUT_NAMES.map((key) => `# ${key.padEnd(4)}:  ${block[key]}`)
      : [
          ...[`# Li set : ${name}`, `#mu : ${block.mu}`, ...rows(block, P4_CONSTANTS, 3, '#')],
          ...[`# Ci set : ${name}`, `# mu  : ${block.mu}`, ...rows(block, P6_CONSTANTS, 4, '# ')],
        ];
  return `${lines.join('\n')}\n`;
}
