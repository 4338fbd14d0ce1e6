import { InputError } from '../../errors.js';
import { quote } from '../../wording.js';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'text' | 'end';
  readonly text: string;
  readonly position: number;
}

export function expressionError(source: string, position: number, problem: string): InputError {
  return new InputError('INVALID_EXPRESSION', `in ${quote(source)} at character ${position + 1}: ${problem}`);
}

const TOKEN = /(?<number>(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?)|(?<name>[A-Za-z_]\w*)|\*\*|[-+*/^(),]/y;
const EXTENDED_TOKEN = new RegExp(`${TOKEN.source}|(?<text>"[^"]*")|[.]`, 'y');
const KINDS = ['number', 'name', 'text'] as const;

/**
 * The tokens of an expression, closed by one of kind `end`. `**` becomes `^`, and a typeset minus a plain one.
 * An `extended` expression may also hold text in quotes, and the dot of a scalar product.
 */
export function tokenise(source: string, extended = false): Token[] {
  const pattern = extended ? EXTENDED_TOKEN : TOKEN;
  const text = source.replace(/[\u2212\u2013]/g, '-');
  const tokens: Token[] = [];
  for (let position = 0; position < text.length; ) {
    if (/\s/.test(text[position])) {
      position++;
      continue;
    }
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (match === null) throw expressionError(source, position, `${quote(text[position])} has no meaning here`);
    const kind = KINDS.find((name) => match.groups?.[name]) ?? 'symbol';
    tokens.push({ kind, text: match[0] === '**' ? '^' : match[0], position });
    position += match[0].length;
  }
  tokens.push({ kind: 'end', text: '', position: text.length });
  return tokens;
}
