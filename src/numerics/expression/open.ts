import { Grammar, type Tree } from './grammar.js';
import { tokenise } from './tokens.js';

type Leaf =
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly OpenSyntax[] }
  | { readonly kind: 'dot'; readonly left: OpenSyntax; readonly right: OpenSyntax };

/** A formula whose names and functions the caller gives a meaning. */
export type OpenSyntax = Tree<Leaf>;

class OpenParser extends Grammar<Leaf> {
  protected named(name: string): OpenSyntax {
    this.next++;
    if (!this.take('(')) return { kind: 'name', name };
    const args: OpenSyntax[] = [];
    if (this.take(')')) return { kind: 'call', name, args };
    do args.push(this.sum());
    while (this.take(','));
    return this.take(')') ? { kind: 'call', name, args } : this.fail('")" is missing');
  }

  protected override atom(): OpenSyntax {
    const token = this.peek();
    if (token.kind === 'text') {
      this.next++;
      return { kind: 'text', text: token.text.slice(1, -1) };
    }
    const left = super.atom();
    return this.take('.') ? { kind: 'dot', left, right: super.atom() } : left;
  }
}

/** Here a name before a bracket is a call, of any number of arguments; `"text"` and `a.b` are allowed. */
export function parseOpenExpression(source: string): OpenSyntax {
  return new OpenParser(source, tokenise(source, true)).whole();
}
