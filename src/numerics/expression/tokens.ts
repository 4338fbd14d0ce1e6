import { InputError } from '../../errors.js';
import { quote } from '../../wording.js';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'end';
  readonly text: string;
  readonly position: number;
}

export function expressionError(source: string, position: number, problem: string): InputError {
  return new InputError('INVALID_EXPRESSION', `in ${quote(source)} at character ${position + 1}: ${problem}`);
}

const TOKEN = /(?<number>(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?)|(?<name>[A-Za-z_]\w*)|\*\*|[-+*/^(),]/y;

/** The tokens of an expression, closed by one of kind `end`. `**` becomes `^`, and a typeset minus a plain one. */
export function tokenise(source: string): Token[] {
  const text = source.replaceAll('\u2212', '-');
  const tokens: Token[] = [];
  for (let position = 0; position < text.length; ) {
    if (/\s/.test(text[position])) {
      position++;
      continue;
    }
    TOKEN.lastIndex = position;
    const match = TOKEN.exec(text);
    if (match === null) throw expressionError(source, position, `${quote(text[position])} has no meaning here`);
    const kind = match.groups?.number ? 'number' : match.groups?.name ? 'name' : 'symbol';
    tokens.push({ kind, text: match[0] === '**' ? '^' : match[0], position });
    position += match[0].length;
  }
  tokens.push({ kind: 'end', text: '', position: text.length });
  return tokens;
}
