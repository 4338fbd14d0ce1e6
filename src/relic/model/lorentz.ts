import { Complex } from '../../numerics/complex.js';
import type { OpenSyntax } from '../../numerics/expression/open.js';
import { childrenOf } from './formulas.js';
import { invalidModel } from './rows.js';

/** A product of Lorentz tensors. Its vectors are named p1 to p4 for momenta, and m1 to m4 and M1 to M4 for indices. */
export interface Structure {
  readonly factor: Complex;
  readonly dots: readonly (readonly string[])[];
  readonly epsilons: readonly (readonly string[])[];
  /** The Dirac matrices in their order: a vector's name, or `5`. */
  readonly gammas: readonly string[];
}

/** A structure times a product of real formulas. */
export interface Monomial extends Structure {
  readonly scalars: readonly OpenSyntax[];
}

const ONE: Monomial = { factor: new Complex(1), dots: [], epsilons: [], gammas: [], scalars: [] };
const I = new Complex(0, 1);
const MOST_TERMS = 20_000;

function hasTensors(tree: OpenSyntax): boolean {
  if (tree.kind === 'dot' || (tree.kind === 'name' && tree.name === 'G5')) return true;
  return (tree.kind === 'call' && (tree.name === 'G' || tree.name === 'eps')) || childrenOf(tree).some(hasTensors);
}

const scaled = (terms: readonly Monomial[], by: Complex | number): Monomial[] =>
  terms.map((term) => ({ ...term, factor: term.factor.times(by) }));

/** Multiplies the formula of a vertex out. */
export class LorentzExpander {
  constructor(
    private readonly place: string,
    private readonly isComplex: (tree: OpenSyntax) => boolean,
  ) {}

  expand(tree: OpenSyntax): Monomial[] {
    if (tree.kind === 'constant') return scaled([ONE], tree.value);
    if (tree.kind === 'negation') return scaled(this.expand(tree.argument), -1);
    if (tree.kind === 'operation' && tree.operator === '*')
      return this.product(this.expand(tree.left), this.expand(tree.right));
    if (!hasTensors(tree) && !this.isComplex(tree)) return [{ ...ONE, scalars: [tree] }];
    if (tree.kind === 'name' && tree.name === 'i') return scaled([ONE], I);
    if (tree.kind === 'name' && tree.name === 'G5') return [{ ...ONE, gammas: ['5'] }];
    if (tree.kind === 'dot') return this.over([tree.left, tree.right], (names) => ({ dots: [names] }));
    if (tree.kind === 'call' && tree.name === 'G' && tree.args.length === 1)
      return this.over(tree.args, (gammas) => ({ gammas }));
    if (tree.kind === 'call' && tree.name === 'eps' && tree.args.length === 4) {
      return this.over(tree.args, (names) => ({ epsilons: [names] }));
    }
    if (tree.kind === 'operation') {
      const { operator, left, right } = tree;
      if (operator === '+' || operator === '-')
        return [...this.expand(left), ...scaled(this.expand(right), operator === '+' ? 1 : -1)];
      if (operator === '/' && !hasTensors(right)) {
        return this.product(this.expand(left), this.scalar({ ...tree, left: { kind: 'constant', value: 1 } }));
      }
      if (operator === '^' && right.kind === 'constant' && [1, 2, 3, 4].includes(right.value)) {
        return new Array<Monomial[]>(right.value).fill(this.expand(left)).reduce((a, b) => this.product(a, b));
      }
    }
    if (!hasTensors(tree)) return this.scalar(tree);
    throw invalidModel(this.place, 'a Lorentz part must be a polynomial in a.b, G(a), G5 and eps(a,b,c,d)');
  }

  product(left: readonly Monomial[], right: readonly Monomial[]): Monomial[] {
    if (left.length * right.length > MOST_TERMS)
      throw invalidModel(this.place, `the vertex has more than ${MOST_TERMS} terms`);
    return left.flatMap((a) =>
      right.map((b) => ({
        factor: a.factor.times(b.factor),
        dots: [...a.dots, ...b.dots],
        epsilons: [...a.epsilons, ...b.epsilons],
        gammas: [...a.gammas, ...b.gammas],
        scalars: [...a.scalars, ...b.scalars],
      })),
    );
  }

  /** A complex formula counts as its two real parts. */
  private scalar(tree: OpenSyntax): Monomial[] {
    if (!this.isComplex(tree)) return [{ ...ONE, scalars: [tree] }];
    const part = (name: string): OpenSyntax[] => [{ kind: 'call', name, args: [tree] }];
    return [
      { ...ONE, scalars: part('creal') },
      { ...ONE, factor: I, scalars: part('cimag') },
    ];
  }

  /** A tensor whose arguments are sums of vectors. */
  private over(args: readonly OpenSyntax[], tensor: (names: string[]) => Partial<Structure>): Monomial[] {
    const choices = args.map((argument) => this.vectors(argument)).reduce((a, b) => this.product(a, b));
    return choices.map((choice) => ({ ...choice, gammas: [], ...tensor([...choice.gammas]) }));
  }

  /** A sum of vectors, each of which waits in `gammas`. */
  private vectors(tree: OpenSyntax): Monomial[] {
    const marked = (node: OpenSyntax): OpenSyntax => {
      if (node.kind === 'negation') return { ...node, argument: marked(node.argument) };
      if (node.kind === 'operation') return { ...node, left: marked(node.left), right: marked(node.right) };
      return node.kind === 'name' && /^[pmM][1-4]$/.test(node.name) ? { kind: 'call', name: 'G', args: [node] } : node;
    };
    if (tree.kind === 'name' && marked(tree) !== tree) return [{ ...ONE, gammas: [tree.name] }];
    const terms = hasTensors(tree) ? [ONE] : this.expand(marked(tree));
    if (terms.every(({ gammas }) => gammas.length === 1)) return terms;
    throw invalidModel(
      this.place,
      'a.b, G(a) and eps(a,b,c,d) take sums of the momenta p1 to p4, or the indices m1 to m4',
    );
  }
}
