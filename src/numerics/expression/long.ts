import { InputError } from '../../errors.js';
import { quote } from '../../wording.js';
import { atan, ONE } from '../fixed-point.js';
import { LongComplex } from '../long-complex.js';
import { type OpenSyntax, parseOpenExpression } from './open.js';

type Evaluator = (value: LongComplex) => LongComplex;

const OPERATIONS = { '+': 'plus', '-': 'minus', '*': 'times', '/': 'over', '^': 'pow' } as const;
const FUNCTIONS = new Map<string, 'exp' | 'log' | 'sqrt'>([
  ['exp', 'exp'],
  ['ln', 'log'],
  ['log', 'log'],
  ['sqrt', 'sqrt'],
]);

/** A complex formula of one variable in extended precision. It may use pi, exp, ln, sqrt, and Euler's B(a, n) for a whole n. */
export function compileLongExpression(source: string, variable: string): Evaluator {
  const refuse = (what: string): never => {
    const known = `${variable}, pi, exp, ln, sqrt, and B(a, n) with a whole n up to 1000`;
    throw new InputError('INVALID_EXPRESSION', `The formula ${quote(source)} has ${what}. It may use ${known}.`);
  };
  const call = (name: string, args: readonly OpenSyntax[]): Evaluator => {
    const [first] = args.map(compile);
    const method = FUNCTIONS.get(name);
    if (args.length === 1 && method !== undefined) return (s) => first(s)[method]();
    // As in s (s + 1).
    if (args.length === 1 && (name === variable || name === 'pi'))
      refuse(`${name} before a bracket, without a * between`);
    const n = args[1]?.kind === 'constant' ? args[1].value : 0;
    if (name !== 'B' || args.length !== 2 || !Number.isInteger(n) || n < 1 || n > 1000)
      refuse(`a call of ${quote(name)}`);
    return (s) => {
      const a = first(s);
      let product = new LongComplex(ONE).over(a);
      for (let k = 1; k < n; k++) product = product.times(k).over(a.plus(k));
      return product;
    };
  };
  function compile(node: OpenSyntax): Evaluator {
    if (node.kind === 'name' && node.name === variable) return (s) => s;
    if (node.kind === 'constant' || (node.kind === 'name' && node.name === 'pi')) {
      const value = node.kind === 'constant' ? LongComplex.from(node.value) : new LongComplex(4n * atan(ONE));
      return () => value;
    }
    if (node.kind === 'negation') {
      const argument = compile(node.argument);
      return (s) => argument(s).times(-1);
    }
    if (node.kind === 'operation') {
      const [left, right] = [compile(node.left), compile(node.right)];
      return (s) => left(s)[OPERATIONS[node.operator]](right(s));
    }
    if (node.kind === 'call') return call(node.name, node.args);
    return refuse(node.kind === 'name' ? `the unknown name ${quote(node.name)}` : 'text or a dot');
  }
  return compile(parseOpenExpression(source));
}
