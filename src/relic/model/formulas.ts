import { GridfoldError } from '../../errors.js';
import { Complex } from '../../numerics/complex.js';
import type { Operator } from '../../numerics/expression/grammar.js';
import type { OpenSyntax } from '../../numerics/expression/open.js';
import { counted, nearestName, quote } from '../../wording.js';
import { invalidModel, unsupportedModel } from './rows.js';
import type { Formula, Scope, Slots } from './slots.js';

/** One call of a function, while its model is being read. */
export interface Call {
  readonly name: string;
  readonly place: string;
  readonly args: readonly OpenSyntax[];
  /** The slots that the formula reads; a function adds those that it reads itself. */
  readonly reads: Set<number>;
  /** Demands this many arguments, or up to `most`. */
  count(least: number, most?: number): void;
  formula(index: number): Formula;
  /** The arguments from `first` on, which must be real. */
  reals(first?: number): (scope: Scope) => number[];
  text(index: number): string;
}

export interface ModelFunction {
  link(call: Call): Formula;
  /** Whether the value is real whatever the arguments are, or complex even for real ones. */
  readonly value?: 'real' | 'complex';
}

export type FunctionTable = Readonly<Record<string, ModelFunction>>;

const CONSTANTS = new Map([
  ['i', new Complex(0, 1)],
  ['Sqrt2', new Complex(Math.SQRT2)],
  ['Pi', new Complex(Math.PI)],
  ['pi', new Complex(Math.PI)],
]);
const REFUSED = new Set(['System', 'system', 'openAppend', 'aPrintF', 'aPrintf', 'slhaWrite']);
const ROUNDING = 1e-12;

/** The real part, or NaN if there is more than rounding in the imaginary part. */
export function realPart({ re, im }: Complex): number {
  return im === 0 || Math.abs(im) <= ROUNDING * Math.abs(re) ? re : Number.NaN;
}

/** A function refuses the values of its arguments. The point adds the constraint and its place. */
export class ArgumentError extends GridfoldError {
  constructor(problem: string) {
    super('UNPHYSICAL_POINT', problem);
  }
}

function operation(operator: Operator, left: Formula, right: Formula): Formula {
  switch (operator) {
    case '+':
      return (scope) => left(scope).plus(right(scope));
    case '-':
      return (scope) => left(scope).minus(right(scope));
    case '*':
      return (scope) => left(scope).times(right(scope));
    case '/':
      return (scope) => left(scope).over(right(scope));
    case '^':
      return (scope) => left(scope).pow(right(scope));
  }
}

export function childrenOf(tree: OpenSyntax): readonly OpenSyntax[] {
  if (tree.kind === 'operation' || tree.kind === 'dot') return [tree.left, tree.right];
  return tree.kind === 'negation' ? [tree.argument] : tree.kind === 'call' ? tree.args : [];
}

/** Turns the formulas of a model into closures. No text is ever run as code. */
export class Linker {
  private readonly complexSlots = new Map<number, boolean>();

  constructor(
    private readonly slots: Slots,
    private readonly functions: FunctionTable,
    /** The names of the computed widths. */
    private readonly widths: ReadonlySet<string>,
  ) {}

  link(tree: OpenSyntax, place: string, reads: Set<number>): Formula {
    switch (tree.kind) {
      case 'constant': {
        const value = new Complex(tree.value);
        return () => value;
      }
      case 'name':
        return this.named(tree.name, place, reads);
      case 'negation': {
        const argument = this.link(tree.argument, place, reads);
        return (scope) => argument(scope).times(-1);
      }
      case 'operation':
        return operation(tree.operator, this.link(tree.left, place, reads), this.link(tree.right, place, reads));
      case 'call':
        return this.called(tree.name, tree.args, place, reads);
      default:
        throw invalidModel(
          place,
          `${tree.kind === 'dot' ? 'a scalar product' : 'text'} stands where a number is needed`,
        );
    }
  }

  /** Whether a formula is complex by its form. Any other must come out real. */
  isComplex(tree: OpenSyntax): boolean {
    if (tree.kind === 'name') {
      const slot = this.slots.named.get(tree.name);
      return slot === undefined ? tree.name === 'i' : this.isComplexSlot(slot);
    }
    const value = tree.kind === 'call' ? this.functionOf(tree.name)?.value : undefined;
    return value === undefined ? childrenOf(tree).some((child) => this.isComplex(child)) : value === 'complex';
  }

  isComplexSlot(slot: number): boolean {
    if (!this.complexSlots.has(slot)) {
      const { syntax } = this.slots.list[slot];
      this.complexSlots.set(slot, false);
      this.complexSlots.set(slot, syntax !== undefined && this.isComplex(syntax));
    }
    return this.complexSlots.get(slot) === true;
  }

  private functionOf(name: string): ModelFunction | undefined {
    return Object.hasOwn(this.functions, name) ? this.functions[name] : undefined;
  }

  private named(name: string, place: string, reads: Set<number>): Formula {
    if (!this.slots.named.has(name)) {
      const constant = CONSTANTS.get(name);
      if (constant !== undefined) return () => constant;
      if (this.widths.has(name)) throw unsupportedModel(place, `a formula cannot use the computed width ${name}`);
    }
    const slot = this.slots.find(name, place);
    reads.add(slot);
    return (scope) => scope.complex(slot);
  }

  private called(name: string, args: readonly OpenSyntax[], place: string, reads: Set<number>): Formula {
    if (REFUSED.has(name)) {
      const remedy = 'Run the spectrum calculator yourself, and read its SLHA file with slhaRead';
      throw unsupportedModel(place, `${name} starts a program or writes a file, which a model may not do. ${remedy}`);
    }
    const known = this.functionOf(name);
    if (known === undefined) {
      const nearest = quote(nearestName(name, Object.keys(this.functions)));
      const remedy = 'Correct it, or register it with the option "functions" of loadModel';
      throw invalidModel(place, `unknown function ${quote(name)}; the nearest is ${nearest}. ${remedy}`);
    }
    const formula = (index: number): Formula => this.link(args[index], place, reads);
    return known.link({
      name,
      place,
      args,
      reads,
      formula,
      count(least, most = least) {
        if (args.length >= least && args.length <= most) return;
        const needed = `${most > least ? 'at least ' : ''}${counted(least, 'argument')}`;
        throw invalidModel(place, `${name} takes ${needed}, not ${args.length}`);
      },
      reals(first = 0) {
        const formulas = args.slice(first).map((_, k) => formula(first + k));
        return (scope) =>
          formulas.map((each, k) => {
            const value = realPart(each(scope));
            if (Number.isFinite(value)) return value;
            throw new ArgumentError(`argument ${first + k + 1} of ${name} is no finite real number`);
          });
      },
      text(index) {
        const argument = args[index];
        if (argument.kind === 'text') return argument.text;
        throw invalidModel(place, `argument ${index + 1} of ${name} must be text in double quotes`);
      },
    });
  }
}

/** A function of real arguments. */
export function ofReals(
  count: number,
  apply: (...values: number[]) => number | Complex,
  value: 'real' | 'complex' = 'real',
): ModelFunction {
  return {
    value,
    link(call) {
      if (Number.isFinite(count)) call.count(count);
      const reals = call.reals();
      return (scope) => {
        const result = apply(...reals(scope));
        return typeof result === 'number' ? new Complex(result) : result;
      };
    },
  };
}
